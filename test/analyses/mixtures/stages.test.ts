import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { mixturesStep } from '../../../jobs/mixtures.js';
import { DatasetIndex } from '../../../src/analyses/mixtures/dataset-index.js';
import { evaluate, valuesOf } from '../../../src/fitting/evaluate.js';
import { readInputs } from '../../../src/input/read-inputs.js';
import { grid, noise, runCampaign, WHOLE_RANGE, world } from './campaign.js';

const ABC = ['A', 'B', 'C'];
const PURE = { sigma1: 72, sigma2: 28, sigma3: 47 };
const EBERHART = { ...PURE, S12: 22, S13: 5, S23: 0.3 };
const INSIDE = grid([0.05, 0.15, 0.3, 0.45], [0.05, 0.2, 0.35, 0.5]);
const solvents = world('eberhart', ABC, EBERHART);
const binariesOf = (draw, pairs = ['AB', 'AC', 'BC']) => pairs.map((id) => draw(id, [...id], WHOLE_RANGE));
const ternary = solvents('ABC', ABC, INSIDE);
const originsOf = ({ parameters }) =>
  Object.fromEntries(Object.entries(parameters).map(([name, { origin }]) => [name, origin]));

describe('a prediction from simulated binaries', () => {
  it.each([
    ['eberhart', EBERHART],
    ['connors-wright', { ...PURE, a12: 0.96, b12: 0.9, a13: 0.9, b13: 0.7, a23: -3, b23: -2 }],
    ['chunxi', { ...PURE, Lambda12: 25, D12: 1050, Lambda13: 10.7, D13: 216, Lambda23: 0.25, D23: -4.1 }],
    ['nrtl', { ...PURE, U12: 2900, D12: 25, U13: 2000, D13: 11, U23: -900, D23: -8 }],
    ['wang', { ...PURE, tau12: 23, tau21: 0.09, tau13: 6, tau31: 0.3, tau23: 0.5, tau32: 3.6 }],
  ])('is exact for %s, whichever component a binary takes for its solvent', (model, values) => {
    const draw = world(model, ABC, values);
    const { record } = runCampaign([...binariesOf(draw, ['AB', 'CA', 'CB']), draw('ABC', ABC, INSIDE)], {
      models: [model],
    });
    const predicted = record('predicted', model);
    expect(predicted).toMatchObject({ status: 'converged', n: 16, idealPairs: [] });
    expect(predicted.rmse).toBeLessThan(1e-5);
    for (const [name, value] of Object.entries(values))
      expect(predicted.parameters[name].value / value).toBeCloseTo(1, 4);
    expect(record('predicted', 'linear').rmse).toBeGreaterThan(5);
    evaluate(model, valuesOf(predicted.parameters), { temperatureK: 298.15, x: INSIDE }).sigma.forEach(
      (sigma, row) => expect(sigma).toBeCloseTo(predicted.calculated[row], 5),
    );
  });

  it.each([
    [
      'wang-electrolyte',
      { sigma3: 22, gamma12: -1.5, K12: 50, tau13: 23, tau31: 0.09, gamma32: -0.4, K32: 0.7 },
    ],
    ['li-lu-nonideal', { sigma3: 22, gammaMax2: -2, KL2: 0.4, gammaMax3: 4 }],
    ['butler-nonideal', { sigma2: 169.729, sigma3: 22, A1: 7225, A2: 7e3, A3: 6e4 }],
  ])('holds for a salt in a mixed solvent by %s', (model, values) => {
    const names = ['water', 'NaCl', 'ethanol'];
    const draw = world(model, names, { sigma1: 72, ...values });
    const datasets = [
      draw('brine', ['water', 'NaCl'], grid([0, 0.005, 0.01, 0.02, 0.04, 0.06, 0.09])),
      draw('spirit', ['water', 'ethanol'], WHOLE_RANGE),
      draw('tincture', ['ethanol', 'NaCl'], grid([0, 0.001, 0.002, 0.005, 0.01, 0.02])),
      draw('mix', names, grid([0.005, 0.02], [0.02, 0.1, 0.3])),
    ];
    expect(runCampaign(datasets, { models: [model, 'wang'] }).record('predicted', model).rmse).toBeLessThan(
      0.01,
    );
  });

  it.each(['auto', 'lowest'])('never sees the mixed points (--pure %s)', (pure) => {
    const spoilt = { ...ternary, points: ternary.points.map(({ x }, row) => ({ x, sigma: 5 + row })) };
    const [honest, other] = [ternary, spoilt].map((mixture) =>
      runCampaign([...binariesOf(solvents, ['AB', 'AC']), mixture], { models: null, pure }).records.filter(
        ({ kind }) => kind === 'predicted',
      ),
    );
    expect(honest.filter(({ rmse }) => rmse !== null).length).toBeGreaterThan(4);
    expect(other.map(({ parameters, calculated }) => [parameters, calculated])).toEqual(
      honest.map(({ parameters, calculated }) => [parameters, calculated]),
    );
  });

  it('takes the rows with one solute as binaries, and is not scored on them', () => {
    const edges = WHOLE_RANGE.flatMap(([x]) => [
      [x, 0],
      [0, x],
    ]);
    const predicted = runCampaign([
      solvents('T', ABC, [...edges, ...INSIDE]),
      ...binariesOf(solvents),
    ]).record('predicted');
    expect(predicted.n).toBe(INSIDE.length);
    expect(predicted.calculated).toHaveLength(edges.length + INSIDE.length);
    expect(['S12', 'S13', 'S23'].map((name) => predicted.parameters[name].dataset)).toEqual([
      'T [A + B]',
      'T [A + C]',
      'BC',
    ]);
  });

  it('keeps a fitted σ₂ with the parameters that it belongs to', () => {
    const dilute = solvents('AB', ['A', 'B'], grid([0, 0.01, 0.03, 0.06, 0.1, 0.15]));
    const predicted = runCampaign([dilute, ...binariesOf(solvents, ['AC']), ternary]).record('predicted');
    expect(predicted.parameters.sigma2).toMatchObject({ origin: 'binary', dataset: 'AB' });
    expect(predicted.parameters.sigma2.value).toBeCloseTo(28, 5);
    expect(predicted.warnings.join()).toMatch(/Outside the measured range: "AB" covers .* to 0.15/);
  });

  it('fits a pair again where the mixture has another σ₂ than its binary assumed', () => {
    const x = grid([0, 0.0005, 0.001, 0.002, 0.003]);
    const assumed = world('eberhart', ABC, { ...EBERHART, sigma2: 50, S12: 44 })('AB', ['A', 'B'], x);
    const mixture = solvents('ABC', ABC, grid([0.001, 0.003], [0.01, 0.1]), { pureInSource: [72, 28, 47] });
    const predicted = runCampaign([assumed, ...binariesOf(solvents, ['AC', 'BC']), mixture]).record(
      'predicted',
    );
    // The data fix S·Δ, which is the same in both.
    expect(predicted.parameters.S12.value / 22).toBeCloseTo(1, 1);
    expect(predicted.warnings.join()).toContain('fitted again to its curve');
  });

  it('carries the doubt of a binary', () => {
    const flat = world('eberhart', ABC, { ...EBERHART, sigma3: 28 });
    const predicted = runCampaign([...binariesOf(flat), flat('ABC', ABC, INSIDE)]).record('predicted');
    expect(predicted.status).not.toBe('converged');
    expect(predicted.reason).toContain('in the binary "BC"');
  });

  it('moves pure values from another temperature along the table’s σ(T)', () => {
    const names = ['water', 'ethanol', 'methanol'];
    const draw = world('eberhart', names, { sigma1: 72, sigma2: 22, sigma3: 22.5, S12: 20, S13: 7 });
    const binaries = names.slice(1).map((name) => draw(name, ['water', name], WHOLE_RANGE));
    const at = (temperatureK) =>
      runCampaign([...binaries, draw('mix', names, INSIDE, { temperatureK })]).record('predicted');
    expect(at(318.15).parameters.sigma1.value).toBeCloseTo(72 - 3.195, 2);
    expect(at(318.15).warnings.join()).toContain('for 298.15 K');
    expect(at(348.15).idealPairs).toHaveLength(3);
  });

  it('says why there is none', () => {
    const { record } = runCampaign([ternary], { models: ['eberhart', 'statistical'] });
    expect(record('predicted')).toMatchObject({ status: 'not-applicable', rmse: null });
    expect(record('predicted').reason).toContain('sigma2 (B)');
    expect(record('predicted', 'statistical').reason).toContain('no form for more than two');
  });
});

