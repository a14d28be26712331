import type { Isotherm, ModelRequest } from '../src/analyses/fit/fit-input.js';
import { Optimiser } from '../src/analyses/fit/optimiser.js';
import { NOT_VALIDATED, validateModel, type ValidationResult } from '../src/analyses/fit/validate-model.js';
import { isothermSchema, requestedModel } from './isotherm-payload.js';
import type { JobKind } from './job-kind.js';

export const validateJob: JobKind<Isotherm, ModelRequest, ValidationResult> = {
  name: 'validate',
  schema: isothermSchema,
  open(isotherm) {
    const optimiser = new Optimiser(isotherm);
    return (request) => validateModel(optimiser, requestedModel(request), request);
  },
  failed: (_isotherm, _request, reason) => ({
    ...NOT_VALIDATED,
    warnings: [`The validation failed: ${reason}`],
  }),
};
