import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { diffRuns } from '../../../src/report/changes/diff-runs.js';
import { changesAsText } from '../../../src/report/changes/format-changes.js';
import { readChanges } from '../../../src/report/html/run-notes.js';
import { menisca, readLines, scratchFolder } from '../../support/cli.js';

// All numbers are simulated.
const X = [0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 1];
const ETHANOL = [72, 59.15, 48.36, 39.22, 31.48, 26.83, 24.78, 23.36, 21.95];
const METHANOL = [71.94, 66.65, 60.16, 52.21, 42.21, 34.2, 29.64, 25.67, 22.45];
// Without the pure solute, so that it is extrapolated.
const DILUTE_METHANOL = METHANOL.slice(0, 7);
const TERNARY = `# T: 298.15 K\nx(methanol),x(ethanol),sigma [mN/m]
0.05,0.05,44.02\n0.1,0.2,29.51\n0.2,0.1,31.89\n0.05,0.4,25.61\n0.3,0.3,24.86\n0.1,0.6,23.38\n0.4,0.1,27.7\n`;

const rows = (sigma, kelvin) =>
  sigma.map((value, i) => `${kelvin},${X[i]},${(value - 0.1 * (kelvin - 298.15)).toFixed(2)}\n`).join('');
const table = (solute, ...parts) => `T [K],x(${solute}),sigma [mN/m]\n${parts.join('')}`;

const DATA = {
  'eth.csv': table('ethanol', rows(ETHANOL, 298.15), rows(ETHANOL, 318.15)),
  'meth.csv': table('methanol', rows(DILUTE_METHANOL, 298.15)),
  'tern.csv': TERNARY,
};

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files))
    if (text !== null) writeFileSync(join(folder, name), text);
  return folder;
}

describe('the gate on real runs', () => {
  const cwd = scratchFolder();
  const at = (...names) => join(cwd, ...names);

  async function run(out, changes, earlier) {
    if (earlier) cpSync(at(earlier), at(out), { recursive: true });
    const flags = ['--models', 'eberhart', '--workers', '1', '--store', 'store.db', '--out', out];
    expect((await menisca(['run', folderWith({ ...DATA, ...changes }), ...flags], { cwd })).status).toBe(0);
  }

  beforeAll(async () => {
    await run('old', {});
    await Promise.all([
      run('ternary-typo', { 'tern.csv': TERNARY.replace('31.89', '51.89') }, 'old'),
      run('shifted', {
        'eth.csv': `${DATA['eth.csv']}298.3,0.15,48.0\n`,
        'meth.csv': null,
        'renamed.csv': table(
          'methanol',
          rows(DILUTE_METHANOL.with(3, 42.21), 298.15),
          rows(DILUTE_METHANOL, 308.15),
        ),
      }),
      run('harmless', {
        'eth.csv': null,
        'meth.csv': table('methanol', rows(DILUTE_METHANOL, 298.15), rows(DILUTE_METHANOL, 308.15)),
        'z.csv': DATA['eth.csv'],
      }),
    ]);
  });

  test.each(['', 'fits.jsonl'])('finds fits that got worse under a new id, in old/%s', (file) => {
    const changes = diffRuns(at('old', file), at('shifted'));
    expect(changes).toMatchObject({
      regression: true,
      removedDatasets: [],
      addedDatasets: ['renamed@308.15'],
    });
    expect(changes.worse.filter(({ file }) => file === 'fits.jsonl')).toMatchObject([
      {
        dataset: expect.stringMatching(/^eth@298\./),
        old: expect.closeTo(0.07, 1),
        new: expect.closeTo(3.9, 0),
      },
      { dataset: 'renamed@298.15' },
    ]);
    expect(changes.renamedDatasets).toContainEqual({ old: 'meth', new: 'renamed@298.15' });
  });

  test('looks at every result file', () => {
    const changes = diffRuns(at('old'), at('shifted'));
    expect([...new Set(changes.worse.map(({ file }) => file))]).toEqual(
      expect.arrayContaining(['extrapolations.jsonl', 'fits.jsonl', 'mixtures.jsonl', 'temperatures.jsonl']),
    );
    expect(changesAsText(diffRuns(at('old/fits.jsonl'), at('old')))).toMatch(
      /^No changes.*\nNot compared.*mixtures/,
    );
  });

  test('lets a renamed file and a second temperature pass', () => {
    expect(
      diffRuns(at('old'), at('harmless'), { failOn: ['worse', 'status', 'removed', 'parameters'] }),
    ).toMatchObject({
      regression: false,
      compared: 3,
      addedDatasets: ['meth@308.15'],
    });
  });

  test('a typo in a ternary is a regression, for diff and for the run itself', async () => {
    expect(await menisca(['diff', 'old', 'ternary-typo'], { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/tern +mixtures: eberhart fitted/),
    });
    expect(JSON.parse(readFileSync(at('ternary-typo/run.json'), 'utf8')).regression).toBe(true);
    expect(readChanges(at('ternary-typo')).groups[0].items).toContainEqual({
      dataset: 'tern',
      text: expect.stringContaining('mixtures: eberhart fitted'),
    });
    expect(diffRuns(at('ternary-typo/previous'), at('ternary-typo')).regression).toBe(true);
    cpSync(at('old/mixtures.jsonl'), at('baseline.jsonl'));
    expect(diffRuns(at('baseline.jsonl'), at('ternary-typo')).worse).not.toEqual([]);
  });

  test.each(['mixtures', 'extrapolations', 'temperatures'])(
    '%s.jsonl has no changes against itself',
    (name) => {
      const file = at('old', `${name}.jsonl`);
      expect(diffRuns(file, file)).toMatchObject({
        regression: false,
        comparedByFile: { [`${name}.jsonl`]: readLines(file).length },
      });
      expect(changesAsText(diffRuns(file, file))).toMatch(/^No changes/);
      expect(diffRuns(at('old/fits.jsonl'), file)).toMatchObject({
        regression: true,
        gaps: [expect.any(String)],
      });
    },
  );

  test.each(['fits.jsonl', 'mixtures.jsonl'])(
    'an emptied %s is a regression, and a missing one is removed',
    (name) => {
      const copy = scratchFolder();
      cpSync(at('old'), copy, { recursive: true });
      writeFileSync(join(copy, name), '');
      expect(diffRuns(at('old'), copy)).toMatchObject({
        regression: true,
        gaps: [expect.stringContaining(name)],
      });
      rmSync(join(copy, name));
      expect(diffRuns(at('old'), copy, { failOn: ['removed'] })).toMatchObject({
        regression: true,
        removedFiles: [name],
      });
    },
  );
});