describe('the choice of binaries', () => {
  const AB = (id, rest, x = WHOLE_RANGE) => solvents(id, ['A', 'B'], x, rest);
  const candidates = [
    AB('warm', { temperatureK: 308.15, source: 'own' }),
    AB('dilute', {}, grid([0, 0.01, 0.02, 0.03, 0.04, 0.05])),
    AB('whole', {}),
    AB('same source', { temperatureK: 298, source: 'own' }),
    AB('hot', { temperatureK: 350 }),
  ];

  it('goes by temperature, source and range, and not by the order of the input', () => {
    for (const datasets of [candidates, candidates.toReversed()]) {
      const found = new DatasetIndex(datasets).find(candidates[0].components.toReversed(), {
        ids: [],
        source: 'own',
        temperatureK: 298.15,
      });
      expect(found.map(({ id }) => id)).toEqual(['same source', 'whole', 'dilute', 'warm']);
    }
  });

  it('looks at a few, however many there are', () => {
    const many = Array.from({ length: 3000 }, (_, k) => ({
      ...candidates[2],
      id: `copy ${k}`,
      source: `paper ${k}`,
    }));
    const found = new DatasetIndex(many).find(many[0].components, {
      ids: [],
      source: 'paper 2999',
      temperatureK: 298.15,
    });
    expect(found.map(({ id }) => id)).toEqual(['copy 2999', 'copy 0', 'copy 1', 'copy 10']);
  });

  it('changes the jobs of exactly those mixtures that rest on a changed binary', () => {
    const draw = world('eberhart', [...ABC, 'D'], { ...EBERHART, sigma4: 35, S14: 9 });
    const mixtures = ['ABC', 'ABD'].map((id) => draw(id, [...id], INSIDE));
    const jobsWith = (AD) => runCampaign([...binariesOf(draw, ['AB', 'AC']), AD, ...mixtures]).groups;
    const [before, after] = [() => 0, noise(1, 0.1)].map((error) =>
      jobsWith(draw('AD', ['A', 'D'], WHOLE_RANGE, { error })),
    );
    expect(after[0]).toEqual(before[0]);
    expect(after[1].items[0].spec).not.toEqual(before[1].items[0].spec);
    const schema = mixturesStep.schema(z);
    expect(
      schema.shared.safeParse(after[1].shared).success &&
        schema.spec.safeParse(after[1].items[0].spec).success,
    ).toBe(true);
    expect(schema.shared.safeParse({ ...after[1].shared, sigma: [] }).success).toBe(false);
  });
});

