import type { Dataset } from '../../chemistry/dataset.js';
import type { Model } from '../../models/model.js';
import { messageOf } from '../../support/errors.js';
import { isothermOf, requestFor, type Isotherm, type ModelRequest } from '../fit/fit-input.js';
import { Optimiser } from '../fit/optimiser.js';
import { fixedValue } from '../pure-values.js';
import type { FitSettings } from '../../fitting/settings.js';
import { shippedCalibration } from './calibration.js';
import type { ExtrapolationResult, ModelExtrapolation } from './extrapolation-record.js';
import { extrapolateWith, withoutValue } from './model-extrapolation.js';
import { recommendedEstimate } from './recommended.js';
import { routesFor, type SoluteFacts } from './routes.js';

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
        given: fixedValue(dataset, settings.fix, 'sigma2'),
        measuredInSource: dataset.pureInSource?.[1] ?? undefined,
        atOtherTemperatures: dataset.pureAtOtherTemperatures?.[1],
      },
    },
  };
}

/** Each model's own fit of σ₂. One that throws fails alone. */
export function modelExtrapolations(
  isotherm: Isotherm,
  requests: readonly ModelRequest[],
  modelFor: (request: ModelRequest) => Model,
): Record<string, ModelExtrapolation> {
  const optimiser = new Optimiser(isotherm);
  return Object.fromEntries(
    requests.map((request) => {
      const model = modelFor(request);
      try {
        return [request.model, extrapolateWith(optimiser, model, request)];
      } catch (error) {
        return [request.model, withoutValue('failed', messageOf(error))];
      }
    }),
  );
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
