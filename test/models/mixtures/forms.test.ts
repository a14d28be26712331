import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { activityModel } from '../../../src/activity/choose-model.js';
import { GAS_CONSTANT } from '../../../src/chemistry/constants.js';
import { loadSubstanceTable } from '../../../src/chemistry/substance-table.js';
import { bindLayout, readValues } from '../../../src/fitting/evaluate.js';
import { inPair } from '../../../src/models/layout.js';
import { allMembers } from '../../../src/models/mixture-form.js';
import { printedName } from '../../../src/models/parameter.js';
import { mixtureForms, requireMixtureForm } from '../../../src/models/registry.js';
import { readLines } from '../../support/cli.js';
import { binaryCurve } from '../../support/simulated.js';

const T = 298.15;
const RUNS = { seed: 7, numRuns: 25 };
const table = loadSubstanceTable();
// With a dissociation constant, part of an acid counts as a solvent.
const substance = (name) => ({ ...table.find(name), ...(name === 'HNO3' && { dissociationConstant: 20 }) });

function evaluate(id, values, x, names = undefined, temperatureK = T) {
  const components = names?.map(substance);
  const { layout, u } = readValues(requireMixtureForm(id), values, {
    temperatureK,
    count: x.length,
    components,
  });
  const bound = bindLayout(layout, [x]);
  return { sigma: bound.sigmaAt(u)[0], surface: bound.surfaceAt(u)?.[0] };
}

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
const ratio = between(-5, 5).map(Math.exp);
const fractions = (count) =>
  fc
    .array(between(-8, 0).map(Math.exp), { minLength: count, maxLength: count })
    .map((amounts) => amounts.map((amount) => amount / amounts.reduce((a, b) => a + b)));

const area = between(5e3, 2e5);
const areas = { A1: fc.constant(7225), A2: area };
// A pair's parameters, by their names in the binary model.
const PAIRS = {
  eberhart: { S: ratio },
  shereshefsky: { deltaF: between(-9000, 9000) },
  'connors-wright': { a: ratio.map((value) => 1 - 1.01 * value), b: between(-1, 1) },
  chunxi: { Lambda: ratio, D: between(-20, 20) },
  nrtl: { U: between(-4000, 4000), D: between(-20, 20) },
  wang: { tau12: ratio, tau21: ratio },
  'wang-k': { tau12: ratio, tau21: ratio, k: between(-0.2, 0.2) },
  sigmoid: { p: between(-4, 1), d: between(0.5, 2) },
  'li-lu': { gammaMax: between(1, 9) },
  'li-lu-independent': { gammaMax: between(1, 9) },
  butler: areas,
  'butler-goldsack': areas,
  'butler-sprow': areas,
  tamura: { q: between(0.5, 6), V2: between(40, 150) },
  linear: {},
};
const NON_IDEAL = ['li-lu-nonideal', 'li-lu-nonideal-independent', 'butler-nonideal', 'wang-electrolyte'];

const systems = (id, count) =>
  fc.record({
    x: fractions(count),
    pure: fc.tuple(...Array.from({ length: count }, (_, i) => between(70 - 14 * i, 80 - 14 * i))),
    pairs: fc.array(fc.record(PAIRS[id]), { minLength: count * count, maxLength: count * count }),
  });

/** The parameters when component i of the system stands at `places[i]`, or is left out where that is −1. */
function valuesOf(id, { pure, pairs }, places) {
  const model = requireMixtureForm(id);
  const values = Object.fromEntries(
    places.flatMap((place, i) => (place < 0 ? [] : [[`sigma${place + 1}`, pure[i]]])),
  );
  for (const { first, second } of allMembers(pure.length)) {
    if (places[first] < 0 || places[second] < 0 || (model.mixture.pairs === 'solvent' && first > 0)) continue;
    for (const [name, value] of Object.entries(pairs[first * pure.length + second])) {
      const members = { first: places[first], second: places[second] };
      const parameter = [...model.model.parameters, ...(model.model.constants ?? [])].find(
        (one) => printedName(one) === name,
      );
      values[printedName(inPair(model, members, parameter))] = value;
    }
  }
  return values;
}

const expectClose = (a, b) => expect(Math.abs(a - b)).toBeLessThan(1e-8 * Math.max(1, Math.abs(b)));

