import { sum } from '../../support/statistics.js';
import { filledCells, type GridRow } from '../formats/grid.js';
import { parseHeading, type Heading } from '../headings/heading.js';
import { withoutBrackets } from '../headings/notation.js';
import { parseTemperature } from '../headings/temperatures.js';
import { isDimensionless } from '../headings/units.js';
import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { looksNumeric } from './numbers.js';
import { CONCENTRATION } from './substance-names.js';

export type ReadHeading = (header: string) => Heading;

/** The lines that describe a table's columns. */
export interface Header {
  row: GridRow;
  /** With the unit row's text, where there is one. */
  titles: string[];
  /** The line above, which may hold names that span several columns. */
  above: string[];
  /** A further line below, such as a temperature or a sample for each column. */
  below: string[];
}

const ROWS_ABOVE_DATA = 6;

export const countNumbers = (row: GridRow): number => row.cells.filter(looksNumeric).length;

/** Faster than counting: most rows end in their numbers. */
export function hasTwoNumbers({ cells }: GridRow): boolean {
  let count = 0;
  for (let i = cells.length - 1; i >= 0 && count < 2; i--) if (looksNumeric(cells[i])) count++;
  return count === 2;
}

const isMain = ({ role }: Heading): boolean => role === 'sigma' || role === 'amount';

/** How much a row looks like a header: 2 for each of σ and composition, 1 for each other known kind of column. */
export function headerScore(row: GridRow, read: ReadHeading): number {
  const cells = filledCells(row);
  if (row.cells.length > LIMITS.columns) {
    throw new Refusal(`The table has more than the limit of ${LIMITS.columns} columns.`, row.line);
  }
  if (cells.length < 2 || row.fault) return 0;
  const headings = cells.filter((cell) => !looksNumeric(cell) && !/:(\s|$)/.test(cell)).map(read);
  // A row of bare units says less than the names above it.
  const weights = new Map(headings.map((heading) => [heading.role, isMain(heading) && heading.name ? 2 : 1]));
  weights.delete('unknown');
  return sum([...weights.values()]);
}

/** A header such as `x,20,25,30` or `T,0.1,0.2`, or its second line `,20,25,30` or `,20 °C,25 °C`. */
export function isNumericHeader(row: GridRow, previous: GridRow | undefined, read: ReadHeading): boolean {
  const [first, ...rest] = filledCells(row);
  if (!looksNumeric(first) && !CONCENTRATION.test(first) && rest.every(looksNumeric)) {
    const heading = read(first);
    if (heading.role === 'amount' || (heading.role === 'temperature' && rest.length > 1)) return true;
  }
  if (!previous) return false;
  const isBlankUnderAmount = row.cells.some(
    (cell, i) => cell === '' && read(previous.cells[i] ?? '').role === 'amount',
  );
  const hasGaps =
    previous.cells.slice(row.cells.indexOf(first)).includes('') || previous.cells.length < row.cells.length;
  return isBlankUnderAmount && hasGaps;
}

/** Whether every number in the row is a temperature with its unit, as in no row of measurements. */
export const holdsOnlyTemperatures = (row: GridRow): boolean =>
  row.cells.findLastIndex((cell) => looksNumeric(cell) && !(/[CKF]$/i.test(cell) && parseTemperature(cell))) <
  0;

function isUnitCell(cell: string): boolean {
  const { name, unit, scale } = parseHeading(`q [${withoutBrackets(cell.replace(/^(\/|in )/, ''))}]`);
  return (
    (!looksNumeric(cell) && name === 'q' && (unit !== undefined || scale !== 1)) || isDimensionless(cell)
  );
}

function isUnitRow(row: GridRow): boolean {
  const cells = filledCells(row).filter((cell) => !/^(units?:?|1)$/i.test(cell));
  const isWrittenAsUnit = (cell: string): boolean =>
    /^[[(/]|^-$/.test(cell) || parseHeading(`q_${cell}`).name === 'q';
  return (
    cells.some((cell) => cell !== '-' && isWrittenAsUnit(cell)) &&
    cells.filter(isWrittenAsUnit).length * 2 >= cells.length &&
    cells.every(isUnitCell)
  );
}

function withUnits(titles: readonly string[], units: GridRow): string[] {
  return Array.from({ length: Math.max(titles.length, units.cells.length) }, (_, i) => {
    const unit = withoutBrackets((units.cells[i] ?? '').replace(/^(\/|in |units?:?$)/i, ''));
    const title = titles[i] ?? '';
    return isDimensionless(unit) || (title.includes(unit) && title.length > 2)
      ? title
      : `${title} [${unit}]`.trim();
  });
}

/** Which of the rows before some data is their header, or −1. */
export function headerIndex(rows: readonly GridRow[], read: ReadHeading): number {
  const near = rows.filter((row) => row.comment === undefined).slice(-ROWS_ABOVE_DATA);
  const best = (candidates: GridRow[], least: number): GridRow | undefined => {
    const scores = candidates.map((row) => headerScore(row, read));
    const highest = Math.max(least, ...scores);
    return candidates[scores.lastIndexOf(highest)];
  };
  const row = best(near, 1) ?? best(rows.slice(-ROWS_ABOVE_DATA), 2);
  return row ? rows.indexOf(row) : -1;
}

/** The header at an index, and how many of the rows that follow it belong to it. */
export function headerAt(
  rows: readonly GridRow[],
  index: number,
  dataRow: GridRow,
): { header: Header; extra: number } {
  const [previous, row] = [rows[index - 1] as GridRow | undefined, rows[index]];
  const spansColumns = previous && previous.comment === undefined && previous.line === row.line - 1;
  const header: Header = { row, titles: row.cells, above: spansColumns ? previous.cells : [], below: [] };
  let extra = 0;
  for (const next of rows.slice(index + 1, index + 3)) {
    const isShifted = next.cells.length < row.cells.length && filledCells(next).length > 1;
    const isOverText = next.cells.every((cell, i) => !looksNumeric(cell) || i > 0);
    const spansData = filledCells(next).length >= 2 && countNumbers(next) !== 1 && next.comment === undefined;
    const first = dataRow.cells.findIndex(looksNumeric);
    if (isUnitRow(next) && !(isShifted && next.cells.length < dataRow.cells.length))
      header.titles = withUnits(header.titles, next);
    else if (spansData && isOverText && !next.cells[first] && header.below.length === 0)
      header.below = next.cells;
    else if (isUnitRow(next))
      throw new Refusal(
        'It is not clear which column each unit belongs to. Write the units in the header.',
        next.line,
      );
    else break;
    extra++;
  }
  return { header, extra };
}
