import { printable } from './text.js';

export type Cell = string | number | null | undefined;

// What a spreadsheet would run as a formula, also in the full-width forms that Excel accepts.
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
// Semicolons too: where they are the list separator, an unquoted one would start a new cell.
const NEEDS_QUOTES = /[",;]/;
const PLAIN_TEXT = /^[\w(][\w .#@()[\]=/+-]*$/;

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string')
    return cell === null || cell === undefined || Number.isNaN(cell) ? '' : String(cell);
  if (cell === '' || PLAIN_TEXT.test(cell)) return cell;
  const text = printable(FORMULA.test(cell) ? `'${cell}` : cell);
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of CSV in which text stays text. */
export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(csvCell).join(',')}\n`;
}

/**
 * The rows of a table that ships with the package, and so has no quotes. csv-parse takes about eight times as long for
 * these, in every thread, and would have to be part of the report's page.
 */
export function shippedRows(text: string, delimiter: string): Record<string, string>[] {
  const [header, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(delimiter));
  return lines.map((cells) => Object.fromEntries(header.map((column, i) => [column, cells[i]])));
}
