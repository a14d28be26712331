import { scanGrid } from '../../numerics/grid-scan.js';
import type { Start } from '../../numerics/multi-start.js';
import { within, type LeastSquaresProblem } from '../../numerics/problem.js';
import type { Objective } from './objective.js';

const STARTS_PER_DIMENSION = 3;
const MOST_PIECES = 48;
const STARTED_PIECES = 8;
// Keeps a piece off its kinks, where the derivative would belong to the neighbour.
const KINK_MARGIN = 1e-10;

interface Piece {
  problem: LeastSquaresProblem;
  parameter: number;
  middle: number;
}

/** The smooth pieces of a problem with a kinked parameter; none for a smooth one. */
function piecesOf(objective: Objective): Piece[] {
  const parameter = objective.free.findIndex((slot) => objective.slots[slot].kinks);
  const all = objective.slots[objective.free[parameter]]?.kinks ?? [];
  // Among very many points a kink is slight, and the solver steps over it.
  const stride = Math.ceil(all.length / MOST_PIECES);
  const kinks = all.filter((_, i) => i % stride === 0 || i === all.length - 1);
  return kinks.slice(1).flatMap((to, i) => {
    const from = kinks[i];
    if (to - from <= 2 * KINK_MARGIN) return [];
    const problem = within(
      objective,
      objective.lower.with(parameter, from + KINK_MARGIN),
      objective.upper.with(parameter, to - KINK_MARGIN),
    );
    return [{ problem, parameter, middle: (from + to) / 2 }];
  });
}

/** Starts from a scan of each parameter's grid, with the linear parameters solved at every node. */
export function scannedStarts(objective: Objective): Start[] {
  const grid = objective.free.map((slot) => objective.slots[slot].grid);
  const pieces = piecesOf(objective);
  if (pieces.length === 0) {
    const dimensions = Math.max(1, grid.filter((axis) => axis.length > 1).length);
    return scanGrid(objective, grid, STARTS_PER_DIMENSION * dimensions).map(({ parameters }) => ({
      problem: objective,
      parameters,
    }));
  }
  return pieces
    .flatMap(({ problem, parameter, middle }) =>
      scanGrid(problem, grid.with(parameter, [middle]), 1).map((point) => ({ problem, ...point })),
    )
    .sort((a, b) => a.cost - b.cost)
    .slice(0, STARTED_PIECES);
}

/** Starts at a known point. With a kinked parameter, the pieces on either side are searched too. */
export function startsNear(objective: Objective, parameters: readonly number[]): Start[] {
  const pieces = piecesOf(objective);
  if (pieces.length === 0) return [{ problem: objective, parameters }];
  const beyond = pieces.findIndex(
    ({ problem, parameter }) => parameters[parameter] <= problem.upper[parameter],
  );
  const own = beyond < 0 ? pieces.length - 1 : beyond;
  return pieces.slice(Math.max(0, own - 1), own + 2).map(({ problem }) => ({ problem, parameters }));
}
