import { describe, expect, it } from 'vitest';
import { curvatureAt } from '../../src/numerics/covariance.js';
import { withFiniteDifferences } from '../../src/numerics/finite-differences.js';
import { levenbergMarquardt } from '../../src/numerics/levenberg-marquardt.js';
import { mlSolver } from '../../src/numerics/ml-solver.js';
import { distinctMinima, multiStart, scanGrid } from '../../src/numerics/multi-start.js';
import { hasConverged } from '../../src/numerics/problem.js';
import { profileEnd } from '../../src/numerics/profile.js';
import { studentT95 } from '../../src/numerics/quantiles.js';

function problemOf(residuals, lower, upper, linear = []) {
  const residualCount = residuals(lower.map(() => 1)).length;
  const evaluate = withFiniteDifferences((point, values) => values.set(residuals([...point])), residualCount);
  return { residualCount, lower: new Float64Array(lower), upper: new Float64Array(upper), linear, evaluate };
}

const rosenbrock = ([a, b]) => [10 * (b - a * a), 1 - a];
const OPEN = [
  [-Infinity, -Infinity],
  [Infinity, Infinity],
];

describe.each([
  ['default', levenbergMarquardt],
  ['ml', mlSolver],
])('the %s solver', (_, solver) => {
  it('follows a curved valley', () => {
    const { parameters, termination } = solver(problemOf(rosenbrock, ...OPEN), [-1.2, 1]);
    expect(parameters).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
    expect(hasConverged(termination)).toBe(true);
  });

  it('says when it ran out of iterations', () => {
    expect(solver(problemOf(rosenbrock, ...OPEN), [-30, 50], { maxIterations: 1 }).termination).toBe(
      'max-iterations',
    );
  });

  it('says when the start has no finite cost', () => {
    expect(
      solver(
        problemOf(([a]) => [Math.log(a), 0], ...OPEN),
        [-1, 0],
      ),
    ).toMatchObject({ cost: Infinity, termination: 'non-finite' });
  });

  it('never reports a rising cost', () => {
    const costs = [];
    solver(problemOf(rosenbrock, ...OPEN), [-1.2, 1], { onIteration: (_, cost) => costs.push(cost) });
    expect(costs.length).toBeGreaterThan(1);
    expect(costs).toEqual(costs.toSorted((a, b) => b - a));
  });
});

describe('the default solver', () => {
  it('ends exactly on a bound, with the other parameter at its best', () => {
    const { parameters } = levenbergMarquardt(problemOf(rosenbrock, [-2, -2], [0.5, 2]), [-1.2, 1]);
    expect(parameters).toEqual([0.5, expect.closeTo(0.25, 6)]);
  });

  it('steps back from where the function is undefined', () => {
    const { parameters } = levenbergMarquardt(
      problemOf(([a, b]) => [Math.log(a) + 5, b], ...OPEN),
      [10, 1],
    );
    expect(parameters[0]).toBeCloseTo(Math.exp(-5), 8);
  });
});

describe('a scan with multi-start', () => {
  const t = Array.from({ length: 25 }, (_, i) => i / 4);
  const wave = problemOf(
    ([w, height]) => t.map((x) => height * Math.sin(w * x) - 3 * Math.sin(4.3 * x)),
    [0.1, -9],
    [8, 9],
    [1],
  );

  it('finds the minimum that a single start misses, and lists the others', () => {
    expect(levenbergMarquardt(wave, [1, 1]).cost).toBeGreaterThan(1);
    const points = scanGrid(wave, [Array.from({ length: 30 }, (_, i) => 0.2 + i / 4), [0]], 3);
    const { best, ends, startsAtBest } = multiStart(
      levenbergMarquardt,
      points.map(({ parameters }) => ({ problem: wave, parameters })),
    );
    expect(best.parameters).toEqual([expect.closeTo(4.3, 7), expect.closeTo(3, 7)]);
    expect(startsAtBest).toBe(1);
    expect(distinctMinima(ends)).toHaveLength(3);
  });
});

describe('curvature', () => {
  it('inverts JᵀJ', () => {
    const line = problemOf(([a, b]) => [0, 1, 2].map((x) => a + b * x), ...OPEN);
    const [a, b] = curvatureAt(line, [0, 0], [0, 1]).root;
    expect([0, 1].flatMap((i) => [0, 1].map((j) => a[i] * a[j] + b[i] * b[j]))).toEqual(
      [5 / 6, -0.5, -0.5, 0.5].map((value) => expect.closeTo(value, 9)),
    );
  });

  it('names the parameters that only act together, and gives no inverse', () => {
    const product = problemOf(([a, b, c]) => [1, 2, 3, 4].map((x) => a * b * x + c), [-9, -9, -9], [9, 9, 9]);
    expect(curvatureAt(product, [2, 3, 1], [0, 1, 2])).toEqual({ condition: null, undetermined: [0, 1] });
  });
});

describe('a profile', () => {
  const request = { estimate: 0, cost: 1, threshold: 5, firstStep: 0.1, limit: 100 };

  it('ends where the cost crosses the threshold', () => {
    expect(profileEnd({ ...request, costAt: (value) => 1 + value ** 4 })).toBeCloseTo(Math.SQRT2, 3);
  });

  it('is open where it never does', () => {
    expect(profileEnd({ ...request, costAt: (value) => 1 + Math.tanh(value) })).toBeNull();
  });
});

it('has the tabulated t quantiles', () => {
  expect([1, 5, 30].map(studentT95)).toEqual(
    [12.7062, 2.5706, 2.0423].map((value) => expect.closeTo(value, 3)),
  );
});
