import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { Refusal } from '../../src/input/refusal.js';
import { errorsOf, namesOf, readFiles, readTable, workbook } from './support.js';

const seeded = (numRuns) => ({ seed: 20230412, numRuns });
const oneOf = (...values) => fc.constantFrom(...values);

const series = fc.record({
  solute: oneOf('ethanol', 'NaCl', '1,6-hexanediol', 'my "own"; dye'),
  celsius: fc.integer({ min: 5, max: 60 }),
  points: fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 999 }), fc.integer({ min: 2000, max: 8000 })), {
    minLength: 3,
    maxLength: 8,
    selector: ([x]) => x,
  }),
});

const form = fc.record({
  container: oneOf(',', ';', '\t', '|', 'aligned', 'jsonl', 'xlsx'),
  x: oneOf(['x', 1e-4], ['Mole fraction', 1e-4], ['x [%]', 1e-2], ['10⁴ x', 1], ['x/ppm', 100]),
  sigma: oneOf(
    ['sigma [mN/m]', 0.01],
    ['γ (N/m)', 1e-5],
    ['Oberflächenspannung', 0.01],
    ['σ/(dyn·cm⁻¹)', 0.01],
  ),
  temperature: oneOf(['T/K', 273.15], ['temperature (°C)', 0]),
  order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
  encoding: oneOf('utf-8', 'utf-16le', 'utf-16be'),
  newline: oneOf('\n', '\r\n', '\r'),
  ...Object.fromEntries(
    ['comma', 'bom', 'upper', 'title', 'footer', 'index', 'gaps'].map((name) => [name, fc.boolean()]),
  ),
});

function write({ solute, celsius, points }, form) {
  const number = (value) => Number(value.toPrecision(10));
  const header = ['solute', form.temperature[0], form.x[0], form.sigma[0]].map((text) =>
    form.upper ? text.toUpperCase() : text,
  );
  const body = points.map(([x, sigma]) => [
    solute,
    ...[celsius + form.temperature[1], x * form.x[1], sigma * form.sigma[1]].map(number),
  ]);
  const table = [header, ...body].map((cells, i) => [
    ...(form.index ? [i || 'No.'] : []),
    ...form.order.map((k) => cells[k]),
  ]);
  const rows = [
    ...(form.title ? [['Results of the week'], []] : []),
    ...table.flatMap((cells) => (form.gaps ? [cells, []] : [cells])),
    ...(form.footer ? [['End of export']] : []),
  ];
  if (form.container === 'xlsx') return workbook({ Sheet1: rows });

  const text = (cell) =>
    typeof cell === 'number' && form.comma ? String(cell).replace('.', ',') : String(cell);
  const quoted = (cell) =>
    cell.includes(form.container) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  const lines =
    form.container === 'jsonl'
      ? table
          .slice(1)
          .map((cells) => JSON.stringify(Object.fromEntries(cells.map((cell, i) => [table[0][i], cell]))))
      : rows.map((cells) =>
          form.container === 'aligned'
            ? cells.map((cell) => text(cell).padEnd(24)).join('')
            : cells.map(text).map(quoted).join(form.container),
        );
  return iconv.encode(lines.join(form.newline), form.encoding, { addBOM: form.bom });
}

test('a dataset survives every supported form', () =>
  fc.assert(
    fc.asyncProperty(series, form, async (original, form) => {
      const reading = await readTable(write(original, form));
      expect(errorsOf(reading)).toEqual([]);
      expect(reading.datasets.map(namesOf)).toEqual([['water', original.solute]]);
      expect(reading.datasets[0]).toMatchObject({
        temperatureK: expect.closeTo(original.celsius + 273.15, 9),
        points: original.points.map(([x, sigma]) => ({
          x: [expect.closeTo(x / 1e4, 12)],
          sigma: expect.closeTo(sigma / 100, 9),
        })),
      });
    }),
    seeded(400),
  ));

async function expectSoundOrRefused(bytes) {
  const reading = await readTable(bytes).catch((error) => void expect(error).toBeInstanceOf(Refusal));
  if (!reading) return;
  expect(reading.datasets.length + reading.problems.length).toBeGreaterThan(0);
  for (const { points, components, temperatureK } of reading.datasets) {
    expect(temperatureK > 0 && Number.isFinite(temperatureK)).toBe(true);
    for (const { x, sigma } of points) {
      expect(x.length === components.length - 1 && x.every((value) => value >= 0 && value <= 1)).toBe(true);
      expect(sigma > 0 && Number.isFinite(sigma)).toBe(true);
    }
  }
}

