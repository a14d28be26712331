import { findRoot } from '../numerics/root.js';
import type { IonSpecies } from './activity-model.js';

const PROTON = { name: 'H+', charge: 1 };
const SULFATE = { name: 'SO4--', charge: -2 };
const BISULFATE = { name: 'HSO4-', charge: -1 };
// Of ln(bound/free). Beyond it the lesser share is 1e-130 of the other.
const LOGIT_LIMIT = 300;

/** HSO₄⁻ ⇌ H⁺ + SO₄²⁻ on the molality basis: Knopf et al., J. Phys. Chem. A 107, 4322 (2003). */
function lnConstant(temperatureK: number): number {
  const [T, T0] = [Math.min(Math.max(temperatureK, 180), 473), 298.15];
  const [k1, k2, k3] = [-18554.748598, -205.594443486, -0.99499286424];
  const change =
    (k1 - k2 * T0 + 0.5 * k3 * T0 ** 2) * (1 / T - 1 / T0) -
    (k2 - k3 * T0) * Math.log(T / T0) -
    0.5 * k3 * (T - T0);
  return -4.54916799587 - change / 8.314472;
}

/** The ions, and those that the bisulfate equilibrium makes of them. */
export function withBisulfate(ions: readonly IonSpecies[]): IonSpecies[] {
  const has = ({ name }: IonSpecies): boolean => ions.some((ion) => ion.name === name);
  const reacts = has(BISULFATE) || (has(PROTON) && has(SULFATE));
  return [...ions, ...[PROTON, SULFATE, BISULFATE].filter((ion) => reacts && !has(ion))];
}

/** Brings the molalities `m` to equilibrium in place. `lnGamma` gives the ions' coefficients at the current `m`. */
export type Equilibrium = (m: Float64Array, lnGamma: () => Float64Array) => void;

export function bisulfateEquilibrium(
  ions: readonly IonSpecies[],
  temperatureK: number,
): Equilibrium | undefined {
  const [H, S, V] = [PROTON, SULFATE, BISULFATE].map(({ name }) =>
    ions.findIndex((ion) => ion.name === name),
  );
  if (V < 0) return undefined;
  const lnK = lnConstant(temperatureK);
  return (m, lnGamma) => {
    const protons = m[H] + m[V];
    const sulfur = m[S] + m[V];
    const most = Math.min(protons, sulfur);
    if (most === 0) return;
    const imbalance = (logit: number): number => {
      const free = most / (1 + Math.exp(logit));
      m[V] = most / (1 + Math.exp(-logit));
      m[H] = protons - most + free;
      m[S] = sulfur - most + free;
      const g = lnGamma();
      return Math.log(m[H]) + Math.log(m[S]) - Math.log(m[V]) + g[H] + g[S] - g[V] - lnK;
    };
    imbalance(findRoot(imbalance, -LOGIT_LIMIT, LOGIT_LIMIT));
  };
}
