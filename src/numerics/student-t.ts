import { createRequire } from 'node:module';

interface Statistics {
  studentt: { inv(probability: number, degreesOfFreedom: number): number };
}

const known = new Map<number, number>();

/** t(0.975, ν), the half-width of a 95 % interval in standard errors. Its square is F(0.95; 1, ν). */
export function studentT95(degreesOfFreedom: number): number {
  let quantile = known.get(degreesOfFreedom);
  if (quantile === undefined) {
    const { studentt } = createRequire(import.meta.url)('jstat') as Statistics;
    quantile = studentt.inv(0.975, degreesOfFreedom);
    known.set(degreesOfFreedom, quantile);
  }
  return quantile;
}