describe('the mixture forms', () => {
  it('are all tested here', () => {
    expect([...Object.keys(PAIRS), ...NON_IDEAL].sort()).toEqual(
      mixtureForms()
        .map(({ id }) => id)
        .sort(),
    );
  });

  // Computed independently from the published equations.
  it.each(readLines(import.meta.dirname, 'reference-values.jsonl'))(
    'give the reference values of $model',
    (known) => {
      known.x.forEach((x, row) => {
        const all = [1 - x.reduce((a, b) => a + b), ...x];
        const { sigma } = evaluate(known.model, known.parameters, all, undefined, known.temperatureK);
        expect(Math.abs(sigma - known.sigma[row])).toBeLessThan(1e-9);
      });
    },
  );

  describe.each(Object.keys(PAIRS))('%s', (id) => {
    const model = requireMixtureForm(id);

    it('reduces to the binary equation', () => {
      const property = fc.property(systems(id, 2), (system) => {
        const values = { sigma1: system.pure[0], sigma2: system.pure[1], ...system.pairs[1] };
        const binary = binaryCurve(model.model, { temperatureK: T, values }, [system.x[1]]);
        const general = evaluate(id, valuesOf(id, system, [0, 1]), system.x);
        expectClose(general.sigma, binary.sigma[0]);
        if (general.surface && binary.surface) expectClose(general.surface[1], binary.surface[0]);
      });
      fc.assert(property, RUNS);
    });

    it('is not changed by an absent component', () => {
      const property = fc.property(systems(id, 4), fractions(3), (system, x) => {
        const whole = evaluate(id, valuesOf(id, system, [0, 1, 2, 3]), x.toSpliced(2, 0, 0));
        expectClose(whole.sigma, evaluate(id, valuesOf(id, system, [0, 1, -1, 2]), x).sigma);
      });
      fc.assert(property, RUNS);
    });

    it(`does not depend on the order of the ${model.mixture.reversed ? 'components' : 'solutes'}`, () => {
      const orders = model.mixture.reversed
        ? fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 })
        : fc.shuffledSubarray([1, 2, 3], { minLength: 3 }).map((order) => [0, ...order]);
      const property = fc.property(systems(id, 4), orders, (system, places) => {
        const moved = places.map((_, place) => system.x[places.indexOf(place)]);
        const { sigma } = evaluate(id, valuesOf(id, system, [0, 1, 2, 3]), system.x);
        expectClose(evaluate(id, valuesOf(id, system, places), moved).sigma, sigma);
      });
      fc.assert(property, RUNS);
    });
  });

  it('lets Li & Lu’s solutes compete, or not, as the published rules say', () => {
    const values = { sigma1: 72, sigma2: 22, sigma3: 40, gammaMax2: 5, gammaMax3: 2 };
    const g = [5, 2].map((gammaMax) => (GAS_CONSTANT * T * gammaMax) / 1000);
    const Ka = [0.1 * Math.expm1(50 / g[0]), 0.05 * Math.expm1(32 / g[1])];
    const sum = (term) => 72 + g[0] * term(Ka[0]) + g[1] * term(Ka[1]);
    const x = [0.85, 0.1, 0.05];
    expectClose(
      evaluate('li-lu', values, x).sigma,
      sum((own) => Math.log(1 - own / (1 + Ka[0] + Ka[1]))),
    );
    expectClose(
      evaluate('li-lu-independent', values, x).sigma,
      sum((own) => -Math.log1p(own)),
    );
  });

  it('numbers more than nine components without ambiguity', () => {
    const values = Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`sigma${i + 1}`, 72 - 4 * i]));
    const x = [0.9, ...Array(10).fill(0), 0.1];
    expectClose(evaluate('eberhart', { ...values, S1_12: 9 }, x).sigma, 50);
  });
});

