import { SIGMA2, type Model } from '../../models/model.js';
import { distinctMinima } from '../../numerics/multi-start.js';
import { hasConverged } from '../../numerics/problem.js';
import { errorStatistics } from '../../fitting/statistics.js';
import { variantFor, type ModelRequest } from '../fit/fit-input.js';
import { assess, type Assessment } from '../fit/fit-model.js';
import type { Optimiser } from '../fit/optimiser.js';
import { profileOf } from '../fit/profile-interval.js';
import type { ModelExtrapolation } from './extrapolation-record.js';

const MOST_MINIMA = 5;
/** Ends whose σ₂ differ by less than this share are one minimum. */
const SAME_VALUE = 0.01;
/** Samples closer than this share of their range would not show in a plot. */
const SAMPLE_SPACING = 0.02;

// For the eye: full doubles would make up most of the result file.
const rounded = (value: number): number => Number(value.toPrecision(5));

export function withoutValue(
  status: ModelExtrapolation['status'],
  reason: string | undefined,
): ModelExtrapolation {
  return { status, reason, value: null, ci95: [null, null], rmse: null, minima: [] };
}

function minimaOf({ optimum, evidence }: Assessment): ModelExtrapolation['minima'] {
  const { objective, best, ends } = optimum;
  const rivals = distinctMinima(ends.filter(({ termination }) => hasConverged(termination)));
  const minima: ModelExtrapolation['minima'] = [];
  for (const { parameters, cost } of [best, ...rivals]) {
    const value = rounded(objective.coordinatesAt(parameters)[SIGMA2]);
    if (minima.some((known) => Math.abs(value / known.value - 1) < SAME_VALUE)) continue;
    minima.push({ value, rmse: rounded(Math.sqrt((cost + evidence.pureCost) / evidence.errors.length)) });
  }
  return minima.slice(0, MOST_MINIMA);
}

/** Drops the samples that crowd around the interval's ends, but never the minimum. */
function thinned(samples: readonly [number, number][], best: number): [number, number][] {
  const spacing = SAMPLE_SPACING * Math.log(samples[samples.length - 1][0] / samples[0][0]);
  let previous = 0;
  return samples.filter(([value]) => {
    const isKept = value === best || Math.log(value / previous) >= spacing;
    if (isKept) previous = value;
    return isKept;
  });
}

/** One model's fit of σ₂, which the optimiser's isotherm must leave free. */
export function extrapolateWith(
  optimiser: Optimiser,
  model: Model,
  request: ModelRequest,
): ModelExtrapolation {
  if (!request.notApplicable && variantFor(model, request).lacksSigma2)
    return withoutValue('not-applicable', 'the model’s form for this solute has no sigma2');
  const assessment = assess(optimiser, model, request);
  if (!('optimum' in assessment)) return withoutValue(assessment.status, assessment.reason);

  const { optimum, evidence, verdict } = assessment;
  const { interval, samples, threshold } = profileOf(optimum, SIGMA2, {
    evidence,
    verdict,
    solver: optimiser.solver,
  });
  const value = optimum.objective.coordinatesAt(optimum.best.parameters)[SIGMA2];
  const asRmse = (ssr: number): number => rounded(Math.sqrt(ssr / evidence.errors.length));
  return {
    status: verdict.status,
    reason: verdict.reason,
    value,
    ci95: interval,
    rmse: errorStatistics(evidence.errors, optimiser.isotherm.sigma).rmse,
    minima: minimaOf(assessment),
    profile: {
      samples: thinned(samples, value).map(([held, ssr]) => [rounded(held), asRmse(ssr)]),
      threshold: asRmse(threshold),
    },
  };
}
