import type { Redis } from 'ioredis';
import {
  liveRuns,
  presentWorkers,
  queueNameOf,
  recentFailures,
  withQueue,
  type FailureEntry,
  type RunEntry,
  type WorkerEntry,
} from './directory.js';
import { listSchedules, type Schedule } from './schedules.js';

export interface Status {
  workers: WorkerEntry[];
  /** Each with the jobs in its queue. */
  campaigns: (RunEntry & { waiting: number; active: number })[];
  schedules: Schedule[];
  /** Campaigns that a worker is ready to run, but that have no schedule. */
  missingSchedules: string[];
  failures: FailureEntry[];
}

function missingSchedules(schedules: Schedule[], workers: WorkerEntry[]): string[] {
  const names = new Set(workers.flatMap(({ schedule }) => schedule ?? []));
  return [...names].filter((served) => schedules.every(({ name }) => name !== served));
}

export async function redisStatus(redis: Redis): Promise<Status> {
  const campaigns = (await liveRuns(redis)).map(async (run) => ({
    ...run,
    ...(await withQueue(redis, queueNameOf(run.id), async (queue) => ({
      waiting: await queue.getWaitingCount(),
      active: await queue.getActiveCount(),
    }))),
  }));
  const [running, workers, schedules] = await Promise.all([
    Promise.all(campaigns),
    presentWorkers(redis),
    listSchedules(redis),
  ]);
  return {
    campaigns: running,
    workers,
    schedules,
    missingSchedules: missingSchedules(schedules, workers),
    failures: await recentFailures(redis),
  };
}
