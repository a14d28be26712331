import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { compositionsFrom } from '../../src/cli/predict-action.js';
import { readCompositionTable } from '../../src/input/table/composition-table.js';
import { predict } from '../../src/predict/predict.js';
import { menisca, parseLines, readLines, scratchFolder } from '../support/cli.js';

const folder = scratchFolder();
const out = join(folder, 'out');

function file(content) {
  writeFileSync(join(folder, 'table.csv'), content);
  return join(folder, 'table.csv');
}

describe('menisca predict --model', () => {
  it('prints x and σ of each composition', async () => {
    const known = readLines('test/models/mixtures/reference-values.jsonl').find(
      ({ model }) => model === 'nrtl',
    );
    const parameters = Object.entries(known.parameters).flatMap(([name, value]) => [
      '--param',
      `${name}=${value}`,
    ]);
    const x = known.x.flatMap((one) => ['--x', one.join()]);
    const { status, stdout, stderr } = await menisca([
      'predict',
      '--model',
      'nrtl',
      ...parameters,
      '--temperature',
      '298.15',
      ...x,
      '--json',
    ]);
    expect([status, stderr]).toEqual([0, '']);
    expect(parseLines(stdout)).toMatchObject(
      known.x.map((one, row) => ({ x: one, sigma: expect.closeTo(known.sigma[row], 9) })),
    );
  });

  it.each([
    [['0.001', '0.9'], 1],
    [['0.9'], 2],
  ])('refuses the negative σ among %j, with status %i', async (x, expected) => {
    const { status, stdout, stderr } = await menisca([
      'predict',
      '--model',
      'szyszkowski',
      '--param',
      'sigma1=72',
      'alpha=5',
      'beta=0.01',
      '--json',
      '--x',
      ...x,
    ]);
    expect(status).toBe(expected);
    expect(parseLines(stdout)).toHaveLength(x.length - 1);
    expect(stderr).toContain('x = 0.9: szyszkowski gives no positive σ');
  });
});

describe('menisca predict --from', () => {
  beforeAll(async () => {
    const examples = ['ternary-k-pfos-nacl-gnesda', 'methanol-water-vazquez1995'].map(
      (name) => `examples/${name}.csv`,
    );
    const { status } = await menisca([
      'run',
      ...examples,
      '--out',
      out,
      '--models',
      'eberhart,sigmoid',
      '--steps',
      'fit,mixtures',
      '--workers',
      '1',
    ]);
    expect(status).toBe(0);
  });

  it('gives a measured ternary the σ of its fitted record, in either order of the solutes', () => {
    const fitted = readLines(out, 'mixtures.jsonl').find(
      ({ model, kind }) => model === 'eberhart' && kind === 'fitted',
    );
    const { points } = readLines(out, 'datasets.jsonl').find(({ id }) => id === fitted.dataset);
    for (const at of [
      points.map(({ x }) => ({ 'K-PFOS': x[0], NaCl: x[1] })),
      points.map(({ x }) => ({ NaCl: x[1], 'K-PFOS': x[0] })),
    ]) {
      predict({ from: out, at }).points.forEach(({ sigma }, row) =>
        expect(sigma).toBeCloseTo(fitted.calculated[row], 4),
      );
    }
  });

  it('turns the uncertainty of a binary’s parameter into that of σ', () => {
    const fit = readLines(out, 'fits.jsonl').find(
      ({ model, dataset, temperatureK }) =>
        model === 'eberhart' && /methanol/.test(dataset) && temperatureK === 303.15,
    );
    const [point] = predict({
      from: out,
      model: 'eberhart',
      temperatureK: 303.15,
      at: [{ methanol: 0.2 }],
    }).points;
    const { sigma1, sigma2, S } = fit.parameters;
    const slope = ((sigma1.value - sigma2.value) * 0.2 * 0.8) / (0.8 + 0.2 * S.value) ** 2;
    expect(point.stderr / (slope * S.stderr)).toBeCloseTo(1, 4);
    expect((point.ci95[1] - point.sigma) / (slope * (S.ci95[1] - S.value))).toBeCloseTo(1, 4);
  });

  it('reads a table, and warns beyond the data', async () => {
    const table = file('c(K-PFOS) [mg/L],c(NaCl) [mol/L]\n45,0.1\n45,1\n');
    const { status, stdout } = await menisca(['predict', '--from', out, '--table', table, '--json']);
    const [inside, outside] = parseLines(stdout);
    expect(status).toBe(0);
    expect(Math.abs(inside.sigma - 52.1)).toBeLessThan(1);
    expect(inside).toMatchObject({
      components: ['water', 'K-PFOS', 'NaCl'],
      ci95: expect.any(Array),
      surface: expect.any(Array),
    });
    expect(
      [inside, outside].map(({ warnings }) => /Outside the measured range.*NaCl up to/.test(warnings.join())),
    ).toEqual([false, true]);
  });

  it('prints a range as a table, and where its parameters come from beside it', async () => {
    const { stdout, stderr } = await menisca([
      'predict',
      '--from',
      out,
      '--x',
      'methanol=0..100 wt%',
      '--points',
      '3',
      '--temperature',
      '30C',
    ]);
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => line.trim().split(/ {2,}/)[2]),
    ).toEqual(['sigma [mN/m]', '71.2100', expect.stringMatching(/^32\./), '22.0100']);
    expect(stderr).toContain('methanol-water-vazquez1995@303.15');
  });

  it('says what the run lacks', () => {
    expect(() => predict({ from: out, at: [{ 'K-PFOZ': 1e-7 }] })).toThrow(/Did you mean "K-PFOS"/);
    expect(() => predict({ from: out, at: [{ ethanol: 0.1 }] })).toThrow(
      /no parameters for water \+ ethanol in the run/,
    );
    expect(() => predict({ from: out, at: [{ methanol: 0.1 }], dataset: 'other' })).toThrow(
      /no dataset "other"/,
    );
  });
});

