import { setImmediate } from 'node:timers/promises';
import type { StepName } from '../../jobs/registry.js';
import type { PlanContext, Step, WorkItem } from '../../jobs/step.js';
import { Batcher, Dispatcher, type Receiver } from './batching.js';
import type { Emit } from './events.js';
import type { Executor, ItemText } from './executor.js';
import { FailureLimit } from './failure-limit.js';
import { shortHash } from './hashing.js';
import { ProgressMeter } from './progress-meter.js';
import { unlessAborted } from './waiting.js';

const ITEMS_PER_LOOKUP = 256;
const GROUP_PREFIX = 4;
/** Results wait for their turn in the output. Planning pauses while this much waits behind a slow one. */
const MOST_WAITING_CHARACTERS = 48 << 20;
const CHARACTERS_PER_ITEM = 500;

export interface ResultCache {
  lookUp(keys: readonly string[]): Map<string, string>;
  save(results: readonly (readonly [key: string, json: string])[]): void;
}

export interface Finished {
  label: WorkItem['label'];
  json: string;
  cached: boolean;
  /** Why the job gave no result. `json` then stands in for it, and is not stored. */
  failure?: string;
}

export interface StepServices {
  executor: Executor;
  cache: ResultCache;
  /** Of the numerical code. */
  fingerprint: string;
  emit: Emit;
  signal?: AbortSignal;
}

interface Task extends ItemText {
  key: string;
  cost: number;
  label: WorkItem['label'];
  finished?: Finished;
}

/** Takes one step from its plan to its results, which it delivers in the plan's order whenever they arrive. */
export class StepRunner implements Receiver<Task> {
  private readonly waiting: Task[] = [];
  private waitingCharacters = 0;
  private readonly inFlight = new Set<Promise<void>>();
  private readonly batcher = new Batcher<Task>();
  private readonly failures = new FailureLimit();
  private readonly dispatcher: Dispatcher<Task>;
  private readonly meter: ProgressMeter;
  private ended = false;

  constructor(
    private readonly step: Step<StepName>,
    private readonly context: PlanContext,
    private readonly services: StepServices,
    private readonly deliver: (finished: Finished) => void,
  ) {
    this.dispatcher = new Dispatcher(services.executor, step.name, this, services.emit);
    this.meter = new ProgressMeter(step.name, () => step.plan(context), services.emit);
  }

  async run(): Promise<void> {
    try {
      for (const tasks of this.plannedTasks()) await this.admit(tasks);
      this.send(this.batcher.take());
      while (this.inFlight.size > 0) await this.nextBatch();
    } finally {
      this.ended = true;
      this.meter.stop();
    }
  }

  computed(results: [Task, string][], milliseconds: number): void {
    if (this.ended) return;
    this.services.cache.save(results.map(([{ key }, json]) => [key, json]));
    this.batcher.learn(
      results.reduce((sum, [{ cost }]) => sum + cost, 0),
      milliseconds,
    );
    this.failures.succeed(results.length);
    for (const [task, json] of results) this.finish(task, json, false);
    this.deliverReady();
  }

  failed(task: Task, reason: string, crashed: boolean): void {
    if (this.ended) return;
    const { dataset, model } = task.label;
    this.services.emit({ type: 'job-failed', step: this.step.name, dataset, model, reason });
    this.failures.fail(reason, crashed);
    const standIn = this.step.empty(JSON.parse(task.shared), JSON.parse(task.spec), reason);
    this.finish(task, JSON.stringify(standIn ?? null), false, reason);
    this.deliverReady();
  }

  private *plannedTasks(): Iterable<Task[]> {
    const tasks: Task[] = [];
    for (const group of this.step.plan(this.context)) {
      const shared = JSON.stringify(group.shared ?? null);
      const groupKey = shortHash(`${this.step.name}\n${this.services.fingerprint}\n${shared}`);
      for (const item of group.items) {
        const spec = JSON.stringify(item.spec ?? null);
        // A common prefix puts a group's keys on one page of the store's index, so that a commit rewrites few pages.
        const key = groupKey.slice(0, GROUP_PREFIX) + shortHash(groupKey + spec);
        tasks.push({ shared, spec, key, cost: item.cost, label: item.label });
      }
      if (tasks.length >= ITEMS_PER_LOOKUP) yield tasks.splice(0);
    }
    yield tasks;
  }

  private async admit(tasks: Task[]): Promise<void> {
    const known = this.services.cache.lookUp(tasks.map(({ key }) => key));
    this.failures.succeed(known.size);
    for (const task of tasks) {
      this.waiting.push(task);
      this.waitingCharacters += CHARACTERS_PER_ITEM;
      const json = known.get(task.key);
      if (json === undefined) this.send(this.batcher.add(task));
      else this.finish(task, json, true);
      while (this.inFlight.size >= this.services.executor.capacity()) await this.nextBatch();
    }
    this.deliverReady();
    if (this.waitingCharacters > MOST_WAITING_CHARACTERS) this.send(this.batcher.take());
    while (this.waitingCharacters > MOST_WAITING_CHARACTERS) await this.nextBatch();
    // Cached work never waits, so results, timers and signals get their turn here.
    await setImmediate();
    this.services.signal?.throwIfAborted();
  }

  private send(batch: Task[] | undefined): void {
    if (!batch?.length) return;
    // A batch that rejects stays in the set, where the next wait finds it.
    const flight = this.dispatcher.solve(batch).then(() => void this.inFlight.delete(flight));
    flight.catch(() => undefined);
    this.inFlight.add(flight);
  }

  private async nextBatch(): Promise<void> {
    await unlessAborted(Promise.race(this.inFlight), this.services.signal);
  }

  private finish(task: Task, json: string, cached: boolean, failure?: string): void {
    task.finished = { label: task.label, json, cached, failure };
    task.shared = task.spec = '';
    this.waitingCharacters += json.length;
    this.meter.advance(task.cost, cached);
  }

  private deliverReady(): void {
    let ready = 0;
    for (let next; (next = this.waiting.at(ready)?.finished); ready++) {
      this.waitingCharacters -= CHARACTERS_PER_ITEM + next.json.length;
      this.deliver(next);
    }
    this.waiting.splice(0, ready);
  }
}
