import { idealMolarity } from '../chemistry/composition.js';
import { GAS_CONSTANT } from '../chemistry/constants.js';
import { extent } from '../support/statistics.js';
import {
  DILUTE,
  FIRST_PARAMETER,
  KLEINHEINS_2023,
  SIGMA1,
  type Equation,
  type Model,
  type System,
} from './model.js';
import { evenGrid, linearParameter, LOGARITHMIC, type Parameter } from './parameter.js';

/** cm³/mol at 298.15 K */
const WATER_VOLUME = 18.07;
// Beyond this many e-folds from the data, the curve is a straight line or a pure logarithm to all digits that matter.
const BETA_REACH = Math.log(1e8);

function molarities({ x, points, constants: { V1, V2 } }: System): Float64Array {
  return x.map((x2, i) => points[i]?.molarity?.[0] ?? idealMolarity(x2, V1, V2));
}

function lnMolarityExtent(system: System): [number, number] {
  return extent(molarities(system).map(Math.log));
}

// doi:10.1039/d3cp00322a    σ = σ₁ − (RT·alpha/1000) ln(1 + min(c, cmc)/beta)
function binaryEquation(system: System, hasCmc: boolean): Equation {
  const c = molarities(system);
  const n = c.length;
  const perAlpha = (GAS_CONSTANT * system.temperatureK) / 1000;
  return {
    evaluate(u, sigma, jacobian) {
      const strength = perAlpha * u[FIRST_PARAMETER];
      const beta = Math.exp(u[FIRST_PARAMETER + 1]);
      const cmc = hasCmc ? Math.exp(u[FIRST_PARAMETER + 2]) : Infinity;
      for (let i = 0; i < n; i++) {
        const monomer = Math.min(c[i], cmc);
        const logarithm = Math.log1p(monomer / beta);
        sigma[i] = u[SIGMA1] - strength * logarithm;
        if (!jacobian) continue;
        const byLnBeta = (strength * monomer) / (beta + monomer);
        jacobian[i] = 1;
        jacobian[n + i] = 0;
        jacobian[2 * n + i] = -perAlpha * logarithm;
        jacobian[3 * n + i] = byLnBeta;
        if (hasCmc) jacobian[4 * n + i] = c[i] > cmc ? -byLnBeta : 0;
      }
    },
    whyUndetermined(u) {
      if (!hasCmc) return undefined;
      if (u[FIRST_PARAMETER] <= 0) return 'σ does not fall, so its bend is no cmc';
      const plateau = new Set(c.filter((molarity) => molarity > Math.exp(u[FIRST_PARAMETER + 2])));
      return plateau.size < 2
        ? 'fewer than two compositions lie beyond cmc, so the data show no plateau'
        : undefined;
    },
  };
}

const beta: Parameter = {
  symbol: 'beta',
  unit: 'mol/L',
  scale: LOGARITHMIC,
  domain(system) {
    const [least, greatest] = lnMolarityExtent(system);
    return [least - 5 * BETA_REACH, greatest + BETA_REACH];
  },
  grid(system) {
    const [least, greatest] = lnMolarityExtent(system);
    return [least - 20, least - 7, ...evenGrid(least - 3, greatest + 3, 1.2), greatest + 8];
  },
};

const cmc: Parameter = {
  symbol: 'cmc',
  unit: 'mol/L',
  scale: LOGARITHMIC,
  domain: lnMolarityExtent,
  grid: lnMolarityExtent,
  kinks: (system) => [...new Set(molarities(system).map(Math.log).sort())],
};

export const szyszkowski: Model = {
  id: 'szyszkowski',
  title: 'Szyszkowski–Langmuir',
  reference: KLEINHEINS_2023,
  byDefault: true,
  lacksSigma2: true,
  parameters: [linearParameter('alpha', 'µmol/m²'), beta],
  constants: [
    {
      symbol: 'V',
      components: [0],
      unit: 'cm³/mol',
      from: ([solvent]) => solvent.molarVolume,
      property: 'molar volume',
      fallback: WATER_VOLUME,
    },
    // A dilute solute of unknown molar volume takes no volume.
    {
      symbol: 'V',
      components: [1],
      unit: 'cm³/mol',
      from: ([, solute]) => solute.molarVolume ?? 0,
      property: 'molar volume',
      fallback: 0,
    },
  ],
  whyNot: ({ points }) =>
    points.every(({ x }) => x[0] <= DILUTE)
      ? undefined
      : `the model holds only for dilute solutions (x up to ${DILUTE})`,
  binary: (system) => binaryEquation(system, false),
};

export const szyszkowskiCmc: Model = {
  ...szyszkowski,
  id: 'szyszkowski-cmc',
  title: 'Szyszkowski–Langmuir with a CMC',
  parameters: [...szyszkowski.parameters, cmc],
  specialCases: [
    {
      model: szyszkowski,
      embed: (u) => [u[FIRST_PARAMETER], u[FIRST_PARAMETER + 1], Infinity],
      edgeReason: 'cmc is at the highest concentration: the data show no plateau',
    },
  ],
  cost: 1,
  binary: (system) => binaryEquation(system, true),
};
