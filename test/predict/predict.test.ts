import { describe, expect, it } from 'vitest';
import { loadSubstanceTable } from '../../src/chemistry/substance-table.js';
import { predict } from '../../src/predict/predict.js';
import { publishedPairs, publishedSets } from '../../src/predict/published.js';
import { readLines } from '../support/cli.js';

const sigmaOf = (options) => predict(options).points.map(({ sigma }) => sigma);

describe('a prediction from the published tables', () => {
  const pairs = publishedPairs(298.15);

  it('knows every substance but the fluorosurfactant FC1', () => {
    const table = loadSubstanceTable();
    const names = new Set([...pairs, ...publishedSets()].flatMap((entry) => entry.names));
    expect([...names].filter((name) => !table.find(name))).toEqual(['FC1']);
  });

  it('uses every pair with its citation, or says what it lacks', () => {
    const lacking = pairs.flatMap(({ names: [solvent, solute], model, citation }) => {
      try {
        const { points, parameters } = predict({ model, solvent, at: [{ [solute]: 1e-3 }] });
        expect(points[0].sigma).toBeGreaterThan(10);
        expect(Object.values(parameters).map(({ dataset }) => dataset)).toContain(citation);
        return [];
      } catch (error) {
        if (error.name !== 'UsageError') throw error;
        return [`${solvent} + ${solute}: ${error.message}`];
      }
    });
    // The substance table has no σ of AMP.
    expect(lacking).toEqual([expect.stringMatching(/^AMP \+ water: .*sigma1.*--param/)]);
  });

  it('renumbers the A and B of a published set for any order of its solutes', () => {
    const [, known] = readLines('test/models/mixtures/reference-values.jsonl');
    const at = known.x.map(([triton, acid, salt]) => ({
      NaCl: salt,
      'TX-100': triton,
      'glutaric acid': acid,
    }));
    sigmaOf({ at }).forEach((sigma, row) => expect(sigma).toBeCloseTo(known.sigma[row], 9));
  });

  it('gives one σ for one mixture, in any basis and with either liquid as the solvent', () => {
    const [sigma] = sigmaOf({ at: [{ methanol: 0.2 }] });
    const mass = [0.2 * 32.042, 0.8 * 18.015];
    const others = [
      { at: [{ methanol: '20 mol%' }] },
      { at: [{ methanol: `${(100 * mass[0]) / (mass[0] + mass[1])} wt%` }] },
      { at: [{ methanol: { basis: 'molality', value: 200 / mass[1] } }] },
      { at: [{ methanol: `${(200 * 0.9) / (mass[0] + mass[1])} mol/L` }], densities: [0.9] },
      { at: [{ water: 0.8, CH3OH: 0.2 }] },
      { at: [[0.8]], solvent: 'methanol', solutes: ['water'] },
    ];
    for (const options of others) expect(sigmaOf(options)[0]).toBeCloseTo(sigma, 2);
  });

  it('names the pairs that it takes as ideal, and gives the surface composition', () => {
    const { idealPairs, points, warnings } = predict({ at: [{ sucrose: 0.01, methanol: 0.05 }] });
    expect(idealPairs).toEqual([['sucrose', 'methanol']]);
    expect(warnings[0]).toContain('S23 of sucrose + methanol');
    expect(points[0].surface[1]).toBeGreaterThan(0.15);
  });

  it('warns where A has run out, and refuses a σ that is not positive', () => {
    const at = [0.26, 0.3].map((NaCl) => ({ 'Triton X-100': 1e-4, NaCl }));
    const { points } = predict({ at });
    expect(points[0].sigma).toBeGreaterThan(0);
    expect(points[0].warnings.join()).toContain('Aso23 does not hold here');
    const refused = predict({ at, from: 'published', parameters: { Aso23: 9 } }).points[1];
    expect(refused).toMatchObject({ sigma: null, reason: expect.stringContaining('no positive σ') });
  });
});

const BINARY = { model: 'eberhart', parameters: { sigma1: 72, sigma2: 22, S: 9 } };

describe('a prediction from given parameters', () => {
  it('takes a binary’s names with or without their numbers', () => {
    expect(sigmaOf({ ...BINARY, at: [[0], [0.1], [1]] })).toEqual([72, expect.closeTo(47, 12), 22]);
    expect(
      sigmaOf({ ...BINARY, parameters: { sigma1: 72, sigma2: 22, S12: 9 }, at: [[0.1]] })[0],
    ).toBeCloseTo(47, 12);
  });

  it.each([
    [{ ...BINARY, at: [] }, /Give a composition/],
    [{ ...BINARY, at: [[1.2]] }, /more than 1/],
    [{ ...BINARY, at: [[-0.1]] }, /between 0 and 1/],
    [{ ...BINARY, at: [[NaN]] }, /between 0 and 1/],
    [{ ...BINARY, at: [[0.1], [0.1, 0.2]] }, /must list 1/],
    [{ ...BINARY, at: [[0.1, 0.2]] }, /no parameter "S".*S12/],
    [{ ...BINARY, at: [[0.1]], temperatureK: -5 }, /kelvin/],
    [{ ...BINARY, at: [[0.1]], parameters: { sigma1: 72, sigma2: 22 } }, /needs a value for S/],
    [{ ...BINARY, at: [[0.1]], parameters: { sigma1: 72, sigma2: 22, S: -1 } }, /outside the domain/],
    [{ ...BINARY, at: [[0.1]], model: 'eberhard' }, /Did you mean "eberhart"/],
    [{ ...BINARY, at: [[0.1, 0.1]], model: 'statistical' }, /no form for more than two/],
    [{ ...BINARY, at: [['5 mM']] }, /molar volume/],
    [
      { model: 'butler-nonideal', parameters: { sigma1: 72, sigma2: 22, A2: 5e4 }, at: [[0.1]] },
      /names of the substances/,
    ],
    [{ at: [{ methanol: '5 %' }] }, /is no amount/],
    [{ at: [{ NaCl: 0.01, 'sodium chloride': 0.01 }] }, /named twice/],
    [{ at: [{ metanol: 0.1 }] }, /no parameters for water \+ metanol/],
    [{ at: [{ ethanol: 0.1 }], model: 'eberhart' }, /has some for wang/],
    [{ at: [JSON.parse('{"__proto__": 0.1, "methanol": 0.1}')] }, /sigma2 \(__proto__\)/],
    [{ at: [{ methanol: 0.1 }], from: 'docs' }, /docs is not the output folder of a run/],
  ])('refuses %j', (options, message) => {
    expect(() => predict(options)).toThrow(
      expect.objectContaining({ name: 'UsageError', message: expect.stringMatching(message) }),
    );
  });
});
