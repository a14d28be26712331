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
  failures: FailureEntry[];
}

export async function redisStatus(redis: Redis): Promise<Status> {
  const campaigns = (await liveRuns(redis)).map(async (run) => ({
    ...run,
    ...(await withQueue(redis, queueNameOf(run.id), async (queue) => ({
      waiting: await queue.getWaitingCount(),
      active: await queue.getActiveCount(),
    }))),
  }));
  return {
    campaigns: await Promise.all(campaigns),
    workers: await presentWorkers(redis),
    schedules: await listSchedules(redis),
    failures: await recentFailures(redis),
  };
}
