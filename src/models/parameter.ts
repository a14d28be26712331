import { extent } from '../support/statistics.js';
import type { System } from './model.js';

/** What a parameter's scale may depend on. */
export interface PureState {
  sigma1: number;
  sigma2: number;
  temperatureK: number;
}

/** Maps the coordinate in which a parameter is searched to the value that is printed. */
export interface Scale {
  toValue(coordinate: number, state: PureState): number;
  fromValue(value: number, state: PureState): number;
  /** d value / d coordinate. A difference quotient would lose it where the value is as near to 1 as `a` can be. */
  slope(coordinate: number, state: PureState): number;
  usesPureValues?: boolean;
}

export interface ParameterName {
  symbol: string;
  /** The components whose numbers follow the symbol, counted from 0: τ₂₁ has [1, 0]. */
  components?: readonly number[];
}

/** `S`, `tau21`, or `S1_12` where the digits alone would be ambiguous. A name is printed, and never parsed back. */
export function printedName({ symbol, components }: ParameterName): string {
  return components
    ? symbol + components.map((i) => i + 1).join(components.some((i) => i >= 9) ? '_' : '')
    : symbol;
}

export interface Parameter<Context = unknown> extends ParameterName {
  unit?: string;
  scale: Scale;
  /** The domain of the search, in the coordinate. */
  domain(system: System<Context>): readonly [number, number];
  /** Coordinates to scan for starts, ascending. */
  grid(system: System<Context>): readonly number[];
  /** σ is linear in the coordinate, so it is solved for from the first grid value. */
  isLinear?: boolean;
  /** Ascending coordinates at which σ has a kink. Each smooth piece is searched by itself. */
  kinks?(system: System<Context>): readonly number[];
}

export const PLAIN: Scale = { toValue: (u) => u, fromValue: (value) => value, slope: () => 1 };
export const LOGARITHMIC: Scale = { toValue: Math.exp, fromValue: Math.log, slope: Math.exp };
/** The coordinate is ln(1 − value). */
export const LOG_COMPLEMENT: Scale = {
  toValue: (u) => -Math.expm1(u),
  fromValue: (value) => Math.log1p(-value),
  slope: (u) => -Math.exp(u),
};

/** The value is the coordinate times a factor. */
export function proportional(factor: (state: PureState) => number, usesPureValues = false): Scale {
  return {
    toValue: (u, state) => u * factor(state),
    fromValue: (value, state) => value / factor(state),
    slope: (_, state) => factor(state),
    usesPureValues,
  };
}

/** ln 10¹²: ratios are searched in 10⁻¹² … 10¹². */
export const LN_RATIO_LIMIT = 12 * Math.LN10;

/** Evenly spaced values from `from` to `to`, no further apart than `spacing`. */
export function evenGrid(from: number, to: number, spacing: number): number[] {
  const steps = Math.max(1, Math.ceil((to - from) / spacing));
  const nodes: number[] = [];
  for (let step = 0; step <= steps; step++) nodes.push(from + ((to - from) * step) / steps);
  return nodes;
}

/** The span of ln S over which S·x/(1 − x) passes 1 somewhere in the data. Beyond it, a curve's shape barely changes. */
export function enrichmentSpan(x: Float64Array): [number, number] {
  const [least, greatest] = extent(x);
  return [Math.log((1 - greatest) / greatest), Math.log((1 - least) / least)];
}

/** Nodes for the logarithm of an enrichment ratio: dense where the data respond to it, and sparse out to the limits. */
function enrichmentGrid(x: Float64Array, spacing: number): number[] {
  const span = enrichmentSpan(x);
  // Dilute data still fix S·Δ, so with σ₂ known the ratio can lie near 1, far below their span.
  const from = Math.min(span[0], 0) - 2.5;
  const to = Math.max(span[1], 0) + 2.5;
  return [from - 3, ...evenGrid(from, to, spacing), to + 3];
}

/** A ratio by which the surface is enriched in the solute (or, if `isInverse`, in the solvent), searched as its logarithm. */
export function enrichmentRatio(symbol: string, scale: Scale, spacing: number, isInverse = false): Parameter {
  return {
    symbol,
    scale,
    domain: () => [-LN_RATIO_LIMIT, LN_RATIO_LIMIT],
    grid: ({ x }) =>
      isInverse
        ? enrichmentGrid(x, spacing)
            .map((u) => -u)
            .reverse()
        : enrichmentGrid(x, spacing),
  };
}

export function linearParameter(symbol: string, unit: string | undefined, scale: Scale = PLAIN): Parameter {
  return { symbol, unit, scale, isLinear: true, domain: () => [-Infinity, Infinity], grid: () => [0] };
}
