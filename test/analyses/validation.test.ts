import { describe, expect, it } from 'vitest';
import { valuesOf } from '../../src/fitting/evaluate.js';
import { requireModel } from '../../src/models/registry.js';
import { binaryCurve, datasetOf, fit, simulate, validate } from '../support/simulated.js';

const TRUTH = { sigma1: 72, sigma2: 25, a: 0.93, b: 0.8 };

describe('cross-validation', () => {
  it.each(['eberhart', 'connors-wright', 'sigmoid', 'wang'])(
    'of %s equals fits from scratch without each composition',
    (model) => {
      const x = [0, 0.02, 0.05, 0.05, 0.1, 0.2, 0.2, 0.3, 0.5, 0.7, 1];
      const dataset = simulate('connors-wright', TRUTH, x, { noise: 0.3 });
      const mixed = dataset.points.slice(1, -1);
      const squares = mixed.map((left) => {
        const { parameters } = fit(
          { ...dataset, points: dataset.points.filter((point) => point.x[0] !== left.x[0]) },
          model,
        );
        return (
          (binaryCurve(requireModel(model), { temperatureK: 298.15, values: valuesOf(parameters) }, left.x)
            .sigma[0] -
            left.sigma) **
          2
        );
      });
      const expected = Math.sqrt(squares.reduce((a, b) => a + b) / mixed.length);
      expect(validate(dataset, model)).toMatchObject({
        cvFolds: 7,
        cvRmse: expect.closeTo(expected, 3),
        isPhysical: true,
      });
    },
  );

  it('takes ten folds above thirty compositions', () => {
    const x = Array.from({ length: 41 }, (_, i) => i / 40);
    expect(validate(simulate('connors-wright', TRUTH, x, { noise: 0.3 }), 'eberhart').cvFolds).toBe(10);
  });

  it('gives no number where a refit would have fewer compositions than parameters', () => {
    const dataset = simulate('connors-wright', TRUTH, [0, 0.1, 0.1, 0.2, 0.2, 0.4, 0.4], { noise: 0.3 });
    expect(validate(dataset, 'wang')).toMatchObject({ cvRmse: null, cvFolds: 0 });
  });
});

describe('the physical range', () => {
  it('is left by a curve that dips below zero between the data and the pure solute', () => {
    const dataset = simulate(
      'connors-wright',
      { ...TRUTH, a: 0.8, b: 3 },
      [0, 0.005, 0.01, 0.02, 0.03, 0.04, 1],
    );
    expect(validate(dataset, 'connors-wright')).toMatchObject({
      isPhysical: false,
      warnings: [expect.stringMatching(/reaches -\d/)],
    });
  });

  it('is left by a fitted σ₂ near zero', () => {
    const steepening = datasetOf([0, 0.02, 0.04, 0.06, 0.08], [72, 71, 69, 66, 62]);
    expect(validate(steepening, 'eberhart').warnings).toEqual([
      expect.stringContaining('symmetric interval'),
      expect.stringContaining('0.720 mN/m at x = 1'),
    ]);
  });
});
