// Expected values are derivatives worked out by hand.

import { describe, expect, it } from 'vitest';
import {
  covarianceFields,
  covarianceMatrix,
  printedEstimate,
  propagate,
  withHeldErrors,
  withInterval,
  parameterUncertainties,
  fitWarnings,
} from '../../src/fitting/uncertainty.js';
import { fit as fitProblem } from '../../src/fitting/fit.js';
import { FitProblem, observationsOf } from '../../src/fitting/problem.js';
import { DEFAULT_SETTINGS } from '../../src/fitting/settings.js';
import { LOGARITHMIC, PLAIN, proportional } from '../../src/models/parameter.js';
import { levenbergMarquardt } from '../../src/numerics/levenberg-marquardt.js';
import { fit, simulate } from '../support/simulated.js';
import { linearRegression } from '../support/textbook.js';

const close = (value, digits = 6) => expect.closeTo(value, digits);

describe('an estimate with two errors', () => {
  // Its covariance is [[0.09, 0.03], [0.03, 0.05]], and the third coordinate is exact.
  const covariance = [
    { du: [0.3, 0.1], t: 2 },
    { du: [0, 0.2], t: 3 },
  ];
  const estimate = { u: [2, 5, 7], covariance };

  it('passes them on to a product, each with its own t', () => {
    const [product, exact] = propagate(estimate, ([a, b, c]) => [a * b, c]);
    expect(product).toEqual({
      parts: [close(1.7), close(0.4)],
      stderr: close(Math.hypot(1.7, 0.4)),
      halfWidth: close(Math.hypot(3.4, 1.2)),
    });
    expect(exact).toEqual({ parts: [0, 0], stderr: 0, halfWidth: 0 });
    expect(withInterval(10, { stderr: 1, halfWidth: 3 })).toEqual({ stderr: 1, ci95: [7, 13] });
  });

  it.each([
    [1e-9, 1e-10],
    [1e9, 1e-9],
    [1, 1e6],
  ])('takes a step that suits a value of %d with an error of %d', (value, error) => {
    const [{ stderr }] = propagate({ u: [value], covariance: [{ du: [error], t: 2 }] }, ([a]) => [1 / a]);
    expect((stderr * value ** 2) / error).toBeCloseTo(1, 2);
  });

  it('has no error where a quantity is not finite, or where there is no covariance', () => {
    expect(propagate(estimate, ([a]) => [Math.sqrt(a - 2), 1e300 * a])).toEqual([undefined, undefined]);
    expect(propagate({ u: [1] }, (u) => u)).toEqual([]);
    expect(propagate({ u: [1], covariance: [] }, (u) => u)).toEqual([{ parts: [], stderr: 0, halfWidth: 0 }]);
    expect(withInterval(1, undefined)).toEqual({ stderr: null, ci95: null });
  });

  it('is recorded as the upper triangle, and read back whole', () => {
    const all = propagate(estimate, ([a, b]) => [a, b, 0]);
    expect(covarianceFields(all)).toEqual({
      covariance: [0.09, 0.03, 0, 0.05, 0, 0].map((entry) => close(entry)),
      correlation: [close(0.03 / Math.sqrt(0.09 * 0.05)), 0, 0],
    });
    expect(covarianceFields(all.slice(0, 1))).toEqual({ covariance: [close(0.09)] });
    expect(covarianceFields([])).toEqual({});

    const record = {
      parameters: {
        a: { value: 2, stderr: 2 },
        held: { value: 7, stderr: null },
        b: { value: 5, stderr: 3 },
        c: { value: 1, stderr: 4 },
      },
      covariance: [4, 1, 2, 9, 3, 16],
      degreesOfFreedom: 4,
    };
    expect(covarianceMatrix(record)).toEqual([
      [4, 1, 2],
      [1, 9, 3],
      [2, 3, 16],
    ]);
    const [total] = propagate(printedEstimate(record), ([a, held, b, c]) => [a + held * b - c]);
    const variance = 4 + 49 * 9 + 16 + 2 * (7 * 1 - 2 - 7 * 3);
    expect(total).toMatchObject({
      stderr: close(Math.sqrt(variance), 4),
      halfWidth: close(2.776445 * Math.sqrt(variance), 3),
    });
  });
});

it('gives S, which is searched as its logarithm, the error of a fit in S', () => {
  const x = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1];
  const dataset = simulate('eberhart', { sigma1: 72, sigma2: 22, S: 20 }, x, { noise: 0.2 });
  const { parameters, rmse, degreesOfFreedom } = fit(dataset, 'eberhart');
  const S = parameters.S.value;
  const slopes = x.map((x2) => (50 * x2 * (1 - x2)) / (1 - x2 + S * x2) ** 2);
  const scatter = rmse * Math.sqrt(x.length / degreesOfFreedom);
  expect(parameters.S.stderr).toBeCloseTo(scatter / Math.hypot(...slopes), 6);
});

