import type { Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { describeFileError } from '../../input/find-files.js';
import { fingerprints } from '../../support/build-info.js';
import { UsageError } from '../../support/errors.js';
import type { BatchOutcome } from '../executor.js';
import { hashFile } from '../hashing.js';
import { BATCHES_PER_THREAD, ThreadPool } from '../local/thread-pool.js';
import { tryFor } from '../waiting.js';
import { startBullWorker, stopBullWorker } from './bull-worker.js';
import type { RedisServer } from './connection.js';
import {
  bePresent,
  deleteRunKeys,
  liveRuns,
  queueNameOf,
  refusalOf,
  repliesKey,
  type RunEntry,
  type WorkerEntry,
} from './directory.js';
import { encodeReply, jobSchema } from './messages.js';
import { OutageWatch } from './outage-watch.js';

const LOOK_MILLISECONDS = 1000;
const REPLY_LIFETIME_SECONDS = 3600;

export interface WorkerSetup extends Pick<WorkerEntry, 'threads' | 'onlyRun' | 'schedule'> {
  modelModules: readonly string[];
  notify: (message: string) => void;
}

/** What a worker and a run must have in common. */
export function codeOf(modelModules: readonly string[]): Pick<WorkerEntry, 'fingerprint' | 'modules'> {
  const modules = modelModules.map((path) => {
    try {
      return hashFile(path).slice(0, 16);
    } catch (error) {
      throw new UsageError(`${path}: ${describeFileError(error)}`);
    }
  });
  return { fingerprint: fingerprints().numerical, modules };
}

/** Computes the jobs of every announced run that has the same code, on threads that all those runs share. */
export class RedisWorker {
  readonly entry: WorkerEntry;
  /** Rejects when this worker cannot compute any more. */
  readonly broken: Promise<never>;
  private breakDown: (error: unknown) => void = () => undefined;
  private readonly redis: Redis;
  private readonly pool: ThreadPool;
  private readonly watch: OutageWatch;
  /** By run id; null for a run that was refused. */
  private readonly served = new Map<string, Worker<unknown> | null>();
  private readonly timer = setInterval(() => void this.look(), LOOK_MILLISECONDS);
  private looking = false;
  private closed = false;

  constructor(
    server: RedisServer,
    private readonly setup: WorkerSetup,
  ) {
    const { threads, modelModules, onlyRun, schedule } = setup;
    const identity = { id: randomUUID().slice(0, 8), host: hostname(), pid: process.pid };
    this.entry = { ...codeOf(modelModules), ...identity, threads, onlyRun, schedule };
    this.broken = new Promise((_, reject) => (this.breakDown = reject));
    this.pool = new ThreadPool(threads, { modelModules, validate: true });
    this.watch = new OutageWatch(server, setup.notify);
    this.redis = server.connect().on('error', (error) => this.watch.failed(error));
    bePresent(server.connect(), this.entry, () => void this.look()).then(
      () => this.look(),
      (error) => this.closed || this.breakDown(server.unavailable(error)),
    );
  }

  /** Jobs in hand get this long to finish. Those that do not are taken up by another worker. */
  async close(graceSeconds: number): Promise<void> {
    this.closed = true;
    clearInterval(this.timer);
    this.watch.stop();
    const workers = [...this.served.values()].filter((worker) => worker !== null);
    await Promise.all(workers.map((worker) => stopBullWorker(worker, graceSeconds)));
    this.served.clear();
    await this.pool.close();
  }

  private async look(): Promise<void> {
    if (this.looking || this.closed) return;
    this.looking = true;
    try {
      const runs = (await liveRuns(this.redis)).filter(({ id }) => id === (this.setup.onlyRun ?? id));
      this.watch.succeeded();
      for (const run of runs) if (!this.served.has(run.id) && !this.closed) this.attach(run);
      const ended = [...this.served.keys()].filter((id) => !runs.some((run) => run.id === id));
      await Promise.all(ended.map((id) => this.detach(id)));
    } catch (error) {
      this.watch.failed(error);
    } finally {
      this.looking = false;
    }
  }

  private attach(run: RunEntry): void {
    const refusal = refusalOf(this.entry, run);
    const campaign = `"${run.name}" from ${run.host}`;
    this.setup.notify(refusal ? `Refusing the jobs of ${campaign}: ${refusal}.` : `Working for ${campaign}.`);
    const concurrency = this.entry.threads * BATCHES_PER_THREAD;
    this.served.set(
      run.id,
      refusal
        ? null
        : startBullWorker(this.redis, queueNameOf(run.id), concurrency, (job) => this.work(run, job)),
    );
  }

  private async detach(runId: string): Promise<void> {
    const worker = this.served.get(runId);
    this.served.delete(runId);
    if (!worker) return;
    await stopBullWorker(worker, 0);
    // Our last commands may have made keys after the run removed its own.
    await tryFor(2, deleteRunKeys(this.redis, runId));
  }

  private async work(run: RunEntry, job: Job<unknown>): Promise<void> {
    const reply = encodeReply(job.id ?? '', await this.compute(run, job.data));
    // A Redis that is full or cannot save is no fault of the job, which must not fail for it.
    while (this.served.has(run.id)) {
      try {
        const key = repliesKey(run.id);
        await Promise.all([this.redis.rpush(key, reply), this.redis.expire(key, REPLY_LIFETIME_SECONDS)]);
        return;
      } catch {
        await setTimeout(LOOK_MILLISECONDS, undefined, { ref: false });
      }
    }
  }

  private async compute(run: RunEntry, data: unknown): Promise<BatchOutcome> {
    const job = jobSchema.safeParse(data).data;
    if (job?.fingerprint !== this.entry.fingerprint) {
      const crash = `was refused, because it ${job ? 'has another code fingerprint' : 'is not a Menisca job'}`;
      this.setup.notify(`A job of "${run.name}" ${crash}.`);
      return { crash };
    }
    try {
      const outcome = await this.pool.run(job.batch, run.jobTimeout);
      if ('crash' in outcome) this.setup.notify(`A job of "${run.name}" ${outcome.crash}.`);
      return outcome;
    } catch (error) {
      // The fault is this worker's. It keeps the job until it has gone, and another worker then takes it.
      this.breakDown(error);
      return new Promise(() => undefined);
    }
  }
}
