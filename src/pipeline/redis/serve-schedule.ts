import type { Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { tryFor } from '../waiting.js';
import { startBullWorker, stopBullWorker } from './bull-worker.js';
import { Subprocess } from './subprocess.js';
import type { RedisServer } from './connection.js';
import { recordFailure } from './directory.js';
import { hasSchedule, type ScheduledJob, scheduleQueueOf } from './schedules.js';

/** BullMQ hands a scheduler's job out again however often it stalls, so the limit must be ours. */
const MOST_STARTS = 3;
const LOOK_MILLISECONDS = 2000;

export interface ScheduledRun {
  campaign: string;
  scheduledFor: string;
}

export interface ScheduledOutcome {
  failed: boolean;
  text: string;
}

/** A run says `alive` whenever it gets on. */
export type ScheduledMessage = ScheduledOutcome | 'alive';

interface Setup {
  name: string;
  file: string;
  url: string;
  /** A run that is silent for this long hangs, in a model module perhaps, and is ended. */
  silenceSeconds: number;
  notify: (message: string) => void;
}

/**
 * Runs one campaign whenever it is due. Each run is a process of its own, which reads the campaign afresh, gives all
 * its memory back, and cannot keep this process from renewing its locks.
 */
export class ScheduleServer {
  private readonly redis: Redis;
  private readonly worker: Worker<ScheduledJob>;
  private readonly timer = setInterval(() => void this.look(), LOOK_MILLISECONDS);
  private running: { job: Job<ScheduledJob>; child: Subprocess<ScheduledMessage> } | undefined;
  private last: { scheduledFor: string; outcome: ScheduledOutcome } | undefined;
  private wasScheduled = true;
  private looking = false;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly server: RedisServer,
    private readonly setup: Setup,
  ) {
    this.redis = server.connect();
    this.worker = startBullWorker(this.redis, scheduleQueueOf(setup.name), 1, (job) => this.serve(job));
  }

  /** A run that is under way is stopped. Its job stalls, and the next worker resumes it. */
  close(): Promise<void> {
    return (this.closing ??= this.stop());
  }

  private async stop(): Promise<void> {
    clearInterval(this.timer);
    await stopBullWorker(this.worker, 0);
    if (!this.running) return;
    const { job, child } = this.running;
    await Promise.all([
      child.stop(),
      tryFor(1, job.updateData({ ...job.data, stops: (job.data.stops ?? 0) + 1 })),
    ]);
  }

  private async look(): Promise<void> {
    if (this.looking) return;
    this.looking = true;
    const { name, file, notify } = this.setup;
    try {
      await this.server.requirePrimary(this.redis);
      const isScheduled = await hasSchedule(this.redis, name);
      if (isScheduled === this.wasScheduled || this.closing) return;
      this.wasScheduled = isScheduled;
      notify(
        isScheduled
          ? `The schedule of "${name}" is in Redis now.`
          : `Redis has no schedule of "${name}", so it will not run. Add it with: menisca schedule add ${file}`,
      );
    } catch {
      // The computing process reports outages.
    } finally {
      this.looking = false;
    }
  }

  private async serve(job: Job<ScheduledJob>): Promise<string> {
    const { name, notify } = this.setup;
    const scheduledFor = new Date(job.data.due ?? job.opts.prevMillis ?? job.timestamp).toISOString();
    // An outage that outlasts the job's lock brings the job back, though its run has been made.
    if (this.last?.scheduledFor !== scheduledFor) {
      const outcome = await this.run(job, scheduledFor);
      // The job must stay unfinished, for the next worker.
      if (this.closing) return new Promise(() => undefined);
      this.last = { scheduledFor, outcome };
      notify(`The scheduled run of "${name}" ended: ${outcome.text}`);
    }
    const { failed, text } = this.last.outcome;
    if (!failed) return text;
    await recordFailure(this.redis, name, `scheduled run: ${text}`, `${name} ${scheduledFor}`);
    throw new Error(text);
  }

  private async run(job: Job<ScheduledJob>, scheduledFor: string): Promise<ScheduledOutcome> {
    const { name, file: campaign, url, silenceSeconds, notify } = this.setup;
    if (this.closing) return { failed: true, text: 'its worker was stopped' };
    if (job.attemptsStarted - (job.data.stops ?? 0) > MOST_STARTS) {
      const text = `it was given up, because its worker was lost ${MOST_STARTS} times; the next run resumes from there`;
      return { failed: true, text };
    }
    notify(`${job.attemptsStarted > 1 ? 'Resuming' : 'Starting'} the scheduled run of "${name}".`);
    let outcome: ScheduledOutcome | undefined;
    const setup: ScheduledRun = { campaign, scheduledFor };
    let silentSeconds = 0;
    const child = new Subprocess<ScheduledMessage>('scheduled-run', url, setup, (message) => {
      silentSeconds = 0;
      if (message !== 'alive') outcome ??= message;
    });
    // Counts ticks rather than reading the clock, so that a suspended machine does not look like a hang.
    const watchdog = setInterval(() => {
      if (++silentSeconds !== Math.ceil(silenceSeconds)) return;
      outcome ??= { failed: true, text: `it was ended, because it made no progress for ${silenceSeconds} s` };
      void child.stop();
    }, 1000);
    this.running = { job, child };
    const ending = await child.ended;
    clearInterval(watchdog);
    if (!this.closing) this.running = undefined;
    return outcome ?? { failed: true, text: `its process ended with ${ending}` };
  }
}
