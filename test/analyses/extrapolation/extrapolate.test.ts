import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { extrapolateStep } from '../../../jobs/extrapolate.js';
import { DEFAULT_SETTINGS } from '../../../src/fitting/settings.js';
import { requireModel } from '../../../src/models/registry.js';
import { eberhartCurve, extrapolated, simulated, table, UNKNOWN } from './fixtures.js';

const width = ({ ci95 }) => ci95[1] - ci95[0];
const said = ({ warnings }) => warnings.join(' ');

describe('each model', () => {
  test('finds σ₂ of its own curve, in an interval that ends where the profile crosses the threshold', () => {
    const { value, ci95, status, minima, profile, rmse } = extrapolated(simulated(0.3)).models.eberhart;
    expect(status).toBe('converged');
    expect(value).toBeCloseTo(30, 0);
    expect(ci95[0]).toBeLessThan(30);
    expect(ci95[1]).toBeGreaterThan(30);
    expect(minima).toEqual([{ value: expect.closeTo(value, 2), rmse: expect.closeTo(rmse, 4) }]);
    const admitted = profile.samples.filter(([, cost]) => cost < 0.999 * profile.threshold);
    expect(admitted.length).toBeGreaterThan(0);
    expect(admitted.every(([held]) => held > ci95[0] && held < ci95[1])).toBe(true);
  });

  test('leaves the far end open where the data are too dilute to show a bend', () => {
    const { ci95 } = extrapolated(simulated(0.005, { curve: (x) => 72 + 90 * x })).models.eberhart;
    expect(ci95).toEqual([expect.any(Number), null]);
  });

  test('fits σ₂ whatever the table, the source and the settings say of it', () => {
    const plain = extrapolated(simulated(0.3)).models;
    const named = simulated(0.3, { solute: table.find('ethanol'), pureInSource: [null, 25] });
    expect(extrapolated(named, ['eberhart'], { fix: { sigma2: 50 }, pure: 'lowest' }).models).toEqual(plain);
  });

  test('fails alone, and says what it lacks', () => {
    const broken = (id) =>
      id === 'nrtl' ? { ...requireModel(id), binary: () => JSON.parse('') } : requireModel(id);
    const { models } = extrapolated(
      simulated(0.3),
      ['eberhart', 'tamura', 'nrtl', 'szyszkowski'],
      {},
      broken,
    );
    expect(Object.entries(models).map(([id, { status }]) => [id, status])).toEqual([
      ['eberhart', 'converged'],
      ['tamura', 'not-applicable'],
      ['nrtl', 'failed'],
    ]);
    expect(models.tamura).toMatchObject({ value: null, reason: expect.stringContaining('molar volume') });
  });
});

