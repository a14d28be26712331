// The delta method, and the warnings about where it misleads.

import { printedValue, stateOf, type Layout } from '../models/layout.js';
import { covarianceRoot, dot } from '../numerics/linear-algebra.js';
import { distinctMinima, isSameCost } from '../numerics/multi-start.js';
import { clamp, hasConverged } from '../numerics/problem.js';
import { profileThreshold } from '../numerics/profile.js';
import { studentT95 } from '../numerics/quantiles.js';
import { rounded, sum } from '../support/statistics.js';
import type { Fit } from './fit.js';
import type { FitProblem } from './problem.js';
import type { FitResult, ParameterEstimate, RecordedFit } from './records.js';

/** The step of a difference quotient is this share of a coordinate's standard error, within these shares of its size. */
const STEP = { ofError: 1e-4, least: 1e-12, most: 1e-5 };
// The printed interval is linear in the parameter. It misleads once the scale's slope changes by this factor across it.
const SKEWED = 4;
// A point that keeps less of its weight than this was treated as an outlier.
const OUTLIER_WEIGHT = 0.7;

/** One independent error: how far it moves the coordinates at one standard error, and Student's t for 95 % of it. */
export interface ErrorComponent {
  du: readonly number[];
  t: number;
}

/** Coordinates, with their covariance as the sum of its components' outer products. It is absent where it would mislead. */
export interface Estimate {
  u: number[];
  covariance?: readonly ErrorComponent[];
}

export interface Uncertainty {
  stderr: number;
  /** Of the 95 % interval. */
  halfWidth: number;
  /** What each component of the covariance adds. */
  parts: number[];
}

type Quantities = (u: number[]) => ArrayLike<number>;

const standardError = (covariance: readonly ErrorComponent[], slot: number): number =>
  Math.sqrt(covariance.reduce((total, { du }) => total + (du[slot] ?? 0) ** 2, 0));

/** The covariance of quantities that depend on the coordinates, component by component. */
export function transformed({ u, covariance = [] }: Estimate, quantities: Quantities): ErrorComponent[] {
  const responses = covariance.map(({ t }) => ({ du: [] as number[], t }));
  u.forEach((centre, k) => {
    const error = standardError(covariance, k);
    if (error === 0) return;
    const size = Math.abs(centre);
    const step = clamp(STEP.ofError * error, STEP.least * size, STEP.most * Math.max(1, size));
    const [high, low] = [centre + step, centre - step];
    const [above, below] = [quantities(u.with(k, high)), quantities(u.with(k, low))];
    covariance.forEach(({ du }, c) => {
      const response = responses[c].du;
      for (let i = 0; i < above.length; i++)
        response[i] = (response[i] ?? 0) + (du[k] ? ((above[i] - below[i]) / (high - low)) * du[k] : 0);
    });
  });
  return responses;
}

/** The uncertainty of each quantity, where it is finite. The list is empty for an estimate without a covariance. */
export function propagate(estimate: Estimate, quantities: Quantities): (Uncertainty | undefined)[] {
  const components = transformed(estimate, quantities);
  // An exact fit has a covariance, of zeros.
  const count = estimate.covariance ? components.at(0)?.du.length || quantities(estimate.u).length : 0;
  return Array.from({ length: count }, (_, i) => {
    const parts = components.map(({ du }) => du[i] ?? 0);
    let [variance, squaredWidth] = [0, 0];
    for (let c = 0; c < parts.length; c++) {
      variance += parts[c] ** 2;
      squaredWidth += (components[c].t * parts[c]) ** 2;
    }
    return squaredWidth < Infinity
      ? { stderr: Math.sqrt(variance), halfWidth: Math.sqrt(squaredWidth), parts }
      : undefined;
  });
}

/** By slot, that of the printed value. */
export function parameterUncertainties(layout: Layout, estimate: Estimate): (Uncertainty | undefined)[] {
  const { u } = estimate;
  // A difference of values would lose all digits where one is as near to 1 as `a` can be, so the scale gives the slope.
  const slopes = layout.slots.map((slot, k) => slot.scale.slope(u[k], stateOf(layout, slot, u)));
  return propagate(estimate, (moved) =>
    layout.slots.map((slot, k) => {
      const byPureValues = slot.scale.usesPureValues
        ? slot.scale.toValue(u[k], stateOf(layout, slot, moved))
        : 0;
      return slopes[k] * (moved[k] - u[k]) + byPureValues;
    }),
  );
}

export function withInterval(
  value: number,
  uncertainty: Uncertainty | undefined,
): Pick<ParameterEstimate, 'stderr' | 'ci95'> {
  if (!uncertainty) return { stderr: null, ci95: null };
  return { stderr: uncertainty.stderr, ci95: [value - uncertainty.halfWidth, value + uncertainty.halfWidth] };
}

/** The fields by which a record keeps the covariance of its parameters. */
export function covarianceFields(all: readonly Uncertainty[]): Pick<FitResult, 'correlation' | 'covariance'> {
  const [correlation, covariance]: number[][] = [[], []];
  all.forEach((a, i) => {
    for (let j = i; j < all.length; j++) {
      const entry = dot(a.parts, all[j].parts);
      covariance.push(entry);
      if (j > i) correlation.push(entry / (a.stderr * all[j].stderr) || 0);
    }
  });
  return {
    correlation: all.length > 1 ? correlation : undefined,
    covariance: all.length > 0 ? covariance : undefined,
  };
}

