// Where a search for the global minimum starts. Nothing here is random.

import {
  multiStart,
  scanGrid,
  type MultiStartResult,
  type Precision,
  type Start,
} from '../numerics/multi-start.js';
import { restrictedTo, type LeastSquaresProblem, type Solver } from '../numerics/problem.js';
import type { FitProblem } from './problem.js';

const STARTS_PER_DIMENSION = 3;
const STARTS_PER_BLOCK = 2;
const MOST_BLOCK_STARTS = 4;
const MOST_PIECES = 48;
const STARTED_PIECES = 8;
// Keeps a piece off its kinks, where the derivative would belong to the neighbour.
const KINK_MARGIN = 1e-10;
// Enough to tell minima and AICc apart. Most of the time would otherwise go into crawling along flat valleys.
export const ROUGH: Precision = { search: { tolerance: 1e-4, maxIterations: 25 }, polish: null };

const FINE: Precision = { search: { tolerance: 1e-10, maxIterations: 200 }, polish: null };

interface Piece {
  problem: LeastSquaresProblem;
  parameter: number;
  middle: number;
}

/** The smooth pieces of a problem with a kinked variable; none for a smooth one. */
function piecesOf(whole: FitProblem): Piece[] {
  const parameter = whole.variables.findIndex(({ kinks }) => kinks);
  if (parameter < 0) return [];
  const all = whole.variables[parameter].kinks ?? [];
  // Among very many points a kink is slight, and the solver steps over it.
  const stride = Math.ceil(all.length / MOST_PIECES);
  const kinks = all.filter((_, i) => i % stride === 0 || i === all.length - 1);
  return kinks.slice(1).flatMap((to, i) => {
    const from = kinks[i];
    if (to - from <= 2 * KINK_MARGIN) return [];
    const [lower, upper] = [
      whole.lower.with(parameter, from + KINK_MARGIN),
      whole.upper.with(parameter, to - KINK_MARGIN),
    ];
    return [{ problem: restrictedTo(whole, lower, upper), parameter, middle: (from + to) / 2 }];
  });
}

const blocksOf = ({ variables }: FitProblem): number[] => [
  ...new Set(variables.flatMap(({ block }) => block ?? [])),
];

/** Scans one block, with the variables that belong to none, and holds the others at `centre`. */
function scanBlock(whole: FitProblem, block: number, centre: readonly number[]): number[][] {
  const variables = whole.variables.filter((variable) => (variable.block ?? block) === block);
  const part = whole.with({ variables, u: whole.coordinatesAt(centre), differences: 'linear' });
  return scanGrid(
    part,
    variables.map(({ grid }) => grid),
    STARTS_PER_BLOCK,
  ).map(({ parameters }) => whole.parametersAt(part.coordinatesAt(parameters)));
}

/** The first guess, then a scan of each block in turn from the best node of the one before. */
function blockStarts(problem: FitProblem): Start[] {
  const guess = problem.parametersAt(problem.definition.u ?? []);
  let centre = guess;
  const nodes = blocksOf(problem).flatMap((block) => {
    const found = scanBlock(problem, block, centre);
    centre = found[0];
    return found;
  });
  return [guess, ...nodes.slice(-MOST_BLOCK_STARTS)].map((parameters) => ({ problem, parameters }));
}

/** Starts from a scan of each variable's grid, with the linear ones solved at every node. */
export function scannedStarts(problem: FitProblem): Start[] {
  if (problem.definition.differences) return blockStarts(problem);
  const grid = problem.variables.map((variable) => variable.grid);
  const pieces = piecesOf(problem);
  if (pieces.length === 0) {
    const dimensions = Math.max(1, grid.filter((axis) => axis.length > 1).length);
    return scanGrid(problem, grid, STARTS_PER_DIMENSION * dimensions).map(({ parameters }) => ({
      problem,
      parameters,
    }));
  }
  return pieces
    .flatMap(({ problem: piece, parameter, middle }) =>
      scanGrid(piece, grid.with(parameter, [middle]), 1).map((point) => ({ problem: piece, ...point })),
    )
    .sort((a, b) => a.cost - b.cost)
    .slice(0, STARTED_PIECES);
}

/** Starts at a known point. With a kinked parameter, the pieces on either side are searched too. */
export function startsNear(whole: FitProblem, parameters: readonly number[]): Start[] {
  const pieces = piecesOf(whole);
  if (pieces.length === 0) return [{ problem: whole, parameters }];
  const beyond = pieces.findIndex(
    ({ problem, parameter }) => parameters[parameter] <= problem.upper[parameter],
  );
  const own = beyond < 0 ? pieces.length - 1 : beyond;
  return pieces.slice(Math.max(0, own - 1), own + 2).map(({ problem }) => ({ problem, parameters }));
}

/** Whether a node of the grid lies between the two, so that they may belong to different minima. */
function areInOtherCells({ variables }: FitProblem, a: readonly number[], b: readonly number[]): boolean {
  return variables.some(
    ({ grid }, j) => grid.length > 1 && grid.some((node) => (node - a[j]) * (node - b[j]) < 0),
  );
}

/** Block coordinate search: a rough minimum from `scannedStarts`, and then from a scan of each block around it. */
export function searchInBlocks(problem: FitProblem, solver: Solver): MultiStartResult {
  const first = multiStart(solver, blockStarts(problem), ROUGH);
  const blocks = blocksOf(problem);
  if (blocks.length < 2) return first;
  const centre = first.best.parameters;
  const elsewhere = blocks
    .flatMap((block) => scanBlock(problem, block, centre))
    .filter((other) => areInOtherCells(problem, other, centre));
  const second = multiStart(
    solver,
    [centre, ...elsewhere].map((parameters) => ({ problem, parameters })),
    ROUGH,
  );
  return { ...second, ends: [...first.ends, ...second.ends] };
}

/** The best of rough minima to full precision, beside those that lie in other basins. */
export function polish(problem: FitProblem, solver: Solver, rough: MultiStartResult): MultiStartResult {
  const { best } = multiStart(solver, [{ problem, parameters: rough.best.parameters }], FINE);
  const others = rough.ends.filter(
    ({ parameters, cost }) => cost > best.cost && areInOtherCells(problem, parameters, rough.best.parameters),
  );
  return { ...rough, best, ends: [best, ...others] };
}
