import type { Dataset } from '../../chemistry/dataset.js';
import type { Fit } from '../../fitting/fit.js';
import { profileOf } from '../../fitting/profile-interval.js';
import type { FitSettings } from '../../fitting/settings.js';
import { errorStatistics } from '../../fitting/statistics.js';
import { pureName } from '../../models/layout.js';
import { NotApplicable, SIGMA2, type Model } from '../../models/model.js';
import { distinctMinima } from '../../numerics/multi-start.js';
import { hasConverged } from '../../numerics/problem.js';
import { messageOf } from '../../support/errors.js';
import { rounded } from '../../support/statistics.js';
import { BinaryFitter } from '../binary-fitter.js';
import { isothermOf, requestFor, variantFor, type Isotherm, type ModelRequest } from '../isotherm.js';
import { fixedValue } from '../pure-values.js';
import { shippedCalibration } from './calibration.js';
import type { ExtrapolationResult, ModelExtrapolation } from './extrapolation-record.js';
import { recommendedEstimate } from './recommended.js';
import { routesFor, type SoluteFacts } from './routes.js';

const MOST_MINIMA = 5;
/** Ends whose σ₂ differ by less than this share are one minimum. */
const SAME_VALUE = 0.01;
/** Samples closer than this share of their range would not show in a plot. */
const SAMPLE_SPACING = 0.02;

// For the eye: full doubles would make up most of the result file.

function withoutValue(status: ModelExtrapolation['status'], reason: string | undefined): ModelExtrapolation {
  return { status, reason, value: null, ci95: [null, null], rmse: null, minima: [] };
}

function minimaOf(
  { problem, minima: { best, ends }, pureCost }: Fit,
  n: number,
): ModelExtrapolation['minima'] {
  const rivals = distinctMinima(ends.filter(({ termination }) => hasConverged(termination)));
  const minima: ModelExtrapolation['minima'] = [];
  for (const { parameters, cost } of [best, ...rivals]) {
    const value = rounded(problem.coordinatesAt(parameters)[SIGMA2], 5);
    if (minima.some((known) => Math.abs(value / known.value - 1) < SAME_VALUE)) continue;
    minima.push({ value, rmse: rounded(Math.sqrt((cost + pureCost) / n), 5) });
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

/** One model's fit of σ₂, which the fitter's isotherm must leave free. Throws NotApplicable. */
function extrapolateWith(fitter: BinaryFitter, model: Model, request: ModelRequest): ModelExtrapolation {
  if (!request.notApplicable && variantFor(model, request).lacksSigma2)
    throw new NotApplicable('the model’s form for this solute has no sigma2');
  const result = fitter.fit(model, request);
  const { status, reason } = result;
  if (status === 'failed') return withoutValue(status, reason);

  const { sigma } = fitter.isotherm;
  const { interval, samples, threshold } = profileOf(result, SIGMA2);
  const value = result.u[SIGMA2];
  const asRmse = (ssr: number): number => rounded(Math.sqrt(ssr / sigma.length), 5);
  return {
    status,
    reason,
    value,
    ci95: interval,
    rmse: errorStatistics(fitter.allErrors(result.errors), sigma).rmse,
    minima: minimaOf(result, sigma.length),
    profile: {
      samples: thinned(samples, value).map(([held, ssr]) => [rounded(held, 5), asRmse(ssr)]),
      threshold: asRmse(threshold),
    },
  };
}

/** Each model's own fit of σ₂. One that throws fails alone. */
export function modelExtrapolations(
  isotherm: Isotherm,
  requests: readonly ModelRequest[],
  modelFor: (request: ModelRequest) => Model,
): Record<string, ModelExtrapolation> {
  const fitter = new BinaryFitter(isotherm);
  return Object.fromEntries(
    requests.map((request) => {
      const model = modelFor(request);
      try {
        return [request.model, extrapolateWith(fitter, model, request)];
      } catch (error) {
        return [
          request.model,
          withoutValue(error instanceof NotApplicable ? 'not-applicable' : 'failed', messageOf(error)),
        ];
      }
    }),
  );
}

/** What an extrapolation needs beyond the isotherm. */
export interface ExtrapolationRequest {
  models: ModelRequest[];
  solute: SoluteFacts;
}

export function lacksPureSolute({ components, points }: Dataset): boolean {
  return components.length === 2 && points.every(({ x }) => x[0] < 1);
}

/** σ₂ is left free whatever is known of it: what is known goes to the routes. */
export function extrapolationInput(
  dataset: Dataset,
  models: readonly Model[],
  settings: FitSettings,
): { isotherm: Isotherm; request: ExtrapolationRequest } {
  const plain = { ...settings, profile: [], trace: false };
  return {
    isotherm: { ...isothermOf(dataset, plain), sigma2: null },
    request: {
      models: models.filter((model) => !model.lacksSigma2).map((model) => requestFor(model, dataset, plain)),
      solute: {
        substance: dataset.components[1],
        given: fixedValue(dataset, settings.fix, pureName(SIGMA2)),
        measuredInSource: dataset.pureInSource?.[1] ?? undefined,
        atOtherTemperatures: dataset.pureAtOtherTemperatures?.[1],
      },
    },
  };
}

export function extrapolate(
  isotherm: Isotherm,
  { models, solute }: ExtrapolationRequest,
  modelFor: (request: ModelRequest) => Model,
): ExtrapolationResult {
  const routes = routesFor(solute, isotherm.temperatureK);
  const { value, ci95, basis, fromMixtureData, warnings } = recommendedEstimate(
    isotherm,
    solute.substance,
    routes,
    shippedCalibration(),
  );
  return {
    estimate: value,
    ci95,
    basis,
    fromMixtureData,
    xMax: isotherm.x.at(-1) ?? 0,
    models: modelExtrapolations(isotherm, models, modelFor),
    routes: Object.fromEntries(
      routes.map(({ id, value, source, warning }) => [id, { value, source, warning }]),
    ),
    warnings,
  };
}
