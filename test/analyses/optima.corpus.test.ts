import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { optimaReached } from '../../bench/best-known.js';
import { byDataset } from '../../src/report/result-files.js';
import { menisca, readLines, scratchFolder } from '../support/cli.js';
import { corpusFile, describeCorpus } from '../support/corpus.js';
import { brokenNestings } from '../support/nesting.js';

const byModel = (fits) => Object.fromEntries(fits.map((fit) => [fit.model, fit]));

async function fitsOf(input, ...flags) {
  const out = scratchFolder();
  const { status } = await menisca(['run', input, '--out', out, '--steps', 'fit', ...flags]);
  expect(status).toBe(0);
  return readLines(out, 'fits.jsonl');
}

describeCorpus('1,069 literature isotherms', () => {
  let fits;
  beforeAll(async () => {
    const models = 'eberhart,connors-wright,sigmoid,li-lu,statistical,butler,nrtl,wang,wang-k';
    fits = await fitsOf(corpusFile('isotherms.csv'), '--pure', 'fit', '--models', models);
  });

  it('reach the best known optimum in at least 99.9 % of the fits', () => {
    const { reached, of } = optimaReached(corpusFile(), fits);
    console.log(`Best known optima: ${reached} of ${of}`);
    expect(of).toBe(7805);
    expect(reached / of).toBeGreaterThanOrEqual(0.999);
  });

  it('break no nesting inequality', () => {
    expect([...byDataset(fits)].flatMap((group) => brokenNestings(byModel(group)))).toEqual([]);
  });
});

describeCorpus('water + 1,6-hexanediol', () => {
  it('gives the RMSE of Kleinheins et al. (2023), Table 4', async () => {
    const folder = scratchFolder();
    execFileSync('tar', [
      '-xzf',
      corpusFile('thermoml.tar.gz'),
      '-C',
      folder,
      'thermoml/j.fluid.2007.05.029.xml',
    ]);
    const all = await fitsOf(join(folder, 'thermoml'), '--fix', 'sigma1=71.97', '--pure', 'lowest');
    const fits = byModel(
      all.filter(
        ({ components, temperatureK }) => components[1] === '1,6-hexanediol' && temperatureK === 298.15,
      ),
    );
    console.log(
      '1,6-hexanediol:',
      Object.values(fits)
        .map(({ model, rmse }) => `${model} ${rmse?.toFixed(3)}`)
        .join(', '),
    );

    expect(fits.eberhart).toMatchObject({ n: 17, parameters: { sigma2: { value: 42.6 } } });
    const published = {
      'li-lu': 3.97,
      statistical: 0.63,
      butler: 2.35,
      eberhart: 0.71,
      'connors-wright': 0.7,
      sigmoid: 0.66,
    };
    for (const [model, rmse] of Object.entries(published))
      expect(Math.abs(fits[model].rmse - rmse), model).toBeLessThanOrEqual(0.01);
    expect(Math.abs(fits.tamura.rmse - 4.11)).toBeLessThanOrEqual(0.03);
  });
});
