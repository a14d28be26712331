import type { Substance } from '../chemistry/substance.js';
import { MissingPair, NotCovered, type ActivityChoice, type ActivityModel } from './activity-model.js';
import { Aiomfac } from './aiomfac.js';
import { organicMixture } from './organic-mixture.js';
import { pitzer } from './pitzer.js';
import { AIOMFAC, UNIFAC } from './schemes.js';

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
