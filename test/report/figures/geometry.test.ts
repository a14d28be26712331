import { describe, expect, it } from 'vitest';
import { linearAxis, logAxis } from '../../../src/report/figures/axes.js';
import { compositionLines } from '../../../src/report/figures/composition-lines.js';
import { fittedCurve } from '../../../src/report/figures/fitted-curve.js';
import { cmcOf } from '../../../src/report/figures/landmarks.js';
import { MeasuredPoints } from '../../../src/report/figures/measured-points.js';
import { sourcesOf } from '../../../src/report/figures/names.js';
import { styleAt } from '../../../src/report/figures/series.js';
import { datasetOf, seededRandom, substance } from '../../support/simulated.js';

const labels = (axis) =>
  axis
    .scale(300)
    .ticks.map(({ label }) => label)
    .filter(Boolean);
const estimates = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));

it('labels small fractions with a factor, and a narrow logarithmic axis more than once', () => {
  const axis = linearAxis({ name: 'x' }, [-1e-5, 4.2e-4]);
  expect([axis.title.factor, labels(axis)]).toEqual(['10⁻⁴', ['0', '1', '2', '3', '4']]);
  expect(labels(logAxis({ name: 'x' }, [1.5e-5, 9e-5]))).toEqual(['2×10⁻⁵', '5×10⁻⁵']);
});

it('cites the sources of a pooled dataset’s points', () => {
  expect(sourcesOf({ points: [{ source: 'A' }, { source: 'B' }, { source: 'A' }] })).toEqual(['A', 'B']);
});

it('tells 35 series apart by colour or dash, and sources by symbol', () => {
  const looks = Array.from({ length: 35 }, (_, i) => `${styleAt(i).colour} ${styleAt(i).dash}`);
  expect(new Set(looks).size).toBe(35);
  const legend = new MeasuredPoints(
    ['A', 'B', 'A'].map((source) => ({ x: [0.1], sigma: 50, source })),
  ).legend();
  expect(legend.map(({ label, symbol }) => `${label} ${symbol}`)).toEqual(['A circle', 'B square']);
});

describe('composition lines', () => {
  const grid = (as, bs, x) => as.flatMap((a) => bs.map((b) => x(a, b)));
  const held = (compositions, names = ['water', 'ethanol', 'NaCl']) =>
    compositionLines({
      components: names.map(substance),
      points: compositions.map((x) => ({ x, sigma: 50 })),
    })?.lines.map((line) => line.held);

  it('finds a surfactant’s series at each salt content', () => {
    const compositions = grid([0, 0.0018], [0, 1e-8, 1e-7, 1e-6], (salt, x) => [x, salt]);
    expect(held(compositions)).toEqual(['x(NaCl) = 0', 'x(NaCl) = 0.00180']);
  });

  it('finds dilutions of a fixed blend, also of three solutes', () => {
    const totals = [1e-6, 1e-5, 1e-4, 1e-3];
    expect(held(grid([0.25, 0.5], totals, (share, x) => [x * (1 - share), x * share]))).toEqual([
      '0.75 : 0.25 (ethanol : NaCl)',
      '0.50 : 0.50 (ethanol : NaCl)',
    ]);
    expect(
      held(
        totals.map((x) => [x, x, 2 * x]),
        ['water', 'A', 'B', 'C'],
      ),
    ).toEqual(['0.25 : 0.25 : 0.50 (A : B : C)']);
  });

  it('finds none in scattered compositions', () => {
    const { uniform } = seededRandom(3);
    expect(held(Array.from({ length: 6 }, () => [uniform() / 2, uniform() / 2]))).toBeUndefined();
  });
});

it('follows the molarities that the file gave, not the ideal ones', () => {
  const [x, molarities] = [
    [0.01, 0.02, 0.04],
    [0.4, 0.9, 1.5],
  ];
  const sigma = molarities.map((c) => 72 - 8.314462618 * 0.29815 * 4 * Math.log1p(c / 0.5));
  const dataset = datasetOf(x, sigma);
  dataset.points.forEach((point, i) => (point.molarity = [molarities[i]]));
  const parameters = estimates({ sigma1: 72, alpha: 4, beta: 0.5, V1: 18.07, V2: 0 });
  const { line } = fittedCurve(dataset, { model: 'szyszkowski', rmse: 0, parameters });
  expect(line).toEqual(x.map((x2, i) => ({ x: x2, sigma: expect.closeTo(sigma[i], 8) })));
});

it('names a CMC only for a surfactant with a measured plateau', () => {
  const found = (solute, xCmc) => {
    const fits = [{ model: 'sigmoid', status: 'converged', parameters: {}, derived: estimates({ xCmc }) }];
    return cmcOf({ dataset: datasetOf([1e-5, 1e-4, 2e-4, 4e-4], [60, 40, 38, 38], { solute }), fits })?.title;
  };
  expect([found('SDS', 1.5e-4), found('SDS', 3e-4), found('1-butanol', 1.5e-4)]).toEqual([
    'CMC',
    undefined,
    'Onset of a plateau',
  ]);
});
