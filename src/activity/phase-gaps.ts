import { findRoot } from '../numerics/root.js';
import { fractionAt, nodeAt, type ActivityTable } from './activity-table.js';

/** Two liquids in equilibrium, at u = ln(x₂/x₁) of `low` and `high`, and the activities that they share. */
export interface PhaseGap {
  low: number;
  high: number;
  lnSolvent: number;
  lnSolute: number;
}

/** A stretch of u over which the slope of the Gibbs energy, ln(a₂/a₁), rises. */
interface Branch {
  low: number;
  high: number;
}

/** The branches, and the range of the slope between them. */
function risingBranches(table: ActivityTable): { branches: Branch[]; least: number; most: number } {
  const branches = [{ low: -Infinity, high: Infinity }];
  let [least, most] = [Infinity, -Infinity];
  let wasFalling = false;
  for (let node = 0; node < table.lastNode; node++) {
    const slope = table.balanceAt(node, 1, 1);
    const falling = table.balanceAt(node + 1, 1, 1) < slope;
    if (falling === wasFalling) continue;
    if (falling) branches[branches.length - 1].high = nodeAt(node);
    else branches.push({ low: nodeAt(node), high: Infinity });
    [least, most, wasFalling] = [Math.min(least, slope), Math.max(most, slope), falling];
  }
  return { branches, least, most };
}

/** Where the lowest line of this slope that touches a branch meets x = 0. It leaves the table at the point of touch. */
function intercept(table: ActivityTable, { low, high }: Branch, slope: number): number {
  table.solve(1, 1, slope, low, high);
  return table.lnSolvent + fractionAt(table.u) * (table.lnSolute - table.lnSolvent - slope);
}

/** The stretches where the Gibbs energy of mixing lies above its lower convex hull, in order of composition. */
export function phaseGaps(table: ActivityTable): PhaseGap[] {
  const { branches, least, most } = risingBranches(table);
  const tangents: { left: Branch; right: Branch; slope: number }[] = [];
  for (const right of branches.slice(1)) {
    for (;;) {
      const last = tangents.at(-1);
      const left = last?.right ?? branches[0];
      const apart = (slope: number): number => intercept(table, left, slope) - intercept(table, right, slope);
      const slope = findRoot(apart, least - 1, most + 1);
      if (!last || slope > last.slope) {
        tangents.push({ left, right, slope });
        break;
      }
      // The branch on the left is only metastable.
      tangents.pop();
    }
  }
  return tangents.map(({ left, right, slope }) => {
    intercept(table, left, slope);
    const low = table.u;
    const lnSolvent = intercept(table, right, slope);
    return { low, high: table.u, lnSolvent, lnSolute: lnSolvent + slope };
  });
}
