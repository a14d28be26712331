import { readFileSync, statSync } from 'node:fs';
import { loadSubstanceTable } from '../chemistry/substance-table.js';
import type { GridRow } from '../input/formats/grid.js';
import { readGrids } from '../input/formats/read-grids.js';
import { LIMITS, megabytes } from '../input/limits.js';
import type { TableOptions } from '../input/options.js';
import { quoted, Refusal } from '../input/refusal.js';
import {
  amountReader,
  densityReader,
  temperatureReader,
  type ColumnReader,
} from '../input/table/column-readers.js';
import { describe, type Column } from '../input/table/columns.js';
import type { Notes } from '../input/table/notes.js';
import type { Scope } from '../input/table/scope.js';
import { substanceFinder } from '../input/table/substance-names.js';
import type { Amounts } from '../input/amounts.js';
import { messageOf, UsageError } from '../support/errors.js';
import { isContent, partsOf, solutesOf } from './predict-columns.js';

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
