import type { ActivityChoice } from '../../activity/activity-model.js';
import { fractionAt, logit } from '../../activity/activity-table.js';
import { BinaryLiquid } from '../../activity/binary-liquid.js';
import { activityModel } from '../../activity/choose-model.js';
import { userActivities, type SuppliedPoint } from '../../activity/user-activities.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { rounded } from '../../support/statistics.js';
import { capitalised } from '../../support/text.js';
import { NotApplicable, type ContextOptions, type Equation, type System } from '../model.js';

/** What the activities of a binary depend on. */
export interface LiquidContext {
  components: Substance[];
  activity: ActivityChoice;
  /** The points, where the user supplied activities. */
  supplied?: SuppliedPoint[];
}

export type LiquidSystem = System<LiquidContext>;

function essentials(substance: Substance): Substance {
  const { name, formula, smiles, groups, unifacGroups, ions, molarMass, dissociationConstant } = substance;
  const rest = ions ? { ions, dissociationConstant } : { formula, smiles, groups, unifacGroups };
  return { name, class: substance.class, molarMass, ...rest };
}

/** The user's own activities come first, unless an activity model is asked for by name. */
export function liquidContext(
  { components, points = [] }: Pick<Dataset, 'components'> & Partial<Pick<Dataset, 'points'>>,
  { activity }: ContextOptions,
): LiquidContext {
  const context: LiquidContext = { components: components.map(essentials), activity };
  if (activity !== 'auto' || !points.some(({ activities }) => activities?.some((a) => a !== null)))
    return context;
  const supplied = points.map(({ x, activities }) => ({ x, activities }));
  const bySolute = ({ activities }: SuppliedPoint): number => activities?.[1] ?? 0;
  return { ...context, supplied: supplied.sort((a, b) => a.x[0] - b.x[0] || bySolute(a) - bySolute(b)) };
}

export const isElectrolyte = ({ components }: Pick<LiquidContext, 'components'>): boolean =>
  components[1].ions !== undefined;

function build(
  { components, activity, supplied }: LiquidContext,
  temperatureK: number,
): BinaryLiquid | string {
  if (components[0].ions)
    return `the solvent must be a neutral liquid, and ${components[0].name} is an electrolyte`;
  const model =
    (supplied && userActivities(components, supplied)) ?? activityModel(components, temperatureK, activity);
  return 'reason' in model ? model.reason : new BinaryLiquid(model);
}

// The models of one dataset run one after another, so the last liquid is all that is worth keeping.
let last:
  { key: string; context: LiquidContext; temperatureK: number; liquid: BinaryLiquid | string } | undefined;

/** The liquid that all non-ideal models of a dataset share. Throws NotApplicable. */
export function liquidOf({
  context,
  temperatureK,
}: Pick<LiquidSystem, 'context' | 'temperatureK'>): BinaryLiquid {
  if (last?.context !== context || last.temperatureK !== temperatureK) {
    const key = JSON.stringify([context, temperatureK]);
    last = {
      key,
      context,
      temperatureK,
      liquid: last?.key === key ? last.liquid : build(context, temperatureK),
    };
  }
  if (typeof last.liquid === 'string') throw new NotApplicable(last.liquid);
  return last.liquid;
}

export const asSentence = (text: string): string => `${capitalised(text)}.`;

function gapWarnings(liquid: BinaryLiquid, x: Float64Array): string[] {
  return liquid.gaps.flatMap(({ low, high }) => {
    const inside = x.filter((x2) => logit(x2) > low && logit(x2) < high).length;
    const [from, to] = [low, high].map((u) => rounded(fractionAt(u), 4));
    const text = `the activity model splits the mixture from x = ${from} to ${to}, so σ is flat over ${inside} of the points`;
    return inside > 0 ? [text] : [];
  });
}

/**
 * What an equation reports of its activities. `shiftOf` gives the distance in ln(x₂/x₁) by which the parameters
 * move the phase gap.
 */
export function activityNotes(
  system: LiquidSystem,
  shiftOf?: (u: ArrayLike<number>) => number,
): Required<Pick<Equation, 'warnings' | 'activity'>> {
  const liquid = liquidOf(system);
  const { model, gaps } = liquid;
  const isUnused = system.context.supplied && model.name !== 'user';
  const warnings = [
    ...(isUnused ? ["the supplied activities are not used, because the solute's are not among them"] : []),
    ...model.warnings(Array.from(system.x, (x2) => [1 - x2, x2])),
    ...(shiftOf ? [] : gapWarnings(liquid, system.x)),
  ];
  return {
    warnings: warnings.map(asSentence),
    activity(u) {
      if (gaps.length === 0) return { model: model.name };
      const shift = shiftOf?.(u) ?? 0;
      return {
        model: model.name,
        phaseGap: [fractionAt(gaps[0].low + shift), fractionAt(gaps[0].high + shift)],
      };
    },
  };
}
