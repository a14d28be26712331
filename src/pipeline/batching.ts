import type { Emit } from './events.js';
import { encodeBatch, THREW, type Executor, type ItemText } from './executor.js';

const TARGET_MILLISECONDS = 100;
/** A group is cut only beyond this, because its parts repeat the work that they share. */
const LONGEST_MILLISECONDS = 1000;
const MOST_ITEMS = 1000;
const MOST_CHARACTERS = 1 << 20;
/** The weight that earlier batches keep in the estimate of speed. */
const MEMORY = 0.8;

/** Collects items into batches of about 100 ms, correcting the plan's guesses by the times that it is told. */
export class Batcher<Item extends ItemText & { cost: number }> {
  private items: Item[] = [];
  private cost = 0;
  private characters = 0;
  // The first batches are small, so that work starts early and a bad guess does little harm.
  private measured = { milliseconds: 4, cost: 1 };

  /** Returns the batch that was full before this item, if it was. */
  add(item: Item): Item[] | undefined {
    const newGroup = this.items.at(-1)?.shared !== item.shared;
    const full = this.isFull(newGroup ? TARGET_MILLISECONDS : LONGEST_MILLISECONDS) ? this.take() : undefined;
    this.items.push(item);
    this.cost += item.cost;
    this.characters += item.spec.length + (newGroup ? item.shared.length : 0);
    return full;
  }

  take(): Item[] {
    this.cost = this.characters = 0;
    return this.items.splice(0);
  }

  learn(cost: number, milliseconds: number): void {
    if (cost <= 0) return;
    this.measured.cost = this.measured.cost * MEMORY + cost;
    this.measured.milliseconds = this.measured.milliseconds * MEMORY + milliseconds;
  }

  private isFull(milliseconds: number): boolean {
    const expected = (this.cost * this.measured.milliseconds) / this.measured.cost;
    return expected >= milliseconds || this.items.length >= MOST_ITEMS || this.characters >= MOST_CHARACTERS;
  }
}

/** Into how many parts a batch is cut when nothing says which item broke it. */
const PARTS = 8;

export interface Receiver<Item> {
  /** `milliseconds` is what the items' batch took in its worker. */
  computed(results: [item: Item, json: string][], milliseconds: number): void;
  failed(item: Item, reason: string, crashed: boolean): void;
}

/** Sees each item through to a result, or to its second failure, after which it fails alone. */
export class Dispatcher<Item extends ItemText> {
  constructor(
    private readonly executor: Executor,
    private readonly kind: string,
    private readonly receiver: Receiver<Item>,
    private readonly emit: Emit,
  ) {}

  async solve(items: readonly Item[], lastTry = false): Promise<void> {
    if (items.length === 0) return;
    const outcome = await this.executor.run(encodeBatch(this.kind, items));
    if ('crash' in outcome) return this.recover(items, lastTry, outcome.crash, outcome.culprit);
    const lines = outcome.results.split('\n');
    if (lines.length !== items.length)
      return this.recover(items, lastTry, 'returned the wrong number of results');

    const results: [Item, string][] = [];
    const threw: [Item, string][] = [];
    lines.forEach((line, index) => (line.startsWith(THREW) ? threw : results).push([items[index], line]));
    this.receiver.computed(results, outcome.milliseconds);
    if (!lastTry)
      return this.solve(
        threw.map(([item]) => item),
        true,
      );
    for (const [item, line] of threw) this.receiver.failed(item, JSON.parse(line.slice(1)) as string, false);
  }

  private async recover(
    items: readonly Item[],
    lastTry: boolean,
    crash: string,
    culprit?: number,
  ): Promise<void> {
    if (items.length === 1 && lastTry) return this.receiver.failed(items[0], `The job ${crash}`, true);
    this.emit({ type: 'notice', message: `A ${this.kind} job ${crash}; trying its items again.` });
    const suspect = items.length === 1 ? items[0] : items[culprit ?? -1];
    if (suspect) {
      await Promise.all([this.solve([suspect], true), this.solve(items.filter((item) => item !== suspect))]);
      return;
    }
    const size = Math.ceil(items.length / PARTS);
    const parts = Array.from({ length: PARTS }, (_, part) => items.slice(part * size, (part + 1) * size));
    await Promise.all(parts.map((part) => this.solve(part)));
  }
}
