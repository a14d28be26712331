// Who is there. Each run has a queue of its own, which it announces and workers attach to: campaigns then cannot
// disturb each other, and a finished one can remove every key it made.
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { z } from 'zod';

/** Leads every key and channel. The braces keep all keys in one hash slot. */
export const PREFIX = '{menisca}';
const RUNS = `${PREFIX}:runs`;
const FAILURES = `${PREFIX}:failures`;

/** A run that has not been heard of for this long is taken for dead, and its keys are removed. */
const RUN_LIFETIME_MILLISECONDS = 30_000;
const FAILURES_KEPT = 50;
const FAILURE_LIFETIME_SECONDS = 7 * 86_400;

const codeSchema = z.object({ fingerprint: z.string(), modules: z.array(z.string()) });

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

const failureSchema = z.object({ at: z.string(), campaign: z.string(), what: z.string() });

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

/** Why the worker will not take this run's jobs, if it will not. */
export function refusalOf(worker: WorkerEntry, run: RunEntry): string | undefined {
  if (worker.fingerprint !== run.fingerprint) {
    return `the worker's code fingerprint is ${worker.fingerprint} and the run's is ${run.fingerprint}; install the same version on both`;
  }
  if (run.modules.every((hash) => worker.modules.includes(hash))) return undefined;
  return "the worker lacks one of the run's model modules, or has another version of it; start it with --model-modules or --campaign";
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
  return runs.filter(({ expires }) => expires >= time);
}

/** A worker is present while it subscribes to a channel that describes it: that needs no key, and ends with the process. */
export async function bePresent(
  subscriber: Redis,
  worker: WorkerEntry,
  onRunsChanged: () => void,
): Promise<void> {
  subscriber.on('message', onRunsChanged);
  await subscriber.subscribe(
    channelOf(subscriber, 'runs'),
    channelOf(subscriber, `worker:${JSON.stringify(worker)}`),
  );
}

export async function presentWorkers(redis: Redis): Promise<WorkerEntry[]> {
  const lead = channelOf(redis, 'worker:');
  const channels = (await redis.pubsub('CHANNELS', `${lead}*`)) as string[];
  return channels.sort().flatMap((channel) => parseAs(workerSchema, channel.slice(lead.length)) ?? []);
}

export async function recordFailure(redis: Redis, campaign: string, what: string): Promise<void> {
  await redis
    .multi()
    .lpush(FAILURES, JSON.stringify({ at: new Date().toISOString(), campaign, what } satisfies FailureEntry))
    .ltrim(FAILURES, 0, FAILURES_KEPT - 1)
    .expire(FAILURES, FAILURE_LIFETIME_SECONDS)
    .exec();
}

/** The newest first. */
export async function recentFailures(redis: Redis): Promise<FailureEntry[]> {
  return (await redis.lrange(FAILURES, 0, -1)).flatMap((text) => parseAs(failureSchema, text) ?? []);
}
