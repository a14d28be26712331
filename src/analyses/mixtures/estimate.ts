import { printedValues, usesPureValue, type Layout } from '../../models/mixtures/layout.js';
import type { Fractions, Pair } from '../../models/mixtures/mixture-model.js';
import type { FitStatus } from '../../fitting/records.js';
import type { MixtureOrigin, MixtureParameter } from './mixture-record.js';

/** In standard errors: the step of a difference quotient along a deviation. */
export const DEVIATION_STEP = 1e-4;

/** One independent source of error: how far it moves `u` at one standard error, and the factor for 95 %. */
export interface Deviation {
  du: number[];
  t: number;
}

export interface Provenance {
  origin: MixtureOrigin;
  dataset?: string;
  /** As its source printed it. A way through the coordinate and back would change the last digit. */
  printed?: number;
}

export interface Doubt {
  status: FitStatus;
  reason: string;
}

/** The parameters of a mixture, as far as they are known. */
export interface Estimate {
  layout: Layout;
  u: number[];
  /** Undefined for a slot that nothing has filled, and that has no ideal value. */
  origins: (Provenance | undefined)[];
  deviations: Deviation[];
  doubts: Doubt[];
  warnings: string[];
}

/** Vectors whose outer products add up to the covariance: the columns of its Cholesky factor. */
export function independentParts(covariance: readonly number[][]): number[][] {
  const columns: number[][] = [];
  covariance.forEach((row, j) => {
    const rest = row.map((entry, i) => columns.reduce((sum, column) => sum - column[i] * column[j], entry));
    if (rest[j] > 1e-15 * row[j])
      columns.push(rest.map((entry, i) => (i < j ? 0 : entry / Math.sqrt(rest[j]))));
  });
  return columns;
}

/** How far each of some quantities moves at one standard error of a deviation. */
export function responseTo(
  { du }: Deviation,
  u: readonly number[],
  quantities: (u: number[]) => ArrayLike<number>,
): number[] {
  const [above, below] = [DEVIATION_STEP, -DEVIATION_STEP].map((step) =>
    quantities(u.map((coordinate, k) => coordinate + step * (du[k] ?? 0))),
  );
  return Array.from(above, (value, i) => (value - below[i]) / (2 * DEVIATION_STEP));
}

export interface Spread {
  stderr: number;
  halfWidth: number;
}

/** The delta method, for quantities that depend on `u`. Undefined for one that no deviation moves. */
export function spreadOf(
  { u, deviations }: Estimate,
  quantities: (u: number[]) => ArrayLike<number>,
): (Spread | undefined)[] {
  const responses = deviations.map((deviation) => responseTo(deviation, u, quantities));
  return (responses[0] ?? []).map((_, i) => {
    const stderr = Math.hypot(...responses.map((response) => response[i]));
    const halfWidth = Math.hypot(...responses.map((response, d) => deviations[d].t * response[i]));
    return stderr > 0 && Number.isFinite(halfWidth) ? { stderr, halfWidth } : undefined;
  });
}

export function parametersOf(estimate: Estimate): Record<string, MixtureParameter> {
  const { layout, u, origins } = estimate;
  const spreads = spreadOf(estimate, (moved) => printedValues(layout, moved));
  const ownSpreads = spreadOf(estimate, (moved) => moved);
  const entries = printedValues(layout, u).flatMap((computed, k): [string, MixtureParameter][] => {
    const provenance = origins[k];
    if (!provenance) return [];
    const { origin, dataset, printed = NaN } = provenance;
    const { name, scale } = layout.slots[k];
    const value = Math.abs(printed - computed) <= 1e-12 * Math.abs(computed) ? printed : computed;
    const [spread, own] = [spreads.at(k), ownSpreads.at(k)];
    let ci95: number[] = spread ? [value - spread.halfWidth, value + spread.halfWidth] : [];
    // What is fitted here often spans decades, so its interval is taken in the coordinate. A binary's stays as printed.
    if (own && (origin === 'fitted' || origin === 'ternary') && !scale.usesPureValues)
      ci95 = [-1, 1].map((side) => printedValues(layout, u.with(k, u[k] + side * own.halfWidth))[k]);
    const [low, high] = ci95.sort((a, b) => a - b);
    const interval: MixtureParameter['ci95'] = Number.isFinite(high - low) ? [low, high] : null;
    return [[name, { value, origin, dataset, stderr: spread?.stderr ?? null, ci95: interval }]];
  });
  return Object.fromEntries(entries);
}

/** The names of the parameters that the model needs and that have no value. */
export function unknownNames({ layout, origins }: Estimate): string[] {
  const isNeeded = (k: number): boolean => k >= layout.count || usesPureValue(layout, k);
  return layout.slots.filter((_, k) => !origins[k] && isNeeded(k)).map(({ name }) => name);
}

export function idealPairsOf({ layout, origins }: Estimate): Pair[] {
  return layout.pairs.filter(({ at, binary }) =>
    binary.parameters.some((_, k) => origins[at + k]?.origin === 'ideal'),
  );
}

export interface BoundEstimate {
  /** As the equation gives it, which can be negative or not finite. A pure liquid has exactly its own σ. */
  sigmaAt: (u: ArrayLike<number>) => Float64Array;
  surfaceAt: (u: ArrayLike<number>) => number[][] | undefined;
  warnings: string[];
  activityModel?: string;
}

/** May throw NotApplicable. */
export function bindLayout(layout: Layout, x: readonly Fractions[]): BoundEstimate {
  const mixed = x.flatMap((fractions, row) => (fractions.includes(1) ? [] : [row]));
  const pure = x.flatMap((fractions, row) => (fractions.includes(1) ? [[row, fractions.indexOf(1)]] : []));
  const equation = layout.model.bind(
    layout,
    mixed.map((row) => x[row]),
  );
  const values = new Float64Array(mixed.length);
  return {
    sigmaAt(u) {
      equation.evaluate(u, values);
      const sigma = new Float64Array(x.length);
      for (let k = 0; k < mixed.length; k++) sigma[mixed[k]] = values[k];
      for (const [row, i] of pure) sigma[row] = usesPureValue(layout, i) ? u[i] : NaN;
      return sigma;
    },
    surfaceAt(u) {
      const surfaces = equation.surface?.(u);
      let k = 0;
      return surfaces && x.map((fractions) => (fractions.includes(1) ? [...fractions] : surfaces[k++]));
    },
    warnings: equation.warnings ?? [],
    activityModel: equation.activityModel,
  };
}

export const isTension = (sigma: number): boolean => sigma > 0 && sigma < Infinity;
