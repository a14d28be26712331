// Connors–Wright and Chunxi: two spellings of one curve, which share a mixture form.

import { eberhart } from './eberhart.js';
import { pairMatrix, pointwise, weightedSum, type MixtureForm } from './mixture-form.js';
import {
  FIRST_PARAMETER,
  KLEINHEINS_2023,
  SIGMA1,
  SIGMA2,
  type Equation,
  type Model,
  type System,
} from './model.js';
import { enrichmentRatio, linearParameter, LOG_COMPLEMENT, LOGARITHMIC, proportional } from './parameter.js';

/** A pair's ln Λ and D from its two coordinates. */
type Conversion = (first: number, second: number) => [lnLambda: number, D: number];

// D is infinite at a = 0. This far from it, a binary still has its digits.
const LEAST_LN_LAMBDA = 1e-8;
// Nearer to Λ = 1, D is over ten times the excess that it causes in its binary.
const NEARLY_IDEAL = 0.1;
// mN/m
const HARMLESS_D = 1;

const reversedChunxi = ([lnLambda, D]: readonly number[]): [number, number] => [
  -lnLambda,
  -D * Math.exp(-2 * lnLambda),
];

/** The warning about a D that a binary fixes only in its product with a small number. */
export function warningAboutD(smallNumber: number, D: number): string | undefined {
  return Math.abs(smallNumber) < NEARLY_IDEAL && Math.abs(D) > HARMLESS_D
    ? `is so nearly symmetric that its D (${D.toPrecision(3)} mN/m) all but cancels in the binary, and not in a mixture`
    : undefined;
}

// doi:10.1039/d4cp00678j    σ = Σᵢ xᵢσᵢ − Σᵢ xᵢ (Σⱼ xⱼDᵢⱼ) / (Σⱼ xⱼΛᵢⱼ)
function chunxiMixture(convert: Conversion): MixtureForm {
  const bind = pointwise(
    (system, u) => {
      const lambda = pairMatrix(system, 1, (at) => {
        const forwards = Math.exp(convert(u[at], u[at + 1])[0]);
        return [forwards, 1 / forwards];
      });
      const D = pairMatrix(system, 0, (at) => {
        const pair = convert(u[at], u[at + 1]);
        return [pair[1], reversedChunxi(pair)[1]];
      });
      return (x) => {
        let sigma = weightedSum(x, u);
        for (let i = 0; i < x.length; i++)
          sigma -= (x[i] * weightedSum(x, D, i * x.length)) / weightedSum(x, lambda, i * x.length);
        return sigma;
      };
    },
    { hasSurface: false },
  );
  return {
    pairs: 'all',
    ideal: () => [0, 0],
    warningAbout: ([first, second]) => warningAboutD(...convert(first, second)),
    bind,
  };
}

// doi:10.1039/d3cp00322a    σ = σ₁ − Δθ,  θ = x[1 + b(1−x) / (1 − a(1−x))]
// The coordinates are ln(1 − a), since strong surfactants need a = 0.9999997, and bΔ, in which σ is linear together with σ₂.
function binary({ x }: System): Equation {
  const n = x.length;
  const excess = (oneMinusA: number, x2: number): number => (x2 * (1 - x2)) / (x2 + oneMinusA * (1 - x2));
  return {
    evaluate(u, sigma, jacobian) {
      const delta = u[SIGMA1] - u[SIGMA2];
      const oneMinusA = Math.exp(u[FIRST_PARAMETER]);
      const bDelta = u[FIRST_PARAMETER + 1];
      for (let i = 0; i < n; i++) {
        const shape = delta === 0 ? 0 : excess(oneMinusA, x[i]);
        sigma[i] = u[SIGMA1] - delta * x[i] - bDelta * shape;
        if (!jacobian) continue;
        jacobian[i] = 1 - x[i];
        jacobian[n + i] = x[i];
        jacobian[2 * n + i] = (bDelta * shape * shape * oneMinusA) / x[i];
        jacobian[3 * n + i] = -shape;
      }
    },
    surface(u) {
      const b = u[FIRST_PARAMETER + 1] * inverseDelta(u[SIGMA1], u[SIGMA2]);
      return Array.from(x, (x2) => x2 + b * excess(Math.exp(u[FIRST_PARAMETER]), x2));
    },
    derived: (u) => ({ oneMinusA: Math.exp(u[FIRST_PARAMETER]) }),
  };
}

