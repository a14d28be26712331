import { createRequire } from 'node:module';
import { sum } from '../support/statistics.js';
import { dot, weightedLeastSquares } from './linear-algebra.js';

const ROUNDS = 60;
// As a share of the mean residual: a point on the fitted plane would otherwise get an infinite weight.
const LEAST_RESIDUAL = 1e-3;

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

interface Statistics {
  studentt: { inv(probability: number, degreesOfFreedom: number): number };
}

const known = new Map<number, number>();

/** t(0.975, ν), the half-width of a 95 % interval in standard errors. Its square is F(0.95; 1, ν). */
export function studentT95(degreesOfFreedom: number): number {
  let quantile = known.get(degreesOfFreedom);
  if (quantile === undefined) {
    const { studentt } = createRequire(import.meta.url)('jstat') as Statistics;
    quantile = studentt.inv(0.975, degreesOfFreedom);
    known.set(degreesOfFreedom, quantile);
  }
  return quantile;
}
