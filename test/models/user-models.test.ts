import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findModel } from '../../src/models/registry.js';
import { loadUserModels } from '../../src/models/load-modules.js';
import { menisca, parseLines, scratchFolder } from '../support/cli.js';
import { fit, simulate } from '../support/simulated.js';

function moduleWith(source) {
  const path = join(scratchFolder(), 'model.mjs');
  writeFileSync(path, `export default ${source};`);
  return path;
}

const OWN_EBERHART = `{
  id: 'own-eberhart',
  parameters: { S: { min: 1e-3, max: 1e9, log: true } },
  sigma: (x, { sigma1, sigma2, S }) => sigma1 - ((sigma1 - sigma2) * S * x) / (1 - x + S * x),
}`;

it('fits a user’s model as it fits the built-in one with the same equation', async () => {
  await loadUserModels([moduleWith(OWN_EBERHART)]);
  const dataset = simulate(
    'eberhart',
    { sigma1: 72, sigma2: 30, S: 300 },
    [0, 0.001, 0.003, 0.01, 0.03, 0.1],
    { noise: 0.3 },
  );
  const [own, builtIn] = ['own-eberhart', 'eberhart'].map((id) => fit(dataset, id).parameters);
  expect(own.S.value / builtIn.S.value).toBeCloseTo(1, 6);
  expect(own.sigma2.stderr).toBeCloseTo(builtIn.sigma2.stderr, 6);
});

it('forgets the models of an earlier campaign', async () => {
  await loadUserModels([moduleWith(OWN_EBERHART)]);
  await loadUserModels([]);
  expect(findModel('own-eberhart')).toBeUndefined();
});

it('lists it after the built-in ones', async () => {
  const { stdout } = await menisca(['models', '--json', '--model-modules', moduleWith(OWN_EBERHART)]);
  const ids = parseLines(stdout).map(({ id }) => id);
  expect([ids[0], ids.at(-1)]).toEqual(['eberhart', 'own-eberhart']);
});

it.each([
  [`{ id: 'eberhart', parameters: {}, sigma: () => 1 }`, 'built-in'],
  [`{ id: 'mine', parameters: { k: { min: 2, max: 1 } }, sigma: () => 1 }`, '"k" needs'],
  [`{ id: 'mine', parameters: {} }`, 'function "sigma"'],
])('refuses %s', async (source, cause) => {
  await expect(loadUserModels([moduleWith(source)])).rejects.toThrow(new RegExp(`model.mjs: .*${cause}`));
});
