import { Refusal } from '../refusal.js';
import { decode } from './decode.js';
import { readDelimited } from './delimited.js';
import { peek, type CellGrid, type GridRow } from './grid.js';
import { readJsonLines } from './json-lines.js';

const ZIP = '504b0304';
const OLD_OFFICE = 'd0cf11e0';

/** The cells of a file, split as they are asked for. Its content decides the format, since many a `.csv` or `.xls` is something else. */
export async function streamGrids(
  bytes: Buffer,
  encoding?: string,
): Promise<{ grids: CellGrid<Iterable<GridRow>>[]; guessed?: string }> {
  const signature = bytes.toString('hex', 0, 4);
  if (signature === ZIP) return { grids: await (await import('./workbook.js')).readWorkbook(bytes) };
  if (signature === OLD_OFFICE) {
    throw new Refusal(
      'This is an .xls workbook, or one with a password. Save it as a plain .xlsx or as CSV.',
    );
  }
  const { pieces: stream, guessed } = await decode(bytes, encoding);
  const [[{ text }], pieces] = peek(stream, 1);
  const start = text.slice(0, 10_000).replace(/^\s*((#|\/\/).*\s*)*/, '');
  if (/^<(\?xml|!doctype|html|table)/i.test(start)) {
    throw new Refusal(
      'This is XML or HTML. Name a ThermoML file *.xml; save any other table as .xlsx or CSV.',
    );
  }
  const read = /^(\[\s*)?\{\s*["}]/.test(start) ? readJsonLines : readDelimited;
  return { grids: [{ rows: read(pieces) }], guessed };
}

/** All cells of a file at once. */
export async function readGrids(
  bytes: Buffer,
  encoding?: string,
): Promise<{ grids: CellGrid[]; guessed?: string }> {
  const { grids, guessed } = await streamGrids(bytes, encoding);
  return { grids: grids.map((grid) => ({ ...grid, rows: [...grid.rows] })), guessed };
}
