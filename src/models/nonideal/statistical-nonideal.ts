import { GAS_CONSTANT } from '../../chemistry/constants.js';
import { extent } from '../../support/statistics.js';
import { FIRST_PARAMETER, SIGMA1, type Equation, type Model } from '../model.js';
import { linearParameter, type Scale } from '../parameter.js';
import { sitesPerBeta, statistical } from '../statistical.js';
import { liLuForSalts } from './li-lu-nonideal.js';
import { activityNotes, type LiquidContext, type LiquidSystem } from './liquid.js';
import { lnActivities, onActivities, SALT_FORM, withSaltForm } from './on-activities.js';

// K and 1 − C take either sign over many decades: each is a small unit times the sinh of its coordinate.
const K_UNIT = 1e-9;
const C_UNIT = 1e-6;
const K_SCALE: Scale = {
  toValue: (u) => -K_UNIT * Math.sinh(u),
  fromValue: (K) => Math.asinh(-K / K_UNIT),
  slope: (u) => -K_UNIT * Math.cosh(u),
};
const ratioAt = (u: number): number => C_UNIT * Math.sinh(u);
const ratioCoordinate = (ratio: number): number => Math.asinh(ratio / C_UNIT);
const C_SCALE: Scale = {
  toValue: (u) => 1 - ratioAt(u),
  fromValue: (C) => ratioCoordinate(1 - C),
  slope: (u) => -C_UNIT * Math.cosh(u),
};
/** The coordinate is 1/β, in which σ is linear. */
const R_SCALE: Scale = {
  toValue: (u, { temperatureK }) => sitesPerBeta(temperatureK) / (u || 1e-12),
  fromValue: (r, { temperatureK }) => sitesPerBeta(temperatureK) / r,
  slope: (u, { temperatureK }) => -sitesPerBeta(temperatureK) / (u || 1e-12) ** 2,
};

const highestActivity = (system: LiquidSystem): number => Math.exp(extent(lnActivities(system))[1]);
const kCoordinate = (minusK: number): number => Math.asinh(minusK / K_UNIT);
// Of −K a at the highest activity, and of 1 − C. The twins of these cover |1 − C| > 1.
const UPTAKES = [-0.999, -0.95, -0.75, -0.4, -0.1, 0.1, 0.5, 1.5, 4, 10, 30, 100, 1e3, 1e4, 1e6, 1e9];
const RATIOS = [-0.9, -0.3, -0.1, -0.03, -0.01, -1e-3, -1e-4, 1e-5, 1e-3, 0.01, 0.05, 0.2, 0.5, 0.85];

// σ = σ₁ + (1/β) ln[(1 − Ka) / (1 − Ka(1 − C))]
function statisticalEquation(a: Float64Array): Equation['evaluate'] {
  const n = a.length;
  return (u, sigma, jacobian) => {
    const minusK = K_UNIT * Math.sinh(u[FIRST_PARAMETER + 1]);
    const ratio = ratioAt(u[FIRST_PARAMETER + 2]);
    const [byK, byRatio] = [
      K_UNIT * Math.cosh(u[FIRST_PARAMETER + 1]),
      C_UNIT * Math.cosh(u[FIRST_PARAMETER + 2]),
    ];
    for (let i = 0; i < n; i++) {
      const uptake = minusK * a[i];
      const below = 1 + ratio * uptake;
      const logarithm = below > 0 ? Math.log1p((uptake * (1 - ratio)) / below) : NaN;
      sigma[i] = u[SIGMA1] + u[FIRST_PARAMETER] * logarithm;
      if (!jacobian) continue;
      jacobian[i] = 1;
      jacobian[n + i] = 0;
      jacobian[2 * n + i] = logarithm;
      jacobian[3 * n + i] = (u[FIRST_PARAMETER] * byK * a[i] * (1 - ratio)) / ((1 + uptake) * below);
      jacobian[4 * n + i] = (-u[FIRST_PARAMETER] * byRatio * uptake) / below;
    }
  };
}

const statisticalForSalts: Model<LiquidContext> = {
  ...SALT_FORM,
  id: 'statistical-nonideal',
  title: 'Statistical, non-ideal, for an electrolyte',
  parameters: [
    { ...linearParameter('r', undefined, R_SCALE), grid: () => [1] },
    {
      symbol: 'K',
      scale: K_SCALE,
      domain: (system) => [kCoordinate(-(1 - 1e-9) / highestActivity(system)), kCoordinate(1e12)],
      grid: (system) => UPTAKES.map((uptake) => kCoordinate(uptake / highestActivity(system))),
    },
    {
      symbol: 'C',
      scale: C_SCALE,
      domain: () => [ratioCoordinate(-1e12), ratioCoordinate(1e12)],
      grid: () => RATIOS.map(ratioCoordinate),
    },
  ],
  specialCases: [
    {
      model: liLuForSalts,
      embed: (u, temperatureK) => [
        (-GAS_CONSTANT * temperatureK * u[FIRST_PARAMETER]) / 1000,
        kCoordinate(Math.exp(u[FIRST_PARAMETER + 1])),
        0,
      ],
    },
  ],
  // Numerator and denominator change places with the sign of r. As for neutral solutes, r > 0 is to mean that σ falls.
  twin(u) {
    const [minusK, ratio] = [K_UNIT * Math.sinh(u[FIRST_PARAMETER + 1]), ratioAt(u[FIRST_PARAMETER + 2])];
    return {
      coordinates: [-u[FIRST_PARAMETER], kCoordinate(minusK * ratio), ratioCoordinate(1 / ratio)],
      isPreferred: minusK * (1 - ratio) > 0,
    };
  },
  cost: 0.5,
  binary: (system) => ({
    ...activityNotes(system),
    evaluate: statisticalEquation(lnActivities(system).map(Math.exp)),
  }),
};

export const statisticalNonideal = withSaltForm(onActivities(statistical), statisticalForSalts);
