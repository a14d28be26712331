import { extent } from '../../support/statistics.js';
import { KLEINHEINS_2023, NotApplicable, type Model } from '../model.js';
import { evenGrid, LN_RATIO_LIMIT, LOGARITHMIC, type Parameter } from '../parameter.js';
import {
  activityNotes,
  isElectrolyte,
  liquidContext,
  liquidOf,
  type LiquidContext,
  type LiquidSystem,
} from './liquid.js';

/** An equation never sees a pure liquid, even where the activity rounds to 0 or 1. */
export function boundedActivity(lnActivity: number): number {
  return Math.min(Math.max(Math.exp(lnActivity), 1e-300), 1 - 1e-15);
}

function soluteActivities(system: LiquidSystem): Float64Array {
  const { lnSolute } = liquidOf(system).activitiesAt(system.x);
  if (lnSolute.some((lnA) => lnA > 1e-6)) {
    throw new NotApplicable(
      "the solute's activity exceeds 1: for a neutral solute, refer it to the pure liquid",
    );
  }
  return lnSolute.map(boundedActivity);
}

/** The parameter with its starts placed for these activities instead of the mole fractions. */
export function scannedOver(
  parameter: Parameter,
  activities: (system: LiquidSystem) => Float64Array,
): Parameter<LiquidContext> {
  return { ...parameter, grid: (system) => parameter.grid({ ...system, x: activities(system) }) };
}

const converted = new Map<Model, Model<LiquidContext>>();

/** An ideal model with the solute's activity in place of its mole fraction. Each is made once, so it is fitted once. */
export function onActivities(ideal: Model): Model<LiquidContext> {
  const model = converted.get(ideal) ?? {
    id: `${ideal.id}-nonideal`,
    title: ideal.title.replace('ideal', 'non-ideal'),
    reference: ideal.reference,
    byDefault: true,
    cost: 0.3,
    twin: ideal.twin?.bind(ideal),
    usesActivities: true,
    context: liquidContext,
    parameters: ideal.parameters.map((parameter) => scannedOver(parameter, soluteActivities)),
    specialCases: ideal.specialCases?.map((special) => ({ ...special, model: onActivities(special.model) })),
    binary: (system: LiquidSystem) => ({
      ...ideal.binary({ ...system, x: soluteActivities(system) }),
      ...activityNotes(system),
    }),
  };
  converted.set(ideal, model);
  return model;
}

// An electrolyte's activity γ± m has no upper bound, so these forms have no σ₂ and fit the sources' own parameters.

export const lnActivities = (system: LiquidSystem): Float64Array =>
  liquidOf(system).activitiesAt(system.x).lnSolute;

/** K of ln(1 + K a), scanned from where the data see a straight line to where they see a pure logarithm. */
export function langmuirConstant(
  symbol: string,
  lnA: (system: LiquidSystem) => Iterable<number>,
): Parameter<LiquidContext> {
  return {
    symbol,
    scale: LOGARITHMIC,
    domain: () => [-LN_RATIO_LIMIT, LN_RATIO_LIMIT],
    grid(system) {
      const [least, greatest] = extent(lnA(system));
      const within = (u: number): number => Math.max(-LN_RATIO_LIMIT + 1, Math.min(u, LN_RATIO_LIMIT - 1));
      return [-LN_RATIO_LIMIT, ...evenGrid(within(-greatest - 4), within(-least + 4), 1.2), LN_RATIO_LIMIT];
    },
  };
}

export const SALT_FORM = {
  reference: KLEINHEINS_2023,
  byDefault: true,
  lacksSigma2: true,
  usesActivities: true,
  context: liquidContext,
} as const;

export function withSaltForm(
  neutral: Model<LiquidContext>,
  salt: Model<LiquidContext>,
): Model<LiquidContext> {
  return { ...neutral, variants: [salt], variant: (context) => (isElectrolyte(context) ? salt : neutral) };
}
