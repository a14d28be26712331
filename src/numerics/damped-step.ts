import { Svd } from './svd.js';
import type { Iterate } from './workspace.js';

// Directions this much weaker than the strongest (in squared singular value) are rounding noise.
const RANK_CUTOFF = 1e-26;
const RADIUS_SLACK = 1.1;
const LARGEST_BEND = 0.5;

/** The minimiser of the linearised cost within a trust region, over a subset of the parameters (Moré 1978). */
export class DampedStep {
  /** By parameter; zero for those left out. */
  readonly step: Float64Array;
  /** The step's length in scaled parameters. */
  length = 0;
  /** What the undamped step would gain. */
  bestGain = 0;
  private damping = 0;
  readonly svd: Svd;
  private readonly slopes: Float64Array;
  private readonly scales: Float64Array;

  constructor(rows: number, columns: number) {
    this.step = new Float64Array(columns);
    this.svd = new Svd(rows, columns);
    this.slopes = new Float64Array(columns);
    this.scales = new Float64Array(columns);
  }

  /** `scales` holds each parameter's unit of length, and zero for one that must not move. */
  linearise(at: Iterate, scales: Float64Array): void {
    const { svd, slopes } = this;
    svd.clear();
    for (let j = 0; j < at.columns; j++) {
      this.scales[j] = scales[j];
      if (scales[j] > 0) svd.addColumn(at.jacobian, j, scales[j]);
    }
    svd.decompose();
    const cutoff = RANK_CUTOFF * svd.largestSquare();
    this.bestGain = 0;
    for (let j = 0; j < svd.size; j++) {
      slopes[j] = svd.squares[j] > cutoff ? svd.project(j, at.residuals) : 0;
      if (slopes[j] !== 0) this.bestGain += (slopes[j] * slopes[j]) / svd.squares[j];
    }
  }

  solve(radius: number): void {
    const { svd, slopes, step } = this;
    this.findDamping(radius);
    for (let j = 0; j < step.length; j++) step[j] = 0;
    for (let j = 0; j < svd.size; j++) {
      if (slopes[j] !== 0) this.advance(step, j, -slopes[j] / (svd.squares[j] + this.damping));
    }
  }

  /**
   * Moves the end of the step back towards the valley floor, given the residuals found there: the part of them that the
   * linearisation did not foresee is fitted with the same damping (geodesic acceleration; Transtrum and Sethna 2012).
   * False where the correction is too large to be one.
   */
  bend(residuals: Float64Array, parameters: Float64Array): boolean {
    const { svd, slopes, damping } = this;
    let squaredLength = 0;
    for (let j = 0; j < svd.size; j++) {
      if (slopes[j] === 0) continue;
      const stiffness = svd.squares[j] + damping;
      const distance = ((slopes[j] * damping) / stiffness - svd.project(j, residuals)) / stiffness;
      squaredLength += distance * distance;
      this.advance(parameters, j, distance);
    }
    return squaredLength < (LARGEST_BEND * this.length) ** 2;
  }

  /** The gain that the linearised cost promises for this fraction of the step. */
  predictedGain(fraction: number): number {
    const { svd, slopes } = this;
    let gain = 0;
    for (let j = 0; j < svd.size; j++) {
      if (slopes[j] === 0) continue;
      const distance = (fraction * slopes[j]) / (svd.squares[j] + this.damping);
      gain += distance * (2 * slopes[j] - svd.squares[j] * distance);
    }
    return gain;
  }

  private advance(parameters: Float64Array, direction: number, distance: number): void {
    const { svd, scales } = this;
    for (let column = 0; column < svd.size; column++) {
      const parameter = svd.parameterOf[column];
      parameters[parameter] += (svd.component(column, direction) * distance) / scales[parameter];
    }
  }

  // Newton's method on 1/length, which is nearly linear in the damping and converges from below.
  private findDamping(radius: number): void {
    const { svd, slopes } = this;
    this.damping = 0;
    for (let attempt = 0; ; attempt++) {
      let squaredLength = 0;
      let decline = 0;
      for (let j = 0; j < svd.size; j++) {
        if (slopes[j] === 0) continue;
        const stiffness = svd.squares[j] + this.damping;
        const distance = slopes[j] / stiffness;
        squaredLength += distance * distance;
        decline += (distance * distance) / stiffness;
      }
      this.length = Math.sqrt(squaredLength);
      if (!(this.length > RADIUS_SLACK * radius) || attempt === 30) return;
      this.damping += (squaredLength / decline) * (this.length / radius - 1);
    }
  }
}
