import { ADDITIVE } from './mixture-form.js';
import {
  FIRST_PARAMETER,
  KLEINHEINS_2023,
  SIGMA1,
  SIGMA2,
  type Equation,
  type Model,
  type System,
} from './model.js';
import { evenGrid, LOGARITHMIC } from './parameter.js';

/** cm³/mol, as rounded in the source, on which its fitted q rest. */
const WATER_VOLUME = 18;
const LN_Q_LIMITS = [Math.log(0.05), Math.log(50)] as const;
const LN_Q_NODES = evenGrid(...LN_Q_LIMITS, 0.45);

/** ln(1 + eᵗ) */
const softplus = (t: number): number => (t > 0 ? t + Math.log1p(Math.exp(-t)) : Math.log1p(Math.exp(t)));

/** ln[ψ/(1−ψ)] for which q ln ψ − ln(1−ψ) = target. The left side rises and never changes its curvature's sign, so Newton's method converges. */
function solveLogit(q: number, target: number): number {
  let t = target > 0 ? target : target / q;
  for (let iteration = 0; iteration < 100; iteration++) {
    const small = Math.exp(-Math.abs(t));
    const psi = (t > 0 ? 1 : small) / (1 + small);
    const step = (q * t + (1 - q) * (Math.max(t, 0) + Math.log1p(small)) - target) / (q + (1 - q) * psi);
    t -= step;
    // Convergence is quadratic: the error left is about the square of this.
    if (!(Math.abs(step) > 1e-7)) break;
  }
  return t;
}

// doi:10.1039/d3cp00322a    σ^¼ = ψσ₁^¼ + (1−ψ)σ₂^¼, where, with the bulk volume fractions φ,
// log₁₀[ψ^q/(1−ψ)] = log₁₀(φ₁^q/φ₂) + 0.441 (σ₂V₂^⅔ − qσ₁V₁^⅔)/T
// The paper's eq. 15 drops the power on ψ and prints 44.1; its fitted q follow only from this form.
function binary({ x, constants: { V1, V2 }, temperatureK }: System): Equation {
  const n = x.length;
  const lnPhi1 = x.map((x2) => -Math.log1p((x2 * V2) / ((1 - x2) * V1)));
  const lnPhi2 = x.map((x2) => -Math.log1p(((1 - x2) * V1) / (x2 * V2)));
  const work1 = ((0.441 * Math.LN10) / temperatureK) * V1 ** (2 / 3);
  const work2 = ((0.441 * Math.LN10) / temperatureK) * V2 ** (2 / 3);
  const logitAt = (u: ArrayLike<number>, q: number, i: number): number =>
    solveLogit(q, q * (lnPhi1[i] - work1 * u[SIGMA1]) - lnPhi2[i] + work2 * u[SIGMA2]);
  return {
    evaluate(u, sigma, jacobian) {
      const q = Math.exp(u[FIRST_PARAMETER]);
      const root1 = Math.sqrt(Math.sqrt(u[SIGMA1]));
      const root2 = Math.sqrt(Math.sqrt(u[SIGMA2]));
      for (let i = 0; i < n; i++) {
        const t = logitAt(u, q, i);
        const psi = 1 / (1 + Math.exp(-t));
        const root = root2 + psi * (root1 - root2);
        const cube = root * root * root;
        sigma[i] = cube * root;
        if (!jacobian) continue;
        const byTarget = (4 * cube * (root1 - root2) * psi * (1 - psi)) / (q + (1 - q) * psi);
        jacobian[i] = (cube * psi * root1) / u[SIGMA1] - byTarget * q * work1;
        jacobian[n + i] = (cube * (1 - psi) * root2) / u[SIGMA2] + byTarget * work2;
        jacobian[2 * n + i] = byTarget * q * (lnPhi1[i] - work1 * u[SIGMA1] + softplus(-t));
      }
    },
    // ψ is the water's volume fraction at the surface.
    surface: (u) =>
      Array.from(x, (_, i) => 1 / (1 + (Math.exp(logitAt(u, Math.exp(u[FIRST_PARAMETER]), i)) * V2) / V1)),
  };
}

export const tamura: Model = {
  id: 'tamura',
  title: 'Tamura',
  reference: KLEINHEINS_2023,
  byDefault: true,
  parameters: [{ symbol: 'q', scale: LOGARITHMIC, domain: () => LN_Q_LIMITS, grid: () => LN_Q_NODES }],
  constants: [
    {
      symbol: 'V',
      components: [0],
      unit: 'cm³/mol',
      from: () => WATER_VOLUME,
      property: 'molar volume',
      fallback: WATER_VOLUME,
    },
    {
      symbol: 'V',
      components: [1],
      unit: 'cm³/mol',
      from: ([, solute]) => solute.molarVolume,
      property: 'molar volume',
    },
  ],
  isCurvedInSigma2: true,
  cost: 0.3,
  whyNot: ({ components: [solvent] }) =>
    solvent.class === 'water' ? undefined : 'the model holds only with water as the solvent',
  binary,
  mixture: ADDITIVE,
};
