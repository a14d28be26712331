import { BinaryFitter } from '../src/analyses/binary-fitter.js';
import { emptyFit, fitBinary } from '../src/analyses/binary.js';
import { isothermOf, requestFor, type Isotherm, type ModelRequest } from '../src/analyses/isotherm.js';
import type { FitRecord, FitResult } from '../src/fitting/records.js';
import { PURE_NAMES } from '../src/models/model.js';
import { selectModels } from '../src/models/registry.js';
import { ERROR_COLUMNS, LATER_COLUMNS, namedValues, WARNING_COLUMNS } from '../src/report/tables/columns.js';
import { fitSummary } from '../src/report/tables/summaries.js';
import { csvColumns, field, fields } from '../src/report/tables/table.js';
import { fitCost, isothermSchema, labelOf, requestedModel, validation, type Step } from './step.js';

const VALIDATED_COST = 3;

const isPureValue = (name: string): boolean => PURE_NAMES.some((pure) => pure === name);

export const fitStep: Step<'fit', Isotherm, ModelRequest, FitResult, FitRecord> = {
  name: 'fit',
  file: 'fits',
  // The rankings, the mixtures and the report all rest on the fits.
  isRequired: true,
  includes: ['validate'],
  schema: isothermSchema,

  *plan(context) {
    const { datasets, settings } = context;
    const [models, options] = [selectModels(context.models), validation(context)];
    for (const dataset of datasets.filter(({ components }) => components.length === 2)) {
      const items = models.map((model) => {
        const spec = requestFor(model, dataset, settings);
        const cost = fitCost(spec, dataset, settings) * (options.validate ? VALIDATED_COST : 1);
        return { label: labelOf(dataset, model.id), spec, cost };
      });
      yield { shared: { ...isothermOf(dataset, settings), ...options }, items };
    }
  },

  compute(isotherm) {
    const fitter = new BinaryFitter(isotherm);
    return (request) => fitBinary(fitter, requestedModel(request), request);
  },

  empty: (isotherm, _, reason) => emptyFit(isotherm, 'failed', reason),

  columns: [
    ...fields<FitRecord>('dataset', 'model'),
    ...csvColumns<FitRecord>({
      solvent: ({ components }) => components[0],
      solute: ({ components }) => components[1],
    }),
    field('temperatureK'),
    ...ERROR_COLUMNS,
    ...fields<FitRecord>('aicc', 'cvRmse'),
    ...csvColumns<FitRecord>({
      sigma1: ({ parameters }) => parameters.sigma1?.value,
      sigma1Origin: ({ parameters }) => parameters.sigma1?.origin,
      sigma2: ({ parameters }) => parameters.sigma2?.value,
      sigma2Origin: ({ parameters }) => parameters.sigma2?.origin,
      parameters: ({ parameters }) =>
        namedValues(parameters, ({ value }, name) => (isPureValue(name) ? null : value)),
      stderr: ({ parameters }) => namedValues(parameters, ({ stderr }) => stderr),
      cmcMolPerL: ({ status, parameters, derived }) =>
        status === 'converged' ? (parameters.cmc ?? derived?.cmc)?.value : null,
      activityModel: ({ activity }) => activity?.model,
    }),
    ...WARNING_COLUMNS,
    ...LATER_COLUMNS,
  ],

  summary: fitSummary,
};
