import type { Mixture, MixtureRequest } from '../src/analyses/mixtures/mixture-input.js';
import type { MixtureResult } from '../src/analyses/mixtures/mixture-record.js';
import { analyseMixture, mixtureResultWithoutNumbers } from '../src/analyses/mixtures/stages.js';
import { SOLVERS } from '../src/fitting/settings.js';
import type { JobKind } from './job-kind.js';

export const mixturesJob: JobKind<Mixture, MixtureRequest, MixtureResult[]> = {
  name: 'mixtures',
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
  open: (mixture) => (request) => analyseMixture(mixture, request),
  failed: (mixture, _, reason) => [
    mixtureResultWithoutNumbers(mixture, { kind: 'predicted', status: 'failed', reason }),
  ],
};
