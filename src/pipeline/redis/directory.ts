// Who is there. Each run has a queue of its own, which it announces and workers attach to: campaigns then cannot
// disturb each other, and a finished one can remove every key it made.
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { fingerprints } from '../../support/build-info.js';
import { reconnect } from './connection.js';
import { PREFIX } from './requirements.js';

const RUNS = `${PREFIX}:runs`;
const ATTACHMENTS = `${PREFIX}:attachments`;
const FAILURES = `${PREFIX}:failures`;

/** A run that has not been heard of for this long is taken for dead, and its keys are removed. */
const RUN_LIFETIME_MILLISECONDS = 30_000;
const FAILURES_KEPT = 50;
const FAILURE_LIFETIME_SECONDS = 7 * 86_400;

const codeSchema = z.object({
  fingerprint: z.string(),
  modules: z.array(z.string()),
  // Release 0.1.0 sends neither.
  arithmetic: z.string().optional(),
  node: z.string().optional(),
});

const runSchema = codeSchema.extend({
  id: z.uuid(),
  name: z.string(),
  host: z.string(),
  startedAt: z.string(),
  jobTimeout: z.number().positive(),
  progress: z.object({ step: z.string(), done: z.number(), total: z.number().optional() }).optional(),
});

const announcedSchema = runSchema.extend({ expires: z.number() });

const workerSchema = codeSchema.extend({
  id: z.string(),
  host: z.string(),
  pid: z.number(),
  threads: z.int().positive(),
  /** Set for the worker that a run has started for itself. */
  onlyRun: z.string().optional(),
  schedule: z.string().optional(),
});

const failureSchema = z.object({
  at: z.string(),
  campaign: z.string(),
  what: z.string(),
  id: z.string().optional(),
});

export type CodeEntry = z.infer<typeof codeSchema>;
export type RunEntry = z.infer<typeof runSchema>;
export type WorkerEntry = z.infer<typeof workerSchema>;
export type FailureEntry = z.infer<typeof failureSchema>;

export const queueNameOf = (runId: string): string => `run-${runId}`;
export const repliesKey = (runId: string): string => `${PREFIX}:${runId}:replies`;

// Channels, unlike keys, are common to all of a server's databases.
const channelOf = (redis: Redis, name: string): string => `${PREFIX}:${redis.options.db ?? 0}:${name}`;

/** Undefined for text that is not JSON of this shape. */
export function parseAs<T>(schema: z.ZodType<T>, text: string): T | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** What a worker and a run must have in common. */
export function codeOf(modules: readonly { codeHash: string }[]): CodeEntry {
  const { numerical, arithmetic } = fingerprints();
  const node = `${process.version} (${process.platform} ${process.arch})`;
  return { fingerprint: numerical, modules: modules.map(({ codeHash }) => codeHash), arithmetic, node };
}

/** Why the worker will not take this run's jobs, if it will not. */
export function refusalOf(worker: CodeEntry, run: CodeEntry): string | undefined {
  if (worker.arithmetic && run.arithmetic && worker.arithmetic !== run.arithmetic) {
    return `the worker's Node ${worker.node} rounds differently from the run's Node ${run.node}, which would change the last digits; use the same Node on both`;
  }
  if (worker.fingerprint !== run.fingerprint) {
    return `the worker's code fingerprint is ${worker.fingerprint} and the run's is ${run.fingerprint}; install the same version on both`;
  }
  if (run.modules.every((hash) => worker.modules.includes(hash))) return undefined;
  return "the worker lacks one of the run's model modules, or has another version of it or of a file that it imports; start it with --model-modules or --campaign";
}

/** By Redis's clock, the only one that all machines share. */
async function now(redis: Redis): Promise<number> {
  return Number((await redis.time())[0]) * 1000;
}

export async function announceRun(redis: Redis, run: RunEntry): Promise<void> {
  const expires = (await now(redis)) + RUN_LIFETIME_MILLISECONDS;
  const isNew = await redis.hset(RUNS, run.id, JSON.stringify({ ...run, expires }));
  if (isNew) await redis.publish(channelOf(redis, 'runs'), run.id);
}

/** Opens a queue for the length of some work, without making any of its keys. */
export async function withQueue<T>(
  redis: Redis,
  name: string,
  work: (queue: Queue) => Promise<T>,
): Promise<T> {
  const queue = new Queue(name, {
    connection: redis,
    prefix: PREFIX,
    skipMetasUpdate: true,
    skipVersionCheck: true,
  });
  queue.on('error', () => undefined);
  try {
    return await work(queue);
  } finally {
    await queue.close();
  }
}

