// Small dense problems outside the solver's hot loop.

import type * as MlMatrix from 'ml-matrix';
import { createRequire } from 'node:module';

const RIDGE = 1e-9;

let library: typeof MlMatrix | undefined;
const mlMatrix = (): typeof MlMatrix =>
  (library ??= createRequire(import.meta.url)('ml-matrix') as typeof MlMatrix);

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** For a few well-scaled columns, by the normal equations. A column of zeros gets the coefficient 0. */
export function weightedLeastSquares(
  rows: readonly number[][],
  targets: readonly number[],
  weights: ArrayLike<number>,
): number[] {
  const size = rows[0].length;
  const normal = rows[0].map(() => new Float64Array(size));
  const moments = new Float64Array(size);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    for (let j = 0; j < size; j++) {
      const weighted = weights[i] * row[j];
      for (let k = 0; k < size; k++) normal[j][k] += weighted * row[k];
      moments[j] += weighted * targets[i];
    }
  }
  normal.forEach((equation, j) => (equation[j] = equation[j] * (1 + RIDGE) || 1));
  const { Matrix, solve } = mlMatrix();
  return solve(new Matrix(normal), Matrix.columnVector(moments)).getColumn(0);
}

/** Vectors whose outer products add up to a covariance matrix, which may be singular: its principal components. */
export function covarianceRoot(covariance: readonly (readonly number[])[]): number[][] {
  const scales = covariance.map((row, i) => Math.sqrt(row[i]));
  if (scales.length < 2) return scales.map((scale) => [scale]);
  // Parameters differ by many decades, which the eigenvalues of the correlation matrix do not feel.
  const correlation = covariance.map((row, i) => row.map((entry, j) => entry / (scales[i] * scales[j]) || 0));
  const { realEigenvalues, eigenvectorMatrix } = new (mlMatrix().EigenvalueDecomposition)(correlation, {
    assumeSymmetric: true,
  });
  return realEigenvalues.flatMap((eigenvalue, j) =>
    eigenvalue > 0
      ? [scales.map((scale, i) => scale * eigenvectorMatrix.get(i, j) * Math.sqrt(eigenvalue))]
      : [],
  );
}
