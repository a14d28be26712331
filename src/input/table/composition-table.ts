// Compositions to predict at. Formats, headings, notes and columns are those of measurements. But one column is enough,
// and so a lone word is a bad cell, where among measurements it would be a title.

import { readFileSync, statSync } from 'node:fs';
import { loadSubstanceTable } from '../../chemistry/substance-table.js';
import { messageOf, UsageError } from '../../support/errors.js';
import type { Amounts } from '../amounts.js';
import type { GridRow } from '../formats/grid.js';
import { readGrids } from '../formats/read-grids.js';
import { isUnit } from '../headings/units.js';
import { LIMITS, megabytes } from '../limits.js';
import type { TableOptions } from '../options.js';
import { quoted, Refusal } from '../refusal.js';
import { amountReader, densityReader, temperatureReader, type ColumnReader } from './column-readers.js';
import { columnsOf, describe, headingReader, isNumeric, type Column } from './columns.js';
import { countNumbers, headerAt } from './header-rows.js';
import { settingsIn, type Notes } from './notes.js';
import type { Scope } from './scope.js';
import { substanceFinder } from './substance-names.js';

/** Such as #DIV/0!, which at the start of a line looks like a comment. */
const SPREADSHEET_ERROR = /^([A-Z/0]+[!?]|N\/A)$/;

const isFilled = ({ cells }: GridRow): boolean =>
  cells.some((cell) => cell !== '' && !cell.startsWith('```'));

const isContent = (row: GridRow): boolean =>
  isFilled(row) && (row.comment === undefined || SPREADSHEET_ERROR.test(row.cells[0]));

/** The columns and rows of a table that may have just one column. What the other lines state goes into the scope's notes. */
function partsOf(grid: readonly GridRow[], scope: Scope): { columns: Column[]; body: GridRow[] } {
  const read = headingReader(scope.options);
  const isHeader = (row: GridRow): boolean =>
    countNumbers(row) === 0 &&
    row.cells.some((cell) => read(cell).role === 'amount' && (/^[xwmc]$/.test(cell) || !isUnit(cell)));
  const rows = grid.filter(isFilled);
  const earliest = rows.findIndex(isHeader);
  const firstNumbers = rows.findIndex((row, i) => i > earliest && isContent(row) && countNumbers(row) > 0);
  if (earliest < 0 || firstNumbers < 0)
    throw new Refusal('No rows stand below a header such as x(ethanol) or c(SDS) [mM].');

  const above = rows.slice(0, firstNumbers);
  const lastHeader = (isWanted: (row: GridRow) => boolean): number =>
    above.findLastIndex((row) => isWanted(row) && isHeader(row));
  const index = lastHeader(isContent) < 0 ? lastHeader(isFilled) : lastHeader(isContent);
  const { header, extra } = headerAt(above, index, rows[firstNumbers]);
  for (const row of rows.filter((other, i) => i < index || (i > index && !isContent(other))))
    Object.assign(scope.notes, settingsIn(row, scope.find));
  const body = rows
    .slice(index + 1 + extra)
    .filter((row) => isContent(row) && row.cells.join() !== header.row.cells.join())
    .map((row) => ({ ...row, notes: scope.notes }));
  return {
    columns: columnsOf({ header, rows: body }, scope.options, read, (text) => scope.warn(text)),
    body,
  };
}

/** The solute of each composition column, or nothing where they are numbered. No column that may hold one is passed over. */
function solutesOf(columns: readonly Column[], scope: Scope): string[] | undefined {
  for (const column of columns.filter(isNumeric)) {
    const { role, subject } = column.heading;
    if (role === 'share' || (role === 'unknown' && scope.find(subject)))
      throw new Refusal(
        `It is not clear what ${describe(column)} holds. Write its header as in x(NaCl) or c(NaCl) [mM].`,
      );
    if (role === 'unknown') scope.warn(`The numbers in ${describe(column)} are not used.`);
  }
  const subjects = columns
    .filter(({ heading }) => heading.role === 'amount')
    .map(({ heading }) => heading.subject);
  const areNumbered = subjects.every((subject, k) => subject === `${k + 2}`) || subjects.join() === '';
  if (areNumbered && subjects.length > 0) return undefined;
  const areNamed =
    subjects.every((subject) => !/^\d*$/.test(subject)) && new Set(subjects).size === subjects.length;
  if (areNamed && subjects.length > 0) return subjects;
  throw new Refusal(
    'Name another solute in each composition column, as in x(ethanol), or number them from x2 on.',
  );
}

