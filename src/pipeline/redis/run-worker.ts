import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fingerprints } from '../../support/build-info.js';
import { UsageError } from '../../support/errors.js';
import { pathOf } from '../campaign/campaign.js';
import { resolveCampaign } from '../campaign/resolve-campaign.js';
import { RedisServer } from './connection.js';
import { loadModulesOf, serveJobs, serveJobsApart } from './serve-jobs.js';
import { ScheduleServer } from './serve-schedule.js';

const SILENCE_SECONDS = 3600;

export interface WorkerOptions {
  redis: string;
  /** Compute threads; by default one for each core. */
  workers?: number;
  modelModules?: string[];
  /** A campaign file on this machine, whose model modules are loaded too. */
  campaign?: string;
  /** Also run that campaign whenever its schedule is due. */
  runSchedule?: boolean;
  /** Ends the worker. */
  signal: AbortSignal;
  onNotice?: (message: string) => void;
}

/** A campaign that cannot run here should say so now, not in the night. */
async function scheduleOf({
  campaign: file,
  redis,
}: WorkerOptions): Promise<{ name: string; file: string; silenceSeconds: number }> {
  if (!file) throw new UsageError('--run-schedule needs --campaign FILE.');
  const { name, inputs, jobTimeout, redisWait } = await resolveCampaign({ redis }, file);
  const missing = inputs.map(pathOf).find((path) => !existsSync(path));
  if (missing) throw new UsageError(`This worker cannot run "${name}": its input ${missing} is not here.`);
  return { name, file, silenceSeconds: Math.max(SILENCE_SECONDS, 2 * jobTimeout, 2 * redisWait) };
}

/** Computes jobs from Redis until the signal comes. A Redis that goes away is waited for without limit. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const { redis: url, campaign, modelModules, signal, onNotice: notify = () => undefined } = options;
  const threads = options.workers ?? availableParallelism();
  if (!(threads >= 1)) throw new UsageError('A worker needs --workers of at least 1.');
  const schedule = options.runSchedule ? await scheduleOf(options) : undefined;
  const service = { threads, campaign, modelModules, schedule: schedule?.name };
  const modules = await loadModulesOf(service);

  const server = await RedisServer.reach(url);
  const duties = `${threads} threads, code ${fingerprints().numerical}${schedule ? `, runs "${schedule.name}"` : ''}`;
  notify(`Worker listening on ${server.address}: ${duties}.`);
  const scheduler = schedule && new ScheduleServer(server, { ...schedule, url, notify });
  // At once, so that the run's jobs are withdrawn while those in hand get their grace.
  const stopScheduler = (): void => void scheduler?.close();
  signal.addEventListener('abort', stopScheduler);
  try {
    await (scheduler
      ? serveJobsApart(url, service, notify, signal)
      : serveJobs(server, { ...service, modules, notify }, signal));
  } finally {
    signal.removeEventListener('abort', stopScheduler);
    await scheduler?.close();
    server.disconnect();
  }
}
