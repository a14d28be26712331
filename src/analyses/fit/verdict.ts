import { curvatureAt } from '../../numerics/covariance.js';
import { hasConverged } from '../../numerics/problem.js';
import type { FitStatus } from '../../fitting/records.js';
import type { Evidence } from './evidence.js';
import type { Optimum } from './optimiser.js';

/** Whether a fit's parameters can be trusted. */
export interface Verdict {
  status: FitStatus;
  reason?: string;
  condition: number | null;
  /** Of the fitted coordinates; absent where it would mislead. */
  covariance?: number[][];
  /** The fitted parameters that sit on a bound. */
  bounded: number[];
}

function describeBound({ objective, best }: Optimum, parameter: number): string {
  const slot = objective.free[parameter];
  const { name, scale } = objective.slots[slot];
  const u = objective.coordinatesAt(best.parameters);
  const value = scale.toValue(u[slot], objective.stateAt(u));
  const digits = Math.abs(value - 1) < 1e-3 ? 13 : 4;
  return `${name} is at the edge of its domain (${Number(value.toPrecision(digits))})`;
}

export function verdictOn(optimum: Optimum, { pureCost, degreesOfFreedom }: Evidence): Verdict {
  const { objective, best, edgeReason } = optimum;
  const all = objective.free.map((_, parameter) => parameter);
  const names = (parameters: number[]): string =>
    parameters.map((j) => objective.slots[objective.free[j]].name).join(', ');
  const bounded = objective.boundsReached(best.parameters);
  const curvature = curvatureAt(objective, best.parameters, all);
  const known = { condition: curvature.condition, bounded };

  if (!hasConverged(best.termination)) {
    return {
      ...known,
      status: 'not-converged',
      reason: `the search for ${names(all)} ended with ${best.termination}`,
    };
  }
  const variance = (best.cost + pureCost) / degreesOfFreedom;
  const covariance =
    curvature.condition === null
      ? undefined
      : curvature.inverse.map((row) => row.map((entry) => entry * variance));
  // A standard error wider than the whole domain is a singular JᵀJ in all but rounding.
  const undetermined =
    curvature.condition === null
      ? curvature.undetermined
      : all.filter(
          (j) =>
            !(
              curvature.inverse[j][j] * Math.max(variance, 1e-16) <
              (objective.upper[j] - objective.lower[j]) ** 2
            ),
        );
  const interior = undetermined.filter((j) => !bounded.includes(j));

  const isFlat = objective.slots[0].held !== undefined && objective.slots[0].held === objective.slots[1].held;
  if (undetermined.length > 0 && isFlat && curvature.condition === null) {
    return {
      ...known,
      status: 'unidentifiable',
      reason: `sigma1 equals sigma2, so the data do not determine ${names(undetermined)}`,
    };
  }
  if (edgeReason) return { ...known, status: 'at-bound', reason: edgeReason };
  if (bounded.length > 0) {
    const reasons = bounded.map((j) => describeBound(optimum, j));
    if (interior.length > 0) reasons.push(`the data do not determine ${names(interior)}`);
    return {
      ...known,
      status: 'at-bound',
      reason: reasons.join('; '),
      covariance: interior.length > 0 ? undefined : covariance,
    };
  }
  if (interior.length > 0)
    return { ...known, status: 'unidentifiable', reason: `the data do not determine ${names(interior)}` };
  const reason = objective.equation.whyUndetermined?.(objective.coordinatesAt(best.parameters));
  return reason
    ? { ...known, status: 'unidentifiable', reason }
    : { ...known, status: 'converged', covariance };
}
