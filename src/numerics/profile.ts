import { studentT95 } from './quantiles.js';

const MAX_STEPS = 60;
const GROWTH = 2;
// On the scale on which the threshold lies at 1 and the minimum at 0.
const PRECISION = 1e-4;

export interface ProfileRequest {
  /** The least cost with the parameter held at a value and the rest refitted. Calls go outwards from the estimate. */
  costAt(value: number): number;
  estimate: number;
  cost: number;
  threshold: number;
  /** Signed: towards `limit`. About the expected half-width of the interval. */
  firstStep: number;
  limit: number;
}

/** The cost that bounds a 95 % profile-likelihood interval: SSR·[1 + F(0.95; 1, ν)/ν]. */
export function profileThreshold(cost: number, degreesOfFreedom: number): number {
  return cost * (1 + studentT95(degreesOfFreedom) ** 2 / degreesOfFreedom);
}

/** Where the profile crosses the threshold on one side, or null where it does not before the limit. */
export function profileEnd(request: ProfileRequest): number | null {
  const { estimate, cost, threshold, limit } = request;
  if (!(threshold > cost)) return estimate;
  // The square root is nearly linear in the parameter, which suits the secant method.
  const excess = (value: number): number =>
    Math.sqrt(Math.max(0, request.costAt(value) - cost) / (threshold - cost)) - 1;

  let inside = { value: estimate, excess: -1 };
  let step = request.firstStep;
  for (let count = 0; count < MAX_STEPS && inside.value !== limit; count++, step *= GROWTH) {
    const value = step > 0 ? Math.min(inside.value + step, limit) : Math.max(inside.value + step, limit);
    const next = { value, excess: excess(value) };
    if (!(next.excess < 0)) return crossing(excess, inside, next);
    inside = next;
  }
  return null;
}

interface Sample {
  value: number;
  excess: number;
}

// Regula falsi, kept off the ends of the bracket so that it always shrinks.
function crossing(excess: (value: number) => number, inside: Sample, outside: Sample): number {
  for (let count = 0; count < MAX_STEPS && outside.excess > PRECISION; count++) {
    const secant = inside.excess / (inside.excess - outside.excess);
    const share = count % 4 === 3 || !(secant > 0) ? 0.5 : Math.min(Math.max(secant, 0.01), 0.99);
    const value = inside.value + share * (outside.value - inside.value);
    const next = { value, excess: excess(value) };
    if (Math.abs(next.excess) <= PRECISION) return value;
    if (next.excess < 0) inside = next;
    else outside = next;
  }
  return outside.value;
}
