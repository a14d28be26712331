// The one way from a problem to a fit, for binaries, mixtures and temperature series alike.

import { printedValue, type Slot } from '../models/layout.js';
import { NotApplicable } from '../models/model.js';
import { curvatureAt, diagonalOf, type Curvature } from '../numerics/covariance.js';
import { levenbergMarquardt } from '../numerics/levenberg-marquardt.js';
import { mlSolver } from '../numerics/ml-solver.js';
import type { MultiStartResult } from '../numerics/multi-start.js';
import { hasConverged, type Solver } from '../numerics/problem.js';
import { studentT95 } from '../numerics/quantiles.js';
import { median, rounded } from '../support/statistics.js';
import type { FitProblem } from './problem.js';
import type { FitStatus, IterationTrace } from './records.js';
import type { FitOptions } from './settings.js';
import { aicc } from './statistics.js';
import type { Estimate } from './uncertainty.js';

/** Huber's constant, in standard deviations: 95 % efficiency on normal errors. */
const HUBER_LIMIT = 1.345;
const SD_PER_MEDIAN_DEVIATION = 1.4826;
/** mN/m: no instrument scatters less, and a smaller scale would turn rounding into outliers. */
const LEAST_SCATTER = 0.005;
const MAX_ROUNDS = 100;

export const SOLVER_BY_NAME: Record<FitOptions['solver'], Solver> = {
  default: levenbergMarquardt,
  ml: mlSolver,
};

/** What a search found. */
export interface Minima extends MultiStartResult {
  /** Set where the best is a simpler model on the edge of the domain. */
  edgeReason?: string;
  /** Two sets of parameters give each curve, so a second minimum need not be another curve. */
  hasTwins?: boolean;
  trace?: IterationTrace[];
}

export interface Fit extends Estimate {
  /** Under Huber's loss, with its final weights. */
  problem: FitProblem;
  options: FitOptions;
  minima: Minima;
  /** The least weighted sum of squares of the mixed points. */
  cost: number;
  /** That of the pure points, which no variable changes. */
  pureCost: number;
  /** Model less measurement at each mixed point. */
  errors: Float64Array;
  /** The squares of all points, with the stated weights but not Huber's. */
  ssr: number;
  degreesOfFreedom: number;
  status: FitStatus;
  reason?: string;
  curvature: Curvature;
  /** The variables that sit on a bound. */
  bounded: number[];
}

function huberWeights(problem: FitProblem, parameters: readonly number[]): Float64Array {
  const { weights } = problem;
  const sizes = problem
    .errorsAt(problem.coordinatesAt(parameters))
    .map((error, i) => Math.abs(error * weights[i]));
  // A fit can pass through as many points as it has parameters, so the smallest residuals say nothing of the scatter.
  const informative = sizes
    .filter((_, i) => weights[i] > 0)
    .sort()
    .subarray(parameters.length);
  const limit =
    HUBER_LIMIT * Math.max(SD_PER_MEDIAN_DEVIATION * (median([...informative]) || 0), LEAST_SCATTER);
  return weights.map((weight, i) => (sizes[i] > limit ? weight * Math.sqrt(limit / sizes[i]) : weight));
}

/** Minimises Huber's loss near a start, by iteratively reweighted least squares. */
export function reweight(
  problem: FitProblem,
  start: number[],
  solver: Solver,
): { parameters: number[]; weights: Float64Array } {
  let [parameters, weights] = [start, problem.weights];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next = huberWeights(problem, parameters);
    if (next.every((weight, i) => Math.abs(weight - weights[i]) < 1e-7)) break;
    weights = next;
    parameters = solver(problem.with({ weights }), parameters).parameters;
  }
  return { parameters, weights };
}

/** A standard error wider than the whole domain is a singular JᵀJ in all but rounding. */
function undeterminedVariables({ variables }: FitProblem, curvature: Curvature, variance: number): number[] {
  if (curvature.condition === null) return curvature.undetermined;
  return [...variables.keys()].filter(
    (j) =>
      !(
        diagonalOf(curvature.root, j) * Math.max(variance, 1e-16) <
        (variables[j].upper - variables[j].lower) ** 2
      ),
  );
}

function describeBound({ layout, variables }: FitProblem, u: readonly number[], variable: number): string {
  const { slot } = variables[variable];
  const value = printedValue(layout, slot, u);
  const digits = Math.abs(value - 1) < 1e-3 ? 13 : 4;
  return `${layout.slots[slot].name} is at the edge of its domain (${rounded(value, digits)})`;
}

