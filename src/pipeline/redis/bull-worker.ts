import { type Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { tryFor } from '../waiting.js';
import { PREFIX } from './requirements.js';

/**
 * The processor must leave the event loop free, or it loses its lock. A killed worker's job is taken up again after
 * the lock has run out and two checks have seen that: within 9 s, where BullMQ's defaults take a minute.
 */
export function startBullWorker<Data = unknown>(
  redis: Redis,
  queue: string,
  concurrency: number,
  process: (job: Job<Data>) => Promise<unknown>,
): Worker<Data> {
  const worker = new Worker<Data>(queue, process, {
    connection: redis,
    prefix: PREFIX,
    concurrency,
    lockDuration: 5000,
    lockRenewTime: 1500,
    stalledInterval: 2000,
    runRetryDelay: 1000,
    drainDelay: 2,
    skipVersionCheck: true,
  });
  // Outages are reported by whoever watches the connection, and lost locks are made good by the run.
  return worker.on('error', () => undefined);
}

/** BullMQ's own graceful close hangs while Redis is away. */
export async function stopBullWorker<Data>(worker: Worker<Data>, graceSeconds: number): Promise<void> {
  if (graceSeconds > 0) await tryFor(graceSeconds, worker.pause());
  await tryFor(1, worker.close(true));
}
