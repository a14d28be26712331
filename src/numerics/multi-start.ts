import { solveLinearParameters } from './linear-parameters.js';
import type { LeastSquaresProblem, Solution, Solver, SolverOptions } from './problem.js';
import { Workspace } from './workspace.js';

/** The values to try for each parameter. A linear parameter needs just one, from which it is solved. */
export type Grid = readonly (readonly number[])[];

export interface GridPoint {
  parameters: number[];
  cost: number;
}

function placeAtNode(grid: Grid, node: number, parameters: Float64Array): void {
  for (let j = 0, rest = node; j < grid.length; j++) {
    const axis = grid[j];
    parameters[j] = axis[rest % axis.length];
    rest = (rest / axis.length) | 0;
  }
}

// A tie goes to the earlier node, so that a plateau counts once.
function isLocalMinimum(grid: Grid, costs: number[], node: number): boolean {
  for (let j = 0, stride = 1; j < grid.length; stride *= grid[j++].length) {
    const position = ((node / stride) | 0) % grid[j].length;
    if (position > 0 && costs[node - stride] <= costs[node]) return false;
    if (position < grid[j].length - 1 && costs[node + stride] < costs[node]) return false;
  }
  return node === 0 || costs[node] < Infinity;
}

/** The nodes that are lower than their neighbours, best first: one start in each basin that the grid resolves. Never none. */
export function scanGrid(problem: LeastSquaresProblem, grid: Grid, most: number): GridPoint[] {
  const space = Workspace.borrow(problem);
  const nodeCount = grid.reduce((count, axis) => count * axis.length, 1);
  const hasLinear = (problem.linear?.length ?? 0) > 0;
  const costs: number[] = [];
  const evaluateNode = (node: number): number => {
    placeAtNode(grid, node, space.trial.parameters);
    space.trial.evaluate(problem, hasLinear);
    if (hasLinear) solveLinearParameters(problem, space, 4);
    return space.trial.cost;
  };
  for (let node = 0; node < nodeCount; node++) costs.push(evaluateNode(node));

  const minima: number[] = [];
  for (let node = 0; node < nodeCount; node++) if (isLocalMinimum(grid, costs, node)) minima.push(node);
  const points = minima
    .sort((a, b) => costs[a] - costs[b])
    .slice(0, most)
    .map((node) => ({ cost: evaluateNode(node), parameters: space.trial.copyParameters() }));
  space.giveBack();
  return points;
}

const SAME_COST = 1e-4;
// In squared units of the residuals: costs below this are all an exact fit.
const NO_COST = 1e-16;

/** Starts only need to be told apart. The best one is then polished, unless `polish` is null. */
export interface Precision {
  search: SolverOptions;
  polish: SolverOptions | null;
}

export const FULL_PRECISION: Precision = { search: { tolerance: 1e-7, maxIterations: 100 }, polish: {} };

export interface Start {
  /** The whole problem, or one smooth piece of it. */
  problem: LeastSquaresProblem;
  parameters: ArrayLike<number>;
}

export interface MultiStartResult {
  best: Solution;
  /** Where each start ended, in the order of the starts. */
  ends: Solution[];
  startsAtBest: number;
}

export type IterationListener = (start: number, iteration: number, cost: number, accepted: boolean) => void;

export function isSameCost(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_COST * Math.min(a, b) + NO_COST;
}

/** Runs a local solver from each of at least one start. Nothing is random, so the result depends on the problem alone. */
export function multiStart(
  solver: Solver,
  starts: readonly Start[],
  { search, polish }: Precision = FULL_PRECISION,
  listener?: IterationListener,
): MultiStartResult {
  const ends = starts.map(({ problem, parameters }, start) =>
    solver(
      problem,
      parameters,
      listener ? { ...search, onIteration: listener.bind(undefined, start) } : search,
    ),
  );
  let winner = 0;
  for (let start = 1; start < ends.length; start++) if (ends[start].cost < ends[winner].cost) winner = start;

  if (polish) {
    const { parameters, iterations } = ends[winner];
    ends[winner] = solver(starts[winner].problem, parameters, {
      ...polish,
      onIteration:
        listener && ((iteration, cost, accepted) => listener(winner, iterations + iteration, cost, accepted)),
    });
    ends[winner].iterations += iterations;
  }
  const best = ends[winner];
  return { best, ends, startsAtBest: ends.filter(({ cost }) => isSameCost(cost, best.cost)).length };
}

/** One end for each cost that was reached, best first. */
export function distinctMinima(ends: readonly Solution[]): Solution[] {
  return ends
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost)
    .filter((end, rank, sorted) => rank === 0 || !isSameCost(end.cost, sorted[rank - 1].cost));
}
