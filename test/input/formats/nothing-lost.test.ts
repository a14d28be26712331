import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { LIMITS } from '../../../src/input/limits.js';
import { errorsOf, readTable, refusal, summary, workbook } from '../support.js';

describe('workbooks', () => {
  const header = ['x(methanol)', 'sigma [mN/m]', 'T [K]'];

  test('a formula without a saved value is no empty cell', async () => {
    const unsaved = { xml: '><f>50+273.15</f><v></v>' };
    expect(await refusal(workbook({ A: [header, [0.1, 56.2, unsaved]] }))).toContain(
      'without saved values in column "T [K]"',
    );
    expect(await refusal(workbook({ A: [header, [unsaved, { xml: '><f>A1</f>' }]] }))).toContain(
      'without saved values',
    );
    const saved = { xml: '><f>50+273.15</f><v>323.15</v>' };
    expect(await summary(workbook({ A: [header, [0.1, 56.2, saved]] }))).toEqual([
      'water+methanol 323.15 0.1:56.2',
    ]);
  });

  test('a hidden sheet is named', async () => {
    const sheets =
      '<sheet name="A" sheetId="1" r:id="r0"/><sheet name="B" sheetId="2" state="hidden" r:id="r1"/>';
    const xmlns = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
    const rows = [header, [0.1, 56.2, 298]];
    const parts = { 'xl/workbook.xml': `<workbook xmlns:r="${xmlns}"><sheets>${sheets}</sheets></workbook>` };
    const { datasets } = await readTable(workbook({ A: rows, B: rows }, parts));
    expect(datasets.map(({ warnings }) => warnings)).toEqual([[], ['It is read from the hidden sheet "B".']]);
  });

  test('the padding in the format 0.0_% makes no percentage', async () => {
    const styles =
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0_%"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>';
    const bytes = workbook({ A: [header, [0.1, { percent: 56.2 }, 298]] }, { 'xl/styles.xml': styles });
    expect(await summary(bytes)).toEqual(['water+methanol 298 0.1:56.2']);
  });
});

describe('a long table', () => {
  const usual = { ...LIMITS };
  beforeEach(() => Object.assign(LIMITS, { batchCells: 60, pointsPerDataset: 100 }));
  afterEach(() => Object.assign(LIMITS, usual));
  const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('|');
  const point = (i) => `0.${(i % 7) + 1},${60 - 4 * (i % 7)}`;

  test.each([
    ['datasets in turn', `dataset,x(ethanol),sigma|${lines(300, (i) => `d${i % 5},${point(i)}`)}`],
    ['merged cells', `solute,x,sigma|${lines(280, (i) => `${i % 7 ? '' : `s${i}`},${point(i)}`)}`],
    ['stacked tables', lines(40, (n) => `x,sigma|${lines(7, (i) => `${point(i)}.${n}`)}`)],
    ['bad rows', `x(ethanol),sigma|${lines(99, (i) => (i % 10 === 5 ? '0.1,bad' : point(i)))}`],
    ['JSON Lines', lines(90, (i) => JSON.stringify({ x: (i + 1) / 100, sigma: 70 - i / 2 }))],
  ])('is read in batches as it is at once: %s', async (_, content) => {
    const inBatches = await readTable(content);
    Object.assign(LIMITS, usual);
    expect(inBatches).toEqual(await readTable(content));
    expect(inBatches.datasets).not.toEqual([]);
  });

  test('is refused at the row that passes the limit, before the rest is read', async () => {
    const reading = readTable(`x,sigma|${lines(1000, point)}|# T: 300`);
    await expect(reading).rejects.toMatchObject({
      line: 102,
      message: expect.stringContaining('the limit is 100'),
    });
  });

  test('is refused where a later part, or a footer, would change how it is read', async () => {
    const rows = (last) =>
      `dataset,w(ethanol),sigma|${lines(200, (i) => `d${i >> 3},${i < 100 ? point(i) : last(i)}`)}`;
    await expect(readTable(rows((i) => `${i / 4},30`))).rejects.toThrow('exceed 1');
    await expect(readTable(`${rows(point)}|# T: 300`)).rejects.toThrow('must stand above');
  });

  test('keeps its lines, letters and quoted cells across pieces of text', async () => {
    Object.assign(LIMITS, usual);
    const row = (i) => `${point(i)},"${'é'.repeat(997)}\r\nend"`;
    const text = [
      'x(ethanol),sigma,note',
      ...Array.from({ length: 1200 }, (_, i) => row(i)),
      '0.1,bad,',
    ].join('\r\n');
    const reading = await readTable(Buffer.from(text));
    expect([reading.datasets[0].points.length, errorsOf(reading).map(({ line }) => line)]).toEqual([
      1200,
      [2402],
    ]);
  });
});
