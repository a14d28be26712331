import type { Step } from '../../../jobs/step.js';
import { messageOf } from '../../support/errors.js';
import { THREW, type Batch } from '../executor.js';

const LONGEST_REASON = 500;

/** Computes each item on its own, so that one that throws costs no other its result. */
export function computeBatch(step: Step, { groups }: Batch, onItem: (index: number) => void): string {
  const lines: string[] = [];
  for (const { shared, specs } of groups) {
    let handle: ((spec: unknown) => unknown) | undefined;
    for (const spec of specs) {
      onItem(lines.length);
      try {
        handle ??= step.compute(shared);
        lines.push(JSON.stringify(handle(spec) ?? null));
      } catch (error) {
        lines.push(THREW + JSON.stringify(messageOf(error).slice(0, LONGEST_REASON)));
      }
    }
  }
  return lines.join('\n');
}
