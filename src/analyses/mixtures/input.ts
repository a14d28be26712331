// What a job is told of one mixture, and of each model to apply to it.

import { fractionsOf, type Dataset, type Fractions } from '../../chemistry/dataset.js';
import type { Substance, SubstanceClass } from '../../chemistry/substance.js';
import { uncertaintiesOf } from '../../fitting/problem.js';
import type { FitResult, Origin, RecordedFit } from '../../fitting/records.js';
import type { FitOptions, FitSettings } from '../../fitting/settings.js';
import type { Members } from '../../models/mixture-form.js';
import { pureValuesOf, type PureValue } from '../pure-values.js';

export interface MixturePoints {
  x: Fractions[];
  sigma: number[];
  /** Only where the settings ask for weights and every mixed point has an uncertainty. */
  uncertainty?: number[];
  /** About the weights. */
  warnings?: string[];
}

/** A mixture as all models see it. */
export interface Mixture extends MixturePoints, FitOptions {
  temperatureK: number;
  names: string[];
  classes: SubstanceClass[];
  /** Given, measured by the mixture's source, or from the table; never from a mixed point. */
  pure: (PureValue | null)[];
}

/** What a mixture takes from one binary fit. `first` is that binary's solvent, wherever it stands in the mixture. */
export interface PairFit extends Members, RecordedFit, Pick<FitResult, 'status' | 'reason' | 'warnings'> {
  /** The dataset's id, or the citation. */
  dataset: string;
  isPublished?: true;

  /** What carries each of its two pure values to the mixture's temperature. */
  shift: [number, number];
  /** The mole fractions of its solute that the data cover, where known. */
  range?: [number, number];
  activityModel?: string;
}

/** Measurements on the solvent and two of the solutes, with a mole fraction for every component of the mixture. */
export interface Ternary extends MixturePoints, Members {
  dataset: string;
  /** What carries each pure value from its temperature to the mixture's. */
  shift: number[];
}

/** What one model needs beyond the mixture. It holds nothing that cannot change this model's result. */
export interface MixtureRequest {
  model: string;
  notApplicable?: string;
  binaries: PairFit[];
  ternaries?: Ternary[];
  constants: Record<string, { value: number; origin: Origin }>;
  /** Parameters to hold, by their names in the mixture, and the citation of those that are not the user's. */
  fixed?: Record<string, { value: number; citation?: string }>;
  /** Only for models with activity coefficients. */
  components?: Substance[];
  activity?: FitSettings['activity'];
  profile?: string[];
  warnings?: string[];
}

export const countPresent = (x: Fractions): number => x.filter((fraction) => fraction > 0).length;

/** The rows that are scored. No binary fit has seen them, nor, where there are four components, any ternary fit. */
export function scoredRows(x: readonly Fractions[]): number[] {
  const counts = x.map(countPresent);
  const fewest = counts.some((count) => count > 3) ? 4 : 3;
  return counts.flatMap((count, row) => (count >= fewest ? [row] : []));
}

export function pointsAt(
  { x, sigma, uncertainty, warnings }: MixturePoints,
  rows: readonly number[],
): MixturePoints {
  const pick = <T>(values: readonly T[]): T[] => rows.map((row) => values[row]);
  return { x: pick(x), sigma: pick(sigma), uncertainty: uncertainty && pick(uncertainty), warnings };
}

export function pointsOf({ points }: Dataset, settings: FitSettings): MixturePoints {
  return {
    x: points.map(({ x }) => fractionsOf(x)),
    sigma: points.map(({ sigma }) => sigma),
    ...uncertaintiesOf(points, settings),
  };
}

/** The second component's share of the two. */
export const shareOf = (x: Fractions, { first, second }: Members): number =>
  x[second] / (x[first] + x[second]);

export function mixtureOf(dataset: Dataset, settings: FitSettings): Mixture {
  const { components, temperatureK } = dataset;
  // The lowest σ of a mixture is no pure value, and a prediction may not see it. Its binaries bring their own.
  const pure = settings.pure === 'lowest' ? 'auto' : settings.pure;
  return {
    temperatureK,
    names: components.map(({ name }) => name),
    classes: components.map((substance) => substance.class),
    ...pointsOf(dataset, settings),
    pure: pureValuesOf(dataset, { fix: settings.fix, pure }),
    solver: settings.solver,
    loss: settings.loss,
  };
}
