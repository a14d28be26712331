import { setImmediate } from 'node:timers/promises';
import type { StepName } from '../../jobs/registry.js';
import type { WorkGroup } from '../../jobs/step.js';
import type { Emit } from './events.js';

const REPORT_MILLISECONDS = 200;
/** Counting a plan means making it a second time, which a short step would feel. */
const COUNT_AFTER_MILLISECONDS = 1000;
const GROUPS_PER_SLICE = 100;

export class ProgressMeter {
  private readonly started = performance.now();
  private readonly done = { items: 0, cost: 0 };
  private total: { items: number; cost: number } | undefined;
  private computedCost = 0;
  private stopped = false;
  private readonly reporter = setInterval(() => this.report(), REPORT_MILLISECONDS);
  private readonly counter: NodeJS.Timeout;

  constructor(
    private readonly step: StepName,
    plan: () => Iterable<WorkGroup>,
    private readonly emit: Emit,
  ) {
    // An error in the plan also meets the step itself, which reports it.
    this.counter = setTimeout(() => void this.count(plan).catch(() => undefined), COUNT_AFTER_MILLISECONDS);
  }

  advance(cost: number, cached: boolean): void {
    this.done.items++;
    this.done.cost += cost;
    if (!cached) this.computedCost += cost;
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.reporter);
    clearTimeout(this.counter);
  }

  private async count(plan: () => Iterable<WorkGroup>): Promise<void> {
    const total = { items: 0, cost: 0 };
    let groups = 0;
    for (const { items } of plan()) {
      total.items += items.length;
      for (const { cost } of items) total.cost += cost;
      if (++groups % GROUPS_PER_SLICE === 0) await setImmediate();
      if (this.stopped) return;
    }
    this.total = total;
  }

  private report(): void {
    const { step, done, total } = this;
    const seconds = (performance.now() - this.started) / 1000;
    // A resumed run begins with cached work and a nightly one is mostly cached; the mean of both rates suits either.
    const pace = this.computedCost > 0 ? Math.sqrt(this.computedCost * done.cost) : done.cost;
    const secondsLeft =
      total && pace > 0 ? Math.max(0, (seconds * (total.cost - done.cost)) / pace) : undefined;
    this.emit({ type: 'progress', step, done: done.items, total: total?.items, secondsLeft });
  }
}
