import { SIGMA1, SIGMA2, type Equation } from '../../models/model.js';
import type { PureState, Scale } from '../../models/parameter.js';
import type { LeastSquaresProblem } from '../../numerics/problem.js';

const PURE_STEP = 1e-6;
const ON_BOUND = 1e-9;

/** One entry of a model's coordinates `u`: σ₁, σ₂ or a parameter. */
export interface Slot {
  name: string;
  scale: Scale;
  lower: number;
  upper: number;
  grid: readonly number[];
  kinks?: readonly number[];
  isLinear: boolean;
  /** The printed value at which it is held; undefined where it is fitted. */
  held: number | undefined;
}

/** The mixed points of an isotherm. A weight multiplies a residual, so zero leaves a point out. */
export interface Observations {
  temperatureK: number;
  sigma: Float64Array;
  weights: Float64Array;
}

/** An equation and its data as a least-squares problem in the slots that are not held. */
export class Objective implements LeastSquaresProblem {
  readonly residualCount: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly linear: number[] = [];
  /** The slot of each fitted parameter. */
  readonly free: number[] = [];
  /** Held slots whose coordinate moves with a fitted pure value. */
  private readonly following: number[] = [];
  private readonly u: Float64Array;
  private readonly derivatives: Float64Array;

  constructor(
    readonly equation: Equation,
    readonly slots: readonly Slot[],
    readonly observations: Observations,
  ) {
    this.residualCount = observations.sigma.length;
    this.u = new Float64Array(slots.length);
    this.derivatives = new Float64Array(slots.length * this.residualCount);
    const hasFreePure = slots[SIGMA1].held === undefined || slots[SIGMA2].held === undefined;
    slots.forEach(({ held, scale, isLinear }, slot) => {
      if (held === undefined) {
        if (isLinear) this.linear.push(this.free.length);
        this.free.push(slot);
      } else if (scale.usesPureValues && hasFreePure) this.following.push(slot);
      else this.u[slot] = scale.fromValue(held, this.stateAt(this.u));
    });
    this.lower = new Float64Array(this.free.map((slot) => slots[slot].lower));
    this.upper = new Float64Array(this.free.map((slot) => slots[slot].upper));
  }

  evaluate(parameters: Float64Array, residuals: Float64Array, jacobian: Float64Array | null): void {
    const { residualCount: n, free, derivatives } = this;
    const { sigma, weights } = this.observations;
    this.place(parameters);
    this.equation.evaluate(this.u, residuals, jacobian && derivatives);
    for (let i = 0; i < n; i++) residuals[i] = (residuals[i] - sigma[i]) * weights[i];
    if (!jacobian) return;
    if (this.following.length > 0) this.addFollowingDerivatives();
    for (let j = 0; j < free.length; j++) {
      for (let i = 0, from = free[j] * n; i < n; i++)
        jacobian[j * n + i] = derivatives[from + i] * weights[i];
    }
  }

  /** All coordinates, for the fitted ones. */
  coordinatesAt(parameters: ArrayLike<number>): number[] {
    this.place(parameters);
    return this.slots.map((_, slot) => this.u[slot]);
  }

  /** The fitted parameters that sit on a bound. */
  boundsReached(parameters: readonly number[]): number[] {
    const isAt = (value: number, bound: number): boolean =>
      Math.abs(value - bound) <= ON_BOUND * Math.max(1, Math.abs(value));
    return parameters.flatMap((value, j) =>
      isAt(value, this.lower[j]) || isAt(value, this.upper[j]) ? [j] : [],
    );
  }

  /** The fitted ones among all coordinates. */
  parametersAt(u: ArrayLike<number>): number[] {
    return this.free.map((slot) => u[slot]);
  }

  /** Model less measurement at each mixed point, unweighted. */
  errorsAt(parameters: ArrayLike<number>): Float64Array {
    const errors = new Float64Array(this.residualCount);
    this.place(parameters);
    this.equation.evaluate(this.u, errors, null);
    for (let i = 0; i < errors.length; i++) errors[i] -= this.observations.sigma[i];
    return errors;
  }

  stateAt(u: ArrayLike<number>): PureState {
    return { sigma1: u[SIGMA1], sigma2: u[SIGMA2], temperatureK: this.observations.temperatureK };
  }

  /** The same problem with one more slot held at a printed value. */
  holding(slot: number, held: number): Objective {
    return new Objective(
      this.equation,
      this.slots.with(slot, { ...this.slots[slot], held }),
      this.observations,
    );
  }

  weightedBy(weights: Float64Array): Objective {
    return new Objective(this.equation, this.slots, { ...this.observations, weights });
  }

  private place(parameters: ArrayLike<number>): void {
    const { u, free, following } = this;
    for (let j = 0; j < free.length; j++) u[free[j]] = parameters[j];
    for (let j = 0; j < following.length; j++)
      u[following[j]] = this.followingCoordinate(following[j], this.stateAt(u));
  }

  private followingCoordinate(slot: number, state: PureState): number {
    const { scale, held = NaN } = this.slots[slot];
    return scale.fromValue(held, state);
  }

  private addFollowingDerivatives(): void {
    const { residualCount: n, derivatives } = this;
    for (const slot of this.following) {
      for (const pure of [SIGMA1, SIGMA2]) {
        const slope = byPureValue(
          (state) => this.followingCoordinate(slot, state),
          this.stateAt(this.u),
          pure,
        );
        for (let i = 0; i < n; i++) derivatives[pure * n + i] += slope * derivatives[slot * n + i];
      }
    }
  }
}

/** The derivative of a function of the pure state by σ₁ or σ₂. */
export function byPureValue(of: (state: PureState) => number, state: PureState, pure: number): number {
  const name = pure === SIGMA1 ? 'sigma1' : 'sigma2';
  const shifted = (step: number): number => of({ ...state, [name]: state[name] + step });
  return (shifted(PURE_STEP) - shifted(-PURE_STEP)) / (2 * PURE_STEP);
}
