import type { StepName } from '../../../jobs/registry.js';
import type { FitSettings } from '../../fitting/settings.js';
import type { InputOptions } from '../../input/options.js';
import type { InputEntry } from '../../input/read-inputs.js';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;

/** Seconds. */
export const DEFAULT_JOB_TIMEOUT = 120;
export const DEFAULT_REDIS_WAIT = 300;

/** The keys of a campaign file. Most are also flags of `menisca run`. */
export interface CampaignOptions extends InputOptions, Partial<Omit<FitSettings, 'trace'>> {
  /** Names the campaign in `menisca status` and in schedules. By default, the name of its file. */
  name?: string;
  inputs?: InputEntry[];
  out?: string;
  /** By default, `store.db` in the output folder. */
  store?: string;
  /** By default, every default model. */
  models?: string[];
  /** JavaScript modules with models of the user's own. */
  modelModules?: string[];
  /** By default, all. */
  steps?: StepName[];
  /** Compute threads of the run itself: by default one for each core, and none with `redis`. */
  workers?: number;
  /** The URL of the Redis through which jobs go to workers. */
  redis?: string;
  /** Seconds that one fit may take. */
  jobTimeout?: number;
  /** Seconds for which a Redis that went away is waited for. */
  redisWait?: number;
  /** Of `diagnostics.jsonl`. `debug` adds every iteration. */
  logLevel?: (typeof LOG_LEVELS)[number];
  /** What `menisca schedule add` uses unless it is told otherwise. */
  schedule?: { cron: string; timezone?: string };
}

/** A campaign with its defaults filled in. */
export interface Campaign {
  name: string;
  inputs: InputEntry[];
  inputOptions: InputOptions;
  out: string;
  store: string;
  models: string[] | undefined;
  modelModules: string[];
  /** Those that were asked for and those that they need, in the order in which they run. */
  steps: StepName[];
  settings: FitSettings;
  workers: number;
  redis: string | undefined;
  jobTimeout: number;
  redisWait: number;
  logLevel: (typeof LOG_LEVELS)[number];
}

export const pathOf = (entry: InputEntry): string => (typeof entry === 'string' ? entry : entry.path);

export const isCampaignFile = (path: string): boolean => /\.ya?ml$/i.test(path);