describe('the non-ideal mixture forms', () => {
  const butler = { sigma1: 72, sigma2: 24, A2: 9e4 };
  const liLu = { sigma1: 72, sigma2: 24, gammaMax: 4 };
  const inMixture = { sigma1: 72, sigma2: 24, gammaMax2: 4, gammaMax3: -2, KL3: 0.4 };
  // The model, its components, the binary's values, and the mixture's. Butanol splits from water at x = 0.1.
  const CASES = [
    ['butler-nonideal', ['water', 'ethanol', 'NaCl'], butler, { ...butler, sigma3: 170, A3: 7e3 }],
    ['butler-nonideal', ['water', '1-butanol', 'ethanol'], butler, { ...butler, sigma3: 22, A3: 6e4 }],
    [
      'butler-nonideal',
      ['water', 'NaCl', 'ethanol'],
      { sigma1: 72, sigma2: 170, A2: 7e3 },
      { sigma1: 72, sigma2: 170, A2: 7e3, sigma3: 22, A3: 6e4 },
    ],
    ['li-lu-nonideal', ['water', '1-butanol', 'NaCl'], liLu, inMixture],
    ['li-lu-nonideal-independent', ['water', 'ethanol', 'NaCl'], liLu, inMixture],
    [
      'li-lu-nonideal',
      ['water', 'NaCl', 'KCl'],
      { sigma1: 72, gammaMax: -2, KL: 0.4 },
      { sigma1: 72, gammaMax2: -2, KL2: 0.4, gammaMax3: -1, KL3: 2 },
    ],
    [
      'wang-electrolyte',
      ['water', 'MgCl2', 'ethanol'],
      { sigma1: 72, gamma: -1, K: 300 },
      { sigma1: 72, sigma3: 22, gamma12: -1, K12: 300, tau13: 23, tau31: 0.1 },
    ],
    [
      'wang-electrolyte',
      ['water', 'NaCl', 'KCl'],
      { sigma1: 72, gamma: -1, K: 50 },
      { sigma1: 72, gamma12: -1, K12: 50, gamma13: -2, K13: 9 },
    ],
    [
      'wang-electrolyte',
      ['water', 'HNO3', 'NaNO3'],
      { sigma1: 72, sigma2: 41, tau12: 5, tau21: 0.7, gamma: 1, K: 9 },
      { sigma1: 72, sigma2: 41, tau12: 5, tau21: 0.7, gamma12: 1, K12: 9, gamma13: -2, K13: 9 },
    ],
  ];

  it.each(CASES)('%s of %j reduces to its binary without the third', (id, names, binary, mixture) => {
    const components = names.slice(0, 2).map(substance);
    const x = [1e-5, 0.004, 0.03, 0.1];
    const { sigma } = binaryCurve(
      requireMixtureForm(id).model,
      { temperatureK: T, values: binary, components },
      x,
    );
    // The binary equations interpolate their activities.
    x.forEach((x2, row) =>
      expect(evaluate(id, mixture, [1 - x2, x2, 0], names).sigma).toBeCloseTo(sigma[row], 3),
    );
  });

  it('solves Butler’s equation for every component, whatever the order of the solutes', () => {
    const values = { sigma1: 72, sigma2: 22, sigma3: 48, A2: 6e4, A3: 5e4 };
    const swapped = { sigma1: 72, sigma3: 22, sigma2: 48, A3: 6e4, A2: 5e4 };
    const names = ['water', 'ethanol', '1,2-ethanediol'];
    const components = names.map(substance);
    const model = activityModel(components, T);
    const property = fc.property(fractions(3), (x) => {
      const { sigma, surface } = evaluate('butler-nonideal', values, x, names);
      const [bulk, film] = [x, surface].map((phase) => [...model.at(phase).lnActivity]);
      [7225, 6e4, 5e4].forEach((A, i) => {
        expect(values[`sigma${i + 1}`] + ((1000 * GAS_CONSTANT * T) / A) * (film[i] - bulk[i])).toBeCloseTo(
          sigma,
          4,
        );
      });
      const other = evaluate('butler-nonideal', swapped, [x[0], x[2], x[1]], [names[0], names[2], names[1]]);
      expect(other.sigma).toBeCloseTo(sigma, 6);
    });
    fc.assert(property, RUNS);
  });

  it('gives Wang’s solvent mixture where the salt is absent', () => {
    const solvents = { sigma1: 72, sigma2: 22, tau12: 23, tau21: 0.1 };
    const values = { ...solvents, gamma13: -1.5, K13: 50, gamma23: -0.4, K23: 0.7 };
    const at = (x) => evaluate('wang-electrolyte', values, x, ['water', 'ethanol', 'LiCl']).sigma;
    expectClose(at([0.7, 0.3, 0]), evaluate('wang', solvents, [0.7, 0.3]).sigma);
    expect(at([0.686, 0.294, 0.02])).toBeGreaterThan(at([0.7, 0.3, 0]));
  });
});
