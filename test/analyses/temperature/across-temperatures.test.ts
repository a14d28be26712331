import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { temperatureStep } from '../../../jobs/temperature.js';
import { waterTension } from '../../../src/chemistry/tension.js';
import { DEFAULT_SETTINGS } from '../../../src/fitting/settings.js';
import { requireModel } from '../../../src/models/registry.js';
import { datasetOf, substances } from '../../models/nonideal/support.js';
import { binaryCurve, fit } from '../../support/simulated.js';
import { linearRegression } from '../../support/textbook.js';

const TEMPERATURES = [283.15, 293.15, 300.15, 313.15, 333.15];
const X = [0, 0.01, 0.02, 0.04, 0.07, 0.1, 0.2, 0.4, 0.7, 1];
const BRINE = [0, 0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1];
const MYSTERY = { name: 'mystery', class: 'unknown' };
const sigma2At = (T) => 30 - 0.09 * (T - 300.15);

/** Simulated isotherms, with a scatter that is the same in every run. */
function simulate(id, valuesAt, { solute = MYSTERY, x = X, scatter = 0, temperatures = TEMPERATURES } = {}) {
  const components = substances('water', solute);
  return temperatures.map((T) => {
    const pure = id === 'wang-electrolyte' ? {} : { sigma2: sigma2At(T) };
    const request = {
      temperatureK: T,
      values: { sigma1: waterTension(T), ...pure, ...valuesAt(T) },
      components,
    };
    const { sigma } = binaryCurve(requireModel(id), request, x);
    const noisy = sigma.map((value, i) => value + (i > 0 ? scatter * Math.sin(997 * (i * i + T)) : 0));
    return datasetOf(components, x, noisy, { id: `series@${T}`, source: 'simulated', temperatureK: T });
  });
}

const plan = (datasets, models, settings) => [
  ...temperatureStep.plan({
    datasets,
    models,
    steps: ['validate'],
    settings: { ...DEFAULT_SETTINGS, ...settings },
  }),
];

function analyse(id, datasets, settings) {
  const [{ shared, items }] = JSON.parse(JSON.stringify(plan(datasets, [id], settings)));
  const schema = temperatureStep.schema(z);
  const handle = temperatureStep.compute(schema.shared.parse(shared));
  return Object.fromEntries(
    items.map(({ label, spec }) => [label.kind, { ...label, ...handle(schema.spec.parse(spec)) }]),
  );
}

function expectValues({ parameters }, values) {
  for (const name in values) expect(parameters[name].value / values[name], name).toBeCloseTo(1, 4);
}

describe.each([
  ['eberhart', { S: 25 }],
  ['connors-wright', { a: 0.96, b: 0.8 }],
  ['nrtl', { U: 4000, D: 12 }],
  ['wang', { tau12: 20, tau21: 0.2 }],
])('%s', (id, values) => {
  it('carries its printed parameters to every temperature', () => {
    const { fitted, predicted } = analyse(
      id,
      simulate(id, () => values),
    );
    expect(fitted).toMatchObject({
      dataset: 'series@300.15',
      n: 50,
      status: 'converged',
      temperaturesK: TEMPERATURES,
    });
    expect(predicted).toMatchObject({ n: 40, temperaturesK: TEMPERATURES.filter((T) => T !== 300.15) });
    for (const record of [fitted, predicted]) {
      expect(record.rmse).toBeLessThan(1e-6);
      expectValues(record, values);
    }
  });

  it('fits an unknown sigma2 as a line in T, and says what a prediction assumes of it', () => {
    const { fitted, predicted } = analyse(
      id,
      simulate(id, () => values, { x: X.slice(0, -1) }),
    );
    expectValues(fitted, { ...values, sigma2: 30, sigma2Slope: -0.09 });
    expect(fitted.rmse).toBeLessThan(1e-6);
    expect(predicted.warnings).toContainEqual(expect.stringContaining('by as much as sigma1'));
  });
});

it("takes Huber's loss, profiles and validation as a binary does", () => {
  const datasets = simulate('eberhart', () => ({ S: 25 }), { scatter: 0.05 });
  const {
    parameters: { S },
    rmse,
    cvRmse,
  } = analyse('eberhart', datasets, { profile: ['S'] }).fitted;
  expect(S.profile95).toEqual(S.ci95.map((end) => expect.closeTo(end, 2)));
  expect(cvRmse / rmse).toBeGreaterThan(1);
  expect(cvRmse / rmse).toBeLessThan(1.5);

  datasets[1].points[3].sigma += 8;
  const error = (loss) =>
    Math.abs(analyse('eberhart', datasets, { loss }).fitted.parameters.S.value - S.value);
  expect(error('huber')).toBeLessThan(error('squared') / 10);
});

