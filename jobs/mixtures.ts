import { DatasetIndex } from '../src/analyses/mixtures/dataset-index.js';
import { mixtureOf, type Mixture, type MixtureRequest } from '../src/analyses/mixtures/input.js';
import { MeasuredParts } from '../src/analyses/mixtures/measured-parts.js';
import type { MixtureRecord, MixtureResult } from '../src/analyses/mixtures/record.js';
import { mixtureRequestFor, notApplicable } from '../src/analyses/mixtures/request.js';
import { analyseMixture, emptyMixtureResult } from '../src/analyses/mixtures/stages.js';
import type { Dataset } from '../src/chemistry/dataset.js';
import { SOLVERS } from '../src/fitting/settings.js';
import { linear } from '../src/models/linear.js';
import { mixtureForms, selectModels } from '../src/models/registry.js';
import {
  ERROR_COLUMNS,
  LATER_COLUMNS,
  namedValues,
  PARAMETER_COLUMNS,
  WARNING_COLUMNS,
} from '../src/report/tables/columns.js';
import { mixtureSummary } from '../src/report/tables/summaries.js';
import { field, fields } from '../src/report/tables/table.js';
import { fitStep } from './fit.js';
import { labelOf, validation, type Step } from './step.js';

/** A guess at the milliseconds of one item. A pair without a binary is fitted, which costs far more than a prediction. */
function costOf({ notApplicable: reason, binaries, components }: MixtureRequest, dataset: Dataset): number {
  if (reason) return 0.01;
  const perPoint = (components ? 0.1 : 0.01) * (binaries.length < dataset.components.length ? 10 : 1);
  return 0.2 + perPoint * dataset.points.length;
}

export const mixturesStep: Step<'mixtures', Mixture, MixtureRequest, MixtureResult[], MixtureRecord> = {
  name: 'mixtures',
  file: 'mixtures',

  schema(zod) {
    const values = zod.record(zod.string(), zod.looseObject({ value: zod.number() }));
    const points = { x: zod.array(zod.array(zod.number().min(0).max(1))), sigma: zod.array(zod.number()) };
    const members = { first: zod.int().min(0), second: zod.int().min(0), dataset: zod.string() };
    return {
      shared: zod
        .looseObject({
          ...points,
          temperatureK: zod.number().positive(),
          names: zod.array(zod.string()).min(3),
          classes: zod.array(zod.string()),
          pure: zod.array(zod.looseObject({ value: zod.number() }).nullable()),
          solver: zod.enum(SOLVERS),
        })
        .refine(({ x, sigma }) => x.length === sigma.length, 'x and sigma differ in length')
        .refine(({ x, names }) => x.every((row) => row.length === names.length), 'a point lacks a component'),
      spec: zod.looseObject({
        model: zod.string(),
        binaries: zod.array(zod.looseObject({ ...members, parameters: values })),
        ternaries: zod.array(zod.looseObject({ ...members, ...points })).optional(),
        constants: values,
        fixed: values.optional(),
      }),
    };
  },

  *plan(context) {
    const { datasets, settings } = context;
    const mixtures = datasets.filter(({ components }) => components.length > 2);
    if (mixtures.length === 0) return;
    const chosen = selectModels(context.models);
    // The linear rule is the yardstick of every comparison.
    const forms = mixtureForms().filter(({ model }) => model === linear || chosen.includes(model));
    const withoutForm = context.models ? chosen.filter(({ mixture }) => !mixture) : [];
    const campaign = {
      index: new DatasetIndex(datasets),
      settings,
      fitsOf: (id: string) => context.recordsOf(fitStep, id),
    };
    for (const dataset of mixtures) {
      const parts = new MeasuredParts(campaign, dataset);
      const specs = [
        ...forms.map((form) => mixtureRequestFor(form, dataset, { parts, settings })),
        ...withoutForm.map(({ id }) =>
          notApplicable(id, 'the model has no form for more than two components'),
        ),
      ];
      yield {
        shared: { ...mixtureOf(dataset, settings), ...validation(context) },
        items: specs.map((spec) => ({
          label: labelOf(dataset, spec.model),
          spec,
          cost: costOf(spec, dataset),
        })),
      };
    }
  },

  compute: (mixture) => (request) => analyseMixture(mixture, request),

  empty: (mixture, _, reason) => [emptyMixtureResult(mixture, 'predicted', 'failed', reason)],

  columns: [
    ...fields<MixtureRecord>('dataset', 'model', 'kind'),
    { key: 'components', value: ({ components }) => components.join('; ') },
    field('temperatureK'),
    ...ERROR_COLUMNS,
    ...PARAMETER_COLUMNS,
    { key: 'origins', value: ({ parameters }) => namedValues(parameters, ({ origin }) => origin) },
    field('effect'),
    ...WARNING_COLUMNS,
    field('cvRmse'),
    ...LATER_COLUMNS,
  ],

  summary: mixtureSummary,
};