/** Whether the parameters can be trusted. `hasCovariance` is false where one would mislead. */
function statusOf(
  { problem, minima, u, curvature, bounded }: Pick<Fit, 'problem' | 'minima' | 'u' | 'curvature' | 'bounded'>,
  variance: number,
): { status: FitStatus; reason?: string; hasCovariance?: boolean } {
  const { layout, variables, definition } = problem;
  const { termination, cost } = minima.best;
  const names = (some: number[]): string => some.map((j) => problem.slotOf(j).name).join(', ');
  if (cost === Infinity) return { status: 'failed', reason: 'the model gives no finite σ at any start' };
  if (!hasConverged(termination))
    return {
      status: 'not-converged',
      reason: `the search for ${names([...variables.keys()])} ended with ${termination}`,
    };

  const undetermined = undeterminedVariables(problem, curvature, variance);
  const isFlat = ({ first, second }: Slot): boolean =>
    u[first] === u[second] && variables.every(({ slot }) => slot !== first && slot !== second);
  const flat = curvature.condition === null && undetermined.map((j) => problem.slotOf(j)).find(isFlat);
  if (flat) {
    const equality = `${layout.slots[flat.first].name} equals ${layout.slots[flat.second].name}`;
    return {
      status: 'unidentifiable',
      reason: `${equality}, so the data do not determine ${names(undetermined)}`,
    };
  }
  if (minima.edgeReason) return { status: 'at-bound', reason: minima.edgeReason };

  const interior = undetermined.filter((j) => !bounded.includes(j));
  const lack = interior.length > 0 ? [`the data do not determine ${names(interior)}`] : [];
  if (bounded.length > 0) {
    const reason = [...bounded.map((j) => describeBound(problem, u, j)), ...lack].join('; ');
    return { status: 'at-bound', reason, hasCovariance: lack.length === 0 };
  }
  const reason = lack.at(0) ?? definition.equation.whyUndetermined?.(u);
  return reason ? { status: 'unidentifiable', reason } : { status: 'converged', hasCovariance: true };
}

/**
 * `search` finds the least-squares minima of a problem. Under Huber's loss it is repeated with the final weights.
 * The covariance is (JᵀJ)⁻¹ SSR/(m − k). Throws NotApplicable where no degree of freedom is left.
 */
export function fit(stated: FitProblem, search: (problem: FitProblem) => Minima, options: FitOptions): Fit {
  const { count: pureCount, cost: pureCost } = stated.definition.pure ?? { count: 0, cost: 0 };
  const [m, k] = [stated.residualCount + pureCount, stated.variables.length];
  if (m <= k)
    throw new NotApplicable(`${k} fitted parameters need more than the ${m} points that are left for them`);

  let [problem, minima] = [stated, search(stated)];
  if (options.loss === 'huber' && minima.best.cost < Infinity) {
    problem = stated.with({
      weights: reweight(stated, minima.best.parameters, SOLVER_BY_NAME[options.solver]).weights,
    });
    minima = search(problem);
  }

  const { parameters, cost } = minima.best;
  const u = problem.coordinatesAt(parameters);
  const errors = problem.errorsAt(u);
  const ssr = errors.reduce((total, error, i) => total + (error * stated.weights[i]) ** 2, 0) + pureCost;
  const degreesOfFreedom = m - k;
  const variance = (cost + pureCost) / degreesOfFreedom;
  const curvature = curvatureAt(problem, parameters, [...parameters.keys()]);
  const bounded = problem.boundsReached(parameters);
  const { status, reason, hasCovariance } = statusOf({ problem, minima, u, curvature, bounded }, variance);
  const covariance =
    hasCovariance && curvature.condition !== null
      ? curvature.root.map((vector) => ({
          du: problem.displacement(
            parameters,
            vector.map((entry) => entry * Math.sqrt(variance)),
          ),
          t: studentT95(degreesOfFreedom),
        }))
      : undefined;
  return {
    problem,
    options,
    minima,
    u,
    covariance,
    cost,
    pureCost,
    errors,
    ssr,
    degreesOfFreedom,
    status,
    reason,
    curvature,
    bounded,
  };
}

/** `leastScatter` is the error in mN/m below which a closer fit counts for nothing. */
export function aiccOf({ ssr, degreesOfFreedom, problem }: Fit, leastScatter = 0): number | null {
  const m = degreesOfFreedom + problem.variables.length;
  return aicc(Math.max(ssr, m * leastScatter ** 2), m, problem.variables.length);
}
