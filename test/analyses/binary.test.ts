import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { selectModels } from '../../src/models/registry.js';
import { brokenNestings } from '../support/nesting.js';
import { datasetOf, fit, seededRandom, simulate } from '../support/simulated.js';

const FULL = [0, 0.01, 0.03, 0.06, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1];
const DILUTE = [0, ...Array.from({ length: 14 }, (_, i) => 1e-8 * 2 ** i)];
const PURE = { sigma1: 72, sigma2: 25 };
const noisy = simulate('eberhart', { ...PURE, S: 12 }, FULL, { noise: 0.2 });

describe('on exact simulated data', () => {
  it.each([
    ['eberhart', { S: 12 }],
    ['shereshefsky', { deltaF: 4000 }],
    ['connors-wright', { a: 0.9, b: 0.7 }],
    ['chunxi', { Lambda: 9, D: 390 }],
    ['sigmoid', { p: -1.2, d: 0.8 }],
    ['li-lu', { gammaMax: 4 }],
    ['statistical', { r: 2.2, K: -0.8 }],
    ['statistical-physical', { r: 3, K: 0.4 }],
    ['butler', { A2: 40000 }],
    ['tamura', { q: 2 }, { V2: 58 }],
    ['nrtl', { U: 3000, D: 30 }],
    ['wang', { tau12: 20, tau21: 0.1 }],
    ['wang-k', { tau12: 5, tau21: 0.6, k: -0.2 }],
  ])('%s recovers its parameters, with σ₂ measured and with σ₂ fitted', (model, truth, fix = {}) => {
    for (const x of [FULL, FULL.slice(0, -1)]) {
      const { parameters, status } = fit(simulate(model, { ...PURE, ...truth, ...fix }, x), model, { fix });
      expect(status).toBe('converged');
      expect(parameters.sigma2.origin).toBe(x === FULL ? 'measured' : 'fitted');
      for (const [name, value] of Object.entries({ ...PURE, ...truth }))
        expect(parameters[name].value / value).toBeCloseTo(1, 4);
    }
  });

  it('szyszkowski-cmc finds the bend', () => {
    const truth = { alpha: 3, beta: 2e-6, cmc: 3e-4 };
    const { parameters } = fit(
      simulate('szyszkowski-cmc', { sigma1: 72, ...truth }, DILUTE),
      'szyszkowski-cmc',
    );
    for (const [name, value] of Object.entries(truth))
      expect(parameters[name].value / value).toBeCloseTo(1, 5);
  });

  it('connors-wright keeps the digits of a strong surfactant', () => {
    const { derived } = fit(
      simulate('connors-wright', { ...PURE, a: 0.9999997, b: 1 }, [...DILUTE, 1]),
      'connors-wright',
    );
    expect(derived.oneMinusA.value / 3e-7).toBeCloseTo(1, 5);
  });

  it('statistical reports the twin with the physical sign of r', () => {
    const { parameters, rmse } = fit(
      simulate('statistical', { ...PURE, r: -2, K: -20 }, FULL),
      'statistical',
    );
    expect(rmse).toBeLessThan(1e-7);
    expect(parameters.r.value).toBeCloseTo(2, 4);
  });
});

describe('statistics', () => {
  it('follow the textbook for a parameter that enters linearly', () => {
    const [x, fall] = [
      [0.1, 0.2, 0.3, 0.4, 0.5],
      [4.1, 7.8, 12.3, 15.9, 20.1],
    ];
    const result = fit(datasetOf([0, ...x], [72, ...fall.map((value) => 72 - value)]), 'linear');
    const sum = (term) => x.reduce((total, _, i) => total + term(i), 0);
    const slope = sum((i) => x[i] * fall[i]) / sum((i) => x[i] ** 2);
    const ssr = sum((i) => (fall[i] - slope * x[i]) ** 2);
    const stderr = Math.sqrt(ssr / 4 / sum((i) => x[i] ** 2));
    expect(result.rmse).toBeCloseTo(Math.sqrt(ssr / 6), 10);
    expect(result.aicc).toBeCloseTo(5 * Math.log(ssr / 5) + 4 + 12 / 2, 8);
    expect(result.parameters.sigma2.stderr).toBeCloseTo(stderr, 8);
    expect(result.parameters.sigma2.ci95[1]).toBeCloseTo(72 - slope + 2.776445 * stderr, 5);
  });

  it('agree between the two solvers', () => {
    for (const model of ['eberhart', 'connors-wright', 'sigmoid', 'nrtl']) {
      expect(fit(noisy, model, { solver: 'ml' }).rmse).toBeCloseTo(fit(noisy, model).rmse, 7);
    }
  });
});

