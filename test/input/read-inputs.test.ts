import { renameSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readInputs } from '../../src/input/read-inputs.js';
import { errorsOf, folderWith, namesOf, readFiles } from './support.js';

const table = (last = 25, header = 'x(ethanol),sigma') => `${header}\n0.1,37\n0.2,30\n0.5,${last}\n`;
const ids = ({ datasets }) => datasets.map(({ id }) => id);

describe('folders', () => {
  test('what is plainly not data is passed over', async () => {
    const others = ['README.txt', 'paper.pdf', '.hidden.csv', '~$open.xlsx', 'out/fits.csv', 'a.json'];
    const folder = folderWith({
      ...Object.fromEntries(others.map((name) => [name, 'not data'])),
      'out/run.json': JSON.stringify({ fingerprints: {}, outputs: { 'fits.csv': '' } }),
      'notes.txt': 'Measured on 3 days.',
      'a.csv': table(),
      'deep/b.tsv.gz': gzipSync(table(26)),
      'mine.csv': 'name,molar_mass\nmystery,100\n',
    });
    symlinkSync(folder, join(folder, 'loop'));
    const inputs = await readInputs([folder, join(folder, 'a.csv')], {
      substances: [join(folder, 'mine.csv')],
    });
    expect(ids(inputs)).toEqual(['a', 'b']);
    expect(inputs.problems.map(({ file, severity }) => [basename(file), severity])).toEqual([
      ['notes.txt', 'skipped'],
    ]);
  });

  test('a bad or missing file is reported, and the rest is read', async () => {
    const folder = folderWith({
      'a.csv': table(),
      'empty.csv': '',
      'cut.csv.gz': gzipSync(table()).subarray(0, 20),
      'huge.csv': '',
    });
    truncateSync(join(folder, 'huge.csv'), 2 ** 28);
    const inputs = await readInputs([folder, join(folder, 'missing.csv')]);
    expect(ids(inputs)).toEqual(['a']);
    expect(
      errorsOf(inputs)
        .map(({ cause }) => cause)
        .join(' '),
    ).toMatch(/cut short.*no rows.*the limit is 128 MB.*no such file/);
  });

  test('a gzip file that unpacks beyond the limit is refused', async () => {
    const bomb = Buffer.concat(Array(129).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));
    expect(errorsOf(await readFiles({ 'a.csv.gz': bomb }))[0].cause).toContain(
      'unpacks to more than its limit',
    );
  });

  test('ids that collide get suffixes that hold no folder', async () => {
    const withId = (last) => `# dataset: run\n${table(last)}`;
    const files = {
      'a.csv': withId(25),
      'b.csv': withId(26),
      'p/c.csv': table(27),
      'q/c.csv': table(28),
      'r/c.csv': table(28),
    };
    const [first, second] = [await readFiles(files), await readFiles(files)];
    expect(ids(first).join()).toMatch(/^c~\w{6},c~\w{6},run:a,run:b$/);
    expect(ids(second)).toEqual(ids(first));
    expect(first.problems).toMatchObject([
      { severity: 'skipped', cause: expect.stringContaining('duplicates') },
    ]);
  });

  test('a short dataset is returned, and listed as skipped', async () => {
    const inputs = await readFiles({ 'a.csv': 'x,sigma\n0,72\n0.1,40\n0.1,41\n0.2,30\n1,22' });
    expect(inputs).toMatchObject({
      datasets: [{ id: 'a' }],
      problems: [{ severity: 'skipped', dataset: 'a' }],
    });
  });
});

describe('settings', () => {
  test('a side file holds over an entry, and an entry over the general options', async () => {
    const plain = (last) => table(last, 'x,sigma');
    const folder = folderWith({
      'a.csv': plain(1),
      'b.csv': plain(2),
      'c.csv': plain(3),
      'c.csv.menisca.yaml': 'solute: glycerol',
    });
    const entries = ['b.csv', 'c.csv'].map((name) => ({ path: join(folder, name), solute: 'methanol' }));
    const { datasets } = await readInputs([...entries, folder], { solute: 'ethanol' });
    expect(datasets.map((dataset) => namesOf(dataset)[1])).toEqual(['ethanol', 'methanol', 'glycerol']);
  });

  test.each([
    ['solvant: water', 'Did you mean "solvent"?'],
    ['decimal: dot', 'decimal:'],
    ['a: [', 'a.csv.menisca.yaml'],
  ])('the side file %s is refused', async (yaml, cause) => {
    expect(errorsOf(await readFiles({ 'a.csv': table(), 'a.csv.menisca.yaml': yaml }))[0].cause).toContain(
      cause,
    );
  });

  test('the side-file line that a message proposes settles it', async () => {
    const files = { 'a.csv': table(25, 'x(ethanol),face') };
    const [, line] = /as in: (.*)$/.exec(errorsOf(await readFiles(files))[0].cause);
    expect(await readFiles({ ...files, 'a.csv.menisca.yaml': line })).toMatchObject({
      datasets: [{ id: 'a' }],
      problems: [],
    });
  });
});

test('only a file that changed, or whose settings did, is parsed again', async () => {
  const folder = folderWith({
    'in/a.csv': `${table()}0.6,oops`,
    'in/b.csv': table(26),
    'mine.csv': 'name,molar_mass\nmystery,100\n',
  });
  const cache = new Map();
  async function parsed(input, options = {}) {
    const [cached, fresh] = [
      await readInputs([join(folder, input)], options, cache),
      await readInputs([join(folder, input)], options),
    ];
    expect([cached.datasets, cached.problems]).toEqual([fresh.datasets, fresh.problems]);
    return cached.files.filter((file) => file.parsed).map(({ path }) => basename(path));
  }
  expect(await parsed('in')).toEqual(['a.csv', 'b.csv']);
  renameSync(join(folder, 'in'), join(folder, 'moved'));
  expect(await parsed('moved')).toEqual([]);
  writeFileSync(join(folder, 'moved/b.csv.menisca.yaml'), 'temperature: 20C');
  expect(await parsed('moved')).toEqual(['b.csv']);
  renameSync(join(folder, 'moved/a.csv'), join(folder, 'moved/c.csv'));
  expect(await parsed('moved')).toEqual(['c.csv']);
  expect(await parsed('moved', { solvent: 'hexane' })).toHaveLength(2);
  expect(await parsed('moved', { substances: [join(folder, 'mine.csv')] })).toHaveLength(2);
});

test('the examples are read without a problem', async () => {
  const { datasets, problems } = await readInputs(['examples']);
  expect(problems).toEqual([]);
  expect(datasets.length).toBeGreaterThanOrEqual(13);
  expect(
    datasets.flatMap(({ components }) => components).filter((substance) => substance.class === 'unknown'),
  ).toEqual([]);
});
