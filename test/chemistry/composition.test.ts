import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { idealMolarity, molarities, toMoleFractions } from '../../src/chemistry/composition.js';

const water = { name: 'water', class: 'water', molarMass: 18.015, molarVolume: 18.07 };
const ethanol = { name: 'ethanol', class: 'alcohol', molarMass: 46.069, molarVolume: 58.6 };
const salt = { name: 'NaCl', class: 'salt', molarMass: 58.44, molarVolume: 28 };
const sugar = { name: 'sucrose', class: 'sugar', molarMass: 342.3, molarVolume: 220 };
const unknown = { name: 'soap', class: 'unknown' };
const share = (component, basis, value, relativeTo?) => ({ component, basis, value, relativeTo });
const binary = (solute, basis, value, density?) =>
  toMoleFractions([water, solute], [share(1, basis, value)], density);

describe('toMoleFractions', () => {
  it('recovers any mixture from any mix of bases, also traces', () => {
    const all = [water, ethanol, salt, sugar];
    const total = (n, key) => n.reduce((sum, value, i) => sum + value * (all[i][key] ?? 1), 0);
    const definitions = {
      'mole-fraction': (n, i) => n[i] / total(n, ''),
      'mass-fraction': (n, i) => (n[i] * all[i].molarMass) / total(n, 'molarMass'),
      'volume-fraction': (n, i) => (n[i] * all[i].molarVolume) / total(n, 'molarVolume'),
      molality: (n, i) => (1000 * n[i]) / (n[0] * water.molarMass),
      'amount-per-mass': (n, i) => (1000 * n[i]) / total(n, 'molarMass'),
      molarity: (n, i) => (1000 * n[i]) / total(n, 'molarVolume'),
      'mass-concentration': (n, i) => (1000 * n[i] * all[i].molarMass) / total(n, 'molarVolume'),
      'amount-ratio': (n, i) => n[i] / n[0],
      'mass-ratio': (n, i) => (n[i] * all[i].molarMass) / (n[0] * water.molarMass),
      'volume-ratio': (n, i) => (n[i] * all[i].molarVolume) / (n[0] * water.molarVolume),
    };
    const solute = fc.tuple(
      fc.double({ min: -12, max: 2, noNaN: true }),
      fc.constantFrom(...Object.keys(definitions)),
    );
    const recovers = (solutes) => {
      const n = [1, ...solutes.map(([power]) => 10 ** power)];
      const shares = solutes.map(([, basis], i) => share(i + 1, basis, definitions[basis](n, i + 1)));
      const { x } = toMoleFractions(all.slice(0, n.length), shares);
      x.forEach((value, i) => expect((value * total(n, '')) / n[i + 1]).toBeCloseTo(1, 9));
    };
    fc.assert(fc.property(fc.array(solute, { minLength: 1, maxLength: 3 }), recovers), {
      seed: 1,
      numRuns: 500,
    });
  });

  it('gives the ends exactly, and needs no property there', () => {
    for (const basis of ['mole-fraction', 'mass-fraction', 'volume-fraction']) {
      expect([0, 1].map((end) => binary(unknown, basis, end).x)).toEqual([[0], [1]]);
    }
    expect(binary(unknown, 'mole-fraction', 0.3).x).toEqual([0.3]);
  });

  it('leaves out the solvent where the solutes add up to one', () => {
    const shares = [share(1, 'mass-fraction', 0.7), share(2, 'mass-fraction', 0.3)];
    const { x } = toMoleFractions([water, ethanol, sugar], shares);
    expect(x[0]).toBeCloseTo(0.7 / 46.069 / (0.7 / 46.069 + 0.3 / 342.3), 12);
    expect(x[0] + x[1]).toBeCloseTo(1, 15);
  });

  it('takes any component as the remainder, or none', () => {
    expect(toMoleFractions([water, ethanol], [share(0, 'mole-fraction', 0.25)]).x).toEqual([0.75]);
    const both = (x) =>
      toMoleFractions([water, ethanol], [share(0, 'mole-fraction', x), share(1, 'mole-fraction', 0.4)]);
    expect(both(0.6).x).toEqual([0.4]);
    expect(() => both(0.5)).toThrow('do not add up');
  });

  it('reads a molality in a mixed solvent, up to its ends', () => {
    const mixed = (w) =>
      toMoleFractions(
        [water, ethanol, salt],
        [share(1, 'mass-fraction', w, [0, 1]), share(2, 'molality', 2, [0, 1])],
      ).x;
    expect(mixed(0.5)[1]).toBeCloseTo(2 / (2 + 500 / 18.015 + 500 / 46.069), 12);
    expect(mixed(1)[1]).toBeCloseTo(2 / (2 + 1000 / 46.069), 12);
  });

  it('prefers the density to ideal volumes, and keeps the molarity', () => {
    const { x, molarity } = binary(salt, 'molarity', 1, 1.04);
    expect(x[0]).toBeCloseTo(1 / (1 + (1040 - 58.44) / 18.015), 12);
    expect(molarity).toEqual([1]);
  });

  it('gives molarities where a concentration or a density was stated, and keeps stated digits', () => {
    expect(binary(salt, 'molality', 1).molarity).toBeUndefined();
    expect(binary(salt, 'molality', 1, 1.04).molarity).toEqual([expect.closeTo(1040 / 1058.44, 12)]);
    expect(binary(salt, 'mass-concentration', 29.22).molarity).toEqual([expect.closeTo(0.5, 12)]);
    const all = [water, ethanol, salt];
    for (const value of [0.013, 0.07, 0.11, 0.3]) {
      const { x, molarity } = toMoleFractions(all, [
        share(1, 'mole-fraction', value),
        share(2, 'molarity', value),
      ]);
      expect([x[0], molarity[1]]).toEqual([value, value]);
      expect(molarity[0]).toBeCloseTo((value * value) / x[1], 10);
    }
    // Per litre of the brine alone, without its ethanol.
    const ofBrine = toMoleFractions(all, [share(1, 'volume-fraction', 0.5), share(2, 'molarity', 1, [0, 2])]);
    expect(ofBrine.molarity[1]).toBeCloseTo(0.5, 12);
  });

  it('refers a molality to the component that has no share', () => {
    const { x } = toMoleFractions([water, ethanol], [share(0, 'molality', 2)]);
    expect(1 - x[0]).toBeCloseTo(2 / (2 + 1000 / 46.069), 12);
  });

  it('says when a solute of unknown volume is no longer dilute', () => {
    expect(binary(unknown, 'molarity', 0.01).warnings).toEqual([]);
    expect(binary(unknown, 'molarity', 1).warnings[0]).toMatch(
      /"soap" is taken to have no volume.*molar_volume/,
    );
    expect(binary(unknown, 'molarity', 1, 1).warnings[0]).toMatch(/no mass.*molar_mass/);
  });

  it('names what is missing or impossible', () => {
    expect(() => binary(unknown, 'mass-fraction', 0.1)).toThrow(
      /A mass fraction needs the molar mass of "soap".*formula.*--substances/,
    );
    expect(() => binary(unknown, 'volume-fraction', 0.1)).toThrow(/molar volume of "soap".*molar_volume/);
    expect(() => binary(ethanol, 'mass-fraction', 20)).toThrow('between 0 and 1');
    expect(() => binary(ethanol, 'molality', NaN)).toThrow('finite');
    expect(() => binary(ethanol, 'molarity', 30)).toThrow(/molarity 30 of "ethanol".*Check the units/);
    expect(() => binary(ethanol, 'molarity', 1, 0)).toThrow('density');
    expect(() => toMoleFractions([unknown, salt], [share(1, 'molarity', 1)])).toThrow('volume of "soap"');
    expect(() => toMoleFractions([water, salt], [share(1, 'molality', 1), share(1, 'molarity', 1)])).toThrow(
      'more than one',
    );
    expect(() => binary(ethanol, 'molarity', 1, 998)).toThrow('density');
    expect(() => toMoleFractions([water, ethanol, salt], [share(1, 'molality', 1)])).toThrow(
      '"water" and "NaCl"',
    );
  });
});

it('molarities inverts the conversion', () => {
  expect(molarities([water, ethanol], binary(ethanol, 'molarity', 5).x)[0]).toBeCloseTo(5, 12);
  expect(molarities([unknown, ethanol], [0.1])).toBeUndefined();
  expect(molarities([water, unknown], [1])).toBeUndefined();
  expect(idealMolarity(0.25, 20, 40)).toBe(10);
});
