// A table's columns are described once. CSV, Markdown and the terminal render them here, LaTeX and the page elsewhere.

import { csvLine, type Cell } from '../../support/csv.js';
import { printable } from '../../support/text.js';

/** In the order in which tables for people show them. */
const KINDS = ['label', 'error', 'weight', 'count', 'share'] as const;

export interface TableColumn<Row> {
  /** Its header in CSV. */
  key: string;
  value(row: Row): Cell;
  /** For people. A column without one is in CSV alone. */
  title?: string;
  unit?: string;
  kind?: (typeof KINDS)[number];
  /** The row's rank by this column. */
  rank?(row: Row): number | null;
  /** What a share is out of. */
  total?(row: Row): number;
}

/** Columns for CSV alone, each with the function that fills it. */
export function csvColumns<Row>(values: Record<string, (row: Row) => Cell>): TableColumn<Row>[] {
  return Object.entries(values).map(([key, value]) => ({ key, value }));
}

type CellKey<Row> = { [Key in keyof Row]-?: Row[Key] extends Cell ? Key : never }[keyof Row] & string;

/** The column of one field of the rows. */
export function field<Row>(key: CellKey<Row>, looks?: Partial<TableColumn<Row>>): TableColumn<Row> {
  return { key, value: (row) => row[key] as Cell, ...looks };
}

export const fields = <Row>(...keys: CellKey<Row>[]): TableColumn<Row>[] => keys.map((key) => field(key));

/** The columns for people that some row has a value in. */
export function shownColumns<Row>(
  columns: readonly TableColumn<Row>[],
  rows: readonly Row[],
): (TableColumn<Row> & { title: string })[] {
  const place = ({ kind = 'label' }: TableColumn<Row>): number => KINDS.indexOf(kind);
  return columns
    .flatMap((column) =>
      column.title && rows.some((row) => column.value(row) !== null)
        ? [{ ...column, title: column.title }]
        : [],
    )
    .sort((a, b) => place(a) - place(b));
}

/** A cell for people. `number` prints an error or a weight. */
export function cellText<Row>(
  column: TableColumn<Row>,
  row: Row,
  number: (value: number | null, kind: 'error' | 'weight') => string,
): string {
  const value = column.value(row) ?? null;
  if (typeof value !== 'string' && (column.kind === 'error' || column.kind === 'weight'))
    return number(value, column.kind);
  return column.total ? `${value}/${column.total(row)}` : String(value);
}

/** A row of titles, then the cells, with any rank other than the table's own in brackets. */
export function textCells<Row>(columns: readonly TableColumn<Row>[], rows: readonly Row[]): string[][] {
  const shown = shownColumns(columns, rows);
  const ranked = shown.filter((column) => column.rank !== undefined).slice(1);
  const textOf = (column: TableColumn<Row>, row: Row): string => {
    const text = cellText(column, row, (value, kind) =>
      kind === 'weight' ? (value?.toFixed(2) ?? '') : threeDigits(value),
    );
    return text && ranked.some((other) => other === column) ? `${text} (${column.rank?.(row)})` : text;
  };
  return [shown.map(({ title }) => title), ...rows.map((row) => shown.map((column) => textOf(column, row)))];
}

export const csvHeader = <Row>(columns: readonly TableColumn<Row>[]): string =>
  csvLine(columns.map(({ key }) => key));
export const csvRow = <Row>(columns: readonly TableColumn<Row>[], row: Row): string =>
  csvLine(columns.map((column) => column.value(row)));

export function* csvTable<Row>(columns: readonly TableColumn<Row>[], rows: Iterable<Row>): Generator<string> {
  yield csvHeader(columns);
  for (const row of rows) yield csvRow(columns, row);
}

/** Users' text for Markdown: it can neither break a table nor become a link, a mention or HTML. */
export function markdownText(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replace(/[&<>]|@(?=[a-z])|:(?=\/\/)/gi, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** The cells must be Markdown already. */
export function markdownLine(cells: readonly Cell[]): string {
  return `| ${cells.map((cell) => cell ?? '').join(' | ')} |\n`;
}

/** The first `textColumns` are aligned left, and the numbers right. */
export function markdownHead(titles: readonly string[], textColumns: number): string {
  return (
    markdownLine(titles) + markdownLine(titles.map((_, column) => (column < textColumns ? '---' : '--:')))
  );
}

/** Three significant digits, without an exponent in the usual range. */
export function threeDigits(value: number | null | undefined): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return '';
  return Math.abs(value) >= 1000 && Math.abs(value) < 1e6 ? value.toFixed(0) : value.toPrecision(3);
}

/** Columns padded for a terminal. The first `textColumns` are aligned left. */
export function alignedLines(rows: readonly (readonly string[])[], textColumns: number): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) =>
        column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
      )
      .join('  ')
      .trimEnd(),
  );
}
