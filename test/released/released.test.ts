// Each folder here holds a project as one release left it, and the interface that the release had.

import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { extract } from 'tar-stream';
import { describe, expect, it } from 'vitest';
import { menisca, parseLines, readLines, scratchFolder } from '../support/cli.js';
import { interfaceOf } from './interface.js';

async function copyOf(release, { withResults }) {
  const folder = scratchFolder();
  cpSync(`test/released/${release}/project`, folder, { recursive: true });
  if (!withResults) return folder;
  mkdirSync(join(folder, 'out'));
  const archive = extract();
  archive.end(gunzipSync(readFileSync(`test/released/${release}/out.tar.gz`)));
  for await (const entry of archive)
    writeFileSync(join(folder, 'out', entry.header.name), await buffer(entry));
  return folder;
}

describe.each(readdirSync('test/released').filter((name) => /^\d/.test(name)))('release %s', (release) => {
  it('keeps every flag, export, column and field', async () => {
    const present = new Set(await interfaceOf('dist', await copyOf(release, { withResults: false })));
    const released = readFileSync(`test/released/${release}/interface.txt`, 'utf8').trim().split('\n');
    expect(released.length).toBeGreaterThan(500);
    expect(released.filter((name) => !present.has(name))).toEqual([]);
  });

  it('opens its output folder: history, report, diff and predictions', async () => {
    const cwd = await copyOf(release, { withResults: true });
    const json = async (...words) => parseLines((await menisca([...words, '--json'], { cwd })).stdout);

    expect(await json('status', 'out')).toMatchObject([{ outcome: 'finished', counts: { fits: 24 } }]);
    expect(await json('diff', 'out', 'out')).toMatchObject([{ regression: false }]);
    expect((await menisca(['report', 'out'], { cwd })).status).toBe(0);
    expect(readFileSync(join(cwd, 'out/report.html'), 'utf8')).toContain('<script');

    for (const { words, sigma, stderr } of readLines(`test/released/${release}/predictions.jsonl`)) {
      const [point] = await json('predict', '--from', 'out', ...words);
      expect(point.sigma).toBeCloseTo(sigma, 2);
      expect(point.stderr / stderr).toBeCloseTo(1, 1);
    }
  });

  it('runs its campaign again on its store, and finds the same fits', async () => {
    const cwd = await copyOf(release, { withResults: true });
    const before = readLines(cwd, 'out/fits.jsonl');
    expect((await menisca(['run', 'campaign.yaml'], { cwd })).status).toBe(0);

    const after = readLines(cwd, 'out/fits.jsonl');
    const essentials = ({ dataset, model, status, rmse }) => [dataset, model, status, rmse?.toFixed(6)];
    expect(after.map(essentials)).toEqual(before.map(essentials));
    expect(JSON.parse(readFileSync(join(cwd, 'out/run.json'), 'utf8')).regression).toBe(false);
    expect(parseLines((await menisca(['status', 'out', '--json'], { cwd })).stdout)).toHaveLength(2);
  });
});
