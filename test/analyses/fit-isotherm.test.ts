import { expect, it } from 'vitest';
import { fitIsotherm, UsageError } from '../../src/index.js';
import { menisca, readLines, scratchFolder } from '../support/cli.js';

it('gives the records that a run gives', async () => {
  const out = scratchFolder();
  await menisca(['run', 'examples/hexane-ethanol-jimenez2000.csv', '--out', out, '--steps', 'validate']);
  const [{ id, points }] = readLines(out, 'datasets.jsonl');
  const data = {
    solvent: 'ethanol',
    solute: 'hexane',
    temperatureK: 298.15,
    x: points.flatMap(({ x }) => x),
    sigma: points.map(({ sigma }) => sigma),
  };
  expect(fitIsotherm(data).map((fit) => ({ ...fit, dataset: id }))).toEqual(readLines(out, 'fits.jsonl'));
});

it.each([
  [{ x: [0, 50], sigma: [72, 30] }, 'x[1] is 50'],
  [{ x: [0, 0.5], sigma: [72, NaN] }, 'sigma[1] is NaN'],
  [{ x: [0], sigma: [] }, 'x has 1 values'],
])('refuses %o', (data, cause) => {
  expect(() => fitIsotherm(data)).toThrow(UsageError);
  expect(() => fitIsotherm(data)).toThrow(cause);
});

it('refuses a held tension that is not positive', () => {
  expect(() => fitIsotherm({ x: [0], sigma: [72] }, { fix: { sigma2: -5 } })).toThrow('sigma2 is held at -5');
});

it.each([
  [{ loss: 'sqared' }, /loss.*squared/],
  [{ weights: true }, /weights/],
])('refuses the setting %o, as a flag or a campaign file would', (settings, cause) => {
  expect(() => fitIsotherm({ x: [0], sigma: [72] }, settings)).toThrow(cause);
});