describe('the recommended estimate', () => {
  test('does not depend on the models or the fitting options', () => {
    const { estimate, ci95 } = extrapolated(simulated(0.3));
    const other = extrapolated(simulated(0.3), ['nrtl', 'wang'], { loss: 'huber', fix: { U: 100 } });
    expect(other).toMatchObject({ estimate, ci95, basis: 'mixture-data' });
  });

  test('holds the truth, and widens as the data get more dilute', () => {
    const results = [0.9, 0.5, 0.3, 0.1, 0.02].map((xMax) => extrapolated(simulated(xMax)));
    for (const { ci95 } of results) expect([ci95[0] < 30, ci95[1] > 30]).toEqual([true, true]);
    expect(results.map(width)).toEqual(results.map(width).sort((a, b) => a - b));
    expect(results[1].warnings).toEqual([]);
    expect(said(results[4])).toMatch(/too wide to use.*dilute/);
  });

  test('admits any ordinary liquid where very dilute data show no effect', () => {
    const result = extrapolated(simulated(1e-5, { curve: () => 72 }));
    expect(result.ci95[0]).toBeLessThan(20);
    expect(said(result)).toMatch(/outside the calibration.*very dilute/);
  });

  test.each([
    ['a salt', simulated(0.1, { solute: table.find('KBr'), curve: eberhartCurve(170, 1) })],
    ['a surfactant', simulated(0.01, { solute: table.find('SDS') })],
    ['σ rises', simulated(0.1, { curve: eberhartCurve(100, 1) })],
    ['fewer than three', simulated(0.3, { count: 2 })],
    ['temperature', simulated(0.3, { temperatureK: 450 })],
  ])('says that it is outside the calibration: %s', (reason, dataset) => {
    expect(said(extrapolated(dataset))).toMatch(new RegExp(`outside the calibration.*${reason}`));
  });

  test('takes a measurement of the liquid, and keeps the mixture data’s estimate beside it', () => {
    const ethanol = simulated(0.3, { solute: table.find('ethanol'), curve: eberhartCurve(22, 20) });
    const { estimate, ci95 } = extrapolated({ ...ethanol, components: [ethanol.components[0], UNKNOWN] });
    const fromTable = extrapolated(ethanol);
    expect(fromTable).toMatchObject({
      basis: 'table',
      fromMixtureData: { value: estimate, ci95 },
      warnings: [],
    });
    expect(fromTable.estimate).toBeCloseTo(21.9, 0);
    expect(extrapolated({ ...ethanol, pureInSource: [null, 22.3] })).toMatchObject({
      basis: 'measured-in-source',
      estimate: 22.3,
    });
  });

  test('warns where that measurement contradicts the mixture data', () => {
    expect(said(extrapolated(simulated(0.6, { solute: table.find('glycerol') })))).toMatch(
      /mixture data point to/,
    );
  });

  test('never narrows its interval for a melt, nor moves for a prediction or a given value', () => {
    const salt = extrapolated(simulated(0.1, { solute: table.find('NaCl'), curve: eberhartCurve(130, 1) }));
    expect(salt).toMatchObject({ basis: 'melt', estimate: expect.closeTo(169.73, 2) });
    expect(width(salt)).toBeGreaterThanOrEqual(width(salt.fromMixtureData));

    const solute = { ...UNKNOWN, smiles: 'CCCCO', molarVolume: 92 };
    const predicted = extrapolated(simulated(0.3, { solute }), ['eberhart'], { fix: { sigma2: 50 } });
    expect(Object.keys(predicted.routes)).toEqual(['given', 'macleod-sugden', 'group-contribution']);
    expect(predicted.estimate).toBe(extrapolated(simulated(0.3)).estimate);
  });

  test('is finite and inside its interval for any points at all', () => {
    const point = fc.record({
      x: fc.tuple(
        fc.oneof(fc.constantFrom(0, 0.1, 1e-9), fc.double({ min: 1e-12, max: 1 - 1e-12, noNaN: true })),
      ),
      sigma: fc.oneof(fc.constant(72), fc.double({ min: 0.01, max: 2000, noNaN: true })),
    });
    const solvent = fc.constantFrom(table.find('water'), { name: 'solvent', class: 'unknown' });
    const property = fc.property(fc.array(point, { maxLength: 9 }), solvent, (points, first) => {
      const { estimate, ci95 } = extrapolated(simulated(0.3, { points, components: [first, UNKNOWN] }));
      expect([ci95[0] > 0, ci95[0] <= estimate, estimate <= ci95[1], ci95[1] < Infinity]).not.toContain(
        false,
      );
    });
    fc.assert(property, { seed: 6, numRuns: 400 });
  });
});

test('the step takes the binaries without a pure solute, and its payload survives a queue', () => {
  const dilute = simulated(0.3, { solute: table.find('ethanol'), pureInSource: [null, 22] });
  const ternary = { ...dilute, components: [...dilute.components, UNKNOWN] };
  const datasets = [simulated(1), dilute, ternary];
  const groups = [...extrapolateStep.plan({ datasets, models: ['butler'], settings: DEFAULT_SETTINGS })];
  expect(groups).toHaveLength(1);

  const [{ shared, items }] = JSON.parse(JSON.stringify(groups));
  const schema = extrapolateStep.schema(z);
  const result = extrapolateStep.compute(schema.shared.parse(shared))(schema.spec.parse(items[0].spec));
  expect(JSON.parse(JSON.stringify(result))).toEqual(extrapolated(dilute, ['butler']));
});
