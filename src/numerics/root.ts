const TOLERANCE = 1e-12;
const MOST_STEPS = 200;

/**
 * The root of a function between two ends, for arguments of order 1; where the signs agree, the end that is nearer to zero.
 * Chandrupatla's method: inverse quadratic interpolation where it is safe, else bisection.
 */
export function findRoot(f: (x: number) => number, low: number, high: number): number {
  let [a, fa, b, fb] = [high, f(high), low, f(low)];
  let t = 0.5;
  for (let step = 0; step < MOST_STEPS && fa * fb < 0; step++) {
    const x = a + t * (b - a);
    const fx = f(x);
    let [c, fc] = [a, fa];
    if (fx * fa < 0) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = [x, fx];
    const margin = TOLERANCE / Math.abs(b - a);
    if (margin > 0.5) break;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    const isSafe = phi * phi < xi && (1 - phi) ** 2 < 1 - xi;
    const quadratic =
      ((fa / (fb - fa)) * fc) / (fb - fc) + ((((c - a) / (b - a)) * fa) / (fc - fa)) * (fb / (fc - fb));
    t = Math.min(1 - margin, Math.max(margin, isSafe ? quadratic : 0.5));
  }
  return Math.abs(fa) < Math.abs(fb) ? a : b;
}
