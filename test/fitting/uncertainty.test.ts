// Expected values come from the normal equations, written out here.

import { describe, expect, it } from 'vitest';
import { setUserModels } from '../../src/models/registry.js';
import { toModel } from '../../src/models/user-models.js';
import { datasetOf, fit, simulate } from '../support/simulated.js';
import { linearRegression } from '../support/textbook.js';

const X = [0.1, 0.2, 0.35, 0.5, 0.7, 0.8];
const SIGMA = [66.9, 62.4, 53.1, 47.3, 37.2, 32.4];

const addModel = (model) => setUserModels([toModel(model, '')]);

describe('a straight line between two fitted pure values', () => {
  const line = linearRegression(
    X.map((x) => [1 - x, x]),
    SIGMA,
  );
  const result = fit(datasetOf(X, SIGMA, { solvent: 'an oil' }), 'linear');

  it('has the mean and the largest absolute error, which is a negative one here', () => {
    const errors = X.map((x, i) => (1 - x) * line.values[0] + x * line.values[1] - SIGMA[i]);
    const flipped = fit(
      datasetOf(
        X,
        SIGMA.map((sigma, i) => sigma + 2 * errors[i]),
        { solvent: 'an oil' },
      ),
      'linear',
    );
    const largest = Math.max(...errors.map(Math.abs));
    expect([result.maxError, flipped.maxError]).toEqual([
      expect.closeTo(largest, 8),
      expect.closeTo(largest, 8),
    ]);
    expect(result.aadPercent).toBeCloseTo(
      errors.reduce((sum, e, i) => sum + Math.abs(e) / SIGMA[i], 0) / 0.06,
      8,
    );
  });

  it('has their standard errors and their negative correlation', () => {
    expect(result.parameters.sigma1.stderr).toBeCloseTo(line.stderr[0], 8);
    expect(result.parameters.sigma2.stderr).toBeCloseTo(line.stderr[1], 8);
    expect(line.correlation).toBeLessThan(-0.3);
    expect(result.correlation).toEqual([expect.closeTo(line.correlation, 8)]);
  });

  it('weights each point by its inverse variance', () => {
    const uncertainty = [0.1, 0.1, 1, 0.2, 0.5, 0.1];
    const dataset = datasetOf(X, SIGMA, { solvent: 'an oil' });
    dataset.points.forEach((point, i) => (point.uncertainty = uncertainty[i]));
    const weighted = linearRegression(
      X.map((x, i) => [(1 - x) / uncertainty[i], x / uncertainty[i]]),
      SIGMA.map((sigma, i) => sigma / uncertainty[i]),
    );
    expect(fit(dataset, 'linear', { weights: 'uncertainty' }).parameters.sigma2).toMatchObject({
      value: expect.closeTo(weighted.values[1], 7),
      stderr: expect.closeTo(weighted.stderr[1], 7),
    });
  });

  it('has a profile interval equal to the symmetric one', () => {
    const { parameters } = fit(datasetOf(X, SIGMA, { solvent: 'an oil' }), 'linear', { profile: ['sigma2'] });
    const halfWidth = 2.776445 * line.stderr[1];
    expect(parameters.sigma2.profile95).toEqual(
      [-1, 1].map((side) => expect.closeTo(line.values[1] + side * halfWidth, 3)),
    );
  });
});

describe('an interval that would mislead', () => {
  it('is said to be skewed where the data hold a ratio only within a large factor', () => {
    const at = (noise) =>
      fit(
        simulate('eberhart', { sigma1: 30, sigma2: 28, S: 5 }, [0, 0.2, 0.4, 0.6, 0.8, 1], { noise }),
        'eberhart',
      );
    expect(at(0.5).warnings).toEqual([expect.stringMatching(/\bS\b.*symmetric interval/)]);
    expect(at(0.01).warnings).toEqual([]);
  });

  it('is said to leave out a second minimum that fits about as well', () => {
    // Near p = −2 the curve is that of p = 2 plus a bulge of at most 0.005 mN/m.
    addModel({
      id: 'two-roots',
      parameters: { p: { min: -3, max: 3 } },
      sigma: (x, { sigma1, p }) => sigma1 - 10 * p * p * x + 0.005 * p * x * (1 - x),
    });
    const dataset = datasetOf(
      [0, ...X, 1],
      [72, ...X.map((x, i) => 72 - 40 * x + 0.1 * (-1) ** i * (i + 1)), 32],
    );
    expect(fit(dataset, 'two-roots').warnings).toEqual([
      expect.stringMatching(/Another minimum, with p = -?[12]\./),
    ]);
  });
});

it('finds a narrow minimum whose nearest node is only the third best of the scan', () => {
  // The nodes lie at 0.5, 1.5, …, 39.5. The misfit is 1 at p = 5.5, 2 at 15.5, 3 at 30.5, and 0 only at 31.
  addModel({
    id: 'three-basins',
    parameters: { p: { min: 0, max: 40 } },
    sigma: (x, { sigma1, p }) =>
      sigma1 - 40 * x + x * Math.min(1 + (p - 5.5) ** 2, 2 + (p - 15.5) ** 2, 6 * Math.abs(p - 31)),
  });
  const dataset = datasetOf([0, ...X, 1], [72, ...X.map((x) => 72 - 40 * x), 32]);
  expect(fit(dataset, 'three-basins').parameters.p.value).toBeCloseTo(31, 3);
});
