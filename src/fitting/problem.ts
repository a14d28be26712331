// An equation and its data as a least-squares problem.

import { fractionsOf, type Point } from '../chemistry/dataset.js';
import { stateOf, type Layout, type Slot } from '../models/layout.js';
import type { Pair } from '../models/mixture-form.js';
import { SIGMA1, SIGMA2, type Equation, type System } from '../models/model.js';
import {
  withFiniteDifferences,
  withForwardDifferences,
  type Differentiable,
} from '../numerics/finite-differences.js';
import { clamp, type LeastSquaresProblem } from '../numerics/problem.js';
import { sum } from '../support/statistics.js';
import type { FitSettings } from './settings.js';

const PURE_STEP = 1e-6;
const ON_BOUND = 1e-9;
/** A fitted pure value is searched between these multiples of σ₁. */
const PURE_RANGE = [0.01, 10] as const;

/** A slot that is fitted. Its bounds, grid and kinks are in the coordinate. */
export interface Variable {
  slot: number;
  lower: number;
  upper: number;
  grid: readonly number[];
  kinks?: readonly number[];
  isLinear?: boolean;
  /** Where a grid over all variables would be too large: those of one block are scanned together. */
  block?: number;
}

export function pureVariable(slot: number, sigma1: number, guesses: readonly number[]): Variable {
  const [lower, upper] = [PURE_RANGE[0] * sigma1, PURE_RANGE[1] * sigma1];
  return { slot, lower, upper, grid: guesses.map((guess) => clamp(guess, lower, upper)), isLinear: true };
}

/** A pair's parameters, with the domains and grids that its binary model takes for these compositions. */
export function pairVariables({ at, binary }: Pair, system: System): Variable[] {
  return binary.parameters.map((parameter, k) => {
    const [lower, upper] = parameter.domain(system);
    const grid = parameter.grid(system).map((node) => clamp(node, lower, upper));
    return {
      slot: at + k,
      lower,
      upper,
      grid,
      kinks: parameter.kinks?.(system),
      isLinear: parameter.isLinear,
    };
  });
}

/** The mixed points: a pure liquid never reaches an equation. */
export interface Observations {
  /** The solutes' mole fractions. */
  x: readonly (readonly number[])[];
  sigma: Float64Array;
  /** What multiplies each residual. Their mean square is 1, so that costs stay in (mN/m)². */
  weights: Float64Array;
  /** The uncertainty that has the weight 1. */
  typicalUncertainty: number;
}

export function observationsOf(
  x: Observations['x'],
  sigma: readonly number[],
  uncertainty?: readonly number[],
): Observations {
  const typical = uncertainty ? Math.sqrt(sigma.length / sum(uncertainty.map((u) => 1 / u ** 2))) : 1;
  const weights = new Float64Array(sigma.map((_, i) => (uncertainty ? typical / uncertainty[i] : 1)));
  return { x, sigma: new Float64Array(sigma), weights, typicalUncertainty: typical };
}

/** The uncertainties to weight by, if the settings ask for weights and every mixed point states one. */
export function uncertaintiesOf(
  points: readonly Point[],
  { weights }: Pick<FitSettings, 'weights'>,
): { uncertainty?: number[]; warnings?: string[] } {
  if (weights === 'none') return {};
  return points.every(({ x, uncertainty = 0 }) => uncertainty > 0 || fractionsOf(x).includes(1))
    ? { uncertainty: points.map(({ uncertainty = 0 }) => uncertainty) }
    : { warnings: ['The fit is unweighted, because not every point states an uncertainty.'] };
}

export interface ProblemDefinition {
  layout: Layout;
  equation: Pick<Equation, 'evaluate' | 'whyUndetermined'>;
  /** For an equation without derivatives. `linear` takes forward differences of the linear variables alone, for a scan. */
  differences?: 'central' | 'forward' | 'linear';
  observations: Observations;
  /** What the pure points add to the degrees of freedom and to the cost. No variable changes that. */
  pure?: { count: number; cost: number };
  /** In place of the observations' own. Zero leaves a point out. */
  weights?: Float64Array;
  variables: readonly Variable[];
  /** The coordinates of the other slots, and a first guess at the variables. */
  u?: readonly number[];
  /** By slot, the printed values that are held. Their coordinates may move with a fitted pure value. */
  held?: readonly (number | undefined)[];
}

/** The solver's parameters are the coordinates of the variables. */
export class FitProblem implements LeastSquaresProblem {
  readonly residualCount: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly linear: number[] = [];
  readonly layout: Layout;
  readonly variables: readonly Variable[];
  readonly weights: Float64Array;
  /** The slot of each variable. */
  private readonly free: number[] = [];
  /** Held slots whose coordinate moves with a fitted pure value. */
  private readonly following: number[] = [];
  // Definitions come in many shapes, so what each evaluation reads is kept here.
  private readonly equation: ProblemDefinition['equation'];
  private readonly sigma: Float64Array;
  private readonly u: Float64Array;
  private readonly derivatives: Float64Array | null;
  private readonly byDifferences: Differentiable | undefined;

