import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { loadUserModels, type ModelModule } from '../../models/load-modules.js';
import { UnavailableError } from '../../support/errors.js';
import { readCampaignFile } from '../campaign/campaign-file.js';
import { unlessAborted } from '../waiting.js';
import { Subprocess } from './subprocess.js';
import type { RedisServer } from './connection.js';
import { RedisWorker, type WorkerSetup } from './redis-worker.js';

const GRACE_SECONDS = 3;
const RESTART_MILLISECONDS = 500;

export interface JobService extends Pick<WorkerSetup, 'threads' | 'schedule' | 'pid'> {
  modelModules?: string[];
  campaign?: string;
}

export type JobServiceMessage = { notice: string } | { error: string };

/** Those that are named, and those that the campaign file names now. */
export async function loadModulesOf({ campaign, modelModules = [] }: JobService): Promise<ModelModule[]> {
  const named = [...((campaign && readCampaignFile(campaign).modelModules) || []), ...modelModules];
  return loadUserModels([...new Set(named.map((path) => resolve(path)))]);
}

/** Computes jobs in this process until the signal comes. */
export async function serveJobs(
  server: RedisServer,
  setup: JobService & Pick<WorkerSetup, 'modules' | 'notify'>,
  signal: AbortSignal,
): Promise<void> {
  const worker = new RedisWorker(server, { ...setup, reloadModules: () => loadModulesOf(setup) });
  try {
    await unlessAborted(worker.broken, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await worker.close(GRACE_SECONDS);
  }
}

/**
 * Computes jobs in a child process, which is replaced when it dies. A fit that kills its process then spares the
 * scheduled run, which must live on to find that fit and fail it alone.
 */
export async function serveJobsApart(
  url: string,
  service: JobService,
  notify: (message: string) => void,
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    let error: string | undefined;
    const child = new Subprocess<JobServiceMessage>(
      'job-service',
      url,
      { ...service, pid: process.pid },
      (message) => {
        if ('notice' in message) notify(message.notice);
        else error = message.error;
      },
    );
    const ending = await unlessAborted(child.ended, signal).catch(() => child.stop());
    if (error) throw new UnavailableError(error);
    // Ctrl-C reaches both processes, and the child may be the first to act on it.
    await setTimeout(RESTART_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    if (ending && !signal.aborted) notify(`The computing process ended with ${ending}; starting another.`);
  }
}