test('a damaged file never crashes the reader', () =>
  fc.assert(
    fc.asyncProperty(
      series,
      form,
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 6 }),
      fc.nat(20),
      (original, form, damage, cut) => {
        const bytes = write(original, form);
        for (const [position, byte] of damage) bytes[position % bytes.length] = byte;
        return expectSoundOrRefused(bytes.subarray(0, bytes.length - cut));
      },
    ),
    seeded(400),
  ));

test('no arrangement of headers and cells crashes the reader', () => {
  const words =
    'x,x1,x2,x(water),x(ethanol),w [%],c(SDS) [mM],c [M],log c [M],m,alpha,sigma,γ,sigma 2,σ 25 °C,u,T,T [K],density,a_w,solute,solvent,sample,dataset,component 1,mM,N/m,water,SDS,NaCl,# T: 300,x = 0.1,__proto__,constructor,{,",-,'.split(
      ',',
    );
  const word = oneOf(...words);
  const number = oneOf(
    '0',
    '1',
    '0.1',
    '0.5',
    '0.9',
    '25',
    '30',
    '72',
    '300',
    '-1',
    '1e308',
    '1e-320',
    '1,5',
    '5 mM',
    '40 ± 1',
    '',
  );
  const table = fc.integer({ min: 1, max: 5 }).chain((width) => {
    const row = (cell) => fc.array(cell, { minLength: width, maxLength: width });
    const header = row(word).map((cells) => [...cells, 'sigma']);
    const body = row(fc.oneof({ arbitrary: number, weight: 6 }, word)).map((cells) => [...cells, '50']);
    return fc.tuple(
      header,
      fc.array(fc.oneof({ arbitrary: body, weight: 8 }, fc.array(word, { maxLength: 4 })), { maxLength: 8 }),
    );
  });
  return fc.assert(
    fc.asyncProperty(table, oneOf(';', '\t', ' ', '   '), ([header, rows], delimiter) =>
      expectSoundOrRefused(Buffer.from([header, ...rows].map((cells) => cells.join(delimiter)).join('\n'))),
    ),
    seeded(1500),
  );
});

test('no row vanishes: it becomes a point, or a problem at its line', () => {
  const junk = oneOf(
    '',
    'abc',
    '12:30',
    'a=b',
    'x',
    'sigma',
    'NaN',
    '-1',
    '"',
    '5 kPa',
    '25 °C',
    'water',
    'Total',
    '1/2',
  );
  const damage = fc.option(fc.tuple(oneOf(1, 2), junk), { freq: 2 });
  const label = oneOf('a', 'run:1', '2024-05-01 12:30', 'T', 'x', 'source', 'k=1');
  return fc.assert(
    fc.asyncProperty(
      label,
      fc.array(damage, { minLength: 2, maxLength: 5 }),
      fc.nat(),
      async (label, damages, sound) => {
        const rows = damages.map((damage, i) => {
          const cells = [label, `0.${i + 1}`, `${50 - i}`];
          return damage && i !== sound % damages.length ? cells.with(...damage) : cells;
        });
        const { datasets, pure, problems } = await readTable(
          `note,x(ethanol),sigma [mN/m]|${rows.join('|')}`,
          { solvent: 'water' },
        );
        const points = datasets.flatMap((dataset) => dataset.points);
        expect(points.length + pure.length + new Set(problems.map(({ line }) => line)).size).toBe(
          rows.length,
        );
      },
    ),
    seeded(600),
  );
});

test('the order of rows changes nothing', () => {
  const row = fc.tuple(
    oneOf('SDS', 'CTAB'),
    oneOf(24.7, 25.1, 25.3, 26.4, 35),
    oneOf(0, 1, 2, 4),
    fc.integer({ min: 30, max: 72 }),
  );
  const orders = fc
    .array(row, { minLength: 1, maxLength: 25 })
    .chain((rows) => fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })));
  const read = async (rows) => {
    const { datasets } = await readFiles({
      'a.csv': `# source: me\n# solvent: water\nsolute,T [°C],c [mM],sigma\n${rows.join('\n')}`,
    });
    return JSON.stringify(datasets.map((dataset) => ({ ...dataset, file: '' })));
  };
  return fc.assert(
    fc.asyncProperty(orders, async ([rows, shuffled]) => {
      expect(await read(shuffled)).toBe(await read(rows));
    }),
    seeded(40),
  );
});