describe('a fit to the mixture', () => {
  it('finds a pair that has no binary, and keeps the prediction apart', () => {
    const { record } = runCampaign([...binariesOf(solvents, ['AB', 'AC']), ternary]);
    expect(record('predicted').idealPairs).toEqual([['B', 'C']]);
    expect(record('predicted').rmse).toBeGreaterThan(0.3);
    expect(record('fitted').parameters.S23.value).toBeCloseTo(0.3, 5);
    expect(originsOf(record('fitted'))).toEqual({
      sigma1: 'measured',
      sigma2: 'measured',
      sigma3: 'measured',
      S12: 'binary',
      S13: 'binary',
      S23: 'fitted',
    });
    expect(record('fitted').effect).toBeUndefined();
  });

  it.each(['default', 'ml'])(
    'finds every pair, and a pure value, from the mixture alone (%s solver)',
    (solver) => {
      const fitted = runCampaign([{ ...ternary, pureInSource: [72, 28, null] }], { solver }).record('fitted');
      for (const name of ['sigma3', 'S12', 'S13', 'S23'])
        expect(fitted.parameters[name].value / EBERHART[name]).toBeCloseTo(1, 2);
    },
  );

  it.each([0.001, 0.012])('leaves ideal a pair that data up to x = %d do not constrain', (most) => {
    const mixture = solvents('ABC', ABC, grid([most / 9, most / 3, most], [most / 9, most / 3, most]), {
      error: noise(3, 0.1),
    });
    const fitted = runCampaign([...binariesOf(solvents, ['AB', 'AC']), mixture]).record('fitted');
    expect(fitted.parameters.S23).toMatchObject({ value: 1, origin: 'ideal' });
    expect(fitted.warnings.join()).toContain('do not constrain the pair B + C');
  });

  it('trusts the points of low uncertainty, when asked to weight them', () => {
    const points = ternary.points.map((point, row) =>
      row === 10 ? { ...point, sigma: point.sigma + 3, uncertainty: 3 } : { ...point, uncertainty: 0.03 },
    );
    const S23 = (weights) =>
      runCampaign([...binariesOf(solvents, ['AB', 'AC']), { ...ternary, points }], {
        weights,
        fix: { Aso23: 0, Bso23: 0 },
      }).record('fitted').parameters.S23.value;
    expect(Math.abs(S23('none') - 0.3)).toBeGreaterThan(0.02);
    expect(S23('uncertainty')).toBeCloseTo(0.3, 4);
  });

  it("takes Huber's loss, profiles and validation as a binary does", () => {
    const noisy = solvents('ABC', ABC, INSIDE, { error: noise(1, 0.02) });
    const fitted = (mixture, options) =>
      runCampaign([...binariesOf(solvents, ['AB', 'AC']), mixture], {
        fix: { Aso23: 0, Bso23: 0 },
        ...options,
      }).record('fitted');
    const {
      parameters: { S23 },
      rmse,
      cvRmse,
      cvFolds,
    } = fitted(noisy, { profile: ['S23'], steps: ['validate'] });
    expect(S23.profile95).toEqual(S23.ci95.map((end) => expect.closeTo(end, 4)));
    expect(cvFolds).toBeGreaterThan(4);
    expect(cvRmse / rmse).toBeGreaterThan(1);
    expect(cvRmse / rmse).toBeLessThan(1.5);

    noisy.points[10].sigma += 3;
    expect(Math.abs(fitted(noisy).parameters.S23.value - 0.3)).toBeGreaterThan(0.02);
    const robust = fitted(noisy, { loss: 'huber' });
    expect(robust.parameters.S23.value).toBeCloseTo(0.3, 2);
    expect(robust.warnings.join()).toContain('0.300/0.350');
  });

  it("adds the binaries' uncertainty to a profile, as to the symmetric interval", () => {
    const binaries = ['AB', 'AC'].map((id, k) =>
      solvents(id, [...id], WHOLE_RANGE, { error: noise(k + 1, 0.1) }),
    );
    const { record } = runCampaign([...binaries, ternary], { fix: { Aso23: 0, Bso23: 0 }, profile: ['S23'] });
    const { ci95, profile95 } = record('fitted').parameters.S23;
    expect((profile95[1] - profile95[0]) / (ci95[1] - ci95[0])).toBeCloseTo(1, 1);
  });

  it('holds what the user has fixed, and refuses to fit two points', () => {
    const binaries = binariesOf(solvents, ['AB', 'AC']);
    const fixed = runCampaign([...binaries, ternary], { fix: { S23: 0.5 } });
    for (const kind of ['predicted', 'fitted'])
      expect(fixed.record(kind).parameters.S23).toMatchObject({ value: 0.5, origin: 'given' });
    const short = runCampaign([...binaries, solvents('ABC', ABC, INSIDE.slice(5, 7))]);
    expect(short.record('fitted')).toMatchObject({
      status: 'not-applicable',
      reason: expect.stringContaining('too few'),
    });
  });
});

