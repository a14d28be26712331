import { memoise } from '../../support/collections.js';
import { parseHeading, type Heading } from '../headings/heading.js';
import { isPlainlyAmountUnit, isPlainlySigmaUnit, normalise, temperatureScale } from '../headings/units.js';
import { fold, LABELS } from '../headings/vocabulary.js';
import type { TableOptions } from '../options.js';
import { flag, quoted } from '../refusal.js';
import type { BodyRow, RawTable } from './find-tables.js';
import type { ReadHeading } from './header-rows.js';
import {
  decimalMarksIn,
  isMissing,
  looksNumeric,
  parseQuantity,
  type DecimalMark,
  type DecimalMarks,
  type Quantity,
} from './numbers.js';

export interface Column {
  title: string;
  /** What `--column` calls it: its header or, if that is empty or repeated, its number. */
  key: string;
  heading: Heading;
  /** The texts above and below its header. */
  context: string[];
  cells: string[];
  quantities: (Quantity | undefined)[];
  /** The user said what it holds. */
  isNamed: boolean;
  /** Why its numbers cannot be read. That matters only if they are needed. */
  doubt?: string;
}

const comparable = (header: string): string => fold(normalise(header));

/** How a header is written in `columns`, if it is. */
export function settingFor(header: string, { columns = {} }: TableOptions): string | undefined {
  const keys = Object.keys(columns);
  return keys.find((key) => key === header) ?? keys.find((key) => comparable(key) === comparable(header));
}

/** Reads headers as the user renamed them. A new name without a unit keeps the old one's. */
export function headingReader(options: TableOptions): ReadHeading {
  return memoise((header) => {
    const key = settingFor(header, options);
    const heading = parseHeading(header);
    return key === undefined ? heading : renamed(heading, options.columns?.[key] ?? '');
  });
}

function renamed(old: Heading, meaning: string): Heading {
  const heading = parseHeading(meaning);
  const keepsUnit =
    heading.unit === undefined && heading.scale === 1 && !old.hasAmbiguousScale && old.scale === 1;
  return keepsUnit && heading.role !== 'ignore' ? { ...heading, unit: old.unit } : heading;
}

export const describe = ({ key, title }: Column): string => `column ${key === title ? quoted(title) : key}`;

export const columnFlag = ({ key }: Column, meaning: string): string => flag('column', `${key}=${meaning}`);

export const numbersOf = ({ quantities }: Column): number[] =>
  quantities.filter((quantity) => quantity !== undefined).map(({ value }) => value);

export const distinctCells = ({ cells }: Column): string[] =>
  [...new Set(cells)].filter((cell) => !isMissing(cell));

export function isNumeric(column: Column): boolean {
  return numbersOf(column).length * 2 > column.cells.filter((cell) => cell !== '').length;
}

/** Row numbers, which may start again with each series. */
export function isCounter(column: Column): boolean {
  const values = numbersOf(column);
  const counts = values.every((value, i) => i === 0 || value === values[i - 1] + 1 || value === values[0]);
  return counts && values.length > 2 && Number.isInteger(values[0]);
}

/** The column's own numbers decide, then the rest of the table's. Undefined where they cannot. */
function decimalMark(own: DecimalMarks, inTable: ReadonlySet<DecimalMark>): DecimalMark | undefined {
  if (own.ofGrouped && [...own.certain].every((mark) => mark === own.ofGrouped)) return own.ofGrouped;
  if (!own.doubtful) return own.certain.has('comma') ? 'comma' : 'point';
  const marks = own.certain.size > 0 ? own.certain : inTable;
  if (marks.size === 0) return own.doubtful.mark === 'point' ? 'point' : undefined;
  return marks.size === 1 && marks.has(own.doubtful.mark) ? own.doubtful.mark : undefined;
}

function readNumbers(columns: readonly Column[], rows: readonly BodyRow[], stated?: DecimalMark): void {
  const evidence = columns.map(({ cells }) => decimalMarksIn(cells));
  const isQuantity = (i: number): boolean => columns[i].heading.role !== 'unknown';
  const inTable = new Set(evidence.flatMap(({ certain }, i) => (isQuantity(i) ? [...certain] : [])));
  if (inTable.size === 0) evidence.forEach(({ certain }) => certain.forEach((mark) => inTable.add(mark)));
  columns.forEach((column, i) => {
    const mark = stated ?? decimalMark(evidence[i], inTable);
    column.quantities = column.cells.map((cell) => parseQuantity(cell, mark ?? 'point'));
    const index = evidence[i].doubtful?.index ?? 0;
    if (mark) return;
    column.doubt = `${quoted(column.cells[index])} in line ${rows[index].line} may be a decimal or a thousand. Name the decimal mark: --decimal point or --decimal comma.`;
  });
}

