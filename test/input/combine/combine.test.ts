import { describe, expect, test } from 'vitest';
import { namesOf, pointsOf, readFiles } from '../support.js';

const ETHANOL = '0.05,46|0.1,37|0.2,30|0.4,26|0.7,23.5';
const file = (notes, rows = ETHANOL, header = 'x(ethanol),sigma [mN/m]') =>
  `${notes}|${header}|${rows}`.replaceAll('|', '\n');
const warningsOf = async (...parts) => (await readFiles({ 'a.csv': file(...parts) })).datasets[0].warnings;

describe('pure values', () => {
  const pure = (source) => file(source, '298.15,0,71.5|298.15,1,22.1|323.15,1,20', 'T [K],x(ethanol),sigma');

  test('come from the same stated source, also in another file', async () => {
    const { datasets } = await readFiles({
      'a.csv': file('# source: A|# T: 298'),
      'b.csv': file('# source: B'),
      'pure.csv': pure('# source: A'),
    });
    expect(datasets[0]).toMatchObject({
      pureInSource: [71.5, 22.1],
      pureAtOtherTemperatures: [[], [{ temperatureK: 323.15, sigma: 20 }]],
    });
    expect(datasets[1].pureInSource).toBeUndefined();
  });

  test('are not borrowed without a source', async () => {
    const { datasets } = await readFiles({
      'a.csv': file('', 'p,0,72|p,0.1,37|q,0.2,30', 'dataset,x(ethanol),sigma'),
      'pure.csv': pure(''),
    });
    expect(datasets.map(({ pureInSource }) => pureInSource)).toEqual([undefined, undefined, undefined]);
  });

  test("include the series' own hot liquid", async () => {
    const { datasets } = await readFiles({
      'a.csv': file('', '298,0.1,60|400,1,35|420,1,33', 'T [K],x(mystery),sigma'),
    });
    expect(datasets[0].pureAtOtherTemperatures[1].map(({ sigma }) => sigma)).toEqual([35, 33]);
  });
});

describe('data checks', () => {
  test('pass sound data, also with a broad minimum', async () => {
    expect(await warningsOf('# T: 298.15', `0,72|${ETHANOL}|1,21.9`)).toEqual([]);
    expect(await warningsOf('# T: 298.15', '0.1,50|0.2,40|0.3,35|0.4,33|0.5,35|0.6,38')).toEqual([]);
  });

  test.each([
    ['# T: 298.15', '0.1,0.037|0.2,0.03', /impossible.*N\/m/],
    ['# T: 298.15', '0.1,37000000', /impossible/],
    ['# T: 25 K', ETHANOL, /K and °C/],
    ['# T: 298.15', `${ETHANOL}|1,52.8`, /Pure ethanol has σ = 52.8.*table/],
    ['# T: 298.15', `0,50|${ETHANOL}`, /Pure water.*--solvent/],
    ['# T: 298.15', `${ETHANOL}|0.3,39`, /σ = 39 mN\/m at x = 0.3 is a likely outlier/],
    ['# T: 298.15', `${ETHANOL}|0.1,37.2|0.1,36.9|0.1,45`, /σ = 45 mN\/m at x = 0.1 is a likely outlier/],
  ])('warn, and keep the data: %s %s', async (notes, rows, warning) => {
    const [dataset] = (await readFiles({ 'a.csv': file(notes, rows) })).datasets;
    expect(dataset.warnings).toEqual([expect.stringMatching(warning)]);
    expect(dataset.points.map(({ x, sigma }) => `${x},${sigma}`).sort()).toEqual(rows.split('|').sort());
  });

  test('compare an unknown liquid with other sources', async () => {
    const files = [30, 30.2, 29.9, 41].map((sigma, i) => [
      `${i}.csv`,
      file('# T: 298.15', `0.5,45|1,${sigma}`, 'x(mystery),sigma [mN/m]'),
    ]);
    const { datasets } = await readFiles(Object.fromEntries(files));
    const unknown = expect.stringContaining('"mystery" is an unknown substance');
    expect(datasets.map(({ warnings }) => warnings)).toEqual([
      [unknown],
      [unknown],
      [unknown],
      [unknown, expect.stringContaining('other sources')],
    ]);
  });

  test('find a duplicate under another name', async () => {
    const { datasets } = await readFiles({ 'a.csv': file('# T: 293'), 'b.csv': file('# T: 303') });
    expect(datasets.map(({ warnings }) => warnings)).toEqual(
      ['b', 'a'].map((id) => [`Its points duplicate those of dataset "${id}".`]),
    );
  });
});

describe('pooling', () => {
  const files = {
    'a.csv': file('# source: A|# T: 20 C', '0.1,37.5'),
    'b.csv': file('# T: 25 C|# solvent: ethanol', '0.8,30', 'x(water),sigma [mN/m]'),
    'c.csv': file('# T: 15 C', '0.1,38'),
    'd.csv': file('# T: 25 C', '0.1,47', 'x(methanol),sigma'),
  };
  const ids = async (options) => (await readFiles(files, options)).datasets.map(({ id }) => id);

  test('joins the sources of a system from 20 to 25 °C, at the middle temperature', async () => {
    const pool = (await readFiles(files, { pool: true })).datasets[2];
    expect([pool.id, namesOf(pool), pointsOf(pool)]).toEqual([
      'pool:water+ethanol@295.65',
      ['water', 'ethanol'],
      '0.1:37.5, 0.2:30',
    ]);
    expect(pool.points.map(({ source }) => source)).toEqual(['A', 'b']);
  });

  test('takes a width or a range', async () => {
    expect(await ids({ poolWindow: 10 })).toEqual(['d', 'pool:water+ethanol@293.15']);
    expect(await ids({ poolWindow: '15..20C' })).toEqual(['b', 'd', 'pool:water+ethanol@290.65']);
    await expect(ids({ poolWindow: 'wide' })).rejects.toThrow('neither a width');
  });
});
