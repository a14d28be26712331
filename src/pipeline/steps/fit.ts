import { fitJob } from '../../../jobs/fit.js';
import type { FitResult } from '../../fitting/records.js';
import { isothermOf, requestFor, type Isotherm, type ModelRequest } from '../../analyses/fit/fit-input.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { Model } from '../../models/model.js';
import { selectModels } from '../../models/registry.js';
import type { Step } from './step.js';

const TYPICAL_POINTS = 12;

/** A guess at the milliseconds that one fit takes. */
export function fitCost(model: Model, request: ModelRequest, { points }: Dataset): number {
  if (request.notApplicable) return 0.01;
  const profiles = request.profile?.length ?? 0;
  return (model.cost ?? 0.1) * Math.max(1, points.length / TYPICAL_POINTS) * (1 + 3 * profiles);
}

export const fitStep: Step<Isotherm, ModelRequest, FitResult> = {
  name: 'fit',
  job: fitJob,
  needsFits: false,
  output: { file: 'fits.jsonl' },
  *plan({ datasets, models: ids, settings }) {
    const models = selectModels(ids);
    for (const dataset of datasets) {
      if (dataset.components.length !== 2) continue;
      const { id, temperatureK, warnings } = dataset;
      const components = dataset.components.map(({ name }) => name);
      const items = models.map((model) => {
        const spec = requestFor(model, dataset, settings);
        const cost = fitCost(model, spec, dataset) * (settings.solver === 'ml' ? 50 : 1);
        return { label: { dataset: id, model: model.id, components, temperatureK, warnings }, spec, cost };
      });
      yield { shared: isothermOf(dataset, settings), items };
    }
  },
};
