import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readInputs } from '../../src/input/read-inputs.js';
import { errorsOf, folderWith } from './support.js';

const table = (last) => `x(ethanol),sigma\n0.1,37\n0.2,30\n0.5,${last}\n`;
// A long comment in a gzip header makes a file too large to be kept in memory, and costs nothing to parse.
const padding = Buffer.from(gzipSync(''));
padding[3] = 0x10;
const comment = Buffer.concat([
  padding.subarray(0, 10),
  Buffer.alloc(17 << 20, 'a'),
  Buffer.of(0),
  padding.subarray(10),
]);
const large = (last) => Buffer.concat([comment, gzipSync(table(last), { level: 0 })]);

/** The cache is asked after a file is hashed and before it is parsed. */
function cacheThatSaves(save) {
  const cache = new Map();
  return { cache, get: (key) => (save(), cache.get(key)), set: (key, value) => cache.set(key, value) };
}

describe('a file that is saved between hashing and parsing', () => {
  test.each([
    ['small', 'a.csv', table, 25],
    ['gzipped', 'a.csv.gz', (last) => gzipSync(table(last)), 25],
    ['large', 'a.csv.gz', large, 26],
  ])('a %s one is recorded and stored under the hash of what was parsed', async (_, name, content, read) => {
    const path = join(folderWith({ [name]: content(25) }), name);
    const saving = cacheThatSaves(() => writeFileSync(path, content(26)));
    const { datasets, files } = await readInputs([path], {}, saving);
    expect(datasets[0].points.at(-1).sigma).toBe(read);
    expect(files[0].sha256).toBe(createHash('sha256').update(content(read)).digest('hex'));

    for (const last of [25, 26]) {
      writeFileSync(path, content(last));
      expect((await readInputs([path], {}, saving.cache)).datasets[0].points.at(-1).sigma).toBe(last);
    }
  });

  test('one that never comes to rest is refused, and nothing of it is stored', async () => {
    const path = join(folderWith({ 'a.csv.gz': large(20) }), 'a.csv.gz');
    let last = 20;
    const saving = cacheThatSaves(() => writeFileSync(path, large(++last)));
    expect(errorsOf(await readInputs([path], {}, saving))).toMatchObject([
      { file: path, cause: expect.stringContaining('kept changing') },
    ]);
    expect(saving.cache.size).toBe(0);
    expect(readFileSync(path).equals(large(25))).toBe(true);
  });
});

test('only files that a run has written are passed over as results', async () => {
  const folder = folderWith({
    'store.db': '',
    'mixtures-june.csv': table(21),
    'previous/may.csv': table(22),
    'instrument/run.json': '{ "operator": "A" }',
    'instrument/temperature.csv': table(23),
    'out/run.json': JSON.stringify({ fingerprints: {}, outputs: { 'fits.csv': '', 'systems.csv': '' } }),
    'out/fits.csv': 'not data',
    'out/systems.csv': 'not data',
    'out/fits-by-hand.csv': table(24),
    'failed/.lock': '',
    'failed/problems.csv': 'not data',
  });
  const { datasets, problems } = await readInputs([folder]);
  expect(datasets.map(({ id }) => id)).toEqual(['fits-by-hand', 'may', 'mixtures-june', 'temperature']);
  expect(problems).toEqual([]);
});
