import { GAS_CONSTANT } from '../chemistry/constants.js';
import type { Fractions } from '../chemistry/dataset.js';
import { adsorptionEquation, betaDelta, nonZeroDelta } from './adsorption.js';
import { pointwise, type MixtureForm } from './mixture-form.js';
import { FIRST_PARAMETER, KLEINHEINS_2023, type Equation, type Model } from './model.js';
import type { PureState, Scale } from './parameter.js';

const POSITIVE_NODES = [0.4, 1.2, 2, 3, 4, 5.5, 7, 9, 11, 14, 18, 23, 30, 45, 80, 200];
const NODES = [...POSITIVE_NODES.map((z) => -z).reverse(), ...POSITIVE_NODES];

// 1/β = RT·gammaMax/1000, so gammaMax·βΔ is this.
const product = ({ sigma1, sigma2, temperatureK }: PureState): number =>
  (1000 * nonZeroDelta(sigma1, sigma2)) / (GAS_CONSTANT * temperatureK);

// A straight line has an infinite gammaMax, which no result file could hold.
const offZero = (z: number): number => (Math.abs(z) < 1e-12 ? 1e-12 : z);

const GAMMA_MAX: Scale = {
  toValue: (z, state) => product(state) / offZero(z),
  fromValue: (gammaMax, state) => product(state) / gammaMax,
  slope: (z, state) => -product(state) / offZero(z) ** 2,
  usesPureValues: true,
};

/** Li & Lu on given activities. */
function liLuEquation(activity: Float64Array): Equation {
  return {
    ...adsorptionEquation(activity, false),
    derived: (u): Record<string, number> =>
      u[FIRST_PARAMETER] > 0 ? { KL: Math.expm1(u[FIRST_PARAMETER]) } : {},
  };
}

type MixingRule = 'competitive' | 'independent';

/** One solute's adsorption: g = RT·gammaMax/1000, and the Langmuir constant. */
export interface Adsorption {
  g: number;
  KL: number;
}

/** From Δ and the coordinate βΔ. At β = 0 only the product of the two is finite. */
export function adsorptionOf(delta: number, betaDelta: number): Adsorption {
  const z = betaDelta || 1e-100;
  return { g: delta / z, KL: Math.expm1(z) };
}

/**
 * σ₁ − σ = Σᵢ gᵢ ln[1 + KLᵢaᵢ / (1 + Σⱼ KLⱼaⱼ)], where j runs over the other solutes if they compete, else over none.
 * `a` begins with the solvent's activity.
 */
export function liLuFall(rule: MixingRule, solutes: readonly Adsorption[], a: Fractions): number {
  let fall = 0;
  for (let i = 0; i < solutes.length; i++) {
    let others = 1;
    for (let j = 0; rule === 'competitive' && j < solutes.length; j++)
      if (j !== i) others += solutes[j].KL * a[j + 1];
    fall += solutes[i].g * Math.log1p((solutes[i].KL * a[i + 1]) / others);
  }
  return fall;
}

/** The competitive form, which keeps the model's id, and the independent one. */
export const liLuRules = (form: (rule: MixingRule) => MixtureForm): MixtureForm[] => [
  form('competitive'),
  { ...form('independent'), rule: 'independent' },
];

export const liLu: Model = {
  id: 'li-lu',
  title: 'Li & Lu, ideal',
  reference: KLEINHEINS_2023,
  byDefault: true,
  parameters: [betaDelta('gammaMax', 'µmol/m²', GAMMA_MAX, NODES)],
  binary: ({ x }) => liLuEquation(x),
  mixture: liLuRules((rule) => ({
    pairs: 'solvent',
    ideal: () => [0],
    bind: pointwise(
      ({ pairs }, u) => {
        const solutes = pairs.map(({ second, at }) => adsorptionOf(u[0] - u[second], u[at]));
        return (x) => u[0] - liLuFall(rule, solutes, x);
      },
      { hasSurface: false },
    ),
  })),
};
