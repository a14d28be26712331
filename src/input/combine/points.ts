import { createHash } from 'node:crypto';
import type { Dataset, Point } from '../../chemistry/dataset.js';
import { compareText } from '../../support/text.js';
import { sum } from '../../support/statistics.js';

/** By composition, then σ, then whatever else a point holds. */
export function comparePoints(a: Point, b: Point): number {
  for (let i = 0; i < a.x.length; i++) if (a.x[i] !== b.x[i]) return a.x[i] - b.x[i];
  return a.sigma - b.sigma || compareText(JSON.stringify(a), JSON.stringify(b));
}

/** The index of the only component that is present, or −1 in a mixture. */
export function pureComponent({ x }: Point): number {
  if (x.every((value) => value === 0)) return 0;
  const index = x.indexOf(1);
  return index >= 0 && sum(x) === 1 ? index + 1 : -1;
}

/** The points of each composition, all in order. */
export function replicatesOf(points: readonly Point[]): Point[][] {
  const groups: Point[][] = [];
  for (const point of points.toSorted(comparePoints)) {
    const last = groups.at(-1);
    if (last?.[0].x.every((value, i) => value === point.x[i])) last.push(point);
    else groups.push([point]);
  }
  return groups;
}

export function countMixedCompositions({ points }: Dataset): number {
  return replicatesOf(points).filter(([point]) => pureComponent(point) < 0).length;
}

export const componentNames = ({ components }: Dataset): string[] => components.map(({ name }) => name);

export const idHash = (content: unknown): string =>
  createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, 6);
