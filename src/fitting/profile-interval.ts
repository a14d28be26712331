import { stateOf } from '../models/layout.js';
import { distinctMinima, multiStart } from '../numerics/multi-start.js';
import { clamp, type Solver } from '../numerics/problem.js';
import { profileEnd, profileThreshold } from '../numerics/profile.js';
import { SOLVER_BY_NAME, type Fit } from './fit.js';
import type { FitProblem, Variable } from './problem.js';
import type { Interval } from './records.js';
import { scannedStarts, startsNear } from './search.js';
import { coordinateError, type ErrorComponent } from './uncertainty.js';

export interface Profile {
  interval: Interval;
  /** The printed values that were tried, ascending, each with the least SSR over all points. */
  samples: [value: number, ssr: number][];
  /** The SSR that bounds the interval. */
  threshold: number;
}

/** The least cost with one slot held, each call starting from where the one before ended. */
class ProfileWalk {
  readonly costs = new Map<number, number>();

  constructor(
    private readonly problem: FitProblem,
    private readonly slot: number,
    private readonly solver: Solver,
    private readonly threshold: number,
  ) {}

  from(start: readonly number[]): (value: number) => number {
    let inside = start;
    let outside: { u: number[]; cost: number } | undefined;
    return (value) => {
      const held = this.problem.holding(this.slot, value);
      const known = outside ? [inside, outside.u] : [inside];
      let { best } = multiStart(
        this.solver,
        known.flatMap((u) => startsNear(held, held.parametersAt(u))),
      );
      // Before a value is ruled out, make sure that no other basin admits it. Nearer the crossing, that basin is a start.
      if (best.cost > this.threshold && !(outside && best.cost <= outside.cost)) {
        const scanned = multiStart(this.solver, scannedStarts(held)).best;
        if (scanned.cost < best.cost) best = scanned;
      }
      if (best.cost <= this.threshold) inside = held.coordinatesAt(best.parameters);
      else if (best.cost < Infinity) outside = { u: held.coordinatesAt(best.parameters), cost: best.cost };
      this.costs.set(value, best.cost);
      return best.cost;
    };
  }
}

/**
 * The values of a fitted slot that the data admit at 95 %, the rest being refitted. It spans every minimum that the
 * search found below the threshold. An end that stays below it up to the edge of the domain is open.
 */
export function profileOf(result: Fit, slot: number): Profile {
  const { problem, minima, u, pureCost, degreesOfFreedom } = result;
  const { best } = minima;
  const parameter = problem.variables.findIndex((variable) => variable.slot === slot);
  const { lower, upper } = problem.variables[parameter];
  const { scale } = problem.layout.slots[slot];
  const threshold = profileThreshold(best.cost + pureCost, degreesOfFreedom) - pureCost;
  const walk = new ProfileWalk(problem, slot, SOLVER_BY_NAME[result.options.solver], threshold);

  const state = stateOf(problem.layout, problem.layout.slots[slot], u);
  const size = Math.max(1, Math.abs(u[slot]));
  const step = clamp(2.5 * (coordinateError(result, parameter) ?? Math.sqrt(size)), 1e-9 * size, 0.25 * size);
  // The ends of twins describe the same curves, so only the reported one is followed.
  const rivals =
    minima.hasTwins && slot >= problem.layout.count
      ? []
      : distinctMinima(minima.ends).filter(({ cost }) => cost < threshold);

  const endTowards = (direction: -1 | 1, limit: number): number | null => {
    const outermost = rivals.reduce(
      (a, b) => (direction * (b.parameters[parameter] - a.parameters[parameter]) > 0 ? b : a),
      best,
    );
    const costAt = walk.from(problem.coordinatesAt(outermost.parameters));
    return profileEnd({
      costAt: (coordinate) => costAt(scale.toValue(coordinate, state)),
      estimate: outermost.parameters[parameter],
      cost: best.cost,
      threshold,
      firstStep: direction * step,
      limit,
    });
  };
  const coordinates = [endTowards(-1, lower), endTowards(1, upper)];
  if (scale.slope(u[slot], state) < 0) coordinates.reverse();

  // A scale with a pole (gammaMax at a straight line) can carry an end through infinity, which leaves it open.
  const estimate = scale.toValue(u[slot], state);
  const [low, high] = coordinates.map((coordinate) =>
    coordinate === null ? NaN : scale.toValue(coordinate, state),
  );
  const isThroughPole = low > estimate || high < estimate;
  walk.costs.set(estimate, best.cost);
  return {
    interval: isThroughPole
      ? [null, null]
      : [Number.isFinite(low) ? low : null, Number.isFinite(high) ? high : null],
    samples: [...walk.costs]
      .filter(([, cost]) => cost < Infinity)
      .sort(([a], [b]) => a - b)
      .map(([value, cost]) => [value, cost + pureCost]),
    threshold: threshold + pureCost,
  };
}

/** A profile takes what is held as exact. Their errors are added to each side in quadrature, in the coordinate. */
function widened(
  { problem, u }: Fit,
  { slot, lower, upper }: Variable,
  interval: Interval,
  carried: readonly ErrorComponent[],
): Interval {
  const { scale } = problem.layout.slots[slot];
  const state = stateOf(problem.layout, problem.layout.slots[slot], u);
  const halfWidth = Math.hypot(...carried.map(({ du, t }) => t * (du[slot] ?? 0)));
  return interval.map((end) => {
    if (end === null || halfWidth === 0) return end;
    const distance = scale.fromValue(end, state) - u[slot];
    const coordinate = u[slot] + Math.sign(distance) * Math.hypot(distance, halfWidth);
    return coordinate > lower && coordinate < upper ? scale.toValue(coordinate, state) : null;
  }) as Interval;
}

/** By slot, the intervals of the variables that the `profile` option names. `carried` is how held errors move them. */
export function requestedProfiles(
  result: Fit,
  names: readonly string[] = [],
  carried: readonly ErrorComponent[] = [],
): Map<number, Interval> {
  const wanted = result.problem.variables.filter(
    (_, j) => names.includes('all') || names.includes(result.problem.slotOf(j).name),
  );
  return new Map(
    wanted.map((one) => [one.slot, widened(result, one, profileOf(result, one.slot).interval, carried)]),
  );
}
