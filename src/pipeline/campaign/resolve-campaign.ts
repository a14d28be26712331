import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import {
  ACTIVITY_CHOICES,
  DEFAULT_SETTINGS,
  type FitSettings,
  LOSSES,
  PURE_RULES,
  SOLVERS,
  WEIGHTINGS,
} from '../../fitting/settings.js';
import { type InputOptions, tableOptionsOf } from '../../input/options.js';
import { UsageError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { compareText } from '../../support/text.js';
import { STEP_NAMES, type StepName } from '../steps/step.js';
import {
  type Campaign,
  type CampaignOptions,
  DEFAULT_JOB_TIMEOUT,
  DEFAULT_REDIS_WAIT,
  LOG_LEVELS,
  pathOf,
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

/** The library's callers, unlike flags and campaign files, have had nothing checked. */
function oneOf<T extends string>(what: string, value: T, known: readonly T[]): T {
  if (known.includes(value)) return value;
  const hint = didYouMean(String(value), known) || ` Choose from ${known.join(', ')}.`;
  throw new UsageError(`There is no ${what} "${value}".${hint}`);
}

/** In one spelling, because they are hashed. */
function settingsOf(options: CampaignOptions): FitSettings {
  const fixed = Object.entries(options.fix ?? {}).sort(([a], [b]) => compareText(a, b));
  const unusable = fixed.find(([, value]) => !Number.isFinite(value));
  if (unusable) throw new UsageError(`The fixed value of ${unusable[0]} must be a finite number.`);
  return {
    solver: oneOf('solver', options.solver ?? DEFAULT_SETTINGS.solver, SOLVERS),
    pure: oneOf('rule for pure values', options.pure ?? DEFAULT_SETTINGS.pure, PURE_RULES),
    fix: Object.fromEntries(fixed),
    weights: oneOf('weighting', options.weights ?? DEFAULT_SETTINGS.weights, WEIGHTINGS),
    loss: oneOf('loss', options.loss ?? DEFAULT_SETTINGS.loss, LOSSES),
    profile: [...new Set(options.profile)].sort(compareText),
    activity: oneOf('activity model', options.activity ?? DEFAULT_SETTINGS.activity, ACTIVITY_CHOICES),
    trace: options.logLevel === 'debug',
  };
}

function inputOptionsOf(options: CampaignOptions): InputOptions {
  const { substances, pool, poolWindow } = options;
  return { ...tableOptionsOf(options), substances, pool, poolWindow };
}

function stepsOf(asked: readonly StepName[] = STEP_NAMES): StepName[] {
  for (const name of asked) oneOf('step', name, STEP_NAMES);
  // Every table and the report rest on the fits, whichever other steps run.
  return STEP_NAMES.filter((name) => name === 'fit' || asked.includes(name));
}

function workersOf({ workers, redis }: CampaignOptions): number {
  if (workers === undefined) return redis ? 0 : availableParallelism();
  if (Number.isInteger(workers) && workers >= (redis ? 0 : 1)) return workers;
  throw new UsageError(`--workers must be a whole number, and at least 1 without --redis; it is ${workers}.`);
}

export async function resolveCampaign(given: CampaignOptions, file?: string): Promise<Campaign> {
  const options = layOver(file ? (await import('./campaign-file.js')).readCampaignFile(file) : {}, given);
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
    settings: settingsOf(options),
    workers: workersOf(options),
    redis: options.redis || undefined,
    jobTimeout: options.jobTimeout ?? DEFAULT_JOB_TIMEOUT,
    redisWait: options.redisWait ?? DEFAULT_REDIS_WAIT,
    logLevel: oneOf('log level', options.logLevel ?? 'info', LOG_LEVELS),
  };
}
