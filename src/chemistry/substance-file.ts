import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as CsvParse from 'csv-parse/sync';
import type * as Yaml from 'yaml';
import { messageOf, UsageError } from '../support/errors.js';
import { didYouMean } from '../support/text.js';
import { COLUMNS, type SubstanceRow } from './substance-row.js';

// The parsers load only for a user who has such a file.
const load = createRequire(import.meta.url);

export interface LocatedRow {
  row: SubstanceRow;
  line: number;
}

export function badEntry(file: string, line: number, cause: string): UsageError {
  return new UsageError(`${file}, line ${line}: ${cause}`);
}

/** The entries of a user's substance file: YAML by its name, else a table with commas, semicolons or tabs. */
export function readSubstanceFile(file: string): LocatedRow[] {
  try {
    const text = decode(readFileSync(file));
    const entries = /\.ya?ml$/i.test(file) ? yamlEntries(text) : tableEntries(text);
    if (entries.length === 0) throw new Error('it holds no substance');
    return entries.map(({ cells, line }) => ({
      row: toRow(cells, (cause) => badEntry(file, line, cause)),
      line,
    }));
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(`Cannot read the substance file ${file}: ${messageOf(error)}`);
  }
}

function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return (load('iconv-lite') as typeof import('iconv-lite')).decode(bytes, 'windows-1252');
  }
}

interface Entry {
  cells: [column: string, value: string][];
  line: number;
}

function toRow(cells: Entry['cells'], fail: (cause: string) => Error): SubstanceRow {
  const row: Partial<SubstanceRow> = {};
  for (const [header, value] of cells.filter(([, text]) => text.trim() !== '')) {
    const column = header.trim().toLowerCase().replace(/[ -]/g, '_');
    if (/^(note|comment|remark)s?$/.test(column)) continue;
    if (!COLUMNS.includes(column)) throw fail(`unknown column "${header}".${didYouMean(column, COLUMNS)}`);
    if (column in row) throw fail(`the column ${column} appears twice.`);
    row[column] = value.trim().normalize('NFC');
  }
  if (!row.name) throw fail('the entry has no name.');
  return { ...row, name: row.name };
}

function tableEntries(source: string): Entry[] {
  const text = source.replace(/\r\n?/g, '\n').replace(/^sep=.\n/, '\n');
  const firstLine = /^[^#\n]*\w.*/m.exec(text)?.[0] ?? '';
  const delimiter = ['\t', ';'].find((mark) => firstLine.includes(mark)) ?? ',';
  const lines: number[] = [];
  const [header, ...records] = (load('csv-parse/sync') as typeof CsvParse).parse(text, {
    delimiter,
    comment: '#',
    // A SMILES may hold a #.
    comment_no_infix: true,
    trim: delimiter !== '\t',
    relax_column_count: true,
    skip_records_with_empty_values: true,
    on_record: (record, context) => (lines.push(context.lines), record),
  });
  // Between tabs, 2,000 could be either of two numbers.
  const decimalComma = delimiter === ';' ? /^\d+,\d+(e[+-]?\d+)?$/i : /^(0,\d+|\d+,(?!\d{3}$)\d+)$/;
  const hasDecimalComma = (cell: string, column: string): boolean =>
    delimiter !== ',' && decimalComma.test(cell) && !/name|synonyms|source/i.test(column);
  return records.map((record, index) => ({
    line: lines[index + 1],
    cells: record.map((cell, i) => {
      const column = header.at(i) || `column ${i + 1}`;
      return [column, hasDecimalComma(cell, column) ? cell.replace(',', '.') : cell];
    }),
  }));
}

/** A list of entries, or a map from names to entries. */
function yamlEntries(text: string): Entry[] {
  const { parseDocument, LineCounter, isMap, isSeq, isNode } = load('yaml') as typeof Yaml;
  const lineCounter = new LineCounter();
  // Every scalar stays text, so that the formula NO is not read as false.
  const document = parseDocument(text, { lineCounter, schema: 'failsafe' });
  if (document.errors.length > 0) throw document.errors[0];
  const entry = (node: unknown, name?: string): Entry => {
    const { line } = lineCounter.linePos((isNode(node) && node.range?.[0]) || 0);
    if (!isMap(node)) throw new Error(`line ${line} does not start a list of "column: value" pairs`);
    const values = node.toJS(document) as Record<string, string | string[] | null>;
    const cells = Object.entries({ ...(name && { name }), ...values });
    return { line, cells: cells.map(([column, value]) => [column, [value].flat().join(';')]) };
  };
  const { contents } = document;
  if (isSeq(contents)) return contents.items.map((node) => entry(node));
  return isMap(contents) ? contents.items.map(({ key, value }) => entry(value, String(key))) : [];
}
