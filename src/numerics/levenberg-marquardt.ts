import { solveLinearParameters } from './linear-parameters.js';
import type { LeastSquaresProblem, Solution, SolverOptions, Termination } from './problem.js';
import { Workspace } from './workspace.js';

const DEFAULT_TOLERANCE = 1e-13;
const DEFAULT_MAX_ITERATIONS = 1000;
const STEP_TOLERANCE = 1e-14;
// From a start near the origin, the first step may change the residuals by this share of their length.
const FIRST_REACH = 0.01;
const ACCEPTABLE = 1e-4;
const POOR = 0.25;
const GOOD = 0.75;

/** One run of the trust-region method of Moré (1978), with an active set for the bounds. */
class Descent {
  iterations = 0;
  private radius = 0;

  constructor(
    private readonly problem: LeastSquaresProblem,
    private readonly space: Workspace,
    private readonly options: SolverOptions,
  ) {}

  run(start: ArrayLike<number>): Termination {
    const { problem, space } = this;
    const {
      tolerance = DEFAULT_TOLERANCE,
      maxIterations = DEFAULT_MAX_ITERATIONS,
      onIteration,
    } = this.options;
    space.current.moveTo(problem, start);
    space.current.evaluate(problem);
    if (space.current.cost === Infinity) return 'non-finite';
    if (space.current.columns === 0) return 'nothing-to-fit';
    this.chooseScales();
    this.radius = Math.max(this.scaledSize(), FIRST_REACH * Math.sqrt(space.current.cost));

    while (this.iterations < maxIterations) {
      const negligible = tolerance * space.current.cost;
      if (!this.linearise()) return 'non-finite';
      if (space.step.bestGain <= negligible) return 'gradient-tolerance';

      const fraction = this.takeTrialStep();
      const predicted = space.step.predictedGain(fraction);
      if (space.current.cost - space.trial.cost < GOOD * predicted) this.mendTrial(fraction);
      const gain = space.current.cost - space.trial.cost;
      // A step that only reaches a nearby bound may gain nothing, yet it frees the next one.
      const isSuccessful =
        gain > ACCEPTABLE * predicted || (fraction < 1 && gain >= 0 && predicted <= negligible);
      if (isSuccessful) space.acceptTrial();
      this.iterations++;
      onIteration?.(this.iterations, space.current.cost, isSuccessful);

      if (fraction < 1 && isSuccessful) continue;
      const isHemmedIn = space.step.length > this.radius / 2 && gain > GOOD * predicted;
      if (Math.abs(gain) <= negligible && predicted <= negligible && !isHemmedIn) return 'cost-tolerance';
      this.resizeRegion(gain / predicted, fraction * space.step.length);
      if (!(this.radius > STEP_TOLERANCE * this.scaledSize())) return 'step-tolerance';
    }
    return 'max-iterations';
  }

  // The floor keeps a parameter that has no effect at the start from using the whole trust region to cross its box.
  private chooseScales(): void {
    const { current, scales } = this.space;
    const { lower, upper } = this.problem;
    for (let j = 0; j < current.columns; j++) {
      scales[j] = upper[j] > lower[j] ? (8 * Math.sqrt(current.cost)) / (upper[j] - lower[j]) : 0;
      scales[j] = Math.max(scales[j], current.columnNorm(j));
    }
  }

  private scaledSize(): number {
    const { current, scales } = this.space;
    let sum = 0;
    for (let j = 0; j < current.columns; j++) sum += (scales[j] * current.parameters[j]) ** 2;
    return Math.sqrt(sum);
  }

  /** Finds the step, leaving out parameters that press against a bound. False where the Jacobian is not finite. */
  private linearise(): boolean {
    const { problem } = this;
    const { current, scales, freeScales, step } = this.space;
    for (let j = 0; j < current.columns; j++) {
      scales[j] = Math.max(scales[j], current.columnNorm(j));
      if (!(scales[j] < Infinity)) return false;
      const isOnBound = current.isBlocked(problem, j, -1) || current.isBlocked(problem, j, 1);
      freeScales[j] = isOnBound && current.isBlocked(problem, j, -current.gradient(j)) ? 0 : scales[j];
    }
    for (let blocked = true; blocked;) {
      step.linearise(current, freeScales);
      step.solve(this.radius);
      blocked = false;
      for (let j = 0; j < current.columns; j++) {
        if (step.step[j] === 0 || !current.isBlocked(problem, j, step.step[j])) continue;
        freeScales[j] = 0;
        blocked = true;
      }
    }
    return true;
  }

  /** Goes along the step as far as the box allows, and returns that fraction of it. */
  private takeTrialStep(): number {
    const { problem } = this;
    const { current, trial } = this.space;
    const { step } = this.space.step;
    let fraction = 1;
    let limiting = -1;
    for (let j = 0; j < current.columns; j++) {
      const room = ((step[j] < 0 ? problem.lower[j] : problem.upper[j]) - current.parameters[j]) / step[j];
      if (step[j] === 0 || room >= fraction) continue;
      fraction = room;
      limiting = j;
    }
    for (let j = 0; j < current.columns; j++)
      trial.parameters[j] = current.parameters[j] + fraction * step[j];
    if (limiting >= 0) trial.parameters[limiting] = step[limiting] * Infinity;
    trial.moveTo(problem, trial.parameters);
    trial.evaluate(problem);
    return fraction;
  }

  /** A step that disappoints has mostly run up the side of a curved valley, and can be brought back down. */
  private mendTrial(fraction: number): void {
    const { problem, space } = this;
    const { trial, spare } = space;
    if (fraction === 1 && trial.columns > 1) {
      spare.moveTo(problem, trial.parameters);
      if (space.step.bend(trial.residuals, spare.parameters)) {
        spare.moveTo(problem, spare.parameters);
        spare.evaluate(problem);
        if (spare.cost < trial.cost) space.adoptSpare();
      }
    }
    solveLinearParameters(problem, space, 2);
  }

  private resizeRegion(quality: number, stepLength: number): void {
    if (quality > GOOD) this.radius = Math.max(this.radius, 3 * stepLength);
    else if (!(quality > POOR)) this.radius = stepLength * (quality > -1 ? 0.5 : 0.25);
  }
}

/** Bounded Levenberg–Marquardt. It never returns a point that is worse than its start. */
export function levenbergMarquardt(
  problem: LeastSquaresProblem,
  start: ArrayLike<number>,
  options: SolverOptions = {},
): Solution {
  const space = Workspace.borrow(problem);
  const descent = new Descent(problem, space, options);
  const termination = descent.run(start);
  const { current } = space;
  const solution = {
    parameters: current.copyParameters(),
    cost: current.cost,
    iterations: descent.iterations,
    termination,
  };
  space.giveBack();
  return solution;
}
