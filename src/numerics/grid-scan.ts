import { solveLinearParameters } from './linear-parameters.js';
import type { LeastSquaresProblem } from './problem.js';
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
