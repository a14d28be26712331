import type { LeastSquaresProblem, Solution, Solver } from './problem.js';

// Starts only need to be told apart; the best one is then polished to full precision.
const SEARCH_TOLERANCE = 1e-7;
const SEARCH_ITERATIONS = 100;
const SAME_COST = 1e-4;
// In squared units of the residuals: costs below this are all an exact fit.
const NO_COST = 1e-16;

export interface Start {
  /** The whole problem, or one smooth piece of it. */
  problem: LeastSquaresProblem;
  parameters: ArrayLike<number>;
}

export interface MultiStartResult {
  best: Solution;
  /** Where each start ended, in the order of the starts. */
  ends: Solution[];
  startsAtBest: number;
}

export type IterationListener = (start: number, iteration: number, cost: number, accepted: boolean) => void;

export function isSameCost(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_COST * Math.min(a, b) + NO_COST;
}

/** Runs a local solver from each of at least one start. Nothing is random, so the result depends on the problem alone. */
export function multiStart(
  solver: Solver,
  starts: readonly Start[],
  listener?: IterationListener,
): MultiStartResult {
  const ends = starts.map(({ problem, parameters }, start) =>
    solver(problem, parameters, {
      tolerance: SEARCH_TOLERANCE,
      maxIterations: SEARCH_ITERATIONS,
      onIteration: listener?.bind(undefined, start),
    }),
  );
  let winner = 0;
  for (let start = 1; start < ends.length; start++) if (ends[start].cost < ends[winner].cost) winner = start;

  const { parameters, iterations } = ends[winner];
  const best = solver(starts[winner].problem, parameters, {
    onIteration:
      listener && ((iteration, cost, accepted) => listener(winner, iterations + iteration, cost, accepted)),
  });
  best.iterations += iterations;
  ends[winner] = best;
  return { best, ends, startsAtBest: ends.filter(({ cost }) => isSameCost(cost, best.cost)).length };
}

/** One end for each cost that was reached, best first. */
export function distinctMinima(ends: readonly Solution[]): Solution[] {
  return ends
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost)
    .filter((end, rank, sorted) => rank === 0 || !isSameCost(end.cost, sorted[rank - 1].cost));
}
