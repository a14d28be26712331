import type { z } from 'zod';
import type { ModelRequest } from '../src/analyses/fit/fit-input.js';
import { LOSSES, SOLVERS } from '../src/fitting/settings.js';
import type { Model } from '../src/models/model.js';
import { findModel } from '../src/models/registry.js';

/** The payload of jobs that apply models to one binary isotherm. */
export function isothermSchema(zod: typeof z): { shared: z.ZodType; spec: z.ZodType } {
  const numbers = zod.array(zod.number());
  const pure = zod.looseObject({ value: zod.number(), origin: zod.string() }).nullable();
  return {
    shared: zod
      .looseObject({
        temperatureK: zod.number().positive(),
        x: zod.array(zod.number().min(0).max(1)),
        sigma: numbers,
        uncertainty: numbers.optional(),
        sigma1: pure,
        sigma2: pure,
        solver: zod.enum(SOLVERS),
        loss: zod.enum(LOSSES),
      })
      .refine(({ x, sigma }) => x.length === sigma.length, 'x and sigma differ in length'),
    spec: zod.looseObject({
      model: zod.string(),
      constants: zod.record(zod.string(), zod.looseObject({ value: zod.number() })).optional(),
      fixed: zod.record(zod.string(), zod.number()).optional(),
      profile: zod.array(zod.string()).optional(),
    }),
  };
}

/** The model that a request names. A job carries no code, so a user's model must have been loaded here, unchanged. */
export function requestedModel({ model: id, codeHash }: Pick<ModelRequest, 'model' | 'codeHash'>): Model {
  const model = findModel(id);
  if (!model)
    throw new Error(
      `this worker has not loaded the model "${id}": start it with the campaign's model modules`,
    );
  if (model.codeHash !== codeHash)
    throw new Error(`this worker's module for the model "${id}" differs from the campaign's`);
  return model;
}