  constructor(readonly definition: ProblemDefinition) {
    const {
      layout,
      variables,
      observations,
      weights = observations.weights,
      u,
      held,
      differences,
    } = definition;
    const rows = (this.residualCount = weights.length);
    this.layout = layout;
    this.equation = definition.equation;
    this.sigma = observations.sigma;
    this.variables = variables;
    this.weights = weights;
    this.lower = new Float64Array(variables.length);
    this.upper = new Float64Array(variables.length);
    variables.forEach(({ slot, lower, upper, isLinear }, j) => {
      this.free.push(slot);
      this.lower[j] = lower;
      this.upper[j] = upper;
      if (isLinear) this.linear.push(j);
    });
    this.u = u ? new Float64Array(u) : new Float64Array(layout.slots.length);
    held?.forEach((value, slot) => {
      const { scale, first, second } = layout.slots[slot];
      if (value === undefined) return;
      if (scale.usesPureValues && (this.free.includes(first) || this.free.includes(second)))
        this.following.push(slot);
      else this.u[slot] = this.heldCoordinate(slot, this.u);
    });
    this.derivatives = differences ? null : new Float64Array(layout.slots.length * rows);
    this.byDifferences = differences && this.differentiated(differences);
  }

  evaluate(parameters: Float64Array, residuals: Float64Array, jacobian: Float64Array | null): void {
    if (this.byDifferences) return this.byDifferences(parameters, residuals, jacobian);
    const { residualCount: n, free, derivatives, weights } = this;
    this.fillResiduals(parameters, residuals, jacobian && derivatives);
    if (!jacobian || !derivatives) return;
    for (let k = 0; k < this.following.length; k++) {
      const slot = this.following[k];
      for (const pure of [SIGMA1, SIGMA2]) {
        const slope = this.followingSlope(slot, pure);
        for (let i = 0; i < n; i++) derivatives[pure * n + i] += slope * derivatives[slot * n + i];
      }
    }
    for (let j = 0; j < free.length; j++) {
      for (let i = 0, from = free[j] * n; i < n; i++)
        jacobian[j * n + i] = derivatives[from + i] * weights[i];
    }
  }

  with(changes: Partial<ProblemDefinition>): FitProblem {
    return new FitProblem({ ...this.definition, ...changes });
  }

  /** The same problem with one variable held at a printed value. */
  holding(slot: number, value: number): FitProblem {
    const held = this.layout.slots.map((_, k) => (k === slot ? value : this.definition.held?.[k]));
    return this.with({ held, variables: this.variables.filter((variable) => variable.slot !== slot) });
  }

  /** All coordinates, for those of the variables. */
  coordinatesAt(parameters: ArrayLike<number>): number[] {
    this.place(parameters);
    return this.layout.slots.map((_, slot) => this.u[slot]);
  }

  parametersAt(u: ArrayLike<number>): number[] {
    return this.free.map((slot) => u[slot]);
  }

  /** How all coordinates move when the variables move by `step` from `parameters`. */
  displacement(parameters: ArrayLike<number>, step: readonly number[]): number[] {
    const du = this.layout.slots.map(() => 0);
    this.place(parameters);
    this.free.forEach((slot, j) => (du[slot] = step[j]));
    for (const slot of this.following) {
      const { first, second } = this.layout.slots[slot];
      du[slot] =
        this.followingSlope(slot, first) * du[first] + this.followingSlope(slot, second) * du[second];
    }
    return du;
  }

  /** The variables that sit on a bound. */
  boundsReached(parameters: readonly number[]): number[] {
    const isAt = (value: number, bound: number): boolean =>
      Math.abs(value - bound) <= ON_BOUND * Math.max(1, Math.abs(value));
    return [...parameters.keys()].filter(
      (j) => isAt(parameters[j], this.lower[j]) || isAt(parameters[j], this.upper[j]),
    );
  }

  /** Model less measurement at each point, unweighted, for all coordinates. */
  errorsAt(u: readonly number[]): Float64Array {
    const errors = new Float64Array(this.residualCount);
    this.equation.evaluate(new Float64Array(u), errors, null);
    for (let i = 0; i < errors.length; i++) errors[i] -= this.sigma[i];
    return errors;
  }

  /** Fills the model's σ at each point, for the coordinates of the variables. */
  calculate(parameters: ArrayLike<number>, sigma: Float64Array): void {
    this.place(parameters);
    this.equation.evaluate(this.u, sigma, null);
  }

  slotOf(variable: number): Slot {
    return this.layout.slots[this.free[variable]];
  }

  private fillResiduals(
    parameters: Float64Array,
    residuals: Float64Array,
    derivatives: Float64Array | null,
  ): void {
    const { residualCount: n, weights, equation, sigma } = this;
    this.place(parameters);
    equation.evaluate(this.u, residuals, derivatives);
    for (let i = 0; i < n; i++) residuals[i] = (residuals[i] - sigma[i]) * weights[i];
  }

  private differentiated(differences: ProblemDefinition['differences']): Differentiable {
    const residuals = (parameters: Float64Array, into: Float64Array): void =>
      this.fillResiduals(parameters, into, null);
    if (differences === 'central') return withFiniteDifferences(residuals, this.residualCount);
    const columns = differences === 'linear' ? this.linear : [...this.free.keys()];
    return withForwardDifferences(residuals, this.residualCount, columns);
  }

  private place(parameters: ArrayLike<number>): void {
    const { u, free, following } = this;
    for (let j = 0; j < free.length; j++) u[free[j]] = parameters[j];
    for (let j = 0; j < following.length; j++) u[following[j]] = this.heldCoordinate(following[j], u);
  }

  private heldCoordinate(slot: number, u: ArrayLike<number>): number {
    const { layout, held } = this.definition;
    return layout.slots[slot].scale.fromValue(held?.[slot] ?? NaN, stateOf(layout, layout.slots[slot], u));
  }

  private followingSlope(slot: number, pure: number): number {
    const shifted = (step: number): number =>
      this.heldCoordinate(slot, this.u.with(pure, this.u[pure] + step));
    return (shifted(PURE_STEP) - shifted(-PURE_STEP)) / (2 * PURE_STEP);
  }
}