export interface CompositionRow {
  composition: Amounts;
  /** The file and line, for messages. */
  place?: string;
  temperatureK?: number;
  density?: number;
}

export interface CompositionTable {
  rows: CompositionRow[];
  solvent?: string;
  solutes?: string[];
  warnings: string[];
}

type Options = Pick<TableOptions, 'decimal' | 'encoding'> & { substances?: string[] };

/** A label such as the solvent, which must be the same in every row. */
function labelOf(role: 'solvent' | 'solute', columns: readonly Column[], notes: Notes): string | undefined {
  const values = [
    ...new Set(columns.filter(({ heading }) => heading.role === role).flatMap(({ cells }) => cells)),
  ];
  if (values.length > 1)
    throw new Refusal(`The table has more than one ${role}. Give each solute a column of its own.`);
  return values.at(0) ?? notes[role];
}

function tableOf(file: string, grid: readonly GridRow[], scope: Scope): Omit<CompositionTable, 'warnings'> {
  const { columns, body } = partsOf(grid, scope);
  const withRole = (role: string): Column[] => columns.filter(({ heading }) => heading.role === role);
  const amounts = withRole('amount').map((column) => amountReader(column, scope));
  const temperature = withRole('temperature')
    .map((column) => temperatureReader(column, scope))
    .at(0);
  const density = withRole('density')
    .map((column) => densityReader(column, scope))
    .at(0);
  const subjects = solutesOf(columns, scope);
  const stated = scope.notes.temperature;
  if (stated && !stated.kelvin)
    throw new Refusal(`The temperature ${quoted(stated.text)} is not understood.`);

  const rows = body.map(({ line, fault }, row): CompositionRow => {
    const valueOf = (measure: ColumnReader): number => {
      try {
        const value = fault ? undefined : measure.at(row);
        if (value !== undefined) return value;
      } catch (error) {
        throw new Refusal(messageOf(error), line);
      }
      throw new Refusal(fault ?? `The cell in ${describe(measure.column)} is empty.`, line);
    };
    const values = amounts.map((measure) => ({ basis: measure.basis, value: valueOf(measure) }));
    return {
      composition: subjects ? Object.fromEntries(subjects.map((subject, k) => [subject, values[k]])) : values,
      place: `${file}, line ${line}`,
      temperatureK: temperature ? valueOf(temperature) : stated?.kelvin,
      density: density && valueOf(density),
    };
  });
  const solutes = subjects ? undefined : labelOf('solute', columns, scope.notes)?.split(' + ');
  return { rows, solvent: labelOf('solvent', columns, scope.notes), solutes };
}

function bytesOf(file: string): Buffer {
  try {
    const stats = statSync(file);
    if (!stats.isDirectory() && stats.size <= LIMITS.tableBytes) return readFileSync(file);
  } catch (error) {
    throw new Refusal(messageOf(error));
  }
  throw new Refusal(`It must be a file of at most ${megabytes(LIMITS.tableBytes)}.`);
}

/** A table of compositions, written as a table of measurements is. Any fault throws a UsageError that names its line. */
export async function readCompositionTable(file: string, options: Options): Promise<CompositionTable> {
  const warnings: string[] = [];
  const scope: Scope = {
    options: { decimal: options.decimal },
    find: substanceFinder(loadSubstanceTable(options.substances)),
    notes: {},
    proposeSolutes: () => '',
    warn: (text) => void warnings.push(`${file}: ${text}`),
    refuse(cause) {
      // The remedies that the reader of measurements proposes are flags of other commands.
      const own = cause.replace(
        /(?<=\.) [A-Z][^.]*(--column|--unit).*$/,
        ' Write the header as in c(SDS) [mM].',
      );
      throw new Refusal(own);
    },
  };
  try {
    const { grids, guessed } = await readGrids(bytesOf(file), options.encoding);
    const filled = grids.filter(({ rows }) => rows.some(isContent));
    if (guessed)
      scope.warn(`It is not Unicode, and was read as ${guessed}; --encoding names another code page.`);
    if (filled.length > 1) scope.warn(`Only the first sheet, ${quoted(filled[0].sheet ?? '')}, is read.`);
    return { ...tableOf(file, filled.at(0)?.rows ?? [], scope), warnings };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new UsageError(`${file}${error.line ? `, line ${error.line}` : ''}: ${error.message}`);
  }
}