const DECADES = [1e-8, 3e-8, 1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 1e-4];
const BRINE = [0.005, 0.02, 0.05, 0.09];
const SALTING = {
  names: ['water', 'NaCl', 'Triton X-100'],
  values: { sigma1: 72, sigma2: 169.729, sigma3: 31.5, S12: 0.85, S13: 1.6e6, Aso32: 2, Bso32: 30 },
  axes: [BRINE, DECADES],
  effect: 'salting-out',
};
// Concentrated enough for the pair of solutes to be fitted, which could stand in for A.
const ACID = {
  names: ['water', 'NaCl', 'an acid'],
  values: { ...SALTING.values, sigma3: 30, S13: 2000 },
  axes: [BRINE, [3e-5, 1e-4, 3e-4, 1e-3, 2e-3, 4e-3, 8e-3, 0.015]],
  effect: 'salting-out',
};
const MICELLES = {
  names: ['water', 'Triton X-100', 'CTAB'],
  values: { sigma1: 72, sigma2: 33, sigma3: 38, S12: 2.9e6, S13: 2.4e5, Amm23: 0.15, Bmm23: 2.3 },
  axes: [DECADES, DECADES],
  effect: 'synergism',
};

function simulated({ names, values, axes }, error) {
  const rows = [[0, 0], ...axes[0].map((x) => [x, 0]), ...axes[1].map((x) => [0, x]), ...grid(...axes)];
  return world('eberhart', names, values)('mix', names, rows, { error });
}

