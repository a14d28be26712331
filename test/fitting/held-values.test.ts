import { expect, it } from 'vitest';
import { withBinaryEdges } from '../../src/analyses/binary-edges.js';
import { checkSettings, parseSettings } from '../../src/fitting/parse-settings.js';
import { datasetOf, fit, substance } from '../support/simulated.js';

it('gives each binary edge of a mixture the pure value of its own solute', () => {
  const steps = [0.02, 0.05, 0.1, 0.2, 0.4];
  const points = steps.flatMap((x) =>
    [
      [x, 0],
      [0, x],
    ].map((pair) => ({ x: pair, sigma: 72 - 40 * Math.sqrt(x) })),
  );
  const [, second, third] = withBinaryEdges([
    { ...datasetOf([], []), points, components: ['water', 'a', 'b'].map(substance) },
  ]);
  const sigma2 = (dataset, fix) => fit(dataset, 'eberhart', { fix }).parameters.sigma2;
  expect(sigma2(second, { sigma2: 30, sigma3: 35 }).value).toBe(30);
  expect(sigma2(third, { sigma2: 30, sigma3: 35 }).value).toBe(35);
  expect(sigma2(third, { sigma2: 30 }).origin).toBe('fitted');
});

const checkParameterNames = (profile, models) => checkSettings(parseSettings({ profile }), models);

it('accepts the numbered names of mixtures, and suggests a name for a mistyped one', () => {
  expect(() =>
    checkParameterNames(['sigma3', 'S23', 'gammaMax3', 'Aso23', 'S1_12', 'V2'], undefined),
  ).not.toThrow();
  expect(() => checkParameterNames(['gamaMax'], undefined)).toThrow('Did you mean "gammaMax"?');
  expect(() => checkParameterNames(['q'], ['eberhart'])).toThrow('None of the chosen models');
});
