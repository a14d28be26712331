import { DampedStep } from './damped-step.js';
import { clamp, type LeastSquaresProblem } from './problem.js';
import { dotOfSlices } from './svd.js';

/** A point in parameter space with its residuals and Jacobian. */
export class Iterate {
  readonly parameters: Float64Array;
  readonly residuals: Float64Array;
  readonly jacobian: Float64Array;
  cost = Infinity;

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    this.parameters = new Float64Array(columns);
    this.residuals = new Float64Array(rows);
    this.jacobian = new Float64Array(rows * columns);
  }

  moveTo(problem: LeastSquaresProblem, point: ArrayLike<number>): void {
    for (let j = 0; j < this.columns; j++)
      this.parameters[j] = clamp(point[j], problem.lower[j], problem.upper[j]);
  }

  evaluate(problem: LeastSquaresProblem, withJacobian = true): void {
    problem.evaluate(this.parameters, this.residuals, withJacobian ? this.jacobian : null);
    const cost = dotOfSlices(this.residuals, 0, this.residuals, 0, this.rows);
    this.cost = cost < Infinity ? cost : Infinity;
  }

  columnNorm(parameter: number): number {
    const start = parameter * this.rows;
    return Math.sqrt(dotOfSlices(this.jacobian, start, this.jacobian, start, this.rows));
  }

  /** Half the cost's derivative. */
  gradient(parameter: number): number {
    return dotOfSlices(this.jacobian, parameter * this.rows, this.residuals, 0, this.rows);
  }

  /** Whether a parameter sits on a bound and a move in this direction would take it outside. */
  isBlocked(problem: LeastSquaresProblem, parameter: number, direction: number): boolean {
    const value = this.parameters[parameter];
    return direction < 0 ? value <= problem.lower[parameter] : value >= problem.upper[parameter];
  }

  copyParameters(): number[] {
    const copy: number[] = [];
    for (let j = 0; j < this.columns; j++) copy.push(this.parameters[j]);
    return copy;
  }
}

const LARGEST_KEPT = 2048;
const idle = new Map<number, Workspace>();

/** The buffers of one minimisation. Allocating them would cost as much as a small fit, so they are reused. */
export class Workspace {
  current: Iterate;
  trial: Iterate;
  spare: Iterate;
  readonly step: DampedStep;
  readonly linearStep: DampedStep;
  readonly scales: Float64Array;
  readonly freeScales: Float64Array;
  private isBorrowed = true;

  private constructor(rows: number, columns: number) {
    this.current = new Iterate(rows, columns);
    this.trial = new Iterate(rows, columns);
    this.spare = new Iterate(rows, columns);
    this.step = new DampedStep(rows, columns);
    this.linearStep = new DampedStep(rows, columns);
    this.scales = new Float64Array(columns);
    this.freeScales = new Float64Array(columns);
  }

  static borrow({ residualCount: rows, lower }: LeastSquaresProblem): Workspace {
    const workspace = idle.get(rows * LARGEST_KEPT + lower.length);
    if (!workspace || workspace.isBorrowed) return new Workspace(rows, lower.length);
    workspace.isBorrowed = true;
    return workspace;
  }

  giveBack(): void {
    const { rows, columns } = this.current;
    this.isBorrowed = false;
    if (rows * (columns + 1) < LARGEST_KEPT) idle.set(rows * LARGEST_KEPT + columns, this);
  }

  acceptTrial(): void {
    const { current } = this;
    this.current = this.trial;
    this.trial = current;
  }

  adoptSpare(): void {
    const { trial } = this;
    this.trial = this.spare;
    this.spare = trial;
  }
}