describe('a prediction', () => {
  it('uses nothing of the other isotherms but their pure values', () => {
    const datasets = simulate('eberhart', (T) => ({ S: 25 * (300 / T) ** 3 }), { scatter: 0.1 });
    const { fitted, predicted } = analyse('eberhart', datasets);
    expect(predicted.parameters).toEqual(fit(datasets[2], 'eberhart').parameters);
    const fix = { S: predicted.parameters.S.value };
    expect(predicted.rmseByDataset[3]).toBeCloseTo(fit(datasets[4], 'eberhart', { fix }).rmse, 10);
    expect(predicted.rmse).toBeGreaterThan(fitted.rmse);
  });
});

describe('wang-electrolyte', () => {
  const salt = (valuesAt, options) =>
    analyse(
      'wang-electrolyte',
      simulate('wang-electrolyte', valuesAt, { solute: 'NaCl', x: BRINE, scatter: 0.01, ...options }),
    ).fitted;

  it('takes no temperature term that the data do not support', () => {
    expect(Object.keys(salt(() => ({ gamma: -4, K: 15 })).parameters)).toEqual(['sigma1', 'gamma', 'K']);
  });

  it.each([
    [{ gamma_1: -8, gamma_2: 1200 }, (T) => ({ gamma: -8 + 1200 / T, K: 15 })],
    [{ K_1: 55, K_2: -12000 }, (T) => ({ gamma: -4, K: 55 - 12000 / T })],
    [{ gamma_1: -64, gamma_2: 9600, gamma_3: 0.093 }, (T) => ({ gamma: -64 + 9600 / T + 0.093 * T, K: 15 })],
  ])('recovers %j within narrow intervals', (truth, valuesAt) => {
    const { parameters, rmse } = salt(valuesAt);
    expect(rmse).toBeLessThan(0.01);
    expect(Object.keys(parameters).filter((name) => name.includes('_'))).toEqual(Object.keys(truth));
    for (const name in truth) {
      expect(Math.abs(parameters[name].value - truth[name]), name).toBeLessThan(3 * parameters[name].stderr);
      expect(parameters[name].stderr / Math.abs(truth[name]), name).toBeLessThan(0.03);
    }
  });

  it('has the standard errors of a linear regression on 1 and 1/T, where K is held', () => {
    const brine = (gammaAt, scatter) =>
      simulate('wang-electrolyte', (T) => ({ gamma: gammaAt(T), K: 15 }), {
        solute: 'NaCl',
        x: BRINE,
        scatter,
      });
    const rises = (datasets) =>
      datasets.flatMap(({ points: [water, ...rest] }) => rest.map(({ sigma }) => sigma - water.sigma));
    const datasets = brine((T) => -8 + 1200 / T, 0.01);
    const perInverseT = rises(brine((T) => 1 / T, 0));
    const rows = rises(brine(() => 1, 0)).map((rise, i) => [rise, perInverseT[i]]);
    const { values, stderr } = linearRegression(rows, rises(datasets));

    const { parameters } = analyse('wang-electrolyte', datasets, { fix: { K: 15 } }).fitted;
    ['gamma_1', 'gamma_2'].forEach((name, k) => {
      expect(parameters[name].value / values[k]).toBeCloseTo(1, 5);
      expect(parameters[name].stderr / stderr[k]).toBeCloseTo(1, 4);
    });
  });

  it('has at most one term for each temperature', () => {
    const { parameters } = salt((T) => ({ gamma: -64 + 9600 / T + 0.093 * T, K: 15 }), {
      temperatures: [283.15, 303.15],
    });
    expect(Object.keys(parameters).filter((name) => name.includes('_'))).toEqual(['gamma_1', 'gamma_2']);
  });
});

describe('a series', () => {
  const datasets = simulate('eberhart', () => ({ S: 25 }));
  const groups = (changed) =>
    plan(
      datasets.map((dataset, j) => ({ ...dataset, ...changed(j) })),
      ['eberhart'],
    );
  const sizes = (changed) => groups(changed).map(({ shared }) => shared.isotherms.length);

  it('holds one source, or the parts of one dataset that states none', () => {
    expect(sizes((j) => ({ source: j < 2 ? 'one' : 'other' }))).toEqual([2, 3]);
    expect(sizes(() => ({ source: undefined }))).toEqual([5]);
    expect(sizes((j) => ({ source: undefined, id: `sample ${j}` }))).toEqual([]);
  });

  it('needs more than a drifting thermostat, and a model that carries over', () => {
    expect(sizes((j) => ({ temperatureK: 298 + j / 10 }))).toEqual([]);
    expect(plan(datasets, ['sigmoid', 'wang-electrolyte'])).toEqual([]);
  });
});
