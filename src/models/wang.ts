import { eberhart, fillSurface } from './eberhart.js';
import {
  pairMatrix,
  pointwise,
  weightedSum,
  type MixtureForm,
  type MixtureSystem,
  type Tension,
} from './mixture-form.js';
import {
  FIRST_PARAMETER,
  SIGMA1,
  SIGMA2,
  WANG_2011,
  type Equation,
  type Model,
  type System,
} from './model.js';
import { enrichmentRatio, LOGARITHMIC, PLAIN } from './parameter.js';

// θ = x₂ˢ = x [(1−x)τ₁₂ / (1 − x + xτ₁₂) + x / (x + (1−x)τ₂₁)],    σ = σ₁ − Δθ + θ(1−θ)(σ₁ + σ₂)k
function binaryEquation({ x }: System, hasK: boolean): Equation {
  const n = x.length;
  const share = (x2: number, ratio: number): number => (x2 * ratio) / (1 - x2 + x2 * ratio);
  return {
    evaluate(u, sigma, jacobian) {
      const delta = u[SIGMA1] - u[SIGMA2];
      const total = u[SIGMA1] + u[SIGMA2];
      const tau12 = Math.exp(u[FIRST_PARAMETER]);
      const inverseTau21 = Math.exp(-u[FIRST_PARAMETER + 1]);
      const k = hasK ? u[FIRST_PARAMETER + 2] : 0;
      for (let i = 0; i < n; i++) {
        const aroundSolvent = share(x[i], tau12);
        const aroundSolute = share(x[i], inverseTau21);
        const theta = (1 - x[i]) * aroundSolvent + x[i] * aroundSolute;
        const cross = theta * (1 - theta);
        sigma[i] = u[SIGMA1] - delta * theta + cross * total * k;
        if (!jacobian) continue;
        const byTheta = (1 - 2 * theta) * total * k - delta;
        jacobian[i] = 1 - theta + cross * k;
        jacobian[n + i] = theta + cross * k;
        jacobian[2 * n + i] = byTheta * (1 - x[i]) * aroundSolvent * (1 - aroundSolvent);
        jacobian[3 * n + i] = -byTheta * x[i] * aroundSolute * (1 - aroundSolute);
        if (hasK) jacobian[4 * n + i] = cross * total;
      }
    },
    surface: (u) =>
      Array.from(
        x,
        (x2) =>
          (1 - x2) * share(x2, Math.exp(u[FIRST_PARAMETER])) +
          x2 * share(x2, Math.exp(-u[FIRST_PARAMETER + 1])),
      ),
  };
}

// σ = Σᵢ Σⱼ xᵢˢxⱼˢ ½(σᵢ + σⱼ)(1 + kᵢⱼ)
function wangTension(system: MixtureSystem, u: ArrayLike<number>): Tension {
  const tau = pairMatrix(system, 1, (at) => [Math.exp(u[at]), Math.exp(u[at + 1])]);
  const withK = system.pairs.filter(({ binary }) => binary === wangK);
  return (x, surface) => {
    fillSurface(x, tau, surface);
    let sigma = weightedSum(surface, u);
    for (const { first, second, at } of withK)
      sigma += surface[first] * surface[second] * (u[first] + u[second]) * u[at + 2];
    return sigma;
  };
}

export const WANG_MIXTURE: MixtureForm = {
  pairs: 'all',
  ideal: ({ binary }) => binary.parameters.map(() => 0),
  reversed: ([lnTau12, lnTau21, ...k]) => [lnTau21, lnTau12, ...k],
  bind: pointwise(wangTension, { hasSurface: true }),
};

export const wang: Model = {
  id: 'wang',
  title: 'Wang, solvents',
  reference: WANG_2011,
  byDefault: true,
  parameters: [
    { ...enrichmentRatio('tau', LOGARITHMIC, 1.2), components: [0, 1] },
    { ...enrichmentRatio('tau', LOGARITHMIC, 1.2, true), components: [1, 0] },
  ],
  specialCases: [
    {
      model: eberhart,
      embed: (u) => [u[FIRST_PARAMETER], -u[FIRST_PARAMETER]],
      neighbours: (u) => [
        [u[FIRST_PARAMETER], -u[FIRST_PARAMETER] - 3],
        [u[FIRST_PARAMETER] - 3, -u[FIRST_PARAMETER]],
      ],
    },
  ],
  binary: (system) => binaryEquation(system, false),
  mixture: WANG_MIXTURE,
  temperature: {},
};

export const wangK: Model = {
  ...wang,
  id: 'wang-k',
  title: 'Wang with k, for curves with an extremum',
  byDefault: false,
  parameters: [
    ...wang.parameters,
    { symbol: 'k', scale: PLAIN, isLinear: true, domain: () => [-1, 1], grid: () => [0] },
  ],
  specialCases: [{ model: wang, embed: (u) => [u[FIRST_PARAMETER], u[FIRST_PARAMETER + 1], 0] }],
  binary: (system) => binaryEquation(system, true),
};
