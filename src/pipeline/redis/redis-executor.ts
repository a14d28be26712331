import type { Redis } from 'ioredis';
import { setMaxListeners } from 'node:events';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { UnavailableError } from '../../support/errors.js';
import type { Campaign } from '../campaign/campaign.js';
import type { RunEvent } from '../events.js';
import type { Executor, BatchOutcome } from '../executor.js';
import { BATCHES_PER_THREAD } from '../local/thread-pool.js';
import type { ExecutorRequest } from '../open-executor.js';
import { tryFor, unlessAborted } from '../waiting.js';
import type { RedisServer } from './connection.js';
import {
  announceRun,
  codeOf,
  liveRuns,
  presentWorkers,
  recordFailure,
  refusalOf,
  type RunEntry,
  withdrawRun,
  type WorkerEntry,
} from './directory.js';
import { OutageWatch } from './outage-watch.js';
import { RedisWorker } from './redis-worker.js';
import { RunQueue } from './run-queue.js';

const AUDIT_MILLISECONDS = 1000;
const RETRY_MILLISECONDS = 500;
const CLEANUP_SECONDS = 2;
const SPARE_BATCHES = 4;
const NO_WORKER =
  'No worker is listening; waiting for one. Start one with "menisca worker", or add --workers N.';

/** In seconds. */
interface Patience {
  redis: number;
  workers: number;
}

class RedisExecutor implements Executor {
  private readonly redis: Redis;
  private readonly queue: RunQueue;
  private readonly watch: OutageWatch;
  private readonly stopped = new AbortController();
  private round: Promise<unknown> = Promise.resolve();
  private announcement: Promise<unknown> = Promise.resolve();
  private threads = 0;
  private lastRound = -Infinity;
  /** For how many rounds in a row each has been true. */
  private workerNotices = new Map<string, number>();

  constructor(
    private readonly server: RedisServer,
    private readonly entry: RunEntry,
    private readonly patience: Patience,
    private readonly notify: (message: string) => void,
    private readonly ownWorker?: RedisWorker,
  ) {
    setMaxListeners(0, this.stopped.signal);
    this.redis = server.connect();
    this.queue = new RunQueue(this.redis, entry);
    const giveUp = (error: unknown): void => this.stopped.abort(error);
    this.watch = new OutageWatch(server, notify, { seconds: patience.redis, giveUp });
    this.redis.on('error', (error) => this.watch.failed(error));
    // Redis may have come back without its data, and nobody clears away the keys of a run that it does not know.
    this.redis.on('ready', () => {
      if (!this.stopped.signal.aborted)
        this.announcement = announceRun(this.redis, entry).catch(() => undefined);
    });
    ownWorker?.broken.catch(giveUp);
    void this.attend(server.connect());
  }

  capacity(): number {
    return this.threads * (BATCHES_PER_THREAD + 1) + SPARE_BATCHES;
  }

  run(batch: string): Promise<BatchOutcome> {
    return unlessAborted(this.queue.submit(batch), this.stopped.signal);
  }

  observe(event: RunEvent): void {
    if (event.type === 'progress')
      this.entry.progress = { step: event.step, done: event.done, total: event.total };
    if (event.type !== 'job-failed') return;
    const what = `${event.step} ${event.model ?? ''} on ${event.dataset}: ${event.reason}`;
    recordFailure(this.redis, this.entry.name, what).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.stopped.abort(new Error('The run has ended.'));
    this.watch.stop();
    await this.ownWorker?.close(0);
    // Without Redis the entry expires, and the next worker or run clears the keys away.
    if (this.redis.status === 'ready') await tryFor(CLEANUP_SECONDS, this.withdraw());
    this.server.disconnect();
  }

  private async withdraw(): Promise<void> {
    await Promise.all([this.round, this.announcement]);
    await this.queue.close();
    await withdrawRun(this.redis, this.entry.id);
    // Also what its lost workers have left.
    await liveRuns(this.redis);
  }

  private async attend(listener: Redis): Promise<void> {
    while (!this.stopped.signal.aborted) {
      try {
        if (performance.now() - this.lastRound >= AUDIT_MILLISECONDS) {
          const round = this.makeRound();
          this.round = round.catch(() => undefined);
          await round;
        }
        await this.queue.receive(listener);
      } catch (error) {
        this.watch.failed(error);
        await setTimeout(RETRY_MILLISECONDS, undefined, { ref: false });
      }
    }
  }

  private async makeRound(): Promise<void> {
    await announceRun(this.redis, this.entry);
    const [workers] = await Promise.all([presentWorkers(this.redis), liveRuns(this.redis)]);
    const resent = await this.queue.audit();
    this.watch.succeeded();
    this.lastRound = performance.now();
    if (resent > 0) this.notify(`Redis lost ${resent} jobs; they were sent again.`);
    this.countWorkers(workers.filter(({ onlyRun = this.entry.id }) => onlyRun === this.entry.id));
  }

  private countWorkers(workers: WorkerEntry[]): void {
    const notices = new Set<string>();
    this.threads = 0;
    for (const worker of workers) {
      const refusal = refusalOf(worker, this.entry);
      if (refusal)
        notices.add(`The worker ${worker.pid} on ${worker.host} refuses this run's jobs: ${refusal}.`);
      else this.threads += worker.threads;
    }
    if (this.threads === 0 && this.queue.size > 0 && !this.ownWorker) notices.add(NO_WORKER);
    this.workerNotices = new Map([...notices].map((text) => [text, (this.workerNotices.get(text) ?? 0) + 1]));
    // Not in the first round: a worker may be reloading a model module, or reconnecting.
    for (const [notice, rounds] of this.workerNotices) if (rounds === 2) this.notify(notice);

    const secondsAlone = ((this.workerNotices.get(NO_WORKER) ?? 0) * AUDIT_MILLISECONDS) / 1000;
    if (secondsAlone <= Math.max(this.patience.workers, 2)) return;
    const refusals = [...notices].filter((notice) => notice !== NO_WORKER);
    const message = [`No worker took its jobs for ${this.patience.workers} s.`, ...refusals].join(' ');
    this.stopped.abort(new UnavailableError(message));
  }
}

export function openRedisExecutor(
  server: RedisServer,
  campaign: Campaign,
  request: ExecutorRequest,
): Executor {
  const { id, modules, isScheduled, emit } = request;
  const { name, jobTimeout, redisWait, workers: threads } = campaign;
  const startedAt = new Date().toISOString();
  const entry = { ...codeOf(modules), id, name, host: hostname(), startedAt, jobTimeout };
  const notify = (message: string): void => emit({ type: 'notice', message });
  const ownWorker =
    threads > 0
      ? new RedisWorker(server, { threads, modules, onlyRun: id, notify: () => undefined })
      : undefined;
  // Nobody reads a scheduled run's notices, and while it waits no later one can start.
  const patience = { redis: redisWait, workers: isScheduled ? redisWait : Infinity };
  return new RedisExecutor(server, entry, patience, notify, ownWorker);
}