/** Cells such as `0.02 mol/L` say what a column without a telling header holds. */
function learnFromCells(column: Column): void {
  const unit =
    column.heading.role === 'unknown' && column.quantities.find((quantity) => quantity?.unit)?.unit;
  if (!unit || !(isPlainlyAmountUnit(unit) || isPlainlySigmaUnit(unit) || temperatureScale(unit))) return;
  const symbol = temperatureScale(unit) ? 'T' : column.title;
  column.heading = { ...parseHeading(`${symbol} [${unit}]`), unit: undefined };
}

/** A value that stands only in the first row of its group, as merged cells are saved. */
function fillDown(column: Column): boolean {
  const { cells, quantities, heading } = column;
  const isGroupValue = ![
    'sigma',
    'uncertainty',
    'unknown',
    'density',
    'activity',
    'activity coefficient',
  ].includes(heading.role);
  const isSparse =
    cells[0] !== '' && cells.length > 2 && cells.every((cell, i) => cell === '' || !cells[i + 1]);
  if (!isGroupValue || !isSparse) return false;
  for (let i = 1; i < cells.length; i++)
    if (cells[i] === '') [cells[i], quantities[i]] = [cells[i - 1], quantities[i - 1]];
  return true;
}

/** A name that spans several columns stands in the first of them. */
function spread(cells: readonly string[], width: number): string[] {
  let last = '';
  return Array.from({ length: width }, (_, i) => (last = cells[i] || last));
}

function titlesOf({ header, rows, batch }: RawTable): string[] {
  if (!header) return rows[0].cells.map(() => '');
  const { titles, below } = header;
  // R writes no header over its row numbers.
  const lacksIndex = rows.every(
    ({ cells }, i) =>
      cells.length === titles.length + 1 &&
      (i === 0
        ? cells[0] === '1' || Boolean(batch)
        : /^\d+$/.test(cells[0]) && +cells[0] > +rows[i - 1].cells[0]),
  );
  if (lacksIndex) return ['', ...titles];
  return spread(titles, Math.max(titles.length, below.length)).map((title, i) =>
    below[i] ? title : (titles[i] ?? ''),
  );
}

/** The columns that hold anything. Rows with numbers beyond the last of them are marked as faulty. */
export function columnsOf(
  table: RawTable,
  options: TableOptions,
  read: ReadHeading,
  warn: (text: string) => void,
): Column[] {
  const { rows, header } = table;
  const titles = titlesOf(table);
  const above = spread(header?.above ?? [], titles.length);
  for (const row of rows) {
    if (row.cells.length <= titles.length || !row.cells.slice(titles.length).some(looksNumeric)) continue;
    row.fault ??= `The row has ${row.cells.length} cells, but the table has ${titles.length} columns. Put quotes around a name or number that holds the separator.`;
  }
  const columns = titles.map((title, i): Column => {
    const byNumber = titles.includes(`${i + 1}`) ? undefined : options.columns?.[i + 1];
    return {
      title,
      key:
        title === '' || title.includes('=') || titles.indexOf(title) !== titles.lastIndexOf(title)
          ? `${i + 1}`
          : title,
      heading: byNumber === undefined ? read(title) : renamed(read(title), byNumber),
      context: [header?.below[i] ?? '', above[i]].filter((text) => text !== ''),
      cells: rows.map(({ cells, fault }) => (fault ? '' : (cells[i] ?? ''))),
      quantities: [],
      isNamed: byNumber !== undefined || settingFor(title, options) !== undefined,
    };
  });
  const used = columns.filter(
    ({ cells, heading }) => heading.role !== 'ignore' && cells.some((cell) => cell !== ''),
  );
  readNumbers(
    used.filter(({ heading }) => !Object.hasOwn(LABELS, heading.role)),
    rows,
    options.decimal,
  );
  for (const column of used) {
    learnFromCells(column);
    if (fillDown(column)) warn(`Empty cells of ${describe(column)} were read as repeating the value above.`);
  }
  return used;
}
