import type { LeastSquaresProblem } from './problem.js';
import { Workspace } from './workspace.js';

// JᵀJ has the square of this condition, which is where double precision ends.
const SINGULAR_CONDITION = 3e7;
const INVOLVED = 0.1;

export type Curvature =
  /** The outer products of the vectors in `root` add up to (JᵀJ)⁻¹. */
  | { condition: number; root: number[][] }
  /** `undetermined` lists the parameters that the data leave free, alone or in combination. */
  | { condition: null; undetermined: number[] };

/**
 * How well the data determine the chosen parameters at a point, the others held. The condition is that of the Jacobian
 * with columns of unit length. A singular one gives no covariance: a pseudo-inverse would understate it.
 */
export function curvatureAt(
  problem: LeastSquaresProblem,
  point: ArrayLike<number>,
  chosen: readonly number[],
): Curvature {
  const space = Workspace.borrow(problem);
  space.current.moveTo(problem, point);
  space.current.evaluate(problem);
  const norms = chosen.map((parameter) => space.current.columnNorm(parameter));
  const { svd } = space.step;
  svd.clear();
  chosen.forEach((parameter, column) => svd.addColumn(space.current.jacobian, parameter, norms[column]));
  space.giveBack();

  const inert = chosen.filter((_, column) => !(norms[column] > 1e-150 && norms[column] < Infinity));
  if (inert.length > 0) return { condition: null, undetermined: inert };

  svd.decompose();
  const largest = svd.largestSquare();
  const directions = chosen.map((_, direction) => direction);
  const weak = directions.filter(
    (direction) => !(svd.squares[direction] * SINGULAR_CONDITION ** 2 > largest),
  );
  if (weak.length > 0) {
    const isInvolved = (column: number): boolean =>
      weak.some((j) => Math.abs(svd.component(column, j)) > INVOLVED);
    return { condition: null, undetermined: chosen.filter((_, column) => isInvolved(column)) };
  }

  return {
    condition: Math.sqrt(directions.reduce((worst, j) => Math.max(worst, largest / svd.squares[j]), 1)),
    root: directions.map((j) =>
      directions.map((a) => svd.component(a, j) / (norms[a] * Math.sqrt(svd.squares[j]))),
    ),
  };
}

/** The diagonal entry of the matrix that has this root. */
export const diagonalOf = (root: readonly (readonly number[])[], j: number): number =>
  root.reduce((total, vector) => total + vector[j] ** 2, 0);