/** Of a record's parameters that have a standard error. */
export function covarianceMatrix({ parameters, covariance = [] }: RecordedFit): number[][] {
  const uncertain = Object.values(parameters).filter(({ stderr }) => stderr !== null);
  const entry = (i: number, j: number): number =>
    i > j ? entry(j, i) : covariance[(i * (2 * uncertain.length - i - 1)) / 2 + j];
  return uncertain.map((_, i) => uncertain.map((__, j) => entry(i, j)));
}

/** A record's printed values, in their order, as an estimate. */
export function printedEstimate(record: RecordedFit): Estimate {
  const all = Object.values(record.parameters);
  const uncertain = [...all.keys()].filter((k) => all[k].stderr !== null);
  const root = covarianceRoot(covarianceMatrix(record));
  return {
    u: all.map(({ value }) => value),
    covariance: root.map((vector) => ({
      du: all.map((_, k) => vector[uncertain.indexOf(k)] ?? 0),
      t: studentT95(record.degreesOfFreedom ?? NaN),
    })),
  };
}

/**
 * A fit's covariance where its held coordinates have one of their own. An error in those moves the variables too, by
 * −(JᵀJ)⁻¹Jᵀ times what it does to the residuals; without that the intervals would be too narrow.
 */
export function withHeldErrors(result: Fit, held: readonly ErrorComponent[] = []): ErrorComponent[] {
  const { problem, u, covariance, curvature } = result;
  if (!covariance || curvature.condition === null) return [...held];
  const { residualCount: rows, weights } = problem;
  const parameters = problem.parametersAt(u);
  const jacobian = new Float64Array(rows * parameters.length);
  problem.evaluate(new Float64Array(parameters), new Float64Array(rows), jacobian);
  const responses = transformed({ u, covariance: held }, (moved) => problem.errorsAt(moved));
  const carried = responses.map(({ du: errors, t }, c) => {
    const pull = parameters.map((_, j) =>
      errors.reduce((total, error, i) => total + jacobian[j * rows + i] * weights[i] * error, 0),
    );
    const step = parameters.map(
      (_, j) => -sum(curvature.root.map((vector) => vector[j] * dot(vector, pull))),
    );
    return { du: problem.displacement(parameters, step).map((own, k) => own + (held[c].du[k] ?? 0)), t };
  });
  return [...carried, ...covariance];
}

/** The standard error of a variable's coordinate. */
export function coordinateError({ problem, covariance }: Fit, variable: number): number | undefined {
  const { slot } = problem.variables[variable];
  return covariance && standardError(covariance, slot);
}

/** Another minimum that the data cannot rule out, although the printed intervals do. */
function rivalWarning(result: Fit, halfWidths: readonly number[]): string | undefined {
  const { problem, minima, cost, pureCost, degreesOfFreedom } = result;
  if (minima.hasTwins || minima.ends.length < 2) return undefined;
  const threshold = profileThreshold(cost + pureCost, degreesOfFreedom) - pureCost;
  for (const end of distinctMinima(minima.ends)) {
    if (end.cost > threshold || isSameCost(end.cost, cost) || !hasConverged(end.termination)) continue;
    const far = end.parameters.findIndex(
      (u, j) => Math.abs(u - minima.best.parameters[j]) > 2 * halfWidths[j],
    );
    if (far < 0) continue;
    const value = printedValue(
      problem.layout,
      problem.variables[far].slot,
      problem.coordinatesAt(end.parameters),
    );
    return `Another minimum, with ${problem.slotOf(far).name} = ${rounded(value, 6)}, fits the data about as well; the intervals do not cover it.`;
  }
  return undefined;
}

function skewWarning({ problem, u, bounded }: Fit, halfWidths: readonly number[]): string | undefined {
  const names = problem.variables.flatMap(({ slot, lower, upper }, j) => {
    const { name, scale } = problem.slotOf(j);
    const state = stateOf(problem.layout, problem.slotOf(j), u);
    const [low, high] = [u[slot] - halfWidths[j], u[slot] + halfWidths[j]];
    const skew = Math.abs(Math.log(scale.slope(high, state) / scale.slope(low, state)));
    const isMonotonic =
      (scale.toValue(high, state) - scale.toValue(low, state)) * scale.slope(low, state) >= 0;
    const isSound = skew < Math.log(SKEWED) && isMonotonic && low >= lower && high <= upper;
    return isSound || bounded.includes(j) ? [] : [name];
  });
  if (names.length === 0) return undefined;
  return `The data hold ${names.join(', ')} so loosely that a symmetric interval misleads; --profile gives a better one.`;
}

function outlierWarning({ weights, definition: { observations } }: FitProblem): string | undefined {
  if (weights === observations.weights) return undefined;
  const outliers = observations.x.filter((_, i) => weights[i] < OUTLIER_WEIGHT * observations.weights[i]);
  if (outliers.length === 0) return undefined;
  const places = outliers.map((x) => x.map((fraction) => fraction.toPrecision(3)).join('/'));
  return `The robust loss gave little weight to ${outliers.length} of the points, at x = ${places.join(', ')}.`;
}

/** About points that the loss set aside, and intervals that look tighter or tidier than the data justify. */
export function fitWarnings(result: Fit): string[] {
  const { problem, covariance, degreesOfFreedom } = result;
  const halfWidths =
    covariance &&
    problem.variables.map((_, j) => studentT95(degreesOfFreedom) * (coordinateError(result, j) ?? NaN));
  return [
    outlierWarning(problem),
    halfWidths && rivalWarning(result, halfWidths),
    halfWidths && skewWarning(result, halfWidths),
  ].filter((warning) => warning !== undefined);
}