describe('status', () => {
  it('is not-applicable with fewer than three mixed compositions', () => {
    const result = fit(datasetOf([0, 0.2, 0.2, 0.5, 1], [72, 50, 51, 35, 22]), 'eberhart');
    expect(result).toMatchObject({
      status: 'not-applicable',
      rmse: null,
      reason: expect.stringContaining('3 different'),
    });
  });

  it('is not-applicable without a degree of freedom', () => {
    expect(fit(datasetOf([0, 0.1, 0.2, 0.5], [72, 55, 48, 35]), 'wang').status).toBe('not-applicable');
  });

  it('names a missing property and how to supply it', () => {
    expect(fit(noisy, 'tamura').reason).toMatch(/molar volume of "a simulated solute".*--fix V2=/);
    expect(fit(noisy, 'tamura', { fix: { V2: 58 } }).parameters.V2).toMatchObject({
      value: 58,
      origin: 'given',
    });
  });

  it('is unidentifiable, with no interval, when the pure values are equal', () => {
    const result = fit(datasetOf([0, 0.2, 0.4, 0.6, 1], [25, 25.1, 24.9, 25.1, 25]), 'eberhart');
    expect(result).toMatchObject({ status: 'unidentifiable', reason: expect.stringContaining('S') });
    expect(result.parameters.S.ci95).toBeNull();
  });

  it('is unidentifiable when a CMC rests on one point', () => {
    const dataset = simulate('szyszkowski-cmc', { sigma1: 72, alpha: 3, beta: 2e-6, cmc: 3e-3 }, DILUTE);
    expect(fit(dataset, 'szyszkowski-cmc')).toMatchObject({
      status: 'unidentifiable',
      reason: expect.stringContaining('no plateau'),
    });
  });

  it('is at-bound when σ₂ runs away', () => {
    const result = fit(datasetOf([0, 0.02, 0.04, 0.06, 0.08], [72, 72.5, 73.5, 75, 77]), 'eberhart');
    expect(result).toMatchObject({ status: 'at-bound', reason: expect.stringContaining('sigma2') });
    expect(result.parameters.sigma2).toMatchObject({ value: 720, stderr: null });
  });

  it('is at-bound when statistical has reduced to Eberhart', () => {
    const steep = simulate('sigmoid', { ...PURE, p: -1, d: 1.4 }, FULL);
    expect(fit(steep, 'statistical')).toMatchObject({
      status: 'at-bound',
      reason: expect.stringContaining('Eberhart'),
      parameters: { r: { value: 0 } },
    });
  });
});

describe('pure values', () => {
  const open = simulate('eberhart', { ...PURE, S: 12 }, FULL.slice(1, -2), { solute: 'ethanol' });
  const origins = (dataset, settings) =>
    ['sigma1', 'sigma2'].map((name) => fit(dataset, 'eberhart', settings).parameters[name].origin);

  it('come from the first source that has them', () => {
    expect(origins(open)).toEqual(['table', 'table']);
    expect(origins(open, { pure: 'fit' })).toEqual(['table', 'fitted']);
    expect(origins(open, { pure: 'lowest' })).toEqual(['table', 'lowest']);
    expect(origins({ ...open, pureInSource: [72, 25] }, { pure: 'fit' })).toEqual(['measured', 'measured']);
    expect(origins(noisy, { fix: { sigma2: 24 } })).toEqual(['measured', 'given']);
  });

  it('are both fitted where nothing gives them', () => {
    const { parameters } = fit(
      simulate('eberhart', { ...PURE, S: 12 }, FULL.slice(1, -1), { solvent: 'an oil' }),
      'eberhart',
    );
    expect([parameters.sigma1.value, parameters.sigma2.value]).toEqual([
      expect.closeTo(72, 6),
      expect.closeTo(25, 6),
    ]);
  });
});

