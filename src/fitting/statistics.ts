export interface ErrorStatistics {
  rmse: number;
  aadPercent: number;
  maxError: number;
}

export const NO_STATISTICS: Record<keyof ErrorStatistics, null> = {
  rmse: null,
  aadPercent: null,
  maxError: null,
};

/** Over all points, unweighted. */
export function errorStatistics(errors: ArrayLike<number>, measured: ArrayLike<number>): ErrorStatistics {
  let squares = 0;
  let relative = 0;
  let maxError = 0;
  for (let i = 0; i < errors.length; i++) {
    squares += errors[i] ** 2;
    relative += Math.abs(errors[i] / measured[i]);
    maxError = Math.max(maxError, Math.abs(errors[i]));
  }
  return { rmse: Math.sqrt(squares / errors.length), aadPercent: (100 * relative) / errors.length, maxError };
}

/** For m informative points and k fitted parameters; the variance counts as one more. Null where it is undefined. */
export function aicc(ssr: number, m: number, k: number): number | null {
  const K = k + 1;
  // An exact fit would have −∞, which JSON cannot hold.
  const variance = Math.max(ssr / m, 1e-24);
  return m > K + 1 ? m * Math.log(variance) + 2 * K + (2 * K * (K + 1)) / (m - K - 1) : null;
}
