import type { Substance } from '../chemistry/substance.js';
import { UsageError } from '../support/errors.js';
import { sum } from '../support/statistics.js';
import type { ActivityChoice, ActivityModel } from './activity-model.js';
import { ActivityTable, fractionAt } from './activity-table.js';
import { activityModel } from './choose-model.js';
import { phaseGaps } from './phase-gaps.js';

/** The activities of one mixture as a single liquid, by the names of its substances and ions. */
export interface MixtureActivities {
  waterActivity: number;
  /** Of the neutral components, on the basis of mole fractions that count each ion. */
  lnGamma: Record<string, number>;
  /** Of the neutral components, and γ± m of the electrolytes. */
  activity: Record<string, number>;
  /** Of the electrolytes: stoichiometric and molal. */
  lnGammaMean: Record<string, number>;
  ions: Record<string, { molality: number; lnGamma: number }>;
  model: ActivityModel['name'];
  /** For two neutral components: where they split into two liquids, in the second one's mole fraction. */
  phaseGaps?: [number, number][];
  warnings: string[];
}

function gapsOf(model: ActivityModel): [number, number][] {
  return phaseGaps(new ActivityTable(model)).map(({ low, high }) => [fractionAt(low), fractionAt(high)]);
}

/** `x` holds every component's mole fraction, with salts undissociated. Throws a UsageError where no model applies. */
export function mixtureActivities(
  components: readonly Substance[],
  x: readonly number[],
  temperatureK: number,
  choice: ActivityChoice = 'auto',
): MixtureActivities {
  const total = sum(x);
  if (x.length !== components.length || x.some((fraction) => fraction < 0) || !(Math.abs(total - 1) < 1e-9)) {
    throw new UsageError(
      `expected ${components.length} mole fractions that add up to 1, not [${x.join(', ')}]`,
    );
  }
  if (!(temperatureK > 0 && temperatureK < Infinity)) {
    throw new UsageError(`expected a temperature in kelvin, not ${temperatureK}`);
  }
  if (components.every(({ ions }, j) => ions || x[j] === 0)) {
    throw new UsageError('the mixture has no solvent: an electrolyte alone has no molality');
  }
  const model = activityModel(components, temperatureK, choice);
  if ('reason' in model) throw new UsageError(model.reason);
  const gaps = components.length === 2 && model.ions.length === 0 ? gapsOf(model) : undefined;
  const warnings = model.warnings([x]);
  if (gaps?.some(([low, high]) => x[1] > low && x[1] < high)) {
    warnings.push(
      'the mixture splits into two liquids; these values are for the single liquid, which is not stable',
    );
  }
  const state = model.at(x);
  const byName = (values: Float64Array, keep: (substance: Substance) => boolean): Record<string, number> =>
    Object.fromEntries(
      components.flatMap((substance, j) => (keep(substance) ? [[substance.name, values[j]]] : [])),
    );
  const activities = state.lnActivity.map(Math.exp);
  return {
    waterActivity: activities[components.findIndex((substance) => substance.class === 'water')] ?? 0,
    lnGamma: byName(state.lnGamma, ({ ions }) => !ions),
    activity: byName(activities, () => true),
    lnGammaMean: byName(state.lnGamma, ({ ions }) => ions !== undefined),
    ions: Object.fromEntries(
      model.ions.map(({ name }, i) => [
        name,
        { molality: state.ionMolality[i], lnGamma: state.ionLnGamma[i] },
      ]),
    ),
    model: model.name,
    phaseGaps: gaps,
    warnings,
  };
}