describe('options', () => {
  it('hold a parameter whose coordinate moves with a fitted σ₂', () => {
    const { parameters, rmse } = fit(
      simulate('li-lu', { ...PURE, gammaMax: 4 }, FULL.slice(0, -2)),
      'li-lu',
      { fix: { gammaMax: 4 } },
    );
    expect(rmse).toBeLessThan(1e-7);
    expect(parameters).toMatchObject({
      gammaMax: { value: 4, origin: 'given' },
      sigma2: { value: expect.closeTo(25, 5) },
    });
  });

  const spoiled = structuredClone(noisy);
  spoiled.points = spoiled.points.map((point, i) =>
    i === 3 ? { ...point, sigma: point.sigma + 8, uncertainty: 8 } : { ...point, uncertainty: 0.2 },
  );

  it.each([{ loss: 'huber' }, { weights: 'uncertainty' }])(
    '%o keep an outlier from moving the fit',
    (settings) => {
      expect(Math.abs(fit(spoiled, 'eberhart').parameters.S.value - 12)).toBeGreaterThan(1);
      expect(Math.abs(fit(spoiled, 'eberhart', settings).parameters.S.value - 12)).toBeLessThan(0.3);
    },
  );

  it('say so when there are no uncertainties to weight by', () => {
    expect(fit(noisy, 'eberhart', { weights: 'uncertainty' }).warnings).toEqual([
      expect.stringContaining('unweighted'),
    ]);
  });

  it('leave a profile interval open where the data do not close it', () => {
    const brine = simulate(
      'eberhart',
      { sigma1: 72, sigma2: 170, S: 0.85 },
      [0, 0.01, 0.02, 0.03, 0.04, 0.05],
      { noise: 0.2 },
    );
    expect(fit(brine, 'eberhart', { profile: ['sigma2'] }).parameters.sigma2.profile95).toEqual([
      expect.any(Number),
      null,
    ]);
  });
});

describe('the sigmoid’s CMC', () => {
  const truth = { sigma1: 72, sigma2: 33, p: -6, d: 1.2 };

  it('has an interval that covers the true value in 92 to 98 % of simulated trials', () => {
    const expected = 10 ** (-6 + 2 / (1.2 * Math.LN10));
    const random = seededRandom(5);
    const intervals = Array.from(
      { length: 600 },
      () => fit(simulate('sigmoid', truth, DILUTE, { noise: 0.3, random }), 'sigmoid').derived.xCmc.ci95,
    );
    const share =
      intervals.filter(([low, high]) => low < expected && expected < high).length / intervals.length;
    expect(share).toBeGreaterThanOrEqual(0.92);
    expect(share).toBeLessThanOrEqual(0.98);
  });

  it('is also given in mol/L', () => {
    const { xCmc, cmc } = fit(simulate('sigmoid', truth, DILUTE), 'sigmoid').derived;
    expect(cmc.value / xCmc.value).toBeCloseTo(55.35, 1);
  });

  it('is withheld where the data stop short of the plateau', () => {
    expect(Object.keys(fit(simulate('sigmoid', truth, DILUTE.slice(0, 10)), 'sigmoid').derived)).toEqual([
      'xInflection',
    ]);
  });
});

it('gives any data finite numbers that obey the nesting inequalities, whatever the order of the rows', () => {
  const ideal = [
    ...selectModels(undefined)
      .map(({ id }) => id)
      .filter((id) => !/nonideal|electrolyte/.test(id)),
    'wang-k',
  ];
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 4, max: 12 }),
    fc.integer({ min: 0, max: 8 }),
    (seed, n, decades) => {
      const { uniform } = seededRandom(seed);
      const x = [
        0,
        ...Array.from({ length: n }, () => uniform() * 10 ** (-decades * uniform())),
        ...(seed % 2 ? [1] : []),
      ];
      const dataset = datasetOf(
        x,
        x.map((x2) => 70 - 40 * x2 ** 0.2 + 10 * uniform()),
      );
      const fits = Object.fromEntries(ideal.map((id) => [id, fit(dataset, id)]));
      expect(brokenNestings(fits)).toEqual([]);
      JSON.stringify(fits, (key, value) => {
        if (typeof value === 'number') expect(Number.isFinite(value), key).toBe(true);
        return value;
      });
      expect(fit({ ...dataset, points: dataset.points.toReversed() }, 'wang')).toEqual(fits.wang);
    },
  );
  fc.assert(property, { seed: 11, numRuns: 40 });
});