describe('compositions', () => {
  it('come from ranges, which advance together', () => {
    expect(
      compositionsFrom(['1,2-ethanediol=1e-3..0.1', 'NaCl=1..100 mM', 'SDS=2 mM'], {
        points: 3,
        log: true,
      })[1],
    ).toEqual({ '1,2-ethanediol': '0.01', NaCl: '10 mM', SDS: '2 mM' });
    expect(compositionsFrom(['0..1,0', '0.1,0.2'], { points: 2 })).toEqual([
      ['0', '0'],
      ['1', '0'],
      ['0.1', '0.2'],
    ]);
    expect(() => compositionsFrom(['0..1'], { log: true })).toThrow(/above 0/);
    expect(() => compositionsFrom(['a=0.1,b=0.2'], {})).toThrow(/each one by itself/);
  });

  it.each([
    ['a title and a comment', 'Droplets\n# T: 30 °C\nc(SDS) [mM]\n0.5\n\n2\n'],
    ['semicolons and decimal commas', 'c(SDS) [mM];T [°C]\r\n0,5;30\r\n2;30\r\n'],
    ['UTF-16 and a row of units', Buffer.from('\ufeffc(SDS)\tT\nmM\tK\n0.5\t303.15\n2\t303.15\n', 'utf16le')],
  ])('come from a table with %s', async (_, content) => {
    const { rows } = await readCompositionTable(file(content), {});
    expect(rows).toMatchObject(
      [5e-4, 2e-3].map((value) => ({
        composition: { SDS: { basis: 'molarity', value } },
        temperatureK: 303.15,
      })),
    );
  });

  it.each([
    ['x(a),x(b)\n0.1,0.2\n0.1,\n', /line 3: The cell in column "x\(b\)" is empty/],
    ['x(a),x(b)\n0.1,0.2\n0.1,lots\n', /line 3: "lots"/],
    ['x(a),x(b)\nsome,lots\n0.1,0.2\n', /line 2: "some"/],
    ['x(a),x(b)\n0.1,\n0.1,0.2\n0.2,\n', /line 2: .* is empty/],
    ['x(a),x(b)\n#DIV/0!,0.1\n0.1,0.2\n', /line 2: .*DIV/],
    ['x(a),x(a)\n0.1,0.2\n', /another solute in each/],
    ['x(a),NaCl\n0.1,0.2\n', /column "NaCl"/],
    ['c(a)\n1\n', /No unit is stated/],
    ['solute,x\na,0.1\nb,0.1\n', /more than one solute/],
    ['0.1,0.2\n', /header such as/],
  ])('are refused in %j', async (content, message) => {
    await expect(readCompositionTable(file(content), {})).rejects.toThrow(message);
  });
});
