import { idealMolarity } from '../chemistry/composition.js';
import { extent } from '../support/statistics.js';
import { eberhart } from './eberhart.js';
import { ADDITIVE } from './mixture-form.js';
import {
  DILUTE,
  FIRST_PARAMETER,
  KLEINHEINS_2023,
  SIGMA1,
  SIGMA2,
  type Equation,
  type Model,
  type System,
} from './model.js';
import { evenGrid, LOGARITHMIC, PLAIN } from './parameter.js';

/** Molar volumes in cm³/mol, which turn the CMC into mol/L; null where the solvent's is unknown. */
type Volumes = [solvent: number, solute: number] | null;

const LN_D_NODES = [0.08, 0.2, 0.4, 0.7, 1.1, 1.8, 3.5, 8, 20].map(Math.log);
// The share of the whole fall that the data must show for the curve to count as having reached its plateau.
const PLATEAU = 0.95;

function pNodes({ x }: System): number[] {
  const lowest = Math.log10(extent(x)[0]) - 0.8;
  return [lowest - 4, lowest - 1.2, ...evenGrid(lowest, 0.4, 0.4), 1.2, 4];
}

// doi:10.1039/d3cp00322a    σ = σ₁ − Δθ,  θ = (10^{pd} + 1) x^d / (10^{pd} + x^d)
function binary({ x, context }: System<Volumes | undefined>): Equation {
  const n = x.length;
  const lnX = x.map(Math.log);
  // A scan holds d while it runs through p, so the powers are kept.
  const powers = new Float64Array(n);
  let powersOf = NaN;
  const thetaAt = (u: ArrayLike<number>, x2: number): number => {
    const d = Math.exp(u[FIRST_PARAMETER + 1]);
    const c = 10 ** (u[FIRST_PARAMETER] * d);
    return ((c + 1) * x2 ** d) / (c + x2 ** d);
  };
  return {
    evaluate(u, sigma, jacobian) {
      const delta = u[SIGMA1] - u[SIGMA2];
      const d = Math.exp(u[FIRST_PARAMETER + 1]);
      const lnC = u[FIRST_PARAMETER] * d * Math.LN10;
      const c = Math.exp(lnC);
      if (d !== powersOf) for (let i = 0; i < n; i++) powers[i] = Math.exp(d * lnX[i]);
      powersOf = d;
      for (let i = 0; i < n; i++) {
        const inverse = 1 / (c + powers[i]);
        const theta = (c + 1) * powers[i] * inverse;
        sigma[i] = u[SIGMA1] - delta * theta;
        if (!jacobian) continue;
        const byLnC = -(1 - powers[i]) * (c * inverse) * (powers[i] * inverse);
        jacobian[i] = 1 - theta;
        jacobian[n + i] = theta;
        jacobian[2 * n + i] = -delta * byLnC * d * Math.LN10;
        jacobian[3 * n + i] = -delta * (byLnC * lnC + theta * c * inverse * d * lnX[i]);
      }
    },
    surface: (u) => Array.from(x, (x2) => thetaAt(u, x2)),
    derived(u): Record<string, number> {
      const xInflection = 10 ** u[FIRST_PARAMETER];
      const xCmc = xInflection * Math.exp(2 / Math.exp(u[FIRST_PARAMETER + 1]));
      const highest = extent(x)[1];
      if (xInflection >= 1) return {};
      // Two miscible solvents level off as well, but that is no CMC.
      const isSurfactant = u[SIGMA2] < u[SIGMA1] && xCmc < DILUTE;
      if (!isSurfactant || xCmc >= highest || thetaAt(u, highest) < PLATEAU) return { xInflection };
      return context ? { xInflection, xCmc, cmc: idealMolarity(xCmc, ...context) } : { xInflection, xCmc };
    },
  };
}

export const sigmoid: Model<Volumes | undefined> = {
  id: 'sigmoid',
  title: 'Sigmoid',
  reference: KLEINHEINS_2023,
  byDefault: true,
  parameters: [
    { symbol: 'p', scale: PLAIN, domain: () => [-12, 12], grid: pNodes },
    { symbol: 'd', scale: LOGARITHMIC, domain: () => [Math.log(0.05), Math.log(20)], grid: () => LN_D_NODES },
  ],
  specialCases: [
    {
      model: eberhart,
      embed: (u) => (u[FIRST_PARAMETER] > 0 ? [-Math.log10(Math.expm1(u[FIRST_PARAMETER])), 0] : undefined),
    },
  ],
  context: ({ components: [solvent, solute] }) =>
    solvent.molarVolume === undefined ? null : [solvent.molarVolume, solute.molarVolume ?? 0],
  binary,
  mixture: ADDITIVE,
};