export async function deleteRunKeys(redis: Redis, runId: string): Promise<void> {
  await withQueue(redis, queueNameOf(runId), async (queue) => {
    await queue.obliterate({ force: true });
    // Jobs that had dropped out of their lists.
    await queue.removeOrphanedJobs();
  });
  await redis.del(repliesKey(runId));
}

export async function withdrawRun(redis: Redis, runId: string): Promise<void> {
  // The entry goes last, so that a withdrawal that is cut short is finished by someone else.
  await deleteRunKeys(redis, runId);
  await redis.hdel(RUNS, runId);
  await redis.publish(channelOf(redis, 'runs'), runId);
}

/** The runs that are alive. Those that are not are cleared away. */
export async function liveRuns(redis: Redis): Promise<RunEntry[]> {
  const [time, texts] = await Promise.all([now(redis), redis.hvals(RUNS)]);
  const runs = texts.flatMap((text) => parseAs(announcedSchema, text) ?? []);
  for (const { id, expires } of runs) if (expires < time) await withdrawRun(redis, id);
  const live = runs.filter(({ expires }) => expires >= time);
  await clearAfterLostWorkers(redis, live);
  return live;
}

/**
 * BullMQ's workers make keys in a queue even after it was removed, so each must clear up when it leaves a run. This
 * note lets others do that for one that is killed first.
 */
export async function noteAttachment(redis: Redis, runId: string, workerId: string): Promise<void> {
  await redis.sadd(ATTACHMENTS, `${runId} ${workerId}`);
}

export async function dropAttachment(redis: Redis, runId: string, workerId: string): Promise<void> {
  await redis.srem(ATTACHMENTS, `${runId} ${workerId}`);
}

async function clearAfterLostWorkers(redis: Redis, live: RunEntry[]): Promise<void> {
  const attachments = (await redis.smembers(ATTACHMENTS)).map((text) => text.split(' '));
  for (const [runId, workerId] of attachments) {
    // A run may have begun since `live` was read.
    if (live.some(({ id }) => id === runId) || (await redis.hexists(RUNS, runId))) continue;
    if ((await presentWorkers(redis)).some(({ id }) => id === workerId)) continue;
    await deleteRunKeys(redis, runId);
    await dropAttachment(redis, runId, workerId);
  }
}

/** A worker is present while it subscribes to a channel that describes it: that needs no key, and ends with the process. */
export class Presence {
  private channel: string | undefined;

  constructor(
    private readonly subscriber: Redis,
    onRunsChanged: () => void,
  ) {
    subscriber.on('message', onRunsChanged);
  }

  /** Brings the description up to date, and makes sure that it can be seen on the server that `redis` reaches. */
  async show(worker: WorkerEntry, redis: Redis): Promise<void> {
    const { subscriber, channel: shown } = this;
    const channel = channelOf(subscriber, `worker:${JSON.stringify(worker)}`);
    if (channel !== shown) {
      await subscriber.subscribe(channelOf(subscriber, 'runs'), channel);
      this.channel = channel;
      if (shown) await subscriber.unsubscribe(shown);
    }
    const [, listeners] = (await redis.pubsub('NUMSUB', channel)) as [string, number];
    // A subscriber sends nothing, so a failover can leave it on the old server unawares.
    if (listeners === 0) reconnect(subscriber);
  }
}

export async function presentWorkers(redis: Redis): Promise<WorkerEntry[]> {
  const lead = channelOf(redis, 'worker:');
  const channels = (await redis.pubsub('CHANNELS', `${lead}*`)) as string[];
  return channels.sort().flatMap((channel) => parseAs(workerSchema, channel.slice(lead.length)) ?? []);
}

/** Failures with the same `id` are one, reported twice. */
export async function recordFailure(
  redis: Redis,
  campaign: string,
  what: string,
  id?: string,
): Promise<void> {
  const failure: FailureEntry = { at: new Date().toISOString(), campaign, what, id };
  // No transaction: after a failover, ioredis would send only part of it again.
  await Promise.all([
    redis.lpush(FAILURES, JSON.stringify(failure)),
    redis.ltrim(FAILURES, 0, FAILURES_KEPT - 1),
    redis.expire(FAILURES, FAILURE_LIFETIME_SECONDS),
  ]);
}

/** The newest first. */
export async function recentFailures(redis: Redis): Promise<FailureEntry[]> {
  const failures = (await redis.lrange(FAILURES, 0, -1)).flatMap(
    (text) => parseAs(failureSchema, text) ?? [],
  );
  return failures.filter(
    ({ id }, place) => !id || failures.findLastIndex((other) => other.id === id) === place,
  );
}
