import type {
  CrossValidation,
  FitStatus,
  GoodnessOfFit,
  Origin,
  ParameterEstimate,
  RecordLabel,
} from '../../fitting/records.js';

/**
 * `fitted` is to this mixture's own points. `binary` and `ternary` values were fitted to another dataset, or to rows of
 * this one that are not scored. `ideal` stands in where no data say anything.
 */
export type MixtureOrigin = Origin | 'binary' | 'ternary' | 'published' | 'ideal';

export interface MixtureParameter extends Omit<ParameterEstimate, 'origin'> {
  origin: MixtureOrigin;
  /** The dataset, or the publication, that it comes from, if that is not the mixture itself. */
  dataset?: string;
}

export type Effect = 'salting-out' | 'salting-in' | 'synergism' | 'antagonism';

export interface MixtureResult extends GoodnessOfFit, Partial<CrossValidation> {
  /** A `predicted` result has seen none of the points that it is scored on. */
  kind: 'predicted' | 'fitted';
  /** The points that are scored: those that are no pure liquid, binary or, in a larger mixture, ternary. */
  n: number;
  /** A doubtful binary fit passes its status on. */
  status: FitStatus;
  warnings: string[];
  /** Pair parameters carry the numbers of their components, as in `S12`. */
  parameters: Record<string, MixtureParameter>;
  /** The pairs of components that were taken as ideal. */
  idealPairs: [string, string][];
  /** What the fitted A and B do to σ, where they were kept. */
  effect?: Effect;
  /** σ at each of the dataset's points, in their order; null where the model gives no positive value. */
  calculated: (number | null)[];
}

/** One line of `mixtures.jsonl`. Its `warnings` are the dataset's, then the result's. */
export type MixtureRecord = RecordLabel & MixtureResult;
