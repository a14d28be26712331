import { expect, it } from 'vitest';
import { curvatureAt, diagonalOf } from '../../src/numerics/covariance.js';
import { levenbergMarquardt } from '../../src/numerics/levenberg-marquardt.js';
import { describeCorpus } from '../support/corpus.js';
import { NIST_MODELS, nistProblem } from './nist-problems.js';

const hasDigits = (values, certified, digits) =>
  certified.every((value, j) => Math.abs(values[j] / value - 1) <= 10 ** -digits);

describeCorpus('NIST nonlinear regression', () => {
  it('gets four digits of every parameter in at least 53 of the 54 cases', () => {
    const cases = Object.keys(NIST_MODELS).flatMap((name) => {
      const { problem, starts, certified } = nistProblem(name);
      return starts.map((start, i) => ({
        name: `${name} from start ${i + 1}`,
        isSolved: hasDigits(levenbergMarquardt(problem, start).parameters, certified, 4),
      }));
    });
    const missed = cases.filter(({ isSolved }) => !isSolved).map(({ name }) => name);
    console.log(`NIST: ${cases.length - missed.length} of ${cases.length} solved`, ...missed);
    expect(cases).toHaveLength(54);
    expect(missed.length).toBeLessThanOrEqual(1);
  });

  // Lanczos1's residuals are rounding noise, and so are its certified deviations.
  it.each(Object.keys(NIST_MODELS).filter((name) => name !== 'Lanczos1'))(
    'gives the certified standard errors of %s',
    (name) => {
      const { problem, certified, deviations } = nistProblem(name);
      const { parameters, cost } = levenbergMarquardt(problem, certified);
      const { root } = curvatureAt(problem, parameters, [...certified.keys()]);
      const variance = cost / (problem.residualCount - certified.length);
      expect(
        hasDigits(
          certified.map((_, j) => Math.sqrt(diagonalOf(root, j) * variance)),
          deviations,
          4,
        ),
      ).toBe(true);
    },
  );
});