describe('A and B', () => {
  it.each([SALTING, ACID, MICELLES])(
    'of simulated $effect are within their 95 % intervals as often as they should',
    (system) => {
      const TRIALS = 100;
      const fits = Array.from({ length: TRIALS }, (_, seed) =>
        runCampaign([simulated(system, noise(seed, 0.2))]).record('fitted'),
      );
      expect(new Set(fits.map(({ effect }) => effect))).toEqual(new Set([system.effect]));
      for (const name of Object.keys(system.values).slice(-2)) {
        const covers = ({
          parameters: {
            [name]: { ci95 },
          },
        }) => ci95[0] <= system.values[name] && system.values[name] <= ci95[1];
        const share = fits.filter(covers).length / TRIALS;
        expect(share).toBeGreaterThanOrEqual(0.9);
        expect(share).toBeLessThan(1);
      }
    },
  );

  it.each([
    ['salting-in', SALTING, { Aso32: -2, Bso32: 0 }],
    ['antagonism', MICELLES, { Amm23: -0.1, Bmm23: -0.5 }],
    ['synergism', { ...MICELLES, names: ['water', 'soap one', 'soap two'] }, {}],
    [undefined, MICELLES, { Amm23: 0, Bmm23: 0 }],
  ])('name the effect %s', (effect, system, values) => {
    const fitted = runCampaign([simulated({ ...system, values: { ...system.values, ...values } })]).record(
      'fitted',
    );
    expect(fitted.effect).toBe(effect);
    expect(fitted.rmse).toBeLessThan(0.01);
  });

  it.each([
    ['ternary-sos-ctab-dankloff2025', 'synergism'],
    ['ternary-k-pfos-nacl-gnesda', 'salting-out'],
  ])('show in %s its %s', async (name, effect) => {
    const { record } = runCampaign((await readInputs([`examples/${name}.csv`], {})).datasets);
    expect(record('fitted').effect).toBe(effect);
    expect(record('fitted').rmse).toBeLessThan(record('predicted').rmse / 2);
  });
});

describe('a simulated quaternary', () => {
  it('is predicted from its pairs, and never fitted', () => {
    const names = [...ABC, 'D'];
    const draw = world('eberhart', names, { ...EBERHART, sigma4: 35, S14: 9, S24: 0.6, S34: 2 });
    const mixture = draw('ABCD', names, grid([0.1, 0.3], [0.1, 0.3], [0.1, 0.3]));
    const { record } = runCampaign([...binariesOf(draw, ['AB', 'AC', 'AD', 'BC', 'DB', 'CD']), mixture]);
    expect(record('predicted').rmse).toBeLessThan(1e-6);
    expect(record('fitted')).toBeUndefined();
  });

  it('takes A and B from a ternary, be it another dataset or rows of its own', () => {
    const names = ['water', 'CTAB', 'Triton X-100', 'NaCl'];
    const values = {
      sigma1: 72,
      sigma2: 38,
      sigma3: 31.5,
      sigma4: 169.729,
      S12: 2.4e5,
      S13: 1.6e6,
      S14: 0.85,
    };
    const draw = world('eberhart', names, { ...values, Aso34: 2, Bso34: 30, Amm23: 0.15, Bmm23: 2.3 });
    const own = [...grid([0, ...DECADES], [0, ...DECADES], [0]), ...grid([1e-7, 1e-6], [1e-7, 1e-6], BRINE)];
    const salted = draw('salted', SALTING.names, grid([0, ...BRINE], [0, ...DECADES]));
    const predicted = runCampaign([draw('four', names, own), salted]).record('predicted', 'eberhart', 'four');
    expect(predicted.n).toBe(16);
    expect(predicted.rmse).toBeLessThan(0.01);
    expect(predicted.parameters.Bso34).toMatchObject({ origin: 'ternary', dataset: 'salted' });
    expect(predicted.parameters.Bmm23).toMatchObject({ origin: 'ternary', dataset: 'four' });
  });
});
