import { describe, expect, it } from 'vitest';
import { fractionAt } from '../../../src/activity/activity-table.js';
import { activityModel } from '../../../src/activity/choose-model.js';
import { evaluate } from '../../../src/fitting/evaluate.js';
import { printedName } from '../../../src/models/parameter.js';
import { requireModel } from '../../../src/models/registry.js';
import { binaryCurve, fit } from '../../support/simulated.js';
import { datasetOf, logSpaced, SIMULATED_ACID, substances } from './support.js';

const T = 298.15;
const WHOLE_RANGE = [0, ...logSpaced(1e-4, 0.95, 15), 1];
const BRINE = [0, 0.002, 0.005, 0.01, 0.02, 0.03, 0.045, 0.06, 0.08, 0.1];
const DILUTE = [0, ...logSpaced(1e-7, 1e-3, 16), 1];
const curve = (id, solute, values, x) =>
  binaryCurve(
    requireModel(id),
    { temperatureK: T, values: { sigma1: 72, ...values }, components: substances('water', solute) },
    x,
  );

const CASES = [
  ['li-lu-nonideal', 'ethanol', { sigma2: 22, gammaMax: 5 }, WHOLE_RANGE],
  ['li-lu-nonideal', 'NaCl', { gammaMax: -3, KL: 0.4 }, BRINE],
  ['statistical-nonideal', 'acetonitrile', { sigma2: 29, r: 3, K: -4 }, WHOLE_RANGE],
  ['statistical-nonideal', 'NaCl', { r: -8, K: 0.05, C: 12 }, BRINE],
  ['butler-nonideal', 'ethanol', { sigma2: 22, A2: 8e4 }, WHOLE_RANGE],
  ['butler-nonideal', '1-hexanol', { sigma2: 26, A2: 2e5 }, WHOLE_RANGE],
  ['butler-nonideal', 'NaCl', { sigma2: 170, A2: 4000 }, BRINE],
  ['wang-electrolyte', 'MgCl2', { gamma: -0.8, K: 300 }, BRINE],
  ['wang-electrolyte', 'H2SO4', { gamma: -1, K: 6 }, BRINE],
  ['wang-electrolyte', SIMULATED_ACID, { sigma2: 41, tau12: 4, tau21: 0.7, gamma: 1.5, K: 8 }, WHOLE_RANGE],
  ['li-lu-nonideal-shifted', 'nonanoic acid', { sigma2: 30, gammaMax: 3, shift: 0.1 }, DILUTE],
  ['statistical-nonideal-shifted', 'nonanoic acid', { sigma2: 30, r: 4, K: -5, shift: 0.1 }, DILUTE],
  ['butler-nonideal-shifted', 'nonanoic acid', { sigma2: 30, A2: 3e5, shift: 0.1 }, DILUTE],
].map(([id, solute, values, x]) => ({ id, solute, name: solute.name ?? solute, values, x }));

describe.each(CASES)('$id for $name', ({ id, solute, values, x }) => {
  const components = substances('water', solute);

  it('recovers the parameters of simulated data', () => {
    const fix = values.sigma2 ? { sigma2: values.sigma2 } : {};
    const result = fit(datasetOf(components, x, curve(id, solute, values, x).sigma), id, { fix });
    expect(result.rmse).toBeLessThan(1e-6);
    for (const name in values) expect(result.parameters[name].value / values[name], name).toBeCloseTo(1, 3);
  });

  it('has the derivatives of its own values', () => {
    const context = requireModel(id).context({ components }, { activity: 'auto' });
    const model = requireModel(id).variant?.(context) ?? requireModel(id);
    const mixed = new Float64Array(x.filter((x2) => x2 > 0 && x2 < 1));
    const { evaluate } = model.binary({
      temperatureK: T,
      x: mixed,
      points: [],
      constants: { A1: 7225 },
      context,
    });
    const state = { sigma1: 72, sigma2: values.sigma2 ?? 0, temperatureK: T };
    const own = model.parameters.map((one) => one.scale.fromValue(values[printedName(one)], state));
    const u = new Float64Array([state.sigma1, state.sigma2, ...own]);
    const [above, below, jacobian] = [1, 1, u.length].map(
      (columns) => new Float64Array(columns * mixed.length),
    );
    evaluate(u, above, jacobian);
    u.forEach((value, j) => {
      evaluate(u.with(j, value + 1e-5), above, null);
      evaluate(u.with(j, value - 1e-5), below, null);
      mixed.forEach((_, i) =>
        expect(jacobian[j * mixed.length + i]).toBeCloseTo((above[i] - below[i]) / 2e-5, 3),
      );
    });
  });
});

