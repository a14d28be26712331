import type { FitResult } from '../src/fitting/records.js';
import type { Isotherm, ModelRequest } from '../src/analyses/fit/fit-input.js';
import { fitModel, resultWithoutNumbers } from '../src/analyses/fit/fit-model.js';
import { Optimiser } from '../src/analyses/fit/optimiser.js';
import { isothermSchema, requestedModel } from './isotherm-payload.js';
import type { JobKind } from './job-kind.js';

export const fitJob: JobKind<Isotherm, ModelRequest, FitResult> = {
  name: 'fit',
  schema: isothermSchema,
  open(isotherm) {
    const optimiser = new Optimiser(isotherm);
    return (request) => fitModel(optimiser, requestedModel(request), request);
  },
  failed: (isotherm, _, reason) => resultWithoutNumbers(isotherm, 'failed', reason),
};
