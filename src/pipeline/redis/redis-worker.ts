import type { Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { isEdited, type ModelModule } from '../../models/load-modules.js';
import { requireInstalled } from '../../support/build-info.js';
import { messageOf } from '../../support/errors.js';
import type { BatchOutcome } from '../executor.js';
import { BATCHES_PER_THREAD, ThreadPool } from '../local/thread-pool.js';
import { tryFor } from '../waiting.js';
import { startBullWorker, stopBullWorker } from './bull-worker.js';
import type { RedisServer } from './connection.js';
import {
  codeOf,
  deleteRunKeys,
  dropAttachment,
  liveRuns,
  noteAttachment,
  Presence,
  queueNameOf,
  refusalOf,
  repliesKey,
  type RunEntry,
  type WorkerEntry,
} from './directory.js';
import { encodeReply, jobSchema } from './messages.js';
import { OutageWatch } from './outage-watch.js';
import { isForbidden } from './requirements.js';

const LOOK_MILLISECONDS = 1000;
const REPLY_LIFETIME_SECONDS = 3600;

export interface WorkerSetup extends Pick<WorkerEntry, 'threads' | 'onlyRun' | 'schedule'> {
  /** Of the process that an operator has started, if that is not this one. */
  pid?: number;
  modules: readonly ModelModule[];
  /** Reads the modules from disk again. */
  reloadModules?: () => Promise<ModelModule[]>;
  notify: (message: string) => void;
}

interface ServedRun {
  run: RunEntry;
  pool: ThreadPool;
  worker: Worker<unknown>;
}

/**
 * Computes the jobs of every announced run that has the same code. Runs share its threads, but one with model modules
 * gets new ones, since a thread keeps what it has once imported.
 */
export class RedisWorker {
  /** Rejects when this worker cannot compute any more. */
  readonly broken: Promise<never>;
  private breakDown: (error: unknown) => void = () => undefined;
  private readonly id = randomUUID().slice(0, 8);
  private readonly redis: Redis;
  private readonly presence: Presence;
  private readonly watch: OutageWatch;
  /** Both by run id. */
  private readonly served = new Map<string, ServedRun>();
  private readonly refusals = new Map<string, string>();
  /** Runs that it has left, until their keys are gone. */
  private readonly uncleared = new Set<string>();
  private readonly timer = setInterval(() => void this.look(), LOOK_MILLISECONDS);
  private sharedPool: ThreadPool | undefined;
  private modules: readonly ModelModule[];
  private loadFailure: string | undefined;
  private looking = false;
  private closed = false;

  constructor(
    private readonly server: RedisServer,
    private readonly setup: WorkerSetup,
  ) {
    this.modules = setup.modules;
    // Started ahead, unless its runs are likely to bring modules or to come only at night.
    if (this.modules.length === 0 && !setup.schedule) this.sharedPool = this.newPool([]);
    this.broken = new Promise((_, reject) => (this.breakDown = reject));
    this.watch = new OutageWatch(server, setup.notify);
    this.redis = server.connect().on('error', (error) => this.watch.failed(error));
    // Redis may have come back without its data.
    this.redis.on('ready', () => [...this.served.keys()].forEach((runId) => this.noteAttachment(runId)));
    this.presence = new Presence(server.connect(), () => void this.look());
    void this.look();
  }

  /** Jobs in hand get this long to finish. Those that do not are taken up by another worker. */
  async close(graceSeconds: number): Promise<void> {
    this.closed = true;
    clearInterval(this.timer);
    this.watch.stop();
    const served = [...this.served.values()];
    await Promise.all(served.map(({ worker }) => stopBullWorker(worker, graceSeconds)));
    this.served.clear();
    const dropped = served.map(({ run }) => dropAttachment(this.redis, run.id, this.id));
    await tryFor(1, Promise.all(dropped));
    await Promise.all([this.sharedPool?.close(), ...served.map(({ pool }) => pool.close())]);
  }

  private describe(): WorkerEntry {
    const { threads, onlyRun, schedule, pid = process.pid } = this.setup;
    const code = codeOf(this.modules);
    // A run that is under way keeps the modules that it began with.
    const modules = new Set([
      ...code.modules,
      ...[...this.served.values()].flatMap(({ run }) => run.modules),
    ]);
    return { ...code, modules: [...modules], id: this.id, host: hostname(), pid, threads, onlyRun, schedule };
  }

  private async look(): Promise<void> {
    if (this.looking || this.closed) return;
    this.looking = true;
    try {
      await this.server.requirePrimary(this.redis);
      const runs = (await liveRuns(this.redis)).filter(({ id }) => id === (this.setup.onlyRun ?? id));
      for (const run of runs) if (!this.served.has(run.id)) await this.consider(run);
      const known = [...this.served.keys(), ...this.refusals.keys(), ...this.uncleared];
      const ended = known.filter((id) => !runs.some((run) => run.id === id));
      await Promise.all(ended.map((id) => this.detach(id)));
      await this.presence.show(this.describe(), this.redis);
      this.watch.succeeded();
    } catch (error) {
      this.watch.failed(error);
      if (isForbidden(error)) this.breakDown(this.server.unavailable(error));
    } finally {
      this.looking = false;
    }
  }

  private async reloadModules(): Promise<void> {
    try {
      this.modules = (await this.setup.reloadModules?.()) ?? this.modules;
      this.loadFailure = undefined;
    } catch (error) {
      if (messageOf(error) !== this.loadFailure) this.setup.notify(messageOf(error));
      this.loadFailure = messageOf(error);
      this.modules = [];
    }
  }

  private async consider(run: RunEntry): Promise<void> {
    const isNew = !this.refusals.has(run.id);
    if (run.modules.length > 0 && (isNew || this.loadFailure || this.modules.some(isEdited)))
      await this.reloadModules();
    if (this.closed) return;
    const refusal = refusalOf(codeOf(this.modules), run);
    const campaign = `"${run.name}" from ${run.host}`;
    if (!refusal) {
      this.setup.notify(`Working for ${campaign}.`);
      return this.attach(run);
    }
    if (refusal === this.refusals.get(run.id)) return;
    this.refusals.set(run.id, refusal);
    this.setup.notify(`Refusing the jobs of ${campaign}: ${refusal}.`);
    try {
      // After an upgrade on this machine, a supervisor's restart is all that it takes.
      requireInstalled();
    } catch (error) {
      this.breakDown(error);
    }
  }

  private newPool(modules: readonly ModelModule[]): ThreadPool {
    return new ThreadPool(this.setup.threads, {
      modules,
      validate: true,
    });
  }

  private noteAttachment(runId: string): void {
    noteAttachment(this.redis, runId, this.id).catch(() => undefined);
  }

  private attach(run: RunEntry): void {
    this.noteAttachment(run.id);
    const modules = this.modules.filter(({ codeHash }) => run.modules.includes(codeHash));
    const pool = modules.length > 0 ? this.newPool(modules) : (this.sharedPool ??= this.newPool([]));
    const concurrency = this.setup.threads * BATCHES_PER_THREAD;
    const worker = startBullWorker(this.redis, queueNameOf(run.id), concurrency, (job) =>
      this.work(run, pool, job),
    );
    this.refusals.delete(run.id);
    this.uncleared.delete(run.id);
    this.served.set(run.id, { run, pool, worker });
  }

  private async detach(runId: string): Promise<void> {
    const served = this.served.get(runId);
    this.served.delete(runId);
    this.refusals.delete(runId);
    if (served) {
      this.uncleared.add(runId);
      await stopBullWorker(served.worker, 0);
      if (served.pool !== this.sharedPool) await served.pool.close();
    }
    if (!this.uncleared.has(runId)) return;
    // Our last commands may have made keys after the run removed its own.
    await deleteRunKeys(this.redis, runId);
    await dropAttachment(this.redis, runId, this.id);
    this.uncleared.delete(runId);
  }

  private async work(run: RunEntry, pool: ThreadPool, job: Job<unknown>): Promise<void> {
    const reply = encodeReply(job.id ?? '', await this.compute(run, pool, job.data));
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

  private async compute(run: RunEntry, pool: ThreadPool, data: unknown): Promise<BatchOutcome> {
    const job = jobSchema.safeParse(data).data;
    if (job?.fingerprint !== run.fingerprint) {
      const crash = `was refused, because it ${job ? 'has another code fingerprint' : 'is not a Menisca job'}`;
      this.setup.notify(`A job of "${run.name}" ${crash}.`);
      return { crash };
    }
    try {
      const outcome = await pool.run(job.batch, run.jobTimeout);
      if ('crash' in outcome) this.setup.notify(`A job of "${run.name}" ${outcome.crash}.`);
      return outcome;
    } catch (error) {
      // The fault is this worker's. It keeps the job until it has gone, and another worker then takes it.
      if (this.served.get(run.id)?.pool === pool) this.breakDown(error);
      return new Promise(() => undefined);
    }
  }
}