describe('non-ideal Butler', () => {
  /** The least surface energy per area over all surface compositions, straight from the activity model. */
  function lowestTension(solute, { sigma2, A2 }, x) {
    const model = activityModel(substances('water', solute), T);
    const [bulk1, bulk2] = model.at([1 - x, x]).lnActivity;
    const RT = 8314.462618 * T;
    const at = (u) => {
      const [s1, s2] = [fractionAt(-u), fractionAt(u)];
      const [a1, a2] = model.at([s1, s2]).lnActivity;
      return (
        (s1 * (7225 * 72 + RT * (a1 - bulk1)) + s2 * (A2 * sigma2 + RT * (a2 - bulk2))) /
        (s1 * 7225 + s2 * A2)
      );
    };
    let best = 0;
    for (let step = 0.1; step > 1e-6; step /= 100) {
      const nodes = Array.from({ length: 801 }, (_, k) => best + (k - 400) * step);
      const values = nodes.map(at);
      best = nodes[values.indexOf(Math.min(...values))];
    }
    return at(best);
  }

  it.each([
    ['ethanol', { sigma2: 22, A2: 8e4 }, [1e-5, 0.01, 0.3, 0.99]],
    ['sucrose', { sigma2: 82, A2: 6e4 }, [1e-3, 0.05]],
    ['sucrose', { sigma2: 82, A2: 1e10 }, [1e-3, 0.05]],
    ['nonanoic acid', { sigma2: 30, A2: 5e4 }, [1e-7, 1e-5, 3e-5, 1e-4, 2.9e-4, 0.7]],
    ['Triton X-100', { sigma2: 34, A2: 2.7e8 }, [1e-12, 1e-10, 0.5]],
  ])('takes the lowest root for %s, with no trace of its table', (solute, values, x) => {
    curve('butler-nonideal', solute, values, x).sigma.forEach((sigma, i) => {
      expect(sigma).toBeCloseTo(lowestTension(solute, values, x[i]), 5);
    });
  });
});

it('draws non-ideal Butler for a salt only as far as its activities reach', () => {
  const { sigma } = curve('butler-nonideal', 'NaCl', { sigma2: 170, A2: 4000 }, [0.1, 0.999, 1]);
  expect(sigma.map(Number.isFinite)).toEqual([true, false, true]);
});

describe('a phase gap', () => {
  it.each(CASES.filter(({ solute }) => solute === 'ethanol'))(
    'is flat in $id, and reported',
    ({ id, values }) => {
      const x = [0, 1e-4, 3e-4, 1e-3, 0.01, 0.3, 0.6, 0.8, 1];
      const { sigma } = curve(id, '1-hexanol', values, x);
      expect(sigma.slice(4, 7)).toEqual([sigma[4], sigma[4], sigma[4]]);
      const result = fit(datasetOf(substances('water', '1-hexanol'), x, sigma), id);
      expect(result.activity).toEqual({
        model: 'aiomfac',
        phaseGap: [expect.closeTo(0.0018413, 6), expect.closeTo(0.66842, 4)],
      });
      expect(result.warnings).toContainEqual(expect.stringContaining('flat over 3 of the points'));
    },
  );

  it('moves with the shift, whose onset is given as the CMC', () => {
    const { id, solute, values, x } = CASES.at(-1);
    const result = fit(datasetOf(substances('water', solute), x, curve(id, solute, values, x).sigma), id);
    expect(result.derived.xCmc.value / 2.930313e-5).toBeCloseTo(1, 2);
    expect(result.activity.phaseGap[0]).toBe(result.derived.xCmc.value);
  });

  it('is needed by the shifted forms', () => {
    const result = fit(
      datasetOf(substances('water', 'ethanol'), [0.1, 0.2, 0.3, 0.4], [40, 32, 29, 27]),
      'li-lu-nonideal-shifted',
    );
    expect(result).toMatchObject({
      status: 'not-applicable',
      reason: expect.stringContaining('no onset to shift'),
    });
  });
});

