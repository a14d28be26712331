import type { RunEvent } from './events.js';

/** One item of work, as JSON text. */
export interface ItemText {
  shared: string;
  spec: string;
}

export interface Batch {
  kind: string;
  groups: { shared: unknown; specs: unknown[] }[];
}

/** Leads the line of an item that threw. The reason follows as a JSON string. */
export const THREW = '!';

export type BatchOutcome =
  /** One line of JSON for each item, in their order. */
  | { results: string; milliseconds: number }
  /** The batch ended its thread or worker, or ran out of time, at the item `culprit` if that is known. */
  | { crash: string; culprit?: number };

export interface Executor {
  /** How many batches in flight keep every worker busy. */
  capacity(): number;
  /** Takes the JSON text of a `Batch`. It rejects only when the run cannot go on. */
  run(batch: string): Promise<BatchOutcome>;
  observe?(event: RunEvent): void;
  close(): Promise<void>;
}

/** Neighbours with the same `shared` form one group. */
export function encodeBatch(kind: string, items: readonly ItemText[]): string {
  const groups: { shared: string; specs: string[] }[] = [];
  for (const { shared, spec } of items) {
    const last = groups.at(-1);
    if (last?.shared === shared) last.specs.push(spec);
    else groups.push({ shared, specs: [spec] });
  }
  const texts = groups.map(({ shared, specs }) => `{"shared":${shared},"specs":[${specs.join()}]}`);
  return `{"kind":${JSON.stringify(kind)},"groups":[${texts.join()}]}`;
}
