// A step is one file in this folder: what to plan, how to compute it, and how to write it.

import type { z } from 'zod';
import type { ModelRequest } from '../src/analyses/isotherm.js';
import type { Dataset } from '../src/chemistry/dataset.js';
import type { RecordLabel } from '../src/fitting/records.js';
import { LOSSES, SOLVERS, type FitOptions, type FitSettings } from '../src/fitting/settings.js';
import type { Model } from '../src/models/model.js';
import { findModel, requireModel } from '../src/models/registry.js';
import type { Summary } from '../src/report/tables/summaries.js';
import type { TableColumn } from '../src/report/tables/table.js';

const TYPICAL_POINTS = 12;
const ML_SOLVER_COST = 50;

export interface WorkItem<Spec = unknown> {
  /** Laid before the result in the output, where its `warnings` lead the result's. It is no part of the key. */
  label: { dataset: string; model?: string; warnings?: string[] };
  spec: Spec;
  /** A rough guess at the work in milliseconds, for batching and for the time left. */
  cost: number;
}

/** An item's key in the store is the hash of the step's name, the code's fingerprint, `shared` and its spec. */
export interface WorkGroup<Shared = unknown, Spec = unknown> {
  shared: Shared;
  items: WorkItem<Spec>[];
}

export interface PlanContext {
  /** Sorted by id. */
  datasets: readonly Dataset[];
  /** The ids that the user chose; undefined means every default model. */
  models: readonly string[] | undefined;
  settings: FitSettings;
  /** The names of all that run. */
  steps: readonly string[];
  /** What an earlier step wrote for a dataset. */
  recordsOf<Row>(step: { name: string; columns: readonly TableColumn<Row>[] }, dataset: string): Row[];
}

/**
 * Items that share their data travel together, so that `compute` can do common work once. An item's result depends on
 * `shared` and its own spec alone. Payloads and results are plain JSON: no NaN, no Infinity, no typed array.
 */
export interface Step<
  Name extends string = string,
  Shared = unknown,
  Spec = unknown,
  Result = unknown,
  Row = object,
> {
  name: Name;
  /** It writes FILE.jsonl and FILE.csv, with a row for each result, or for each element of one that is a list. */
  file: string;
  /** It runs whichever steps are asked for. */
  isRequired?: true;
  /** Steps that have no jobs of their own, and are done within this one's. */
  includes?: readonly 'validate'[];
  /** Checks payloads that come through Redis. It takes zod as an argument, so that local threads need not load it. */
  schema(zod: typeof z): { shared: z.ZodType; spec: z.ZodType };
  /** Pure and lazy: the same context gives the same groups in the same order. */
  plan(context: PlanContext): Iterable<WorkGroup<Shared, Spec>>;
  /** Does the common work, and returns the function of single items. */
  compute(shared: Shared): Handler<Spec, Result>;
  /** The result of an item that threw, crashed its worker or ran out of time. */
  empty(shared: Shared, spec: Spec, reason: string): Result;
  columns: readonly TableColumn<Row>[];
  summary?(folder: string, datasets: readonly Dataset[]): Summary<Row>;
}

// A method's type, so that steps with different specs fit in one list.
type Handler<Spec, Result> = { handle(spec: Spec): Result }['handle'];

/** What the `validate` step adds to a payload. */
export const validation = ({ steps }: PlanContext): Pick<FitOptions, 'validate'> =>
  steps.includes('validate') ? { validate: true } : {};

/** What leads the records of one dataset. */
export function labelOf(
  { id, components, temperatureK, warnings }: Dataset,
  model?: string,
): WorkItem['label'] & Omit<RecordLabel, 'model'> {
  return { dataset: id, model, components: components.map(({ name }) => name), temperatureK, warnings };
}

/** A guess at the milliseconds that one binary fit takes. */
export function fitCost(request: ModelRequest, { points }: Dataset, { solver }: FitSettings): number {
  if (request.notApplicable) return 0.01;
  const searches = (1 + 3 * (request.profile?.length ?? 0)) * (solver === 'ml' ? ML_SOLVER_COST : 1);
  return (requireModel(request.model).cost ?? 0.1) * Math.max(1, points.length / TYPICAL_POINTS) * searches;
}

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
