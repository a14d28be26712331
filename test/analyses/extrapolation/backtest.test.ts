import { expect, test } from 'vitest';
import { backtest, scoresOf, truncated } from '../../../src/analyses/extrapolation/backtest.js';
import { selectModels } from '../../../src/models/registry.js';
import { menisca, parseLines } from '../../support/cli.js';
import { simulated, table, UNKNOWN } from './fixtures.js';

const options = { cut: 0.3, models: selectModels(undefined), minPoints: 5, minDifference: 5 };
const ethanol = simulated(1, { solute: table.find('ethanol'), count: 20 });
const METHANOL = 'examples/methanol-water-vazquez1995.csv';

test('nothing that tells the answer reaches an estimate', () => {
  const [water, solute] = ethanol.components;
  const tension = { equation: 'melt', coefficients: { c1: 777, c2: 0 }, source: 'poison' };
  const poisoned = {
    ...ethanol,
    components: [water, { ...solute, tension, parachor: 777, criticalTemperatureK: 777, boilingPointK: 777 }],
    points: ethanol.points.map((point) => (point.x[0] > 0.3 ? { ...point, sigma: 777 } : point)),
    pureInSource: [null, 777],
    pureAtOtherTemperatures: [[], [{ temperatureK: 300, sigma: 777 }]],
  };
  expect(backtest([poisoned], options)).toEqual([{ ...backtest([ethanol], options)[0], truth: 777 }]);
  expect(truncated(poisoned, 0.3)).toEqual(truncated(ethanol, 0.3));
});

test('the solute’s name does not change the recommended estimate', () => {
  const [{ estimate, ci95 }] = backtest([ethanol], options);
  const nameless = { ...ethanol, components: [ethanol.components[0], UNKNOWN] };
  expect(backtest([nameless], options)).toMatchObject([{ estimate, ci95 }]);
});

test('the truth may come from elsewhere in the source, never from the table', () => {
  const dilute = simulated(0.3, { solute: table.find('ethanol') });
  expect(backtest([dilute, { ...dilute, pureInSource: [null, 31] }], options)).toMatchObject([{ truth: 31 }]);
});

test('scores count an open end as covering, and leave out a model without a value', () => {
  const cases = [1, 2, 6].map((error) => ({
    truth: 30,
    estimate: 30 + error,
    ci95: [27 + error, 33 + error],
    lastPoint: 40,
    models: { open: { value: 50, ci95: [20, null] }, absent: { value: null, ci95: [null, null] } },
  }));
  expect(scoresOf(cases)).toMatchObject([
    {
      estimator: 'recommended',
      n: 3,
      medianError: 2,
      p90Error: expect.closeTo(5.2),
      coverage: 2 / 3,
      medianWidth: 6,
    },
    { estimator: 'last point', medianError: 10, coverage: null },
    { estimator: 'open', coverage: 1, medianWidth: null },
    { estimator: 'median of the models', medianError: 20 },
  ]);
});

test('the command prints a table, or each isotherm as JSON', async () => {
  const summary = await menisca(['backtest', METHANOL, '--cut', '0.3,0.5', '--models', 'sigmoid']);
  expect(summary.status).toBe(0);
  expect(summary.stdout).toMatch(/x = 0.3[^]*recommended[^]*sigmoid[^]*x = 0.5/);
  expect(summary.stderr).toMatch(/in-sample/);

  const lines = parseLines(
    (await menisca(['backtest', METHANOL, '--cut', '0.3', '--each', '--json'])).stdout,
  );
  expect(lines.length).toBeGreaterThan(1);
  for (const { truth, ci95 } of lines) expect([ci95[0] < truth, truth < ci95[1]]).toEqual([true, true]);
});

test.each([
  [['--cut', '1'], /above 0 and below 1/],
  [['--cut', '0.03'], /No isotherm can be tested/],
  [['--cut', '0.3', '--models', 'szyszkowski'], /no sigma2/],
  [['--cut', '0.3', '--held-out'], /needs 10 sources/],
])('the command refuses %j', async (flags, message) => {
  const result = await menisca(['backtest', METHANOL, ...flags]);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
