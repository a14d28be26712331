import { temperatureJob } from '../../../jobs/temperature.js';
import { isothermOf, requestFor } from '../../analyses/fit/fit-input.js';
import type { FitSettings } from '../../fitting/settings.js';
import {
  CARRYING_MODELS,
  scoredPositions,
  type TemperatureRequest,
} from '../../analyses/temperature/across-temperatures.js';
import { temperatureSeries, type Series } from '../../analyses/temperature/series.js';
import {
  TEMPERATURE_KINDS,
  type TemperatureLabel,
  type TemperatureResult,
} from '../../analyses/temperature/temperature-record.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { Model } from '../../models/model.js';
import { selectModels } from '../../models/registry.js';
import { fitCost } from './fit.js';
import type { Step, WorkItem } from './step.js';

/** None for a model that is not meant for the system, as its fits already say. */
function itemsOf(
  model: Model,
  series: Series<Dataset>,
  settings: FitSettings,
): WorkItem<TemperatureRequest>[] {
  const requests = series.isotherms.map((dataset) => requestFor(model, dataset, settings));
  if (requests.some(({ notApplicable }) => notApplicable)) return [];
  const reference = series.isotherms[series.reference];
  return TEMPERATURE_KINDS.map((kind) => {
    const scored = scoredPositions(series, kind).map((j) => series.isotherms[j]);
    const label: TemperatureLabel = {
      dataset: reference.id,
      model: model.id,
      components: reference.components.map(({ name }) => name),
      kind,
      referenceTemperatureK: reference.temperatureK,
      datasets: scored.map(({ id }) => id),
      temperaturesK: scored.map(({ temperatureK }) => temperatureK),
    };
    const fits = kind === 'fitted' ? scored.length : 1;
    return {
      label,
      spec: { kind, requests },
      cost: fits * fitCost(model, requests[series.reference], reference),
    };
  });
}

export const temperatureStep: Step<Series, TemperatureRequest, TemperatureResult> = {
  name: 'temperature',
  job: temperatureJob,
  needsFits: false,
  output: { file: 'temperatures.jsonl' },
  *plan({ datasets, models: ids, settings }) {
    const models = selectModels(ids).filter(({ id }) => CARRYING_MODELS.includes(id));
    for (const series of temperatureSeries(datasets)) {
      const items = models.flatMap((model) => itemsOf(model, series, settings));
      if (items.length === 0) continue;
      const isotherms = series.isotherms.map((dataset) => isothermOf(dataset, { ...settings, trace: false }));
      yield { shared: { isotherms, reference: series.reference }, items };
    }
  },
};
