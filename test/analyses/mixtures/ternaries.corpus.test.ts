import { beforeAll, expect, it } from 'vitest';
import { systemKey } from '../../../src/analyses/mixtures/dataset-index.js';
import { readInputs } from '../../../src/input/read-inputs.js';
import { predict } from '../../../src/predict/predict.js';
import { corpusFile, describeCorpus } from '../../support/corpus.js';
import { runCampaign } from './campaign.js';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describeCorpus('the mixtures of the ThermoML archive', () => {
  let datasets;
  beforeAll(async () => ({ datasets } = await readInputs([corpusFile('thermoml.tar.gz')], {})));
  const ofPaper = (paper) => datasets.filter(({ id }) => id.startsWith(`${paper}#`));

  it('include water + acetonitrile + 1,2-ethanediol, which is predicted as by Kleinheins et al. (2024)', () => {
    const { record } = runCampaign(ofPaper('j.jct.2010.09.003'), { models: ['eberhart', 'connors-wright'] });
    expect(record('predicted')).toMatchObject({ n: 52, status: 'converged', idealPairs: [] });
    expect([record('predicted').rmse, record('predicted').maxError].map((value) => value.toFixed(2))).toEqual(
      ['1.14', '2.53'],
    );
    expect(record('predicted', 'connors-wright').rmse.toFixed(2)).toBe('1.00');
  });

  it('each end with a result or a reason, and those with three binaries are predicted well', () => {
    const ternaries = datasets.filter(({ components }) => components.length > 2);
    const pairs = new Set(
      ternaries.flatMap(({ components }) => components.map((_, i) => systemKey(components.toSpliced(i, 1)))),
    );
    const binaries = datasets.filter(({ components }) => pairs.has(systemKey(components)));
    const models = ['eberhart', 'wang', 'butler'];
    const { records } = runCampaign([...binaries, ...ternaries], { models });

    expect(ternaries.length).toBeGreaterThan(700);
    const predicted = records.filter(({ kind }) => kind === 'predicted');
    expect(predicted).toHaveLength(ternaries.length * (models.length + 1));
    expect(
      records.filter(({ rmse, status, reason }) => (status === 'converged' ? !(rmse >= 0) : !reason)),
    ).toEqual([]);
    expect(
      records.flatMap(({ calculated }) => calculated).filter((sigma) => sigma !== null && !(sigma > 0)),
    ).toEqual([]);

    const complete = predicted.filter(
      ({ model, n, rmse, idealPairs }) =>
        model === 'eberhart' && n >= 5 && rmse !== null && idealPairs.length === 0,
    );
    const ids = new Set(complete.map(({ dataset }) => dataset));
    const rmseOf = (id) =>
      mean(
        predicted.filter(({ model, dataset }) => model === id && ids.has(dataset)).map(({ rmse }) => rmse),
      );
    expect(ids.size).toBeGreaterThanOrEqual(12);
    for (const model of models) expect(rmseOf(model)).toBeLessThan(1);
    expect(rmseOf('linear')).toBeGreaterThan(5);
  });

  // The paper's rounded parameters, on the data that it fitted them to, and the RMSE that it prints.
  it.each(
    Object.entries({
      eberhart: 0.71,
      'connors-wright': 0.7,
      sigmoid: 0.66,
      'li-lu': 3.97,
      statistical: 0.63,
      butler: 2.35,
      tamura: 4.11,
    }),
  )('hold 1,6-hexanediol, whose published %s parameters give their RMSE', (model, published) => {
    const { points } = ofPaper('j.fluid.2007.05.029').find(
      ({ components, temperatureK }) => temperatureK === 298.15 && /1,6/.test(components[1].name),
    );
    const prediction = predict({ model, solutes: ['1,6-hexanediol'], at: points.map(({ x }) => x) });
    const rmse = Math.sqrt(mean(prediction.points.map(({ sigma }, row) => (sigma - points[row].sigma) ** 2)));
    expect(Math.abs(rmse - published)).toBeLessThan(0.005);
  });
});
