import { NotApplicable, type Model } from '../../models/model.js';
import type { Validation } from '../../fitting/records.js';
import { crossValidate } from './cross-validation.js';
import type { ModelRequest } from './fit-input.js';
import { assess } from './fit-model.js';
import type { Optimiser } from './optimiser.js';
import { whyUnphysical } from './physical-range.js';

export type ValidationResult = Validation & { warnings?: string[] };

export const NOT_VALIDATED: Validation = { cvRmse: null, cvFolds: 0 };

/** Tests a fit on points that it has not seen, and beyond the data. It repeats the search, for the minima that lost. */
export function validateModel(optimiser: Optimiser, model: Model, request: ModelRequest): ValidationResult {
  const assessment = assess(optimiser, model, request);
  if (!('optimum' in assessment)) return NOT_VALIDATED;
  const { optimum } = assessment;
  const validation = crossValidate(optimiser, optimum);
  if (optimum.model.lacksSigma2) return validation;
  try {
    const warning = whyUnphysical(optimiser, optimum, request);
    return warning
      ? { ...validation, isPhysical: false, warnings: [warning] }
      : { ...validation, isPhysical: true };
  } catch (error) {
    // Activities that the user supplied exist only at the measured points.
    if (error instanceof NotApplicable) return validation;
    throw error;
  }
}
