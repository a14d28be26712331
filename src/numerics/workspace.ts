import { DampedStep } from './damped-step.js';
import { Iterate } from './iterate.js';
import type { LeastSquaresProblem } from './problem.js';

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
