// Expected values are worked out by hand, or stand in printed tables of Student's t.

import { describe, expect, it } from 'vitest';
import { aicc, errorStatistics } from '../../src/fitting/statistics.js';
import { curvatureAt, diagonalOf } from '../../src/numerics/covariance.js';
import { quantile, quantileRegression, studentT95, weightedQuantile } from '../../src/numerics/quantiles.js';
import { brief, extent, least, mean, median, most, sum } from '../../src/support/statistics.js';

it('sums up a sample', () => {
  const values = [10, -2, 9, 3];
  expect([sum, mean, median, least, most, extent].map((of) => of(values))).toEqual([
    20,
    5,
    6,
    -2,
    10,
    [-2, 10],
  ]);
  expect(median([10, 2, 9])).toBe(9);
  expect([mean([0.1, 0.2, 0.3]), mean([0.3, 0.2, 0.1]), mean([1 / 3])]).toEqual([0.2, 0.2, 1 / 3]);
  expect(brief(1234.56)).toBe('1235');
});

it('has the root mean square, the mean relative error and the largest error', () => {
  expect(errorStatistics([1, -7], [50, 70])).toEqual({
    rmse: 5,
    aadPercent: expect.closeTo((2 + 10) / 2, 12),
    maxError: 7,
  });
});

it('has the AICc of Hurvich and Tsai, with the variance as a parameter', () => {
  expect(aicc(10 * Math.E, 10, 2)).toBeCloseTo(10 + 6 + 24 / 6, 12);
  expect(aicc(5, 5, 2)).toBe(6 + 24);
  expect(aicc(4, 4, 2)).toBeNull();
  expect(Number.isFinite(aicc(0, 10, 2))).toBe(true);
});

describe('a quantile', () => {
  it('is interpolated between order statistics', () => {
    expect([0, 0.25, 0.5, 1].map((level) => quantile([40, 10, 100, 20], level))).toEqual([10, 17.5, 30, 100]);
    expect(quantile([1, Infinity, Infinity], 0.75)).toBe(Infinity);
  });

  it('counts weights', () => {
    const at = (level) => weightedQuantile([30, 10, 20], [1, 1, 2], level);
    expect([0, 0.25, 0.3, 0.75, 0.8, 1, 1.01].map(at)).toEqual([10, 10, 20, 20, 30, 30, 30]);
  });

  it.each([
    [0.5, 2],
    [0.9, 40],
    [0.1, 0],
  ])('at level %d is found by regression', (level, offset) => {
    const points = [0, 1, 2, 3].flatMap((x) => [0, 1, 2, 3, 40].map((above) => [x, 5 * x + above]));
    const [rows, targets] = [points.map(([x]) => [1, x]), points.map(([, y]) => y)];
    const line = quantileRegression(
      rows,
      targets,
      targets.map(() => 1),
      level,
    );
    expect(line).toEqual([expect.closeTo(offset, 1), expect.closeTo(5, 1)]);
  });

  it('is weighted in a regression too, and exact where all targets are equal', () => {
    expect(quantileRegression([[1], [1], [1]], [1, 2, 9], [1, 1, 5], 0.5)[0]).toBeCloseTo(9, 1);
    expect(quantileRegression([[1]], [2], [1], 0.5)[0]).toBeCloseTo(2, 6);
    expect(quantileRegression([[1]], [0], [1], 0.5)).toEqual([0]);
  });

  it("of Student's t is the table's", () => {
    expect([1, 4, 30, 4].map((degrees) => studentT95(degrees).toFixed(3))).toEqual([
      '12.706',
      '2.776',
      '2.042',
      '2.776',
    ]);
  });
});

describe('the curvature of a linear problem', () => {
  function curvature(columns, chosen = [...columns.keys()]) {
    const [lower, upper] = [-Infinity, Infinity].map((bound) => new Float64Array(columns.length).fill(bound));
    const evaluate = (_, residuals, jacobian) => {
      residuals.fill(0);
      jacobian?.set(columns.flat());
    };
    return curvatureAt(
      { residualCount: 3, lower, upper, evaluate },
      columns.map(() => 0),
      chosen,
    );
  }

  it('is the inverse of JᵀJ, with the condition of the scaled columns', () => {
    // JᵀJ is [[25, 30], [30, 100]], and the cosine between the columns is 0.6.
    const { root, condition } = curvature([
      [3, 4, 0],
      [10, 0, 0],
    ]);
    expect([0, 1].map((j) => 1600 * diagonalOf(root, j))).toEqual([
      expect.closeTo(100, 9),
      expect.closeTo(25, 9),
    ]);
    expect(1600 * sum(root.map(([a, b]) => a * b))).toBeCloseTo(-30, 9);
    expect(condition).toBeCloseTo(Math.sqrt(1.6 / 0.4), 9);
  });

  it('names the parameters that have no effect, or only one together', () => {
    const free = (...undetermined) => ({ condition: null, undetermined });
    expect(
      curvature([
        [1, 0, 0],
        [0, 0, 0],
        [Infinity, 0, 0],
      ]),
    ).toEqual(free(1, 2));
    expect(
      curvature([
        [1, 1, 0],
        [0, 0, 1],
        [2, 2, 0],
      ]),
    ).toEqual(free(0, 2));
    expect(
      curvature(
        [
          [1, 1, 0],
          [0, 0, 1],
          [2, 2, 0],
        ],
        [1, 2],
      ).condition,
    ).toBeCloseTo(1, 9);
    expect(
      curvature([
        [1, 0, 0],
        [1, 1e-8, 0],
      ]),
    ).toEqual(free(0, 1));
    expect(
      curvature([
        [1, 0, 0],
        [1, 1e-6, 0],
      ]).condition / 2e6,
    ).toBeCloseTo(1, 3);
  });
});
