import { sum } from '../support/statistics.js';

const ROUNDS = 60;
// As a share of the mean residual: a point on the fitted plane would otherwise get an infinite weight.
const LEAST_RESIDUAL = 1e-3;
const RIDGE = 1e-9;

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The least value at or below which `level` of the weight lies. */
export function weightedQuantile(
  values: readonly number[],
  weights: readonly number[],
  level: number,
): number {
  const order = values.map((_, i) => i).sort((a, b) => values[a] - values[b]);
  let missing = level * sum(weights);
  return values[order.find((i) => (missing -= weights[i]) <= 0) ?? order[order.length - 1]];
}

/** With linear interpolation between the order statistics. The values may be infinite. */
export function quantile(values: readonly number[], level: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = level * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below === above ? below : below + (place % 1) * (above - below);
}

/** For a few well-scaled columns, by Gauss–Jordan elimination on the normal equations. */
export function weightedLeastSquares(
  rows: readonly number[][],
  targets: readonly number[],
  weights: ArrayLike<number>,
): number[] {
  const size = rows[0].length;
  const system = rows[0].map(() => new Float64Array(size + 1));
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    for (let j = 0; j < size; j++) {
      const equation = system[j];
      const weighted = weights[i] * row[j];
      for (let k = 0; k < size; k++) equation[k] += weighted * row[k];
      equation[size] += weighted * targets[i];
    }
  }
  system.forEach((equation, j) => (equation[j] = equation[j] * (1 + RIDGE) || 1));
  system.forEach((pivot, j) => {
    for (const equation of system) {
      const factor = equation === pivot ? 0 : equation[j] / pivot[j];
      for (let k = j; k <= size; k++) equation[k] -= factor * pivot[k];
    }
  });
  return system.map((equation, j) => equation[size] / equation[j]);
}

/** The plane below which `level` of the targets lie, by iteratively reweighted least squares. */
export function quantileRegression(
  rows: readonly number[][],
  targets: readonly number[],
  weights: readonly number[],
  level: number,
): number[] {
  let coefficients = weightedLeastSquares(rows, targets, weights);
  const [residuals, reweighted] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  for (let round = 0; round < ROUNDS; round++) {
    let least = 0;
    for (let i = 0; i < rows.length; i++) {
      residuals[i] = targets[i] - dot(rows[i], coefficients);
      least += (LEAST_RESIDUAL * Math.abs(residuals[i])) / rows.length;
    }
    if (least === 0) break;
    for (let i = 0; i < rows.length; i++)
      reweighted[i] =
        (weights[i] * (residuals[i] > 0 ? level : 1 - level)) / Math.max(Math.abs(residuals[i]), least);
    coefficients = weightedLeastSquares(rows, targets, reweighted);
  }
  return coefficients;
}
