import { warningAboutD } from './connors-wright.js';
import { pairMatrix, pointwise, weightedSum, type MixtureSystem, type Tension } from './mixture-form.js';
import { FIRST_PARAMETER, LI_WANG_2001, SIGMA1, SIGMA2, type Model, type System } from './model.js';
import { enrichmentSpan, evenGrid, linearParameter, proportional } from './parameter.js';

const NON_RANDOMNESS = 0.2;
const TAU_LIMIT = 100;

// D diverges at τ = 0, so a search cannot cross it: the two nodes beside it tell which side is downhill.
function tauNodes({ x }: System): number[] {
  const [from, to] = enrichmentSpan(x);
  const outwards = (span: number): number[] => {
    const reach = Math.min((Math.max(span, 0) + 4) / NON_RANDOMNESS, TAU_LIMIT - 10);
    return [0.02, ...evenGrid(1.5, reach, 2), (reach + TAU_LIMIT) / 2, TAU_LIMIT];
  };
  return [
    ...outwards(-from)
      .map((tau) => -tau)
      .reverse(),
    ...outwards(to),
  ];
}

// σ = Σᵢ xᵢσᵢ + Σᵢ xᵢ Σⱼ wⱼᵢ [1 − 0.2 (τⱼᵢ − Σₗ wₗᵢτₗᵢ)] Dⱼᵢ,  wⱼᵢ = xⱼGⱼᵢ / Σₗ xₗGₗᵢ,  Gⱼᵢ = exp(−0.2τⱼᵢ)
// Row i of each matrix holds the entries ji.
function nrtlTension(system: MixtureSystem, u: ArrayLike<number>): Tension {
  const tau = pairMatrix(system, 0, (at) => [-u[at], u[at]]);
  const D = pairMatrix(system, 0, (at) => [-u[at + 1], u[at + 1]]);
  const G = tau.map((entry) => Math.exp(-NON_RANDOMNESS * entry));
  return (x) => {
    let sigma = weightedSum(x, u);
    for (let i = 0, row = 0; i < x.length; i++, row += x.length) {
      const total = weightedSum(x, G, row);
      let meanTau = 0;
      let meanD = 0;
      let meanTauD = 0;
      for (let j = 0; j < x.length; j++) {
        const w = (x[j] * G[row + j]) / total;
        meanTau += w * tau[row + j];
        meanD += w * D[row + j];
        meanTauD += w * tau[row + j] * D[row + j];
      }
      sigma += x[i] * (meanD - NON_RANDOMNESS * (meanTauD - meanTau * meanD));
    }
    return sigma;
  };
}

// The binary case of the source's general equation; its own binary eq. 11 is misprinted. With τ = U/T, G = exp(0.2τ) and
// w = xG / (1 − x + xG):    σ = (1−x)σ₁ + xσ₂ + D [x(1−w)(1 − 0.2τw) − (1−x)w(1 + 0.2τ(1−w))]
export const nrtl: Model = {
  id: 'nrtl',
  title: 'NRTL',
  reference: LI_WANG_2001,
  byDefault: true,
  parameters: [
    {
      symbol: 'U',
      unit: 'K',
      scale: proportional(({ temperatureK }) => temperatureK),
      domain: () => [-TAU_LIMIT, TAU_LIMIT],
      grid: tauNodes,
    },
    linearParameter('D', 'mN/m'),
  ],
  binary: ({ x }) => ({
    evaluate(u, sigma, jacobian) {
      const n = x.length;
      const lnG = NON_RANDOMNESS * u[FIRST_PARAMETER];
      const excessG = Math.expm1(lnG);
      const G = Math.exp(lnG);
      const D = u[FIRST_PARAMETER + 1];
      for (let i = 0; i < n; i++) {
        const inverse = 1 / (1 - x[i] + x[i] * G);
        const w = x[i] * G * inverse;
        const rest = (1 - x[i]) * inverse;
        // The bracket above, rearranged so that nothing cancels near τ = 0.
        const shape = -x[i] * rest * excessG - lnG * w * rest;
        sigma[i] = (1 - x[i]) * u[SIGMA1] + x[i] * u[SIGMA2] + D * shape;
        if (!jacobian) continue;
        jacobian[i] = 1 - x[i];
        jacobian[n + i] = x[i];
        jacobian[2 * n + i] = -D * NON_RANDOMNESS * w * rest * (2 + lnG * (rest - w));
        jacobian[3 * n + i] = shape;
      }
    },
  }),
  mixture: {
    pairs: 'all',
    ideal: () => [0, 0],
    reversed: ([tau, D]) => [-tau, -D],
    warningAbout: ([tau, D]) => warningAboutD(NON_RANDOMNESS * tau, D),
    bind: pointwise(nrtlTension, { hasSurface: false }),
  },
  temperature: {},
};
