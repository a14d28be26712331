import { beforeAll, expect, test } from 'vitest';
import { backtest, scoresOf } from '../../../src/analyses/extrapolation/backtest.js';
import { calibrate } from '../../../src/analyses/extrapolation/calibrate.js';
import { shippedCalibration } from '../../../src/analyses/extrapolation/calibration.js';
import { readInputs } from '../../../src/input/read-inputs.js';
import { selectModels } from '../../../src/models/registry.js';
import { menisca, parseLines } from '../../support/cli.js';
import { corpusFile, describeCorpus } from '../../support/corpus.js';
import { extrapolated } from './fixtures.js';

function expectTargetsMet({ medianError, p90Error, coverage, medianWidth }) {
  expect(medianError).toBeLessThanOrEqual(2.2);
  expect(p90Error).toBeLessThanOrEqual(10);
  expect(coverage).toBeGreaterThanOrEqual(0.9);
  expect(medianWidth).toBeLessThanOrEqual(20);
}

describeCorpus('the pure solute’s tension', () => {
  let isotherms, archive;
  beforeAll(async () => {
    isotherms = (await readInputs([corpusFile('isotherms.csv')])).datasets;
    archive = (await readInputs([corpusFile('thermoml.tar.gz')])).datasets;
  });

  test('meets its targets on held-out papers', async () => {
    const flags = ['--cut', '0.3', '--models', 'eberhart', '--held-out', '--json'];
    const { stdout } = await menisca(['backtest', corpusFile('isotherms.csv'), ...flags]);
    const [recommended] = parseLines(stdout);
    expect(recommended).toMatchObject({ estimator: 'recommended', n: 375 });
    expectTargetsMet(recommended);
  });

  test('meets them on the archive’s other papers', () => {
    const paperOf = ({ id }) => id.split('#')[0];
    const seen = new Set(isotherms.map(paperOf));
    const others = archive.filter((dataset) => !seen.has(paperOf(dataset)));
    const [recommended] = scoresOf(
      backtest(others, { cut: 0.3, models: [], minPoints: 5, minDifference: 5 }),
    );
    expect(recommended.n).toBeGreaterThan(80);
    expectTargetsMet(recommended);
  });

  test('ships the constants that scripts/calibrate.ts gives', () => {
    const roughly = (_, value) => (typeof value === 'number' ? expect.closeTo(value, 1) : value);
    expect(calibrate(isotherms)).toEqual(JSON.parse(JSON.stringify(shippedCalibration()), roughly));
  });

  test('NaCl gets an answer from every model, beside the melt’s value', () => {
    const dataset = archive.find(({ id }) => id === 'acs.jced.7b00503#2@298.15');
    const ids = selectModels(undefined).map(({ id }) => id);
    const { models, routes, warnings } = extrapolated(dataset, ids);
    expect(routes.melt.value).toBeCloseTo(169.73, 2);
    expect(warnings.join(' ')).toMatch(/too wide.*outside the calibration/);
    for (const id of ['eberhart', 'butler'])
      expect(models[id]).toMatchObject({ status: 'at-bound', ci95: [expect.any(Number), null] });
    for (const { status, reason } of Object.values(models)) {
      expect(['failed', 'not-converged']).not.toContain(status);
      expect(reason === undefined).toBe(status === 'converged');
    }
  });
});
