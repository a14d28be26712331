import { validateJob } from '../../../jobs/validate.js';
import type { Isotherm, ModelRequest } from '../../analyses/fit/fit-input.js';
import type { ValidationResult } from '../../analyses/fit/validate-model.js';
import { fitStep } from './fit.js';
import type { Step } from './step.js';

const COST_IN_FITS = 4;

export const validateStep: Step<Isotherm, ModelRequest, ValidationResult> = {
  name: 'validate',
  job: validateJob,
  needsFits: true,
  output: 'merge-into-fits',
  *plan(context) {
    // Neither setting can change a validation.
    const settings = { ...context.settings, profile: [], trace: false };
    for (const { shared, items } of fitStep.plan({ ...context, settings })) {
      yield {
        shared,
        items: items.map(({ label: { dataset, model }, spec, cost }) => ({
          label: { dataset, model },
          spec,
          cost: COST_IN_FITS * cost,
        })),
      };
    }
  },
};
