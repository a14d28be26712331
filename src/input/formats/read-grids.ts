import { Refusal } from '../refusal.js';
import { decode } from './decode.js';
import { readDelimited } from './delimited.js';
import type { CellGrid } from './grid.js';
import { readJsonLines } from './json-lines.js';

const ZIP = '504b0304';
const OLD_OFFICE = 'd0cf11e0';

/** The cells of a file. Its content decides the format, since many a `.csv` or `.xls` is something else. */
export async function readGrids(
  bytes: Buffer,
  encoding?: string,
): Promise<{ grids: CellGrid[]; guessed?: string }> {
  const signature = bytes.toString('hex', 0, 4);
  if (signature === ZIP) return { grids: await (await import('./workbook.js')).readWorkbook(bytes) };
  if (signature === OLD_OFFICE) {
    throw new Refusal(
      'This is an .xls workbook, or one with a password. Save it as a plain .xlsx or as CSV.',
    );
  }
  const { text, guessed } = await decode(bytes, encoding);
  const start = text.slice(0, 10_000).replace(/^\s*((#|\/\/).*\s*)*/, '');
  if (/^<(\?xml|!doctype|html|table)/i.test(start)) {
    throw new Refusal(
      'This is XML or HTML. Name a ThermoML file *.xml; save any other table as .xlsx or CSV.',
    );
  }
  return { grids: [/^(\[\s*)?\{\s*["}]/.test(start) ? readJsonLines(text) : readDelimited(text)], guessed };
}
