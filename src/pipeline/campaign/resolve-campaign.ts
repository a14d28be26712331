import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { STEP_NAMES, STEPS, type StepName } from '../../../jobs/registry.js';
import { parseOptions, parseSettings } from '../../fitting/parse-settings.js';
import { tableOptionsOf, type InputOptions } from '../../input/options.js';
import { UsageError } from '../../support/errors.js';
import { optionsSchema } from './campaign-schema.js';
import {
  DEFAULT_JOB_TIMEOUT,
  DEFAULT_REDIS_WAIT,
  pathOf,
  type Campaign,
  type CampaignOptions,
} from './campaign.js';

/** Given options beat the file's. Inputs, modules, substance files, columns and fixed values add to them. */
function layOver(file: CampaignOptions, given: CampaignOptions): CampaignOptions {
  const both = <T>(first: T[] = [], second: T[] = []): T[] => [...new Set([...first, ...second])];
  return {
    ...file,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    ...tableOptionsOf(file, given),
    inputs: both(file.inputs, given.inputs),
    modelModules: both(file.modelModules, given.modelModules),
    substances: both(file.substances, given.substances),
    fix: { ...file.fix, ...given.fix },
  };
}

function inputOptionsOf(options: CampaignOptions): InputOptions {
  const { substances, pool, poolWindow } = options;
  return { ...tableOptionsOf(options), substances, pool, poolWindow };
}

function stepsOf(asked: readonly StepName[] = STEP_NAMES): StepName[] {
  return STEP_NAMES.filter(
    (name) => asked.includes(name) || STEPS.some((step) => step.name === name && step.isRequired),
  );
}

function workersOf({ workers, redis }: CampaignOptions): number {
  if (workers === undefined) return redis ? 0 : availableParallelism();
  if (workers > 0 || redis) return workers;
  throw new UsageError('--workers must be at least 1 without --redis.');
}

export async function resolveCampaign(given: CampaignOptions, file?: string): Promise<Campaign> {
  const options = layOver(
    file ? (await import('./campaign-file.js')).readCampaignFile(file) : {},
    parseOptions(optionsSchema, given),
  );
  const { inputs = [], out } = options;
  if (inputs.length === 0)
    throw new UsageError('There is no input. Name files or folders, or list "inputs" in the campaign.');
  if (!out) throw new UsageError('There is no output folder. Give --out DIR, or "out" in the campaign.');
  if (inputs.some((entry) => resolve(pathOf(entry)) === resolve(out))) {
    throw new UsageError(`${out} is both input and output. Give the results a folder of their own.`);
  }
  return {
    name: options.name ?? basename(resolve(out)),
    inputs,
    inputOptions: inputOptionsOf(options),
    out,
    store: options.store ?? join(out, 'store.db'),
    models: options.models && [...new Set(options.models)],
    modelModules: (options.modelModules ?? []).map((path) => resolve(path)),
    steps: stepsOf(options.steps),
    settings: { ...parseSettings(options), trace: options.logLevel === 'debug' },
    workers: workersOf(options),
    redis: options.redis || undefined,
    jobTimeout: options.jobTimeout ?? DEFAULT_JOB_TIMEOUT,
    redisWait: options.redisWait ?? DEFAULT_REDIS_WAIT,
    logLevel: options.logLevel ?? 'info',
  };
}
