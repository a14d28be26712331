const RELATIVE_STEP = 6e-6;
const FORWARD_STEP = 1e-7;

/** Fills `values` for a point. */
type VectorFunction = (point: Float64Array, values: Float64Array) => void;

export type Differentiable = (
  point: Float64Array,
  values: Float64Array,
  jacobian: Float64Array | null,
) => void;

/**
 * Adds central-difference derivatives to a function, in the form that problems and equations take. `typicalSize` is the
 * magnitude below which a parameter counts as zero.
 */
export function withFiniteDifferences(
  evaluate: VectorFunction,
  rows: number,
  typicalSize = 1,
): Differentiable {
  const above = new Float64Array(rows);
  const below = new Float64Array(rows);
  return (point, values, jacobian) => {
    evaluate(point, values);
    for (let j = 0; jacobian && j < point.length; j++) {
      const centre = point[j];
      const step = RELATIVE_STEP * Math.max(Math.abs(centre), typicalSize);
      point[j] = centre + step;
      evaluate(point, above);
      point[j] = centre - step;
      evaluate(point, below);
      point[j] = centre;
      for (let i = 0; i < rows; i++) jacobian[j * rows + i] = slope(below[i], values[i], above[i], step);
    }
  };
}

// One side may lie beyond a bound, where the function need not exist.
function slope(below: number, centre: number, above: number, step: number): number {
  if (!Number.isFinite(above)) return (centre - below) / step;
  return Number.isFinite(below) ? (above - below) / (2 * step) : (above - centre) / step;
}

/** The same with forward differences, at half the cost, and only for `columns`. The others are zero. */
export function withForwardDifferences(
  evaluate: VectorFunction,
  rows: number,
  columns: readonly number[],
): Differentiable {
  const moved = new Float64Array(rows);
  return (point, values, jacobian) => {
    evaluate(point, values);
    if (!jacobian) return;
    jacobian.fill(0);
    for (const j of columns) {
      const centre = point[j];
      const step = FORWARD_STEP * Math.max(Math.abs(centre), 1);
      point[j] = centre + step;
      evaluate(point, moved);
      point[j] = centre;
      for (let i = 0; i < rows; i++) jacobian[j * rows + i] = (moved[i] - values[i]) / step;
    }
  };
}
