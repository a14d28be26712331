import type { Substance } from '../chemistry/substance.js';
import {
  emptyState,
  MissingPair,
  NotCovered,
  temperatureWarning,
  type ActivityChoice,
  type ActivityModel,
} from './activity-model.js';
import { Aiomfac } from './aiomfac.js';
import { groupsOf, groupWarnings } from './groups/groups-of.js';
import { pitzer } from './pitzer.js';
import { AIOMFAC, UNIFAC, type Scheme } from './schemes.js';
import { ShortRange } from './short-range.js';

/** Neutral molecules only, where AIOMFAC and UNIFAC differ in nothing but their groups and parameters. */
function organicMixture(
  scheme: Scheme,
  components: readonly Substance[],
  temperatureK: number,
): ActivityModel {
  const molecules = components.map((substance) => groupsOf(substance, scheme));
  const shortRange = new ShortRange(scheme, molecules, temperatureK);
  const state = emptyState(components.length, 0);
  const warnings = [
    ...temperatureWarning(`${scheme.title}'s organic parameters`, temperatureK, 280, 400),
    ...components.flatMap((substance) => groupWarnings(substance, scheme)),
  ];
  return {
    name: scheme === AIOMFAC ? 'aiomfac' : 'unifac',
    ions: [],
    at(x) {
      shortRange.evaluate(x, state.lnGamma);
      for (let j = 0; j < molecules.length; j++) state.lnActivity[j] = state.lnGamma[j] + Math.log(x[j]);
      return state;
    },
    warnings: () => warnings,
  };
}

/** Why there is no model: it names the missing substance, group or pair. */
export interface NoActivities {
  reason: string;
}

type Builder = (components: readonly Substance[], temperatureK: number) => ActivityModel;

const BUILDERS: Record<Exclude<ActivityChoice, 'auto'>, Builder> = {
  aiomfac: (components, temperatureK) =>
    components.some(({ ions }) => ions)
      ? new Aiomfac(components, temperatureK)
      : organicMixture(AIOMFAC, components, temperatureK),
  unifac(components, temperatureK) {
    const salt = components.find(({ ions }) => ions);
    if (salt) throw new NotCovered(`UNIFAC has no ions, and ${salt.name} is an electrolyte`);
    return organicMixture(UNIFAC, components, temperatureK);
  },
  pitzer,
};

/**
 * The activity model of a mixture. `auto` takes AIOMFAC; then UNIFAC for an organic that AIOMFAC lacks, and Pitzer for a
 * single salt in water that it lacks.
 */
export function activityModel(
  components: readonly Substance[],
  temperatureK: number,
  choice: ActivityChoice = 'auto',
): ActivityModel | NoActivities {
  const hasIons = components.some(({ ions }) => ions);
  const fallback = hasIons ? 'pitzer' : 'unifac';
  const reasons = new Set<string>();
  for (const name of choice === 'auto' ? (['aiomfac', fallback] as const) : [choice]) {
    try {
      return BUILDERS[name](components, temperatureK);
    } catch (error) {
      if (!(error instanceof NotCovered)) throw error;
      reasons.add(error.message);
      if (hasIons ? components.length > 2 : error instanceof MissingPair) break;
    }
  }
  return { reason: [...reasons].join('; ') };
}
