import { isothermOf, requestFor } from '../src/analyses/isotherm.js';
import {
  emptyTemperatureResult,
  scoredPositions,
  SeriesFitter,
  TEMPERATURE_KINDS,
  type TemperatureLabel,
  type TemperatureRecord,
  type TemperatureRequest,
  type TemperatureResult,
} from '../src/analyses/temperature/across-temperatures.js';
import { temperatureSeries, type Series } from '../src/analyses/temperature/series.js';
import type { Dataset } from '../src/chemistry/dataset.js';
import type { FitSettings } from '../src/fitting/settings.js';
import type { Model } from '../src/models/model.js';
import { selectModels } from '../src/models/registry.js';
import {
  ERROR_COLUMNS,
  LATER_COLUMNS,
  PARAMETER_COLUMNS,
  WARNING_COLUMNS,
} from '../src/report/tables/columns.js';
import { field, fields } from '../src/report/tables/table.js';
import { fitCost, isothermSchema, requestedModel, validation, type Step, type WorkItem } from './step.js';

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
      cost: fits * fitCost(requests[series.reference], reference, settings),
    };
  });
}

export const temperatureStep: Step<
  'temperature',
  Series,
  TemperatureRequest,
  TemperatureResult,
  TemperatureRecord
> = {
  name: 'temperature',
  file: 'temperatures',

  schema(zod) {
    const { shared: isotherm, spec: request } = isothermSchema(zod);
    return {
      shared: zod
        .object({ isotherms: zod.array(isotherm).min(2), reference: zod.int().nonnegative() })
        .refine(
          ({ isotherms, reference }) => reference < isotherms.length,
          'the reference is not an isotherm',
        ),
      spec: zod.object({ kind: zod.enum(TEMPERATURE_KINDS), requests: zod.array(request).min(2) }),
    };
  },

  *plan(context) {
    const settings = { ...context.settings, trace: false };
    const models = selectModels(context.models).filter(({ temperature }) => temperature);
    for (const series of temperatureSeries(context.datasets)) {
      const items = models.flatMap((model) => itemsOf(model, series, settings));
      if (items.length === 0) continue;
      const isotherms = series.isotherms.map((dataset) => ({
        ...isothermOf(dataset, settings),
        ...validation(context),
      }));
      yield { shared: { isotherms, reference: series.reference }, items };
    }
  },

  compute(series) {
    const fitter = new SeriesFitter(series);
    return (spec) => fitter.run(requestedModel(spec.requests[0]), spec);
  },

  empty: (series, { kind }, reason) => emptyTemperatureResult(series, kind, 'failed', reason),

  columns: [
    ...fields<TemperatureRecord>('dataset', 'model', 'kind'),
    { key: 'components', value: ({ components }) => components.join('; ') },
    field('referenceTemperatureK'),
    { key: 'temperaturesK', value: ({ temperaturesK }) => temperaturesK.join(' ') },
    ...ERROR_COLUMNS,
    ...PARAMETER_COLUMNS,
    ...WARNING_COLUMNS,
    field('cvRmse'),
    ...LATER_COLUMNS,
  ],
};
