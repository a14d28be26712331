import { expect, test } from 'vitest';
import { backtest, scoresOf } from '../../../src/analyses/extrapolation/backtest.js';
import { calibrate, heldOutCalibrations } from '../../../src/analyses/extrapolation/calibrate.js';
import { estimateFrom } from '../../../src/analyses/extrapolation/calibration.js';
import { quantile, quantileRegression } from '../../../src/numerics/quantiles.js';
import { eberhartCurve, simulated } from './fixtures.js';

/** A simulated paper, whose curve has a sag that no model knows. */
function paper(i) {
  const [base, sag] = [eberhartCurve(32 + 12 * Math.sin(i), 9 + 6 * Math.cos(3 * i)), 8 * Math.sin(5 * i)];
  return simulated(1, { id: `paper ${i}#1`, curve: (x) => base(x) + sag * x * x * (1 - x) });
}
const papers = (from, count) => Array.from({ length: count }, (_, i) => paper(from + i));

test('quantile regression finds the line above 90 % of the points', () => {
  const rows = Array.from({ length: 1000 }, (_, i) => [1, Math.floor(i / 100)]);
  const targets = rows.map(([, x], i) => 2 * x + ((1 + x) * (i % 100)) / 100);
  const fitted = quantileRegression(rows, targets, Array(1000).fill(1), 0.9);
  expect(fitted).toEqual([expect.closeTo(0.9, 1), expect.closeTo(2.9, 1)]);
  expect([quantile([4, 1, 2, 3], 0.5), quantile([1, Infinity, Infinity], 0.9)]).toEqual([2.5, Infinity]);
});

test('a calibration holds on simulated papers that it did not see', () => {
  const [calibration, unseen] = [calibrate(papers(0, 40)), papers(100, 60)];
  const calibrations = new Map(unseen.map(({ id }) => [id.split('#')[0], calibration]));
  const [recommended, lastPoint] = scoresOf(
    backtest(unseen, { cut: 0.5, models: [], minPoints: 5, minDifference: 5, calibrations }),
  );
  expect(recommended.coverage).toBeGreaterThanOrEqual(0.9);
  expect(recommended.medianError).toBeLessThan(lastPoint.medianError / 2);
});

test('a paper’s held-out calibration does not depend on that paper', () => {
  const all = papers(0, 12);
  const [before, after] = [all, all.with(0, { ...paper(77), id: all[0].id })].map(heldOutCalibrations);
  expect(after.get('paper 0')).toEqual(before.get('paper 0'));
  expect(after.get('paper 1')).not.toEqual(before.get('paper 1'));
});

test('too few papers are refused', () => {
  expect(() => calibrate(papers(0, 3))).toThrow(/needs 10 sources/);
});

test('widens the interval of dilute data by their own factor, and of no others', () => {
  // No step and an error scale of 0.1, so the ends are 40·exp(∓0.2·factor).
  const falling = { weights: [0, 0, 0], width: [Math.log(0.1), 0, 0], ends: [-2, 2], diluteFactor: 1.5 };
  const intervalAt = (xMax) =>
    estimateFrom(
      { xMax, last: 40, trend: 'falling', steps: [0, 0, 0], disagreement: 0 },
      { falling, liquids: [20, 30, 70] },
    ).ci95;
  expect(intervalAt(0.3)).toEqual([expect.closeTo(32.749, 3), expect.closeTo(48.856, 3)]);
  expect(intervalAt(0.02)).toEqual([expect.closeTo(29.633, 3), expect.closeTo(53.994, 3)]);
});
