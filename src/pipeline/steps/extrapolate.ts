import { extrapolateJob } from '../../../jobs/extrapolate.js';
import {
  extrapolationInput,
  lacksPureSolute,
  type ExtrapolationRequest,
} from '../../analyses/extrapolation/extrapolate.js';
import type { ExtrapolationResult } from '../../analyses/extrapolation/extrapolation-record.js';
import type { Isotherm } from '../../analyses/fit/fit-input.js';
import { requireModel, selectModels } from '../../models/registry.js';
import { fitCost } from './fit.js';
import type { Step } from './step.js';

/** Milliseconds for the recommended estimate and the routes. */
const BASE_COST = 1;

export const extrapolateStep: Step<Isotherm, ExtrapolationRequest, ExtrapolationResult> = {
  name: 'extrapolate',
  job: extrapolateJob,
  needsFits: false,
  output: { file: 'extrapolations.jsonl' },
  *plan({ datasets, models: ids, settings }) {
    const models = selectModels(ids);
    for (const dataset of datasets.filter(lacksPureSolute)) {
      const { id, temperatureK, warnings } = dataset;
      const { isotherm, request } = extrapolationInput(dataset, models, settings);
      const cost = request.models.reduce(
        (sum, fit) => sum + fitCost(requireModel(fit.model), { ...fit, profile: ['sigma2'] }, dataset),
        BASE_COST,
      );
      const label = {
        dataset: id,
        components: dataset.components.map(({ name }) => name),
        temperatureK,
        warnings,
      };
      yield {
        shared: isotherm,
        items: [{ label, spec: request, cost: cost * (settings.solver === 'ml' ? 50 : 1) }],
      };
    }
  },
};