function runWith(files) {
  const folder = scratchFolder();
  for (const [name, records] of Object.entries(files))
    writeFileSync(
      join(folder, `${name}.jsonl`),
      records.map((record) => `${JSON.stringify(record)}\n`).join(''),
    );
  return folder;
}

describe('pairing datasets', () => {
  const dataset = (
    id,
    rmse,
    { solute = 'ethanol', temperatureK = 298.15, sigma = ETHANOL, source } = {},
  ) => ({
    rmse,
    id,
    source,
    temperatureK,
    components: [{ name: 'water' }, { name: solute }],
    points: X.map((x, i) => ({ x: [x], sigma: sigma[i] })),
  });
  const runOf = (datasets) =>
    runWith({
      datasets,
      fits: datasets.map(({ id, rmse }) => ({ dataset: id, model: 'm', status: 'converged', rmse })),
    });
  const typo = ETHANOL.with(3, 49.22);
  const shifted = (by) => ETHANOL.map((sigma) => sigma + by);
  const KEPT = dataset('kept', 1, { solute: 'glycerol', sigma: METHANOL });

  test.each([
    [
      'a copy does not shield the original',
      [dataset('a', 1)],
      [dataset('a', 9, { sigma: typo }), dataset('copy', 1)],
      ['a'],
    ],
    ['nor a renamed one', [dataset('a', 1)], [dataset('b', 9, { sigma: typo }), dataset('copy', 1)], ['b']],
    [
      'the points tell, whatever the labels',
      [dataset('a', 1)],
      [dataset('b', 9, { solute: 'x', temperatureK: 350 })],
      ['b'],
    ],
    [
      'the system tells, if all points changed',
      [dataset('a', 1)],
      [dataset('b', 9, { sigma: shifted(1) })],
      ['b'],
    ],
    [
      'ids that change places',
      [dataset('a', 1), dataset('b', 9, { sigma: shifted(1) })],
      [dataset('a', 9, { sigma: shifted(1) }), dataset('b', 1)],
      [],
    ],
    [
      'another paper is another dataset',
      [dataset('a', 1, { source: 'A' })],
      [dataset('b', 9, { source: 'B', sigma: shifted(1) })],
      [],
    ],
    [
      'an added repeat is not compared',
      [dataset('a', 1)],
      [dataset('a', 1), dataset('b', 9, { sigma: shifted(1) })],
      [],
    ],
    [
      'an id that passes to another temperature',
      [dataset('a', 1)],
      [dataset('a', 9, { temperatureK: 320, sigma: shifted(-2) }), dataset('b', 1)],
      [],
    ],
  ])('%s', (_, old, now, worse) => {
    const changes = diffRuns(runOf([...old, KEPT]), runOf([...now, KEPT]));
    expect(changes.worse.map(({ dataset }) => dataset)).toEqual(worse);
    expect(changes.regression).toBe(worse.length > 0);
  });

  test('a series is found under another reference isotherm', () => {
    const series = (reference, datasets, rmse) => ({
      dataset: reference,
      datasets,
      model: 'm',
      kind: 'fitted',
      rmse,
    });
    const [a, b, c] = [310, 320, 298].map((temperatureK, i) =>
      dataset('abc'[i], 1, { temperatureK, sigma: shifted(i) }),
    );
    const old = runWith({ datasets: [a, b], temperatures: [series('a', ['a', 'b'], 0.1)] });
    const now = runWith({ datasets: [a, b, c], temperatures: [series('c', ['c', 'a', 'b'], 3)] });
    expect(diffRuns(old, now).worse).toMatchObject([{ dataset: 'c', old: 0.1, new: 3 }]);
  });
});

