import { describe, expect, it } from 'vitest';
import { activityModel } from '../../../src/activity/choose-model.js';
import { speciation } from '../../../src/activity/speciation.js';
import { electrolyteTension, IonAdsorption } from '../../../src/models/nonideal/ion-adsorption.js';
import { requireModel } from '../../../src/models/registry.js';
import { SIMULATED_ACID, substances } from './support.js';
import { binaryCurve } from '../../support/simulated.js';

const T = 298.15;
const pair = (ions, solvents, gamma, K) => ({ ions: ions.split(' '), solvents, gamma, K });
const tension = (names, pairs, temperatureK = T) =>
  electrolyteTension({ components: substances(...names), temperatureK, pairs, solventTension: () => 72 });

const MIXTURE = ['water', 'methanol', 'NaCl', 'KCl'];
const X = [0.75, 0.2, 0.03, 0.02];
const PAIRS = [
  pair('Na+ Cl-', [0, 0], -4, 15),
  pair('Cl- K+', [0, 0], -5, 12),
  pair('Na+ K+', [0, 0], 1, 3),
  pair('Na+ Cl-', [1, 1], -0.6, 6),
  pair('Na+ Cl-', [0, 1], 0.7, 2),
  pair('K+ Cl-', [1, 0], 0.4, 9),
];

describe("Wang's electrolyte model", () => {
  it('is the published fourfold sum, with like ions and mixed solvents', () => {
    const model = activityModel(substances(...MIXTURE), T);
    const state = model.at(X);
    const names = model.ions.map(({ name }) => name);
    const a = (i) =>
      0.01801528 * state.ionMolality[names.indexOf(i)] * Math.exp(state.ionLnGamma[names.indexOf(i)]);
    const same = (p, q) => String(p.toSorted()) === String(q.toSorted());
    let sum = 0;
    for (const [m, n] of [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ]) {
      const of = (i, k) =>
        PAIRS.find(({ ions, solvents }) => same(ions, [i, k]) && same(solvents, [m, n])) ?? {
          gamma: 0,
          K: 0,
        };
      const uptake = (i, k) => of(i, k).K * Math.sqrt(a(i) * a(k));
      for (const k of names) {
        const total = names.reduce((t, j) => t + uptake(j, k), 1);
        for (const i of names)
          sum += (Math.sqrt(X[m] * X[n]) / 0.95) * 0.5 * of(i, k).gamma * Math.log(1 - uptake(i, k) / total);
      }
    }
    expect(tension(MIXTURE, PAIRS)(X)).toBeCloseTo(72 + 8.314462618e-3 * T * sum, 10);
  });

  it('has the derivatives of its values', () => {
    const model = activityModel(substances(...MIXTURE), T);
    const species = speciation(substances(...MIXTURE), model)(X);
    const adsorption = new IonAdsorption(PAIRS, model.ions, T);
    const values = {
      gamma: Float64Array.from(PAIRS, (p) => p.gamma),
      lnK: Float64Array.from(PAIRS, (p) => Math.log(p.K)),
    };
    const gradient = structuredClone(values);
    adsorption.excess(species, values, gradient);
    for (const name of ['gamma', 'lnK']) {
      const at = (p, step) =>
        adsorption.excess(species, { ...values, [name]: values[name].with(p, values[name][p] + step) });
      PAIRS.forEach((_, p) => expect(gradient[name][p]).toBeCloseTo((at(p, 1e-5) - at(p, -1e-5)) / 2e-5, 7));
    }
  });

  it('is the binary model where the other components are absent', () => {
    const request = {
      temperatureK: T,
      values: { sigma1: 72, gamma: -4, K: 15 },
      components: substances('water', 'NaCl'),
    };
    const [binary] = binaryCurve(requireModel('wang-electrolyte'), request, [0.05]).sigma;
    expect(tension(MIXTURE, PAIRS)([0.95, 0, 0.05, 0])).toBeCloseTo(binary, 10);
    expect(tension(MIXTURE, PAIRS)([0.8, 0.2, 0, 0])).toBe(72);
  });

  it('takes c₁ + c₂/T + c₃T for Γ and K, in a solvent other than water', () => {
    const at = (gamma, K) =>
      tension(['methanol', 'LiCl'], [pair('Li+ Cl-', [0, 0], gamma, K)], 300)([0.98, 0.02]);
    expect(at([-3, 600, 0.001], [1, 0, 0.01])).toBeCloseTo(at(-0.7, 4), 10);
    expect(at(-0.7, 4)).toBeGreaterThan(72);
    expect(() => at(-0.7, [1, -600])).toThrow('K of Li+ with Cl- is negative at 300 K');
  });
});

describe('an acid with a dissociation constant', () => {
  const speciesOf = (components) => speciation(components, activityModel(components, T));

  it('is all ions when dilute, and a solvent with no ions when pure', () => {
    const at = speciesOf(substances('water', SIMULATED_ACID));
    expect(at([1 - 1e-6, 1e-6]).solventFractions[1]).toBeLessThan(1e-11);
    expect(at([1e-9, 1 - 1e-9]).solventFractions[1]).toBeCloseTo(1, 8);
    expect(at([1e-9, 1 - 1e-9]).lnIonActivity[0]).toBeLessThan(-10);
  });

  it('meets its constant beside another acid and a salt', () => {
    const [sulfuric] = substances('H2SO4');
    const components = substances(
      'water',
      SIMULATED_ACID,
      { ...sulfuric, dissociationConstant: 500 },
      'NaCl',
    );
    const { solventFractions, lnIonActivity } = speciesOf(components)([0.75, 0.15, 0.08, 0.02]);
    const names = activityModel(components, T).ions.map(({ name }) => name);
    const molal = (ion) => Math.exp(lnIonActivity[names.indexOf(ion)]) / 0.01801528;
    const mass = components.reduce(
      (sum, { molarMass }, j) => sum + (solventFractions[j] * molarMass) / 1000,
      0,
    );
    const constant = (anion, j) =>
      (molal('H+') * molal(anion)) / ((solventFractions[j] / mass) * solventFractions[0]);
    expect(constant('NO3-', 1) / 20).toBeCloseTo(1, 4);
    expect(constant('HSO4-', 2) / 500).toBeCloseTo(1, 4);
  });
});
