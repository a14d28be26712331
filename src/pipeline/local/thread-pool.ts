import pLimit, { type LimitFunction } from 'p-limit';
import type { ModelModule } from '../../models/load-modules.js';
import type { Executor, BatchOutcome } from '../executor.js';
import { Thread, type ThreadSetup } from './thread.js';

/** A thread holds its next batch while it works, so that it never waits for the main thread. */
export const BATCHES_PER_THREAD = 2;
const THREADS_STARTED_AHEAD = 4;
/** A thread is then replaced, so that a leak in a model cannot add up. */
const BATCHES_PER_LIFETIME = 2000;

export class ThreadPool {
  private readonly threads = new Set<Thread>();
  private readonly limit: LimitFunction;
  private closed = false;

  constructor(
    readonly size: number,
    private readonly setup: ThreadSetup,
  ) {
    this.limit = pLimit(size * BATCHES_PER_THREAD);
    while (this.threads.size < Math.min(size, THREADS_STARTED_AHEAD)) this.start();
  }

  run(batch: string, timeoutSeconds: number): Promise<BatchOutcome> {
    return this.limit(async () => {
      while (!this.closed) {
        const thread = this.leastBusy();
        const outcome = await thread.run(batch, timeoutSeconds);
        if (thread.assigned >= BATCHES_PER_LIFETIME && thread.load === 0) void thread.close();
        if (outcome) return outcome;
      }
      throw new Error('The thread pool is closed.');
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    this.limit.clearQueue();
    await Promise.all([...this.threads].map((thread) => thread.close()));
  }

  private leastBusy(): Thread {
    for (const thread of this.threads) if (thread.ended) this.threads.delete(thread);
    const serving = [...this.threads].filter(({ assigned }) => assigned < BATCHES_PER_LIFETIME);
    const best = serving.sort((a, b) => a.load - b.load).at(0);
    return best && (best.load === 0 || serving.length >= this.size) ? best : this.start();
  }

  private start(): Thread {
    const thread = new Thread(this.setup);
    this.threads.add(thread);
    return thread;
  }
}

export function localExecutor(
  threads: number,
  modules: readonly ModelModule[],
  timeoutSeconds: number,
): Executor {
  const pool = new ThreadPool(threads, { modules, validate: false });
  return {
    capacity: () => threads * BATCHES_PER_THREAD + 1,
    run: (batch) => pool.run(batch, timeoutSeconds),
    close: () => pool.close(),
  };
}
