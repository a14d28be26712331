import { extrapolate, type ExtrapolationRequest } from '../src/analyses/extrapolation/extrapolate.js';
import type { ExtrapolationResult } from '../src/analyses/extrapolation/extrapolation-record.js';
import type { Isotherm } from '../src/analyses/fit/fit-input.js';
import { isothermSchema, requestedModel } from './isotherm-payload.js';
import type { JobKind } from './job-kind.js';

export const extrapolateJob: JobKind<Isotherm, ExtrapolationRequest, ExtrapolationResult> = {
  name: 'extrapolate',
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
  open: (isotherm) => (request) => extrapolate(isotherm, request, requestedModel),
  failed: ({ x }, _, reason) => ({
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
};
