import {
  extrapolate,
  extrapolationInput,
  lacksPureSolute,
  type ExtrapolationRequest,
} from '../src/analyses/extrapolation/extrapolate.js';
import type {
  ExtrapolationRecord,
  ExtrapolationResult,
} from '../src/analyses/extrapolation/extrapolation-record.js';
import type { Isotherm } from '../src/analyses/isotherm.js';
import { selectModels } from '../src/models/registry.js';
import { namedValues, WARNING_COLUMNS } from '../src/report/tables/columns.js';
import { csvColumns, field, fields } from '../src/report/tables/table.js';
import { sum } from '../src/support/statistics.js';
import { fitCost, isothermSchema, labelOf, requestedModel, type Step } from './step.js';

/** Milliseconds for the recommended estimate and the routes. */
const BASE_COST = 1;

export const extrapolateStep: Step<
  'extrapolate',
  Isotherm,
  ExtrapolationRequest,
  ExtrapolationResult,
  ExtrapolationRecord
> = {
  name: 'extrapolate',
  file: 'extrapolations',

  schema(zod) {
    const { shared, spec } = isothermSchema(zod);
    const solute = zod.object({
      substance: zod.looseObject({ name: zod.string(), class: zod.string() }),
      given: zod.number().optional(),
      measuredInSource: zod.number().optional(),
      atOtherTemperatures: zod
        .array(zod.object({ temperatureK: zod.number(), sigma: zod.number() }))
        .optional(),
    });
    return { shared, spec: zod.object({ models: zod.array(spec), solute }) };
  },

  *plan({ datasets, models: ids, settings }) {
    const models = selectModels(ids);
    for (const dataset of datasets.filter(lacksPureSolute)) {
      const { isotherm, request } = extrapolationInput(dataset, models, settings);
      const costs = request.models.map((one) => fitCost({ ...one, profile: ['sigma2'] }, dataset, settings));
      yield {
        shared: isotherm,
        items: [{ label: labelOf(dataset), spec: request, cost: BASE_COST + sum(costs) }],
      };
    }
  },

  compute: (isotherm) => (request) => extrapolate(isotherm, request, requestedModel),

  empty: ({ x }, _, reason) => ({
    status: 'failed',
    reason,
    estimate: null,
    ci95: [null, null],
    basis: null,
    fromMixtureData: null,
    xMax: x.at(-1) ?? 0,
    models: {},
    routes: {},
    warnings: [],
  }),

  columns: [
    field('dataset'),
    ...csvColumns<ExtrapolationRecord>({
      solvent: ({ components }) => components[0],
      solute: ({ components }) => components[1],
    }),
    ...fields<ExtrapolationRecord>('temperatureK', 'xMax', 'estimate'),
    ...csvColumns<ExtrapolationRecord>({
      ci95Low: ({ ci95 }) => ci95[0],
      ci95High: ({ ci95 }) => ci95[1],
      basis: ({ basis }) => basis,
      fromMixtureData: ({ fromMixtureData }) => fromMixtureData?.value,
      models: ({ models }) => namedValues(models, ({ value }) => value),
      modelIntervals: ({ models }) =>
        namedValues(models, ({ value, ci95 }) =>
          value === null ? null : ci95.map((end) => end ?? 'open').join('..'),
        ),
      routes: ({ routes }) => namedValues(routes, ({ value }) => value),
    }),
    ...WARNING_COLUMNS,
  ],
};
