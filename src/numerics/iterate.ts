import { clamp, type LeastSquaresProblem } from './problem.js';
import { dot } from './svd.js';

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
    const cost = dot(this.residuals, 0, this.residuals, 0, this.rows);
    this.cost = cost < Infinity ? cost : Infinity;
  }

  columnNorm(parameter: number): number {
    const start = parameter * this.rows;
    return Math.sqrt(dot(this.jacobian, start, this.jacobian, start, this.rows));
  }

  /** Half the cost's derivative. */
  gradient(parameter: number): number {
    return dot(this.jacobian, parameter * this.rows, this.residuals, 0, this.rows);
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