describe('kinds of result that the gate was never told of', () => {
  const system = {
    system: 'water + ethanol',
    components: ['water', 'ethanol'],
    model: 'm',
    sources: [
      { source: 'A', rmse: 0.1 },
      { source: 'B', rmse: 2 },
    ],
  };
  const micelles = {
    dataset: 'a',
    cmc: 8,
    cmcCi95: [7, 9],
    gamma: { value: 3, ci95: [2, null] },
    area: 0.5,
    n: 9,
  };
  const pure = { dataset: 'a', estimate: 22, ci95: [21, 23], xMax: 0.3 };

  test.each([
    [system, { sources: system.sources.with(0, { source: 'A', rmse: 1 }) }, 'worse'],
    [system, { system: 'renamed', sources: [{ source: 'A', rmse: 1 }] }, 'worse'],
    [system, { sources: system.sources.toReversed() }, 'otherChanges'],
    [micelles, { cmc: 9.5 }, 'movedEstimates'],
    [micelles, { cmc: null }, 'movedEstimates'],
    [micelles, { cmc: 8.9, n: 20 }, 'otherChanges'],
    [micelles, { gamma: { value: 1 } }, 'movedEstimates'],
    [micelles, { gamma: { value: 30 } }, 'otherChanges'],
    [micelles, { area: 0.6 }, 'movedEstimates'],
    [micelles, { status: 'no-bend' }, 'statusChanges'],
    [pure, { estimate: 30 }, 'movedEstimates'],
    [pure, { estimate: 22.5, xMax: 0.6 }, 'otherChanges'],
    [pure, { estimate: null, status: 'failed' }, 'statusChanges'],
  ])('%# %j changed by %j is among %s', (record, change, list) => {
    const changes = diffRuns(runWith({ later: [record] }), runWith({ later: [{ ...record, ...change }] }));
    const lists = ['worse', 'movedEstimates', 'statusChanges', 'otherChanges'];
    expect(lists.filter((name) => changes[name].length > 0)).toEqual([list]);
    expect(changes.regression).toBe(list !== 'otherChanges');
    expect(changesAsText(changes)).toContain('later:');
  });

  test('a limit that is missing or mistyped does not open the gate', () => {
    const [old, now] = [0.1, 1].map((rmse) => runWith({ later: [{ dataset: 'a', rmse }] }));
    expect(diffRuns(old, now, { rmsePercent: undefined }).regression).toBe(true);
    expect(() => diffRuns(old, now, { rmsePercent: NaN })).toThrow(/must be numbers/);
    expect(() => diffRuns(old, now, { failOn: ['wors'] })).toThrow(/no kind "wors"/);
  });
});
