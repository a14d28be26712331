import { FIRST_PARAMETER, SIGMA1, SIGMA2, type Equation } from './model.js';
import type { Parameter, Scale } from './parameter.js';

const BETA_DELTA_LIMIT = 500;
// Below this |βΔ| the closed form of the derivative cancels, and its series takes over.
const NEARLY_LINEAR = 1e-5;

/** βΔ, the coordinate of both Li & Lu and the Statistical model. β = 0 is regular in it, and real fits land there. */
export function betaDelta(
  symbol: string,
  unit: string | undefined,
  scale: Scale,
  nodes: readonly number[],
): Parameter {
  return { symbol, unit, scale, domain: () => [-BETA_DELTA_LIMIT, BETA_DELTA_LIMIT], grid: () => nodes };
}

/** Δ, kept off zero so that β stays finite where the pure values are equal. */
export function nonZeroDelta(sigma1: number, sigma2: number): number {
  return sigma1 - sigma2 || 1e-12;
}

/**
 * doi:10.1039/d3cp00322a    σ = σ₁ − (1/β) ln[1 + θ(e^{βΔ} − 1)],  θ = (1−K)a / (1 − Ka)
 * for activities a ≤ 1. The coordinates are βΔ and, if `hasK`, ln(1 − K); otherwise K = 0.
 */
export function adsorptionEquation(a: Float64Array, hasK: boolean): Equation {
  const n = a.length;
  return {
    evaluate(u, sigma, jacobian) {
      const delta = u[SIGMA1] - u[SIGMA2];
      const z = u[FIRST_PARAMETER];
      const oneMinusK = hasK ? Math.exp(u[FIRST_PARAMETER + 1]) : 1;
      const growth = Math.expm1(z);
      const factor = z < -0.5 ? Math.exp(z) : growth + 1;
      for (let i = 0; i < n; i++) {
        const inverse = 1 / (1 - a[i] + oneMinusK * a[i]);
        const theta = oneMinusK * a[i] * inverse;
        const rest = (1 - a[i]) * inverse;
        const sum = rest + theta * factor;
        const logarithm = Math.abs(theta * growth) < 1e-3 ? Math.log1p(theta * growth) : Math.log(sum);
        const fall = z === 0 ? theta : logarithm / z;
        sigma[i] = u[SIGMA1] - delta * fall;
        if (!jacobian) continue;
        const byZ =
          Math.abs(z) < NEARLY_LINEAR
            ? theta * rest * (0.5 + (z * (rest - theta)) / 3)
            : ((theta * factor) / sum - fall) / z;
        jacobian[i] = 1 - fall;
        jacobian[n + i] = fall;
        jacobian[2 * n + i] = -delta * byZ;
        if (hasK) jacobian[3 * n + i] = (-delta * theta * rest * (z === 0 ? 1 : growth / z)) / sum;
      }
    },
  };
}
