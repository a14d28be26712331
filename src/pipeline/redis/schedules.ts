// A schedule holds a name and a time, never a path: the worker that runs it is given the campaign file on its own disk.
import { defaultRepeatStrategy, type Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf, UsageError } from '../../support/errors.js';
import { didYouMean } from '../../support/text.js';
import { withQueue } from './directory.js';
import { PREFIX } from './requirements.js';

const NAMES = `${PREFIX}:schedules`;
const SCHEDULER = 'due';
const RUNS_KEPT = 10;

export interface Schedule {
  name: string;
  cron: string;
  timezone: string;
  next: string | null;
  running: boolean;
  last: { finishedAt: string; failed: boolean; outcome: string } | null;
}

/** What the job of one scheduled run carries. */
export interface ScheduledJob {
  /** When it was due, in milliseconds, if it has outlived the schedule that made it. */
  due?: number;
  /** How often its worker was stopped in order. */
  stops?: number;
}

export const scheduleQueueOf = (name: string): string => `schedule-${name}`;

function checkTime(cron: string, timezone: string): void {
  try {
    new Intl.DateTimeFormat('en', { timeZone: timezone });
  } catch {
    const hint = didYouMean(timezone, Intl.supportedValuesOf('timeZone')) || ' Write it as in Europe/Zurich.';
    throw new UsageError(`There is no time zone "${timezone}".${hint}`);
  }
  try {
    if (!/^(@\w+|\S+(\s+\S+){4,5})$/.test(cron.trim())) throw new Error('it needs five fields');
    if (!defaultRepeatStrategy(Date.now(), { pattern: cron, tz: timezone }))
      throw new Error('it is never due');
  } catch (error) {
    throw new UsageError(`"${cron}" is not a cron pattern such as "0 2 * * *": ${messageOf(error)}.`);
  }
}

/** Replaces any schedule of the same name. A run that is overdue is still made. */
export async function addSchedule(redis: Redis, name: string, cron: string, timezone: string): Promise<void> {
  checkTime(cron, timezone);
  await withQueue(redis, scheduleQueueOf(name), async (queue) => {
    await redis.sadd(NAMES, name);
    await queue.setGlobalConcurrency(1);
    // BullMQ's upsert deletes the job that is next, however late it is, and makes one for the coming time.
    const old = await queue.getJobScheduler(SCHEDULER);
    const pending = await queue.getJobs(['delayed', 'waiting', 'active']);
    const isAlive = pending.some((job) => job?.repeatJobKey === SCHEDULER);
    if (old?.pattern === cron && old.tz === timezone && isAlive) return;
    const opts = { removeOnComplete: RUNS_KEPT, removeOnFail: RUNS_KEPT };
    const isCarriedOver = pending.some((job) => job && !job.repeatJobKey && !job.processedOn);
    if (old?.next && old.next <= Date.now() && isAlive && !isCarriedOver)
      await queue.add('run', { due: old.next } satisfies ScheduledJob, {
        ...opts,
        jobId: `overdue-${old.next}`,
      });
    await queue.upsertJobScheduler(SCHEDULER, { pattern: cron, tz: timezone }, { name: 'run', opts });
  });
}

export async function hasSchedule(redis: Redis, name: string): Promise<boolean> {
  return withQueue(redis, scheduleQueueOf(name), async (queue) =>
    Boolean(await queue.getJobScheduler(SCHEDULER)),
  );
}

export async function removeSchedule(redis: Redis, name: string): Promise<void> {
  const names = await redis.smembers(NAMES);
  if (!names.includes(name))
    throw new UsageError(`There is no schedule "${name}".${didYouMean(name, names)}`);
  await withQueue(redis, scheduleQueueOf(name), (queue) => queue.obliterate({ force: true }));
  await redis.srem(NAMES, name);
}

async function describe(name: string, queue: Queue): Promise<Schedule[]> {
  const scheduler = await queue.getJobScheduler(SCHEDULER);
  if (!scheduler) return [];
  const finished = [...(await queue.getCompleted(0, 0)), ...(await queue.getFailed(0, 0))];
  const job = finished.sort((a, b) => (b.finishedOn ?? 0) - (a.finishedOn ?? 0)).at(0);
  const last = job && {
    finishedAt: new Date(job.finishedOn ?? 0).toISOString(),
    failed: Boolean(job.failedReason),
    outcome: job.failedReason || String(job.returnvalue),
  };
  const { pattern: cron = '', tz: timezone = 'UTC' } = scheduler;
  const overdue = (await queue.getWaiting()).map(
    (waiting) => (waiting?.data as ScheduledJob | undefined)?.due,
  );
  const next = overdue.find(Boolean) ?? scheduler.next;
  const running = (await queue.getActiveCount()) > 0;
  return [
    { name, cron, timezone, next: next ? new Date(next).toISOString() : null, running, last: last ?? null },
  ];
}

export async function listSchedules(redis: Redis): Promise<Schedule[]> {
  const names = (await redis.smembers(NAMES)).sort();
  const schedules = names.map((name) =>
    withQueue(redis, scheduleQueueOf(name), (queue) => describe(name, queue)),
  );
  return (await Promise.all(schedules)).flat();
}
