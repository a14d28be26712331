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

/** How a model did on some points. */
export interface Outcome {
  status: FitStatus;
  /** Present with every status but `converged`. */
  reason?: string;
  /** The statistics are null when the status is `failed` or `not-applicable`. */
  rmse: number | null;
  aadPercent: number | null;
  maxError: number | null;
}

/** The outcome of one model on one isotherm. It holds no name of a file or dataset, so it can be cached by content. */
export interface FitResult extends Outcome {
  n: number;
  aicc: number | null;
  /** Doubts about the fit. Those about the data are in the dataset's own `warnings`. */
  warnings: string[];
  parameters: Record<string, ParameterEstimate>;
  /** Of the fitted parameters that have a `stderr`, in the order of `parameters`: the upper triangle, row by row. */
  correlation?: number[];
  derived?: Record<string, DerivedValue>;
  /** The activity model that a non-ideal form used, and the limits in x of the phase gap that it found. */
  activity?: { model: string; phaseGap?: [number, number] };
  diagnostics: FitDiagnostics | null;
  /** Only with the `trace` setting. It goes to the log, not to `fits.jsonl`. */
  trace?: IterationTrace[];
}

/** What the `validate` step adds to a fit. */
export interface Validation {
  /** Over the mixed points, each predicted by a fit without it. Null where too few would be left to fit. */
  cvRmse: number | null;
  cvFolds: number;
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
