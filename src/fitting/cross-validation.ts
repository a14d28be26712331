import { distinctMinima, FULL_PRECISION, multiStart, type Precision } from '../numerics/multi-start.js';
import { reweight, SOLVER_BY_NAME, type Fit } from './fit.js';
import type { Observations } from './problem.js';
import type { CrossValidation } from './records.js';
import { ROUGH, scannedStarts, startsNear } from './search.js';

const MOST_SINGLE_FOLDS = 30;
const FOLDS = 10;
const FOLD_PRECISION: Precision = { ...FULL_PRECISION, polish: null };
const MOST_RIVALS = 2;
// Leaving a composition out can only hand the lead to a minimum that was not far behind.
const RIVAL_COST = 4;

export const NOT_VALIDATED: CrossValidation = { cvRmse: null, cvFolds: 0 };

/** Each point's fold. Replicates share one, since a replicate left in would give the answer away. */
function assignFolds({ x }: Observations): { foldOf: number[]; folds: number; compositions: number } {
  const places = new Map<number | string, number>();
  const placeOf = x.map((fractions) => {
    const key = fractions.length === 1 ? fractions[0] : fractions.join();
    return places.get(key) ?? places.set(key, places.size).size - 1;
  });
  const folds = places.size > MOST_SINGLE_FOLDS ? FOLDS : places.size;
  return { foldOf: placeOf.map((place) => place % folds), folds, compositions: places.size };
}

/**
 * Leaves one composition out at a time (a tenth of them above 30), and predicts it from a refit. Without its first or
 * last composition an isotherm's curve is free to take another shape, which a warm start would miss: hence `scansAtEnds`.
 */
export function crossValidate(
  { problem, minima: { best, ends }, options }: Fit,
  { scansAtEnds = false } = {},
): CrossValidation {
  const { observations, differences } = problem.definition;
  const { foldOf, folds, compositions } = assignFolds(observations);
  if (compositions - Math.ceil(compositions / folds) < problem.variables.length) return NOT_VALIDATED;

  const solver = SOLVER_BY_NAME[options.solver];
  // Derivatives by differences cost many times as much, so such a refit follows the best minimum alone, and roughly.
  const precision = differences ? ROUGH : FOLD_PRECISION;
  const rivals = distinctMinima(differences ? [] : ends)
    .slice(1, 1 + MOST_RIVALS)
    .filter(({ cost }) => cost < RIVAL_COST * best.cost);
  const weights = observations.weights.slice();
  const training = problem.with({ weights, differences: differences && 'forward' });
  const warmStarts = [best, ...rivals].flatMap(({ parameters }) => startsNear(training, parameters));
  const calculated = new Float64Array(weights.length);
  let squares = 0;
  for (let fold = 0; fold < folds; fold++) {
    for (let i = 0; i < weights.length; i++) weights[i] = foldOf[i] === fold ? 0 : observations.weights[i];
    const isAtEnd = scansAtEnds && (fold === foldOf[0] || fold === foldOf.at(-1));
    const starts = isAtEnd ? [...warmStarts, ...scannedStarts(training)] : warmStarts;
    let { parameters } = multiStart(solver, starts, precision).best;
    if (options.loss === 'huber') ({ parameters } = reweight(training, parameters, solver));
    problem.calculate(parameters, calculated);
    for (let i = 0; i < weights.length; i++)
      if (foldOf[i] === fold) squares += (calculated[i] - observations.sigma[i]) ** 2;
  }
  return { cvRmse: Number.isFinite(squares) ? Math.sqrt(squares / weights.length) : null, cvFolds: folds };
}
