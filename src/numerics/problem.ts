/** Minimise the sum of squared residuals within a box. */
export interface LeastSquaresProblem {
  readonly residualCount: number;
  /** Infinite where a parameter is unbounded. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Parameters that enter linearly, or nearly so. They are solved for instead of being scanned. */
  readonly linear?: readonly number[];
  /** Fills the residuals and, unless it is null, the Jacobian, one parameter's column after the other. */
  evaluate(parameters: Float64Array, residuals: Float64Array, jacobian: Float64Array | null): void;
}

export type Termination =
  /** The Gauss–Newton model promises no further gain. */
  | 'gradient-tolerance'
  | 'cost-tolerance'
  | 'step-tolerance'
  | 'nothing-to-fit'
  | 'max-iterations'
  /** The solver stopped improving at a point that is not stationary. */
  | 'stalled'
  | 'non-finite';

export function hasConverged(termination: Termination): boolean {
  return termination !== 'max-iterations' && termination !== 'stalled' && termination !== 'non-finite';
}

export interface Solution {
  parameters: number[];
  /** The sum of squared residuals; infinite where none could be computed. */
  cost: number;
  iterations: number;
  termination: Termination;
}

export interface SolverOptions {
  /** The relative gain in cost below which the solver stops. */
  tolerance?: number;
  maxIterations?: number;
  onIteration?: (iteration: number, cost: number, accepted: boolean) => void;
}

/** Finds the local minimum downhill of a start. */
export type Solver = (
  problem: LeastSquaresProblem,
  start: ArrayLike<number>,
  options?: SolverOptions,
) => Solution;

export function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value;
}

/** The same problem in a smaller box. */
export function restrictedTo(
  problem: LeastSquaresProblem,
  lower: Float64Array,
  upper: Float64Array,
): LeastSquaresProblem {
  const { residualCount, linear } = problem;
  return { residualCount, linear, lower, upper, evaluate: problem.evaluate.bind(problem) };
}
