import type { Model } from '../../models/model.js';
import type { Solver } from '../../numerics/problem.js';
import type { ModelRequest } from './fit-input.js';
import type { Objective } from './objective.js';
import { Optimiser, type Optimum } from './optimiser.js';

/** Huber's constant, in standard deviations: 95 % efficiency on normal errors. */
const HUBER_LIMIT = 1.345;
const SD_PER_MEDIAN_DEVIATION = 1.4826;
/** mN/m: no instrument scatters less, and a smaller scale would turn rounding into outliers. */
const LEAST_SCATTER = 0.005;
const MAX_ROUNDS = 100;

function huberWeights(objective: Objective, parameters: readonly number[]): Float64Array {
  const { weights } = objective.observations;
  const sizes = objective.errorsAt(parameters).map((error, i) => Math.abs(error * weights[i]));
  // A fit can pass through as many points as it has parameters, so the smallest residuals say nothing of the scatter.
  const informative = sizes
    .filter((_, i) => weights[i] > 0)
    .sort()
    .subarray(parameters.length);
  const median = (informative[(informative.length - 1) >> 1] + informative[informative.length >> 1]) / 2 || 0;
  const limit = HUBER_LIMIT * Math.max(SD_PER_MEDIAN_DEVIATION * median, LEAST_SCATTER);
  return weights.map((weight, i) => (sizes[i] > limit ? weight * Math.sqrt(limit / sizes[i]) : weight));
}

/** Minimises Huber's loss near a start, by reweighted least squares. */
export function reweight(
  objective: Objective,
  start: number[],
  solver: Solver,
): { parameters: number[]; weights: Float64Array } {
  let parameters = start;
  let weights = objective.observations.weights;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next = huberWeights(objective, parameters);
    if (next.every((weight, i) => Math.abs(weight - weights[i]) < 1e-7)) break;
    weights = next;
    parameters = solver(objective.weightedBy(weights), parameters).parameters;
  }
  return { parameters, weights };
}

/** The optimum under the isotherm's loss. With Huber's, the whole search is repeated with the final weights. */
export function optimumUnderLoss(optimiser: Optimiser, model: Model, request: ModelRequest): Optimum {
  const plain = optimiser.optimumOf(model, request);
  if (optimiser.isotherm.loss === 'squared' || plain.best.cost === Infinity) return plain;
  const { weights } = reweight(plain.objective, plain.best.parameters, optimiser.solver);
  return new Optimiser(optimiser.isotherm, { ...optimiser.mixed, weights }).optimumOf(model, request);
}
