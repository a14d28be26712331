import { distinctMinima } from '../../numerics/multi-start.js';
import type { Solution } from '../../numerics/problem.js';
import type { Validation } from '../../fitting/records.js';
import type { Objective } from './objective.js';
import type { Optimiser, Optimum } from './optimiser.js';
import { reweight } from './robust-loss.js';
import { scannedStarts, startsNear } from './starts.js';

const MOST_SINGLE_FOLDS = 30;
const FOLDS = 10;
const FOLD_OPTIONS = { tolerance: 1e-7, maxIterations: 100 };
const MOST_RIVALS = 2;
// Leaving a composition out can only hand the lead to a minimum that was not far behind.
const RIVAL_COST = 4;

/** Each point's fold. Replicates share one, since a replicate left in would give the answer away. */
function assignFolds(x: Float64Array): { foldOf: number[]; folds: number; compositions: number } {
  const distinct = [...new Set(x)];
  const folds = distinct.length > MOST_SINGLE_FOLDS ? FOLDS : distinct.length;
  const place = new Map(distinct.map((value, index) => [value, index % folds]));
  return { foldOf: Array.from(x, (value) => place.get(value) ?? 0), folds, compositions: distinct.length };
}

function refit(optimiser: Optimiser, training: Objective, minima: Solution[], scan: boolean): number[] {
  const starts = minima.flatMap(({ parameters }) => startsNear(training, parameters));
  if (scan) starts.push(...scannedStarts(training));
  const { parameters } = starts
    .map(({ problem, parameters }) => optimiser.solver(problem, parameters, FOLD_OPTIONS))
    .reduce((a, b) => (b.cost < a.cost ? b : a));
  return optimiser.isotherm.loss === 'huber'
    ? reweight(training, parameters, optimiser.solver).parameters
    : parameters;
}

/** Leaves one composition out at a time (a tenth of them above 30), and predicts it from a refit. */
export function crossValidate(
  optimiser: Optimiser,
  { objective, best, ends }: Optimum,
): Pick<Validation, 'cvRmse' | 'cvFolds'> {
  const { x, weights } = optimiser.mixed;
  const { foldOf, folds, compositions } = assignFolds(x);
  if (compositions - Math.ceil(compositions / folds) < objective.free.length)
    return { cvRmse: null, cvFolds: 0 };

  const rivals = distinctMinima(ends)
    .slice(1, 1 + MOST_RIVALS)
    .filter(({ cost }) => cost < RIVAL_COST * best.cost);
  const trainingWeights = weights.slice();
  const training = objective.weightedBy(trainingWeights);
  let squares = 0;
  for (let fold = 0; fold < folds; fold++) {
    for (let i = 0; i < x.length; i++) trainingWeights[i] = foldOf[i] === fold ? 0 : weights[i];
    // Without its first or last composition a curve is free to take another shape, which a warm start would miss.
    const isOutermost = fold === foldOf[0] || fold === foldOf[x.length - 1];
    const errors = objective.errorsAt(refit(optimiser, training, [best, ...rivals], isOutermost));
    for (let i = 0; i < x.length; i++) if (foldOf[i] === fold) squares += errors[i] ** 2;
  }
  return { cvRmse: Number.isFinite(squares) ? Math.sqrt(squares / x.length) : null, cvFolds: folds };
}
