import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { BatchOutcome } from '../executor.js';
import { queueNameOf, repliesKey, type RunEntry } from './directory.js';
import { decodeReply, type JobData } from './messages.js';
import { PREFIX } from './requirements.js';

const REPLY_WAIT_SECONDS = 1;

interface Pending {
  batch: string;
  /** Redis has answered the attempt to add it, one way or the other. */
  sent: boolean;
  resolve(outcome: BatchOutcome): void;
}

/** A run's jobs in Redis. What is still open is known here alone, so Redis may lose or repeat anything. */
export class RunQueue {
  private readonly pending = new Map<string, Pending>();
  private opened: Queue<JobData> | undefined;
  private added = 0;

  constructor(
    private readonly redis: Redis,
    private readonly run: RunEntry,
  ) {}

  /** Opening it makes a key, which should not come before the run's announcement. */
  private get queue(): Queue<JobData> {
    return (this.opened ??= new Queue<JobData>(queueNameOf(this.run.id), {
      connection: this.redis,
      prefix: PREFIX,
      defaultJobOptions: { removeOnComplete: true },
      streams: { events: { maxLen: 100 } },
      // With either check, a connection that breaks during it would leave the queue unusable for good.
      skipVersionCheck: true,
      skipWaitingForReady: true,
    }).on('error', () => undefined));
  }

  get size(): number {
    return this.pending.size;
  }

  submit(batch: string): Promise<BatchOutcome> {
    // If adding fails, the next audit finds the job missing.
    return new Promise((resolve) => void this.add({ batch, sent: false, resolve }).catch(() => undefined));
  }

  /** Waits a moment for one reply, on a connection that may block. */
  async receive(listener: Redis): Promise<void> {
    const popped = await listener.blpop(repliesKey(this.run.id), REPLY_WAIT_SECONDS);
    if (popped) this.accept(popped[1]);
  }

  /**
   * Settles jobs that BullMQ gave up on, sends again those that Redis no longer has, and returns how many those were.
   * A worker replies before its job is removed, so a job that is gone, and has no reply after that, is lost.
   */
  async audit(): Promise<number> {
    // A worker that took the run for ended may have begun to remove the queue, which starts by pausing it.
    if (await this.queue.isPaused()) await this.queue.resume();
    const ids = [...this.pending].filter(([, { sent }]) => sent).map(([id]) => id);
    const queued = new Set(await this.queue.getRanges(['waiting', 'active'], 0, -1));
    const key = repliesKey(this.run.id);
    for (let reply; (reply = await this.redis.lpop(key)) !== null;) this.accept(reply);

    const resent: Promise<void>[] = [];
    for (const id of ids) {
      const job = this.pending.get(id);
      if (!job || queued.has(id)) continue;
      const failure = (await this.queue.getJob(id))?.failedReason;
      this.pending.delete(id);
      if (failure)
        job.resolve({ crash: /stalled/.test(failure) ? 'lost its worker twice' : `failed: ${failure}` });
      else resent.push(this.add({ ...job, sent: false }));
    }
    return (await Promise.all(resent)).length;
  }

  async close(): Promise<void> {
    this.pending.clear();
    await this.opened?.close();
  }

  private async add(job: Pending): Promise<void> {
    // Never used twice: BullMQ ignores an id that it still knows, even from a failed job.
    const jobId = `job-${++this.added}`;
    this.pending.set(jobId, job);
    try {
      await this.queue.add('batch', { fingerprint: this.run.fingerprint, batch: job.batch }, { jobId });
    } finally {
      job.sent = true;
    }
  }

  private accept(text: string): void {
    const reply = decodeReply(text);
    if (!reply) return;
    this.pending.get(reply.id)?.resolve(reply.outcome);
    this.pending.delete(reply.id);
  }
}
