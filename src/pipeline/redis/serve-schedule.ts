import type { Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { startBullWorker, stopBullWorker } from './bull-worker.js';
import { recordFailure } from './directory.js';
import { scheduleQueueOf } from './schedules.js';
import { tryFor } from '../waiting.js';
import { packageFile } from '../../support/package-file.js';

const STOP_SECONDS = 5;

export interface ScheduledOutcome {
  failed: boolean;
  text: string;
}

interface Setup {
  name: string;
  file: string;
  url: string;
  notify: (message: string) => void;
}

/**
 * Runs one campaign whenever it is due. Each run is a process of its own, which reads the campaign afresh, gives all
 * its memory back, and cannot keep this process from renewing its locks.
 */
export class ScheduleServer {
  private readonly worker: Worker<unknown>;
  private readonly children = new Set<ChildProcess>();
  private closed = false;

  constructor(
    private readonly redis: Redis,
    private readonly setup: Setup,
  ) {
    this.worker = startBullWorker(redis, scheduleQueueOf(setup.name), 1, () => this.runOnce());
  }

  /** A run that is under way is stopped. Its job stalls, and the next worker resumes it. */
  async close(): Promise<void> {
    this.closed = true;
    await stopBullWorker(this.worker, 0);
    const ends = [...this.children].map((child) => child.kill('SIGTERM') && once(child, 'exit'));
    await tryFor(STOP_SECONDS, Promise.all(ends.filter((end) => end !== false)));
    for (const child of this.children) child.kill('SIGKILL');
  }

  private async runOnce(): Promise<string> {
    const { name, notify } = this.setup;
    notify(`Starting the scheduled run of "${name}".`);
    const { failed, text } = await this.runChild();
    notify(`The scheduled run of "${name}" ended: ${text}`);
    if (!failed || this.closed) return text;
    await recordFailure(this.redis, name, `scheduled run: ${text}`);
    throw new Error(text);
  }

  private async runChild(): Promise<ScheduledOutcome> {
    // The URL goes by the environment, where a list of processes does not show it.
    const env = { ...process.env, MENISCA_REDIS_URL: this.setup.url };
    const child = fork(packageFile('dist/scheduled-run.js'), [this.setup.file], { env, execArgv: [] });
    this.children.add(child);
    let outcome: ScheduledOutcome | undefined;
    child.on('message', (message: ScheduledOutcome) => (outcome = message));
    const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
    this.children.delete(child);
    return outcome ?? { failed: true, text: `its process ended with ${signal ?? `status ${code}`}` };
  }
}
