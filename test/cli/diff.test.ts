import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compareRuns } from '../../src/report/changes/compare-runs.js';
import { diffRuns } from '../../src/report/changes/diff-runs.js';
import { menisca, scratchFolder } from '../support/cli.js';

const record = (dataset, model, rmse, { S = 10, ...rest } = {}) => ({
  dataset,
  components: ['water', dataset],
  model,
  status: 'converged',
  rmse,
  parameters: { S: { value: S, origin: 'fitted', stderr: 0.4, ci95: [S - 1, S + 1] } },
  ...rest,
});

const compareFits = (old, now, limits) =>
  compareRuns(...[old, now].map((fits) => ({ files: new Map([['fits.jsonl', fits]]) })), limits);

const OLD = [
  record('a', 'eberhart', 1),
  record('a', 'wang', 0.9),
  record('b', 'eberhart', 1),
  record('b', 'wang', 0.9),
];

describe('comparing fits', () => {
  it('finds nothing between equal runs, in any order', () => {
    const changes = compareFits(OLD, OLD.toReversed());
    expect(changes).toMatchObject({ regression: false, compared: 4 });
    expect(Object.values(changes).filter(Array.isArray).flat()).toEqual([]);
  });

  it('lists added and removed datasets, which are a regression only on request', () => {
    const now = [...OLD.slice(2), record('c', 'eberhart', 0.7), record('c', 'wang', 0.6)];
    expect(compareFits(OLD, now)).toMatchObject({
      regression: false,
      addedDatasets: ['c'],
      removedDatasets: ['a'],
    });
    expect(compareFits(OLD, now, { failOn: ['removed'] }).regression).toBe(true);
  });

  it('finds a worse fit, the parameter that moved and the new ranking', () => {
    expect(compareFits(OLD, OLD.with(1, record('a', 'wang', 2, { S: 12 })))).toMatchObject({
      regression: true,
      worse: [{ dataset: 'a', model: 'wang', old: 0.9, new: 2 }],
      movedParameters: [{ parameter: 'S', old: 10, new: 12, oldCi95: [9, 11] }],
      rankingChanges: [
        { model: 'eberhart', old: 2, new: 1 },
        { model: 'wang', old: 1, new: 2 },
      ],
    });
  });

  it('counts a change of status as a regression only if it is for the worse', () => {
    const failed = OLD.with(0, record('a', 'eberhart', null, { status: 'failed' }));
    expect(compareFits(OLD, failed)).toMatchObject({
      regression: true,
      statusChanges: [{ new: 'failed', isWorse: true }],
    });
    expect(compareFits(failed, OLD)).toMatchObject({
      regression: false,
      statusChanges: [{ isWorse: false }],
    });
  });
});

describe('menisca diff', () => {
  const folder = scratchFolder();
  const save = (name, records, end = '\n') => {
    writeFileSync(join(folder, name), records.map((fit) => JSON.stringify(fit) + end).join(''));
    return join(folder, name);
  };
  const named = (fits) => fits.map((fit) => ({ ...fit, dataset: `${fit.dataset}|\u001b[2J` }));
  const old = save('committed.jsonl', named(OLD), '\r\n');
  save('fits.jsonl', named(OLD.with(0, record('a', 'eberhart', 1.2))));

  it('exits with 1 on a regression, and with 0 within the thresholds', async () => {
    const { status, stdout } = await menisca(['diff', old, folder]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/a\|\\u001b\[2J +eberhart +1\.00 +1\.20/);
    expect((await menisca(['diff', old, folder, '--rmse-percent', '25'])).status).toBe(0);
  });

  it('prints Markdown and JSON', async () => {
    expect((await menisca(['diff', old, folder, '--format', 'markdown'])).stdout).toContain(
      '| a\\|\\\\u001b\\[2J | eberhart | 1.00 | 1.20 |',
    );
    expect(JSON.parse((await menisca(['diff', old, folder, '--json'])).stdout).worse).toHaveLength(1);
  });

  it('adds up repeated --fail-on', async () => {
    const status = async (...kinds) =>
      (await menisca(['diff', old, folder, ...kinds.flatMap((kind) => ['--fail-on', kind])])).status;
    expect(
      await Promise.all([status('worse', 'removed'), status('removed'), status('worse', 'none')]),
    ).toEqual([1, 0, 2]);
  });

  it('refuses an empty side', async () => {
    const empty = save('empty.jsonl', []);
    expect(await menisca(['diff', empty, folder])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('empty.jsonl holds no result'),
    });
    for (const nothing of [empty, scratchFolder()])
      expect(() => diffRuns(old, nothing)).toThrow(/holds no result/);
  });

  it('names the file and line that hold no fit', async () => {
    const result = await menisca(['diff', save('other.jsonl', [OLD[0], { name: 'x' }]), folder]);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('other.jsonl, line 2') });
  });
});
