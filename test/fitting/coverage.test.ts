import { expect, it } from 'vitest';
import { fit, seededRandom, simulate } from '../support/simulated.js';

const TRIALS = 600;
const X = [0, 0.005, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5];

it.each([
  ['eberhart', { S: 12 }],
  ['connors-wright', { a: 0.95, b: 0.8 }],
  ['sigmoid', { p: -1.2, d: 0.9 }],
  ['li-lu', { gammaMax: 4 }],
  ['butler', { A2: 50000 }],
])('the intervals of %s cover the truth in 92 to 98 of 100 simulated trials', (model, own) => {
  const truth = { sigma2: 25, ...own };
  const random = seededRandom(2023);
  const fits = Array.from({ length: TRIALS }, () =>
    fit(simulate(model, { sigma1: 72, ...truth }, X, { noise: 0.2, random }), model, { profile: ['all'] }),
  );
  const shares = {};
  for (const [name, value] of Object.entries(truth)) {
    for (const kind of ['ci95', 'profile95']) {
      const covers = (interval) =>
        interval && (interval[0] ?? -Infinity) <= value && value <= (interval[1] ?? Infinity);
      shares[`${name} ${kind}`] =
        fits.filter(({ parameters }) => covers(parameters[name][kind])).length / TRIALS;
    }
  }
  console.log(
    `coverage, ${model}:`,
    Object.entries(shares)
      .map(([name, share]) => `${name} ${(100 * share).toFixed(1)} %`)
      .join(', '),
  );
  expect(Math.min(...Object.values(shares))).toBeGreaterThanOrEqual(0.92);
  expect(Math.max(...Object.values(shares))).toBeLessThanOrEqual(0.98);
});
