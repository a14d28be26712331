import { sum } from '../support/statistics.js';

/**
 * One linear condition on the amounts n: numerator · n[component] = value · Σ denominator(i) · n[i] over the members.
 * The weights are functions, so that an absent component needs no properties.
 */
export interface Proportion {
  component: number;
  value: number;
  /** A value of 1 leaves no room for the other members. */
  isFraction: boolean;
  members: readonly number[];
  numerator(): number;
  denominator(member: number): number;
}

/** By how much rounded fractions may miss their sum of 1. */
export const ROUNDED_SUM = 0.002;
const NO_ROOM = 1e-12;

/** The mole fractions of all components that meet the proportions, or undefined if there are none. */
export function solveAmounts(count: number, proportions: readonly Proportion[]): number[] | undefined {
  const absent = new Set<number>();
  for (const { component, value, isFraction, members } of proportions) {
    if (value === 0) absent.add(component);
    if (isFraction && value === 1) for (const i of members) if (i !== component) absent.add(i);
  }
  const stated = proportions.filter(({ value }) => value > 0);
  if (stated.some(({ component }) => absent.has(component))) return undefined;
  const present = Array.from({ length: count }, (_, i) => i).filter((i) => !absent.has(i));

  const remainder = present.find((i) => stated.every(({ component }) => component !== i));
  const amounts = remainder === undefined ? undefined : solveAround(remainder, stated, count);
  const found = amounts ?? solveWithoutRemainder(stated, count);
  if (!found) return undefined;
  const total = sum(found);
  return Number.isFinite(total) ? found.map((n) => n / total) : undefined;
}

/** The stated components fill the mixture, so one fraction is redundant: it takes the rest, and must agree. */
function solveWithoutRemainder(stated: readonly Proportion[], count: number): number[] | undefined {
  const candidates = stated.filter(({ component, members }) => members.includes(component));
  for (const redundant of candidates.sort((a, b) => b.value - a.value)) {
    const others = stated.filter((proportion) => proportion !== redundant);
    const amounts = solveAround(redundant.component, others, count);
    if (amounts && holds(redundant, amounts)) return amounts;
  }
  return undefined;
}

function holds(proportion: Proportion, amounts: readonly number[]): boolean {
  const { component, value } = proportion;
  const members = proportion.members.filter((i) => amounts[i] > 0);
  if (proportion.isFraction && members.length === 1) return 1 - value <= ROUNDED_SUM;
  const whole = members.reduce((sum, i) => sum + proportion.denominator(i) * amounts[i], 0);
  const actual = (proportion.numerator() * amounts[component]) / whole;
  return Math.abs(actual - value) <= ROUNDED_SUM * (proportion.isFraction ? 1 : value);
}

/**
 * The amounts per mole of the reference component. The matrix has no positive entry off its diagonal, so it needs
 * no pivoting, a trace amount keeps all its digits, and a pivot that is not positive means there is no room left.
 */
function solveAround(reference: number, stated: readonly Proportion[], count: number): number[] | undefined {
  const order = [...stated.map(({ component }) => component), reference];
  const rows = stated.map((proportion, row) => {
    const scale = proportion.value / proportion.numerator();
    const weight = (i: number): number => (proportion.members.includes(i) ? proportion.denominator(i) : 0);
    return order.map((i, column) => Number(row === column) - scale * weight(i));
  });
  for (const [k, pivotRow] of rows.entries()) {
    if (!(pivotRow[k] > NO_ROOM)) return undefined;
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[k] / pivotRow[k];
      for (let column = k; column < order.length; column++) row[column] -= factor * pivotRow[column];
    }
  }
  const amounts = new Array<number>(count).fill(0);
  amounts[reference] = 1;
  for (const [k, row] of rows.entries()) amounts[order[k]] = Math.abs(row[rows.length] / row[k]);
  return amounts;
}
