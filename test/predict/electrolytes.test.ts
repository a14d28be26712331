import { expect, it } from 'vitest';
import { predict, predictElectrolytes, UsageError } from '../../src/index.js';

const SODIUM = { ions: ['Na+', 'Cl-'], gamma: -4, K: 15 };
const brine = {
  components: ['water', 'NaCl', 'KCl'],
  temperatureK: 298.15,
  x: [0.05, 0],
  solventSigma: 72,
  pairs: [SODIUM],
};

it('is the binary model for one salt', () => {
  const parameters = { sigma1: 72, gamma: -4, K: 15 };
  const { points } = predict({
    model: 'wang-electrolyte',
    parameters,
    temperatureK: 298.15,
    at: [{ NaCl: 0.05 }],
  });
  expect(predictElectrolytes(brine)).toBeCloseTo(points[0].sigma, 9);
});

it('lets a pair of like ions act only where both are present', () => {
  const pairs = [SODIUM, { ions: ['Na+', 'K+'], gamma: [0, 300], K: 3 }];
  expect(predictElectrolytes({ ...brine, pairs })).toBeCloseTo(predictElectrolytes(brine), 9);
  const x = [0.03, 0.02];
  expect(predictElectrolytes({ ...brine, x, pairs })).toBeLessThan(
    predictElectrolytes({ ...brine, x }) - 0.05,
  );
});

it.each([
  [{ x: [0.05] }, 'mole fractions of NaCl, KCl'],
  [{ pairs: [{ ...SODIUM, ions: ['Li+', 'Cl-'] }] }, 'no pair Li+ Cl-'],
  [{ pairs: [{ ...SODIUM, solvents: ['water', 'ethanol'] }] }, '"ethanol" is not among'],
  [{ pairs: [{ ...SODIUM, gamma: 400 }] }, 'no positive σ'],
])('refuses %j', (change, cause) => {
  expect(() => predictElectrolytes({ ...brine, ...change })).toThrow(UsageError);
  expect(() => predictElectrolytes({ ...brine, ...change })).toThrow(cause);
});
