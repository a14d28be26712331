import { Worker } from 'node:worker_threads';
import type { ModelModule } from '../../models/load-modules.js';
import { numericalCode } from '../../support/build-info.js';
import { messageOf, UnavailableError } from '../../support/errors.js';
import { packageFile } from '../../support/package-file.js';
import type { BatchOutcome } from '../executor.js';

export interface ThreadSetup {
  modules: readonly ModelModule[];
  /** Check each batch against its kind's schema. */
  validate: boolean;
}

export interface ThreadData extends ThreadSetup {
  /** What its results will be stored under. A thread reads its code from disk, where that may have changed. */
  code: string;
  /** Shared memory, which can be read while the thread spins and after it has died. */
  progress: Int32Array;
}

/** The slots of `progress`: a count that rises at start-up and with every item, and the item's index in its batch. */
export const PULSE = 0;
export const ITEM = 1;

const WATCH_MILLISECONDS = 250;
const HEAP_MEGABYTES = 768;

interface Assignment {
  timeoutSeconds: number;
  resolve(outcome: BatchOutcome | undefined): void;
  reject(error: Error): void;
}

/** One compute thread. Unlike a child process it cannot outlive us, and it can be stopped in a busy loop. */
export class Thread {
  ended = false;
  assigned = 0;
  private readonly progress = new Int32Array(new SharedArrayBuffer(8));
  private readonly queue: Assignment[] = [];
  private readonly worker: Worker;
  private readonly watchdog = setInterval(() => this.watch(), WATCH_MILLISECONDS);
  private lastPulse = 0;
  private stuckMilliseconds = 0;
  private cause: string | undefined;

  constructor(setup: ThreadSetup) {
    this.worker = new Worker(packageFile('dist/compute-thread.js'), {
      workerData: { ...setup, code: numericalCode(), progress: this.progress } satisfies ThreadData,
      // The host's flags, such as --eval or --input-type, need not be valid for a thread.
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
    this.worker.on('message', (outcome: BatchOutcome) => this.queue.shift()?.resolve(outcome));
    this.worker.on('error', (error) => (this.cause ??= `crashed its worker: ${messageOf(error)}`));
    this.worker.on('exit', (code) => this.settle(this.cause ?? `ended its worker with exit code ${code}`));
  }

  get load(): number {
    return this.queue.length;
  }

  /** Resolves to undefined when the thread ended before it came to this batch. */
  run(batch: string, timeoutSeconds: number): Promise<BatchOutcome | undefined> {
    this.assigned++;
    this.worker.postMessage(batch);
    return new Promise((resolve, reject) => this.queue.push({ timeoutSeconds, resolve, reject }));
  }

  /** Batches that are still waiting never settle. */
  async close(): Promise<void> {
    this.queue.length = 0;
    await this.worker.terminate();
  }

  // Counts ticks rather than reading the clock, so that a suspended machine does not look like a spinning fit.
  private watch(): void {
    const pulse = Atomics.load(this.progress, PULSE);
    const stuck = pulse > 0 && pulse === this.lastPulse && this.queue.length > 0;
    this.lastPulse = pulse;
    this.stuckMilliseconds = stuck ? this.stuckMilliseconds + WATCH_MILLISECONDS : 0;
    if (!stuck || this.stuckMilliseconds < this.queue[0].timeoutSeconds * 1000) return;
    this.cause ??= `did not finish within ${this.queue[0].timeoutSeconds} s (--job-timeout)`;
    void this.worker.terminate();
  }

  private settle(crash: string): void {
    this.ended = true;
    clearInterval(this.watchdog);
    const current = this.queue.shift();
    if (Atomics.load(this.progress, PULSE) > 0) current?.resolve({ crash, culprit: this.progress[ITEM] });
    else current?.reject(new UnavailableError(`Cannot start a worker thread: its start-up ${crash}`));
    for (const waiting of this.queue.splice(0)) waiting.resolve(undefined);
  }
}
