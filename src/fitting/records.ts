import { NotApplicable } from '../models/model.js';
import { NO_STATISTICS, type ErrorStatistics } from './statistics.js';

export type FitStatus =
  'converged' | 'at-bound' | 'unidentifiable' | 'not-converged' | 'failed' | 'not-applicable';

export type Origin = 'given' | 'measured' | 'table' | 'lowest' | 'fitted';

/** An end that the data do not close is null. */
export type Interval = [low: number | null, high: number | null];

export interface ParameterEstimate {
  value: number;
  origin: Origin;
  /** Null for a value that was not fitted, or that the data do not determine. */
  stderr: number | null;
  ci95: [low: number, high: number] | null;
  /** The 95 % profile-likelihood interval, on request. */
  profile95?: Interval;
}

/** A quantity that follows from the parameters, such as the CMC. */
export interface DerivedValue {
  value: number;
  ci95?: Interval;
}

export interface FitDiagnostics {
  starts: number;
  startsAtBest: number;
  /** Of the start that is reported. */
  iterations: number;
  termination: string;
  /** Of the Jacobian with columns of unit length; null where it is singular. */
  condition: number | null;
  /** The RMSE that each start reached; null where it found no finite value. */
  startRmse: (number | null)[];
}

export interface IterationTrace {
  start: number;
  iteration: number;
  cost: number;
  accepted: boolean;
}

/** How a model did on some points. The statistics are null when the status is `failed` or `not-applicable`. */
export interface GoodnessOfFit extends Nullable<ErrorStatistics> {
  status: FitStatus;
  /** Present with every status but `converged`. */
  reason?: string;
}

type Nullable<T> = { [Key in keyof T]: T[Key] | null };

/** What every kind of result holds when it has no numbers. */
export function withoutNumbers(
  n: number,
  status: FitStatus,
  reason: string | undefined,
): GoodnessOfFit & { n: number; warnings: string[]; parameters: Record<string, never> } {
  return { n, status, reason, ...NO_STATISTICS, warnings: [], parameters: {} };
}

/** The result of `compute`, or what `empty` makes of the reason why the model does not apply. */
export function unlessNotApplicable<T>(compute: () => T, empty: (reason: string) => T): T {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NotApplicable) return empty(error.message);
    throw error;
  }
}

/** The outcome of one model on one isotherm. It holds no name of a file or dataset, so it can be cached by content. */
export interface FitResult extends GoodnessOfFit {
  n: number;
  aicc: number | null;
  /** About the fit. Those about the data are in the dataset's own `warnings`. */
  warnings: string[];
  parameters: Record<string, ParameterEstimate>;
  /** Of the fitted parameters that have a `stderr`, in the order of `parameters`: the upper triangle, row by row. */
  correlation?: number[];
  /** Of the same parameters: the upper triangle with the diagonal, row by row. */
  covariance?: number[];
  degreesOfFreedom?: number;
  derived?: Record<string, DerivedValue>;
  /** The activity model that a non-ideal form used, and the limits in x of the phase gap that it found. */
  activity?: { model: string; phaseGap?: [number, number] };
  diagnostics: FitDiagnostics | null;
  /** Only with the `trace` setting. It goes to the log, not to `fits.jsonl`. */
  trace?: IterationTrace[];
}

/** A fit's parameters, with all that is known of their errors. */
export interface RecordedFit extends Pick<FitResult, 'covariance' | 'degreesOfFreedom'> {
  parameters: Record<string, Pick<ParameterEstimate, 'value' | 'origin' | 'stderr'>>;
}

export interface CrossValidation {
  /** Over the mixed points, each predicted by a fit without it. Null where too few would be left to fit. */
  cvRmse: number | null;
  cvFolds: number;
}

/** What the `validate` step adds to a binary fit. */
export interface Validation extends CrossValidation {
  /** Whether the curve stays in the physical range between the data and x = 1. Absent where that does not arise. */
  isPhysical?: boolean;
}

export interface RecordLabel {
  dataset: string;
  model: string;
  components: string[];
  temperatureK: number;
}

/** One line of `fits.jsonl`. Its `warnings` are the dataset's, then the fit's. */
export type FitRecord = RecordLabel & Omit<FitResult, 'trace'> & Partial<Validation>;

export function hasNumbers<T extends { rmse: number | null }>(fit: T): fit is T & { rmse: number } {
  return fit.rmse !== null;
}
