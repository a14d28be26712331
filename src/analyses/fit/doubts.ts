import { distinctMinima, isSameCost } from '../../numerics/multi-start.js';
import { hasConverged } from '../../numerics/problem.js';
import { profileThreshold } from '../../numerics/profile.js';
import { studentT95 } from '../../numerics/student-t.js';
import type { Evidence } from './evidence.js';
import type { Optimum } from './optimiser.js';
import type { Verdict } from './verdict.js';

// The printed interval is linear in the parameter. It misleads once the scale's slope changes by this factor across it.
const SKEWED = 4;

/** Another minimum that the data cannot rule out, although the printed intervals do. */
function rivalMinimum(
  { model, objective, best, ends }: Optimum,
  covariance: number[][],
  { pureCost, degreesOfFreedom }: Evidence,
): string[] {
  if (model.twin || ends.length < 2) return [];
  const threshold = profileThreshold(best.cost + pureCost, degreesOfFreedom) - pureCost;
  for (const end of distinctMinima(ends)) {
    if (end.cost > threshold || isSameCost(end.cost, best.cost) || !hasConverged(end.termination)) continue;
    const far = end.parameters.findIndex(
      (u, j) =>
        Math.abs(u - best.parameters[j]) > 2 * studentT95(degreesOfFreedom) * Math.sqrt(covariance[j][j]),
    );
    if (far < 0) continue;
    const slot = objective.free[far];
    const { name, scale } = objective.slots[slot];
    const u = objective.coordinatesAt(end.parameters);
    const value = Number(scale.toValue(u[slot], objective.stateAt(u)).toPrecision(6));
    return [
      `Another minimum, with ${name} = ${value}, fits the data about as well; the intervals do not cover it.`,
    ];
  }
  return [];
}

function skewedIntervals(
  { objective, best }: Optimum,
  covariance: number[][],
  { degreesOfFreedom }: Evidence,
  bounded: number[],
): string[] {
  const state = objective.stateAt(objective.coordinatesAt(best.parameters));
  const names = objective.free.flatMap((slot, j) => {
    const { name, scale, lower, upper } = objective.slots[slot];
    const halfWidth = studentT95(degreesOfFreedom) * Math.sqrt(covariance[j][j]);
    const [low, high] = [best.parameters[j] - halfWidth, best.parameters[j] + halfWidth];
    const skew = Math.abs(Math.log(scale.slope(high, state) / scale.slope(low, state)));
    const isMonotonic =
      (scale.toValue(high, state) - scale.toValue(low, state)) * scale.slope(low, state) >= 0;
    const isSound = skew < Math.log(SKEWED) && isMonotonic && low >= lower && high <= upper;
    return isSound || bounded.includes(j) ? [] : [name];
  });
  return names.length === 0
    ? []
    : [
        `The data hold ${names.join(', ')} so loosely that a symmetric interval misleads; --profile gives a better one.`,
      ];
}

/** Warnings about intervals that look tighter or tidier than the data justify. */
export function doubtsAbout(
  optimum: Optimum,
  { covariance, bounded }: Verdict,
  evidence: Evidence,
): string[] {
  if (!covariance) return [];
  return [
    ...rivalMinimum(optimum, covariance, evidence),
    ...skewedIntervals(optimum, covariance, evidence, bounded),
  ];
}
