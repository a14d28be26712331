import { GAS_CONSTANT } from '../chemistry/constants.js';
import type { Fractions } from '../chemistry/dataset.js';
import {
  pairMatrix,
  pointwise,
  weightedSum,
  type Interaction,
  type MixtureSystem,
  type Tension,
} from './mixture-form.js';
import {
  FIRST_PARAMETER,
  KLEINHEINS_2023,
  SIGMA1,
  SIGMA2,
  type Equation,
  type Model,
  type System,
} from './model.js';
import { enrichmentRatio, LOGARITHMIC, proportional } from './parameter.js';

// doi:10.1039/d3cp00322a    σ = σ₁ − Δθ,  θ = Sx / (1 − x + Sx)
function binary({ x }: System): Equation {
  const n = x.length;
  const surfaceFraction = (S: number, x2: number): number => (S * x2) / (1 - x2 + S * x2);
  return {
    evaluate(u, sigma, jacobian) {
      const delta = u[SIGMA1] - u[SIGMA2];
      const S = Math.exp(u[FIRST_PARAMETER]);
      for (let i = 0; i < n; i++) {
        const theta = surfaceFraction(S, x[i]);
        sigma[i] = u[SIGMA1] - delta * theta;
        if (!jacobian) continue;
        const rest = (1 - x[i]) / (1 - x[i] + S * x[i]);
        jacobian[i] = rest;
        jacobian[n + i] = theta;
        jacobian[2 * n + i] = -delta * theta * rest;
      }
    },
    surface: (u) => Array.from(x, (x2) => surfaceFraction(Math.exp(u[FIRST_PARAMETER]), x2)),
  };
}

// xⱼˢ = xⱼ Σᵢ xᵢτᵢⱼ / Σₖ xₖτᵢₖ
export function fillSurface(x: Fractions, tau: readonly number[], surface: Float64Array): void {
  const count = x.length;
  for (let j = 0; j < count; j++) surface[j] = 0;
  for (let i = 0; i < count; i++) {
    const weight = x[i] / weightedSum(x, tau, i * count);
    for (let j = 0; j < count; j++) surface[j] += weight * x[j] * tau[i * count + j];
  }
}

/** What A and B are multiplied by: the salt's mole fraction, or how evenly two surfactants are mixed. */
export function strengthOf(
  { kind, first, second }: Pick<Interaction, 'kind' | 'first' | 'second'>,
  x: Fractions,
): number {
  if (kind === 'so') return x[second];
  const lesser = Math.min(x[first], x[second]);
  return lesser === 0 ? 0 : (2 * lesser) / (x[first] + x[second]);
}

// doi:10.1039/d4cp00678j    σ = Σᵢ xᵢ (Σⱼ xⱼSᵢⱼσⱼ) / (Σⱼ xⱼSᵢⱼ), after S₁ᵢ ×= 1 + yB and σᵢ ×= 1 − yA
function eberhartTension(system: MixtureSystem, u: ArrayLike<number>): Tension {
  const { count, interactions } = system;
  const idealS = pairMatrix(system, 1, (at) => [Math.exp(u[at]), Math.exp(-u[at])]);
  const B = interactions.map(({ at }) => Math.expm1(u[at + 1]));
  const S = idealS.slice();
  const pure = new Array<number>(count).fill(0);
  const change = (i: number, bulk: number, atSurface: number): void => {
    S[i] *= bulk;
    S[i * count] /= bulk;
    pure[i] *= atSurface;
  };
  return (x, surface) => {
    for (let i = 0; i < count; i++) {
      S[i] = idealS[i];
      S[i * count] = idealS[i * count];
      pure[i] = u[i];
    }
    for (let k = 0; k < interactions.length; k++) {
      const { kind, first, second, reach, at } = interactions[k];
      const y = strengthOf(interactions[k], x) / reach;
      change(first, 1 + y * B[k], 1 - y * u[at]);
      if (kind === 'mm') change(second, 1 + y * B[k], 1 - y * u[at]);
    }
    fillSurface(x, S, surface);
    return weightedSum(surface, pure);
  };
}

export const eberhart: Model = {
  id: 'eberhart',
  title: 'Eberhart',
  reference: KLEINHEINS_2023,
  byDefault: true,
  parameters: [enrichmentRatio('S', LOGARITHMIC, 0.7)],
  binary,
  mixture: {
    pairs: 'all',
    hasInteractions: true,
    ideal: () => [0],
    reversed: ([lnS]) => [-lnS],
    bind: pointwise(eberhartTension, { hasSurface: true }),
  },
  temperature: {},
};

/** Eberhart with S = exp(ΔF/RT). */
export const shereshefsky: Model = {
  ...eberhart,
  id: 'shereshefsky',
  title: 'Shereshefsky',
  byDefault: false,
  parameters: [
    {
      ...enrichmentRatio(
        'deltaF',
        proportional(({ temperatureK }) => GAS_CONSTANT * temperatureK),
        0.7,
      ),
      unit: 'J/mol',
    },
  ],
};
