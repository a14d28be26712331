import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { loadUserModels } from '../../models/load-modules.js';
import { readCampaignFile } from '../campaign/campaign-file.js';
import { pathOf } from '../campaign/campaign.js';
import { resolveCampaign } from '../campaign/resolve-campaign.js';
import { RedisServer } from './connection.js';
import { RedisWorker } from './redis-worker.js';
import { unlessAborted } from '../waiting.js';
import { UsageError } from '../../support/errors.js';
import { ScheduleServer } from './serve-schedule.js';

const GRACE_SECONDS = 3;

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
async function scheduleOf({ campaign: file, redis }: WorkerOptions): Promise<{ name: string; file: string }> {
  if (!file) throw new UsageError('--run-schedule needs --campaign FILE.');
  const { name, inputs } = await resolveCampaign({ redis }, file);
  const missing = inputs.map(pathOf).find((path) => !existsSync(path));
  if (missing) throw new UsageError(`This worker cannot run "${name}": its input ${missing} is not here.`);
  return { name, file };
}

/** Computes jobs from Redis until the signal comes. A Redis that goes away is waited for without limit. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const { redis: url, campaign, signal, onNotice: notify = () => undefined } = options;
  const threads = options.workers ?? availableParallelism();
  if (!(threads >= 1)) throw new UsageError('A worker needs --workers of at least 1.');
  const named = [
    ...((campaign && readCampaignFile(campaign).modelModules) || []),
    ...(options.modelModules ?? []),
  ];
  const modelModules = [...new Set(named.map((path) => resolve(path)))];
  const schedule = options.runSchedule ? await scheduleOf(options) : undefined;
  await loadUserModels(modelModules);

  const server = await RedisServer.reach(url);
  const worker = new RedisWorker(server, { threads, modelModules, schedule: schedule?.name, notify });
  const scheduler = schedule && new ScheduleServer(server.connect(), { ...schedule, url, notify });
  const duties = `${threads} threads, code ${worker.entry.fingerprint}${schedule ? `, runs "${schedule.name}"` : ''}`;
  notify(`Worker listening on ${server.address}: ${duties}.`);
  try {
    await unlessAborted(worker.broken, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await Promise.all([worker.close(GRACE_SECONDS), scheduler?.close()]);
    server.disconnect();
  }
}
