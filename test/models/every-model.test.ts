import { describe, expect, it } from 'vitest';
import { bindModel } from '../../src/analyses/binary-fitter.js';
import { isothermOf, requestFor } from '../../src/analyses/isotherm.js';
import { valuesOf } from '../../src/fitting/evaluate.js';
import { pairVariables } from '../../src/fitting/problem.js';
import { DEFAULT_SETTINGS } from '../../src/fitting/settings.js';
import { allModels, requireModel } from '../../src/models/registry.js';
import { withFiniteDifferences } from '../../src/numerics/finite-differences.js';
import { readLines } from '../support/cli.js';
import { binaryCurve, fit, seededRandom, simulate } from '../support/simulated.js';

describe('independently computed values', () => {
  it.each(readLines('test/fixtures/binary-model-values.jsonl'))(
    '$model, case %#',
    ({ model, temperatureK, parameters, x, sigma }) => {
      const curve = binaryCurve(requireModel(model), { temperatureK, values: parameters }, x.flat());
      curve.sigma.forEach((value, i) => expect(Math.abs(value - sigma[i])).toBeLessThan(1e-6));
    },
  );
});

const X = [0, 0.002, 0.005, 0.01, 0.02, 0.04, 0.06, 0.08, 0.1];
const DATASETS = [
  simulate('connors-wright', { sigma1: 72, sigma2: 22, a: 0.96, b: 0.9 }, X, {
    noise: 0.1,
    solute: 'ethanol',
  }),
  simulate('eberhart', { sigma1: 72, sigma2: 170, S: 0.9 }, X, { noise: 0.05, solute: 'NaCl' }),
  simulate(
    'szyszkowski-cmc',
    { sigma1: 72, alpha: 5, beta: 3e-4, cmc: 6e-3 },
    X.map((x) => x ** 2 / 25),
    { noise: 0.1, solute: 'nonanoic acid' },
  ),
];

describe.each(allModels())('$id', (model) => {
  const dataset = DATASETS.find((candidate) => fit(candidate, model.id).rmse !== null);

  it('has exact derivatives', () => {
    const [isotherm, request] = [
      isothermOf(dataset, DEFAULT_SETTINGS),
      requestFor(model, dataset, DEFAULT_SETTINGS),
    ];
    const { equation, layout, system } = bindModel(model, isotherm, request);
    const [n, variables] = [system.x.length, pairVariables(layout.pairs[0], system)];
    const numeric = withFiniteDifferences((u, sigma) => equation.evaluate(u, sigma, null), n);
    const { uniform } = seededRandom(7);
    const between = (grid) => grid[Math.floor(grid.length * (0.25 + uniform() / 2))] + 0.1 + 0.2 * uniform();
    for (let trial = 0; trial < 10; trial++) {
      const u = new Float64Array([72, 25 + 10 * uniform(), ...variables.map(({ grid }) => between(grid))]);
      const [exact, estimated] = [equation.evaluate, numeric].map((evaluate) => {
        const jacobian = new Float64Array(n * u.length);
        evaluate(u, new Float64Array(n), jacobian);
        return jacobian;
      });
      exact.forEach((slope, i) =>
        expect(Math.abs(slope - estimated[i])).toBeLessThan(1e-4 * Math.max(1, Math.abs(slope))),
      );
    }
  });

  it('prints parameters that reproduce its RMSE, and exactly the pure values', () => {
    const { rmse, parameters } = fit(dataset, model.id);
    const request = { temperatureK: 298.15, values: valuesOf(parameters), components: dataset.components };
    const { sigma, surface = [] } = binaryCurve(
      model,
      request,
      dataset.points.flatMap(({ x }) => x),
    );
    const squares = sigma.map((value, i) => (value - dataset.points[i].sigma) ** 2);
    expect(Math.sqrt(squares.reduce((a, b) => a + b) / X.length)).toBeCloseTo(rmse, 5);
    expect(sigma[0]).toBe(72);
    expect(surface.every(Number.isFinite)).toBe(true);
    if (parameters.sigma2) expect(binaryCurve(model, request, [1]).sigma).toEqual([parameters.sigma2.value]);
  });
});

describe('surface composition', () => {
  const surface = (id, values) =>
    binaryCurve(
      requireModel(id),
      { temperatureK: 298.15, values: { sigma1: 72, sigma2: 22, ...values } },
      [0, 0.1, 1],
    ).surface;

  it.each([
    ['eberhart', { S: 9 }],
    ['connors-wright', { a: 8 / 9, b: 8 / 9 }],
    ['wang', { tau12: 9, tau21: 1 / 9 }],
    ['sigmoid', { p: -Math.log10(8), d: 1 }],
  ])('of %s is Eberhart’s where it reduces to Eberhart', (id, values) => {
    expect(surface(id, values)).toEqual([0, expect.closeTo(0.5, 12), 1]);
  });

  it('of Butler satisfies the solvent’s equation', () => {
    const values = { sigma1: 72, sigma2: 22, A2: 40000 };
    const curve = binaryCurve(requireModel('butler'), { temperatureK: 298.15, values }, [0.1]);
    expect(72 + ((1000 * 8.314462618 * 298.15) / 7225) * Math.log((1 - curve.surface[0]) / 0.9)).toBeCloseTo(
      curve.sigma[0],
      7,
    );
  });
});
