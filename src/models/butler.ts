import { AVOGADRO, GAS_CONSTANT } from '../chemistry/constants.js';
import type { Substance } from '../chemistry/substance.js';
import { pointwise, type MixtureForm, type MixtureSystem } from './mixture-form.js';
import {
  FIRST_PARAMETER,
  KLEINHEINS_2023,
  SIGMA1,
  SIGMA2,
  type Constant,
  type Equation,
  type Model,
  type System,
} from './model.js';
import { evenGrid, LOGARITHMIC } from './parameter.js';

/** m²/mol, after Suarez. Only this value reproduces the areas of Kleinheins et al. (2023). */
const WATER_AREA = 7225;
const LN_AREA_LIMITS = [Math.log(1e2), Math.log(1e10)] as const;
const LN_AREA_NODES = [
  LN_AREA_LIMITS[0],
  ...evenGrid(Math.log(1e3), Math.log(1e7), 0.75),
  Math.log(1e8),
  LN_AREA_LIMITS[1],
];

/** Sprow and Prausnitz: A = V^{2/3} N_A^{1/3}, in m²/mol. */
function sprowArea({ molarVolume }: Substance): number | undefined {
  return molarVolume && (molarVolume * 1e-6) ** (2 / 3) * AVOGADRO ** (1 / 3);
}

/** Goldsack and White: A = 1.021e4 V_c^{6/15} V^{4/15}, in m²/mol. */
function goldsackArea({ molarVolume, criticalVolume }: Substance): number | undefined {
  return molarVolume && criticalVolume && 1.021e4 * criticalVolume ** (6 / 15) * molarVolume ** (4 / 15);
}

/**
 * doi:10.1039/d3cp00322a    the root σ of Σ xᵢ exp[αᵢ(σ − σᵢ)] = 1, with αᵢ = Aᵢ/(1000 RT), for any number of components.
 * The terms of the sum are the surface mole fractions, and are left in `surface`.
 */
export function idealButlerTension(
  lnX: Float64Array,
  pure: Float64Array,
  alpha: Float64Array,
  surface: Float64Array,
): number {
  // The logarithm of the sum is convex, so Newton's method cannot overshoot from above, where one term alone is 1.
  let sigma = Infinity;
  for (let k = 0; k < lnX.length; k++) sigma = Math.min(sigma, pure[k] - lnX[k] / alpha[k]);
  for (let iteration = 0; iteration < 200; iteration++) {
    let sum = 0;
    let slope = 0;
    for (let k = 0; k < lnX.length; k++) {
      surface[k] = Math.exp(lnX[k] + alpha[k] * (sigma - pure[k]));
      sum += surface[k];
      slope += alpha[k] * surface[k];
    }
    const step = (Math.log(sum) * sum) / slope;
    sigma -= step;
    if (!(step > 1e-11 && sum - 1 > 1e-11)) break;
  }
  return sigma;
}

function binaryEquation({ x, constants, temperatureK }: System, areaIsFitted: boolean): Equation {
  const n = x.length;
  const perArea = 1 / (1000 * GAS_CONSTANT * temperatureK);
  const lnSolvent = x.map((x2) => Math.log1p(-x2));
  const lnSolute = x.map(Math.log);
  const [lnX, pure, alpha, surface] = [0, 1, 2, 3].map(() => new Float64Array(2));
  const setParameters = (u: ArrayLike<number>): void => {
    pure[0] = u[SIGMA1];
    pure[1] = u[SIGMA2];
    alpha[0] = constants.A1 * perArea;
    alpha[1] = (areaIsFitted ? Math.exp(u[FIRST_PARAMETER]) : constants.A2) * perArea;
  };
  const solve = (i: number): number => {
    lnX[0] = lnSolvent[i];
    lnX[1] = lnSolute[i];
    return idealButlerTension(lnX, pure, alpha, surface);
  };
  return {
    evaluate(u, sigma, jacobian) {
      setParameters(u);
      for (let i = 0; i < n; i++) {
        sigma[i] = solve(i);
        if (!jacobian) continue;
        const soluteShare = (alpha[1] * surface[1]) / (alpha[0] * surface[0] + alpha[1] * surface[1]);
        jacobian[i] = 1 - soluteShare;
        jacobian[n + i] = soluteShare;
        if (areaIsFitted) jacobian[2 * n + i] = -soluteShare * (sigma[i] - pure[1]);
      }
    },
    surface(u) {
      setParameters(u);
      return Array.from(x, (_, i) => {
        solve(i);
        return surface[1] / (surface[0] + surface[1]);
      });
    },
  };
}

/** Aᵢ/(1000 RT) of every component. */
export function reducedAreas({ pairs, temperatureK }: MixtureSystem, u: ArrayLike<number>): Float64Array {
  const areas = pairs.map(({ at, constants }) => ('A2' in constants ? constants.A2 : Math.exp(u[at])));
  return new Float64Array(
    [pairs[0].constants.A1, ...areas].map((area) => area / (1000 * GAS_CONSTANT * temperatureK)),
  );
}

/** A solute of unknown area takes the solvent's. */
export const BUTLER_MIXTURE: MixtureForm = {
  pairs: 'solvent',
  ideal: ({ binary, constants }) => binary.parameters.map(() => Math.log(constants.A1)),
  bind: pointwise(
    (system, u) => {
      const alpha = reducedAreas(system, u);
      const pure = alpha.map((_, i) => u[i]);
      const lnX = new Float64Array(system.count);
      return (x, surface) => {
        for (let i = 0; i < x.length; i++) lnX[i] = Math.log(x[i]);
        return idealButlerTension(lnX, pure, alpha, surface);
      };
    },
    { hasSurface: true },
  ),
};

function area(
  component: 0 | 1,
  rule: (substance: Substance) => number | undefined,
  property: string,
): Constant {
  return {
    symbol: 'A',
    components: [component],
    unit: 'm²/mol',
    from: (components) => rule(components[component]),
    property,
  };
}

/** The area of a component that is not fitted: Suarez's for water, else Sprow's. */
function solventArea(solvent: Substance): number | undefined {
  return solvent.class === 'water' ? WATER_AREA : sprowArea(solvent);
}

export const butler: Model = {
  id: 'butler',
  title: 'Butler, ideal',
  reference: KLEINHEINS_2023,
  byDefault: true,
  parameters: [
    {
      symbol: 'A',
      components: [1],
      unit: 'm²/mol',
      scale: LOGARITHMIC,
      domain: () => LN_AREA_LIMITS,
      grid: () => LN_AREA_NODES,
    },
  ],
  constants: [{ ...area(0, solventArea, 'molar volume'), fallback: WATER_AREA }],
  cost: 0.3,
  binary: (system) => binaryEquation(system, true),
  mixture: BUTLER_MIXTURE,
};

function predictive(id: string, title: string, rule: typeof sprowArea, property: string): Model {
  return {
    id,
    title,
    reference: KLEINHEINS_2023,
    byDefault: false,
    parameters: [],
    constants: [area(0, rule, property), area(1, rule, property)],
    binary: (system) => binaryEquation(system, false),
    mixture: { ...BUTLER_MIXTURE, onlyPredicts: true },
  };
}

export const butlerGoldsack = predictive(
  'butler-goldsack',
  'Butler with Goldsack–White areas',
  goldsackArea,
  'critical volume and molar volume',
);
export const butlerSprow = predictive(
  'butler-sprow',
  'Butler with Sprow–Prausnitz areas',
  sprowArea,
  'molar volume',
);
