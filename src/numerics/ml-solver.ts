import type * as Ml from 'ml-levenberg-marquardt';
import { createRequire } from 'node:module';
import { levenbergMarquardt } from './levenberg-marquardt.js';
import type { LeastSquaresProblem, Solution, SolverOptions } from './problem.js';
import { Iterate } from './workspace.js';

const ROUND = 15;
const DAMPINGS = [1e-3, 1, 1e3];
const STATIONARY = 1e-6;

const require = createRequire(import.meta.url);
const finite = (bound: number): number => Math.min(Math.max(bound, -Number.MAX_VALUE), Number.MAX_VALUE);

function runRound(problem: LeastSquaresProblem, from: number[], damping: number): number[] {
  const ml = require('ml-levenberg-marquardt') as typeof Ml;
  const rows = Array.from({ length: problem.residualCount }, (_, row) => row);
  const at = (parameters: number[], withJacobian: boolean): Iterate => {
    const iterate = new Iterate(rows.length, from.length);
    iterate.moveTo(problem, parameters);
    iterate.evaluate(problem, withJacobian);
    return iterate;
  };
  const residualAt = (parameters: number[]): ((row: number) => number) => {
    const { residuals } = at(parameters, false);
    return (row) => residuals[row];
  };
  const gradientAt = (parameters: number[]): ((row: number) => number[]) => {
    const { jacobian } = at(parameters, true);
    return (row) => parameters.map((_, j) => jacobian[j * rows.length + row]);
  };
  try {
    return ml.levenbergMarquardt({ x: rows, y: rows.map(() => 0) }, residualAt, {
      initialValues: from,
      minValues: Array.from(problem.lower, finite),
      maxValues: Array.from(problem.upper, finite),
      jacobianFunction: gradientAt,
      maxIterations: ROUND,
      errorTolerance: 0,
      damping,
    }).parameterValues;
  } catch {
    // The library throws on a singular system; the round then gains nothing.
    return from;
  }
}

/**
 * `ml-levenberg-marquardt` behind the common interface. The library accepts uphill steps and reports no convergence, so
 * it runs in short rounds from the best point so far, and its end point is tested for being stationary.
 */
export function mlSolver(
  problem: LeastSquaresProblem,
  start: ArrayLike<number>,
  options: SolverOptions = {},
): Solution {
  const { tolerance = 1e-13, maxIterations = 1000, onIteration } = options;
  const inspect = (point: ArrayLike<number>): Solution =>
    levenbergMarquardt(problem, point, { maxIterations: 0 });
  let best = inspect(start);
  if (best.termination !== 'max-iterations') return best;

  let iterations = 0;
  for (let failures = 0; failures < DAMPINGS.length;) {
    if (iterations >= maxIterations) return { ...best, iterations, termination: 'max-iterations' };
    const next = inspect(runRound(problem, best.parameters, DAMPINGS[failures]));
    const gain = best.cost - next.cost;
    if (gain > 0) best = next;
    failures = gain > tolerance * best.cost ? 0 : failures + 1;
    iterations += ROUND;
    onIteration?.(iterations, best.cost, gain > 0);
  }
  const remainingGain = best.cost - levenbergMarquardt(problem, best.parameters, { maxIterations: 10 }).cost;
  const isStationary = remainingGain <= STATIONARY * best.cost + 1e-20;
  return { ...best, iterations, termination: isStationary ? 'cost-tolerance' : 'stalled' };
}