// With equal pure values the curve is flat, whatever b is.
function inverseDelta(sigma1: number, sigma2: number): number {
  return sigma1 === sigma2 ? 1 : 1 / (sigma1 - sigma2);
}

export const connorsWright: Model = {
  id: 'connors-wright',
  title: 'Connors–Wright',
  reference: KLEINHEINS_2023,
  byDefault: true,
  parameters: [
    enrichmentRatio('a', LOG_COMPLEMENT, 0.7, true),
    linearParameter(
      'b',
      undefined,
      proportional(({ sigma1, sigma2 }) => inverseDelta(sigma1, sigma2), true),
    ),
  ],
  specialCases: [
    {
      model: eberhart,
      embed: (u) => [-u[FIRST_PARAMETER], -Math.expm1(-u[FIRST_PARAMETER]) * (u[SIGMA1] - u[SIGMA2])],
    },
  ],
  binary,
  mixture: {
    // a = 1 − 1/Λ and bΔ = Da/Λ
    ...chunxiMixture((lnOneMinusA, bDelta) => {
      const lnLambda = Math.abs(lnOneMinusA) < LEAST_LN_LAMBDA ? LEAST_LN_LAMBDA : -lnOneMinusA;
      return [lnLambda, (bDelta * Math.exp(lnLambda)) / -Math.expm1(-lnLambda)];
    }),
    reversed: ([lnOneMinusA, bDelta]) => [-lnOneMinusA, bDelta * Math.exp(-lnOneMinusA)],
  },
  temperature: {},
};

// doi:10.1039/d3cp00322a    σ = xσ₂ + (1−x)σ₁ − x(1−x) D (1 − 1/Λ) / (1 − x + xΛ)
export const chunxi: Model = {
  id: 'chunxi',
  title: 'Chunxi',
  reference: KLEINHEINS_2023,
  byDefault: false,
  parameters: [enrichmentRatio('Lambda', LOGARITHMIC, 0.7), linearParameter('D', 'mN/m')],
  // The same curve, with a = 1 − 1/Λ and bΔ = Da/Λ.
  specialCases: [
    {
      model: connorsWright,
      embed: (u) => [
        -u[FIRST_PARAMETER],
        u[FIRST_PARAMETER + 1] / (-Math.expm1(u[FIRST_PARAMETER]) * Math.exp(u[FIRST_PARAMETER])),
      ],
    },
  ],
  mixture: { ...chunxiMixture((lnLambda, D) => [lnLambda, D]), reversed: reversedChunxi },
  binary: ({ x }) => ({
    evaluate(u, sigma, jacobian) {
      const n = x.length;
      const lambda = Math.exp(u[FIRST_PARAMETER]);
      const a = -Math.expm1(-u[FIRST_PARAMETER]);
      const D = u[FIRST_PARAMETER + 1];
      for (let i = 0; i < n; i++) {
        const denominator = 1 - x[i] + x[i] * lambda;
        const shape = (x[i] * (1 - x[i])) / denominator;
        sigma[i] = x[i] * u[SIGMA2] + (1 - x[i]) * u[SIGMA1] - D * a * shape;
        if (!jacobian) continue;
        jacobian[i] = 1 - x[i];
        jacobian[n + i] = x[i];
        jacobian[2 * n + i] = -D * shape * (1 / lambda - (a * x[i] * lambda) / denominator);
        jacobian[3 * n + i] = -a * shape;
      }
    },
  }),
};
