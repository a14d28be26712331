import type { Ion, Substance } from '../chemistry/substance.js';
import { rounded } from '../support/statistics.js';
import {
  emptyState,
  NotCovered,
  temperatureWarning,
  WATER_MOLAR_MASS,
  type ActivityModel,
} from './activity-model.js';
import { lazyTable } from './tables.js';

const A_PHI = 0.3915;
const B = 1.2;

const salts = lazyTable('pitzer', (row) => [
  `${row.cation} ${row.anion}`,
  {
    beta0: +row.beta0,
    fading: [
      { beta: +row.beta1, alpha: +row.alpha1 },
      ...(row.alpha2 ? [{ beta: +row.beta2, alpha: +row.alpha2 }] : []),
    ],
    cPhi: +row.Cphi,
    highestMolality: +row.max_molality_mol_per_kg,
  },
]);

function h(u: number): number {
  return u < 1e-4 ? 2 - (5 * u) / 3 : (2 * (1 - (1 + u - (u * u) / 2) * Math.exp(-u))) / (u * u);
}

function cationAndAnion(components: readonly Substance[]): [Ion, Ion] {
  const ions = components.flatMap((substance) => substance.ions ?? []).sort((a, b) => b.charge - a.charge);
  if (components.length !== 2 || ions.length !== 2 || !components.some((c) => c.class === 'water')) {
    throw new NotCovered("Pitzer's model is for a single salt in water");
  }
  return [ions[0], ions[1]];
}

/** One electrolyte in water: May et al., J. Chem. Eng. Data 56, 5066 (2011). Both ions are given γ±. */
export function pitzer(components: readonly Substance[], temperatureK: number): ActivityModel {
  const [cation, anion] = cationAndAnion(components);
  const row = salts().get(`${cation.name} ${anion.name}`);
  if (!row) throw new NotCovered(`Pitzer's model has no parameters for ${cation.name} with ${anion.name}`);
  const salt = components.findIndex(({ ions }) => ions);
  const water = 1 - salt;
  const nu = cation.count + anion.count;
  const p = cation.count * anion.count;
  const charges = -cation.charge * anion.charge;
  const molality = (x: ArrayLike<number>): number => x[salt] / (x[water] * WATER_MOLAR_MASS);
  const state = emptyState(2, 2);
  return {
    name: 'pitzer',
    ions: [cation, anion].map(({ name, charge }) => ({ name, charge })),
    at(x) {
      const m = molality(x);
      const s = Math.sqrt((m * nu * charges) / 2);
      let bGamma = 2 * row.beta0;
      let bPhi = row.beta0;
      for (const { beta, alpha } of row.fading) {
        bGamma += beta * h(alpha * s);
        bPhi += beta * Math.exp(-alpha * s);
      }
      const debye = (-charges * A_PHI * s) / (1 + B * s);
      const second = (m * 2 * p) / nu;
      const third = (m * m * p * Math.sqrt(p) * row.cPhi) / nu;
      const lnGamma = debye - (2 / B) * charges * A_PHI * Math.log1p(B * s) + second * bGamma + 3 * third;
      const ionsPerWater = nu * m * WATER_MOLAR_MASS;
      state.lnActivity[water] = -ionsPerWater * (1 + debye + second * bPhi + 2 * third);
      state.lnGamma[water] = state.lnActivity[water] + Math.log1p(ionsPerWater);
      state.lnGamma[salt] = lnGamma;
      state.lnActivity[salt] = lnGamma + Math.log(m);
      state.ionLnGamma.fill(lnGamma);
      state.ionMolality[0] = cation.count * m;
      state.ionMolality[1] = anion.count * m;
      return state;
    },
    warnings(compositions) {
      const highest = compositions.reduce((most, x) => Math.max(most, molality(x)), 0);
      const beyond = `Pitzer's parameters for ${components[salt].name} hold up to ${row.highestMolality} mol/kg, not ${rounded(highest, 4)}`;
      return [
        ...temperatureWarning("Pitzer's parameters", temperatureK, 293, 304),
        ...(highest > row.highestMolality ? [beyond] : []),
      ];
    },
  };
}