describe('the source of the activities', () => {
  const x = [0, 0.01, 0.03, 0.1, 0.2, 0.4, 0.7, 1];
  const sigma = [72, 62, 51, 37, 30, 26, 24, 22];
  const mystery = substances('water', { name: 'mystery', class: 'unknown' });
  const supplying = (components, activities) => {
    const dataset = datasetOf(components, x, sigma);
    return {
      ...dataset,
      points: dataset.points.map((point) => ({ ...point, activities: activities(point.x[0]) })),
    };
  };

  it.each(['li-lu', 'statistical', 'butler'])(
    'may be the user: with a = x, %s-nonideal is the ideal form',
    (id) => {
      for (const activities of [(x2) => [1 - x2, x2], (x2) => [null, x2]]) {
        const result = fit(supplying(mystery, activities), `${id}-nonideal`);
        expect(result.activity).toEqual({ model: 'user' });
        expect(result.rmse).toBeCloseTo(fit(datasetOf(mystery, x, sigma), id).rmse, 6);
      }
    },
  );

  it('is a model where one is named, or where only the solvent has a column', () => {
    const ethanol = substances('water', 'ethanol');
    expect(
      fit(
        supplying(ethanol, (x2) => [1 - x2, x2]),
        'li-lu-nonideal',
        { activity: 'unifac' },
      ).activity.model,
    ).toBe('unifac');
    const result = fit(
      supplying(ethanol, (x2) => [1 - x2, null]),
      'li-lu-nonideal',
    );
    expect(result.activity.model).toBe('aiomfac');
    expect(result.warnings).toContainEqual(expect.stringContaining('supplied activities are not used'));
  });

  it.each([
    ['li-lu-nonideal', supplying(mystery, (x2) => [null, 5 * x2]), /exceeds 1/],
    [
      'butler-nonideal',
      supplying(mystery, (x2) => [null, x2 === 0.2 ? 0.05 : x2]),
      /not those of a stable liquid/,
    ],
    ['butler-nonideal', datasetOf(mystery, x, sigma), /mystery: it has neither groups nor a SMILES/],
    [
      'li-lu-nonideal',
      datasetOf(substances('ethanol', 'NaOH'), x.slice(0, -1), sigma),
      /between OH- and alkyl/,
    ],
    ['wang-electrolyte', datasetOf(substances('water', 'ethanol'), x, sigma), /is for electrolytes/],
  ])('can make %s not applicable (%#)', (id, dataset, reason) => {
    expect(fit(dataset, id)).toMatchObject({
      status: 'not-applicable',
      reason: expect.stringMatching(reason),
    });
  });
});

it('splits a large surfactant into the two liquids of its binary, whatever trace is added', () => {
  const smiles = `${'C'.repeat(16)}${'OCC'.repeat(20)}O`;
  const surfactant = { name: 'C16E20', class: 'surfactant', smiles, molarMass: 1123.5, molarVolume: 1218 };
  const x = logSpaced(1e-5, 1e-3, 12);
  const pure = { sigma1: 72, sigma2: 40 };
  const binary = curve('li-lu-nonideal', surfactant, { ...pure, gammaMax: 2 }, x).sigma;
  const { sigma } = evaluate(
    'li-lu-nonideal',
    { ...pure, sigma3: 22, gammaMax2: 2, gammaMax3: 4 },
    { temperatureK: T, components: substances('water', surfactant, 'ethanol'), x: x.map((x2) => [x2, 1e-9]) },
  );
  expect(binary.at(-1)).toBeCloseTo(binary.at(-2), 6);
  expect(sigma).toEqual(binary.map((value) => expect.closeTo(value, 2)));
});
