const MAX_SWEEPS = 30;
const ORTHOGONAL = 1e-14;
const WELL_APART = 1e-6;

export function dotOfSlices(
  a: Float64Array,
  aStart: number,
  b: Float64Array,
  bStart: number,
  length: number,
): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[aStart + i] * b[bStart + i];
  return sum;
}

/**
 * The singular value decomposition of chosen columns of a Jacobian, by one-sided Jacobi rotations (Hestenes).
 * It never forms JᵀJ, so small singular values keep their digits, and for two or three columns it is as cheap as QR.
 */
export class Svd {
  /** How many columns are loaded, and which parameter each belongs to. */
  size = 0;
  readonly parameterOf: Int32Array;
  /** Squared singular values. */
  readonly squares: Float64Array;
  /** U·S, column by column. */
  private readonly left: Float64Array;
  private readonly right: Float64Array;

  constructor(
    private readonly rows: number,
    maxColumns: number,
  ) {
    this.parameterOf = new Int32Array(maxColumns);
    this.squares = new Float64Array(maxColumns);
    this.left = new Float64Array(rows * maxColumns);
    this.right = new Float64Array(maxColumns * maxColumns);
  }

  clear(): void {
    this.size = 0;
  }

  addColumn(jacobian: Float64Array, parameter: number, divisor: number): void {
    const { rows, left } = this;
    const factor = 1 / divisor;
    const to = this.size * rows;
    let square = 0;
    for (let i = 0, from = parameter * rows; i < rows; i++) {
      const entry = (left[to + i] = jacobian[from + i] * factor);
      square += entry * entry;
    }
    this.squares[this.size] = square;
    this.parameterOf[this.size++] = parameter;
  }

  decompose(): void {
    const { size, right, squares } = this;
    for (let i = 0; i < size * size; i++) right[i] = 0;
    for (let j = 0; j < size; j++) right[j * size + j] = 1;
    for (let sweep = 0, rotated = size > 1; rotated && sweep < MAX_SWEEPS; sweep++) {
      rotated = false;
      for (let p = 0; p < size; p++) {
        for (let q = p + 1; q < size; q++) rotated = this.orthogonalise(p, q) || rotated;
      }
      // One rotation settles two columns, unless they were so nearly parallel that rounding shows in the shorter.
      if (size === 2 && Math.min(squares[0], squares[1]) > WELL_APART * (squares[0] + squares[1])) return;
    }
  }

  /** The entry of V for a loaded column and a singular direction. */
  component(column: number, direction: number): number {
    return this.right[direction * this.size + column];
  }

  /** (U·S)ᵀ times a vector, for one singular direction. */
  project(direction: number, vector: Float64Array): number {
    return dotOfSlices(this.left, direction * this.rows, vector, 0, this.rows);
  }

  largestSquare(): number {
    let largest = 0;
    for (let j = 0; j < this.size; j++) largest = Math.max(largest, this.squares[j]);
    return largest;
  }

  private orthogonalise(p: number, q: number): boolean {
    const { size, rows, left, squares } = this;
    const overlap = dotOfSlices(left, p * rows, left, q * rows, rows);
    if (!(overlap * overlap > ORTHOGONAL * ORTHOGONAL * squares[p] * squares[q])) return false;
    const cotangent = (squares[q] - squares[p]) / (2 * overlap);
    const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
    if (tangent === 0) return false;
    const cos = 1 / Math.sqrt(1 + tangent * tangent);
    this.rotate(this.right, size, p, q, cos, cos * tangent);
    // Last, because its columns' lengths are the singular values.
    this.rotate(left, rows, p, q, cos, cos * tangent);
    return true;
  }

  /** Turns two columns, and leaves their new squared lengths in `squares`. */
  private rotate(matrix: Float64Array, length: number, p: number, q: number, cos: number, sin: number): void {
    let pSquare = 0;
    let qSquare = 0;
    for (let i = p * length, k = q * length, end = i + length; i < end; i++, k++) {
      const first = cos * matrix[i] - sin * matrix[k];
      const second = sin * matrix[i] + cos * matrix[k];
      matrix[i] = first;
      matrix[k] = second;
      pSquare += first * first;
      qSquare += second * second;
    }
    this.squares[p] = pSquare;
    this.squares[q] = qSquare;
  }
}