it("names the points that Huber's loss set aside", () => {
  const x = [0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55, 0.7, 1];
  const dataset = simulate('eberhart', { sigma1: 72, sigma2: 22, S: 20 }, x);
  expect(fit(dataset, 'eberhart', { loss: 'huber' }).warnings).toEqual([]);
  dataset.points[3].sigma += 4;
  dataset.points[8].sigma -= 4;
  expect(fit(dataset, 'eberhart', { loss: 'huber' }).warnings).toEqual([
    'The robust loss gave little weight to 2 of the points, at x = 0.100, 0.550.',
  ]);
});

const slot = (name, scale = PLAIN) => ({ name, scale, first: 0, second: 1 });

it('adds the errors of the pure values to a parameter that is searched as a multiple of their difference', () => {
  const scale = proportional(({ sigma1, sigma2 }) => sigma1 - sigma2, true);
  const layout = { temperatureK: 300, slots: [slot('sigma1'), slot('sigma2'), slot('D', scale)] };
  const [, , D] = parameterUncertainties(layout, {
    u: [72, 22, 3],
    covariance: [{ du: [0, 0.5, 0.1], t: 2 }],
  });
  expect(D.parts).toEqual([close(50 * 0.1 - 3 * 0.5)]);
});

describe('a polynomial a + bx + cx² whose a is held', () => {
  const x = [1, 2, 3, 4];
  function fitted({
    free = [1],
    scale = PLAIN,
    bounds = [-50, 50],
    uncertainty = [1, 1, 2, 2],
    others = [],
    ...minima
  } = {}) {
    const problem = new FitProblem({
      layout: { temperatureK: 300, slots: [slot('a'), slot('b', scale), slot('c')] },
      equation: { evaluate: ([a, b, c], sigma) => sigma.set(x.map((one) => a + b * one + c * one ** 2)) },
      differences: 'central',
      observations: observationsOf(
        x.map((one) => [one]),
        [11.2, 11.9, 13.3, 13.8],
        uncertainty,
      ),
      variables: free.map((k) => ({ slot: k, lower: bounds[0], upper: bounds[1] })),
      u: [10, 0, 0],
    });
    const best = levenbergMarquardt(
      problem,
      free.map(() => bounds[0]),
    );
    const ends = [
      best,
      ...others.map(([b, ratio, termination = best.termination]) => ({
        parameters: [b],
        cost: ratio * best.cost,
        termination,
      })),
    ];
    return fitProblem(problem, () => ({ best, ends, ...minima }), DEFAULT_SETTINGS);
  }

  it('moves b by −Σwx/Σwx² of an error in a', () => {
    const result = fitted();
    const [carried, ...own] = withHeldErrors(result, [{ du: [0.5], t: 2 }]);
    expect(carried).toEqual({ du: [0.5, close((-0.5 * (1 + 2 + 7 / 4)) / (1 + 4 + 25 / 4)), 0], t: 2 });
    expect(own).toEqual(result.covariance);
    expect(withHeldErrors(result)).toEqual(own);
    expect(withHeldErrors({ ...result, covariance: undefined }, [carried])).toEqual([carried]);
  });

  it('moves b and c as a regression of that error on x and x² would', () => {
    const { values } = linearRegression(
      x.map((one) => [one, one ** 2]),
      [-1, -1, -1, -1],
    );
    const [{ du }] = withHeldErrors(fitted({ free: [1, 2], uncertainty: [1, 1, 1, 1] }), [{ du: [1], t: 2 }]);
    expect(du).toEqual([1, ...values].map((value) => close(value)));
  });

  // b is 1.002 ± 0.174 at 95 %, and the F test admits costs up to 4.38 times the least.
  it.each([
    [
      {
        others: [
          [1.3, 2],
          [-2, 3],
        ],
      },
      ['Another minimum, with b = -2, fits the data about as well; the intervals do not cover it.'],
    ],
    [{ others: [[1.3, 2]] }, []],
    [{ others: [[-2, 5]] }, []],
    [{ others: [[-2, 1]] }, []],
    [{ others: [[-2, 3, 'max-iterations']] }, []],
    [{ others: [[-2, 3]], hasTwins: true }, []],
    [{ bounds: [0.9, 50] }, [expect.stringContaining('hold b so loosely')]],
    [{ bounds: [-50, 1.1] }, [expect.stringContaining('hold b so loosely')]],
    [{ bounds: [1.1, 50] }, []],
    [{ scale: LOGARITHMIC }, []],
    [
      { scale: { toValue: (u) => Math.exp(5 * u), slope: (u) => 5 * Math.exp(5 * u) } },
      [expect.stringContaining('symmetric')],
    ],
    [
      { scale: { toValue: (u) => 1 / (1 - u), slope: (u) => 1 / (1 - u) ** 2 } },
      [expect.stringContaining('symmetric')],
    ],
  ])('warns of an interval only where it misleads (%#)', (options, warnings) => {
    expect(fitWarnings(fitted(options))).toEqual(warnings);
  });
});
