import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Problem } from '../../support/problem.js';
import { stemOf } from '../combine/distinct-ids.js';
import type { CellGrid } from '../formats/grid.js';
import { readGrids } from '../formats/read-grids.js';
import { parseTemperature } from '../headings/temperatures.js';
import type { TableOptions } from '../options.js';
import type { Reading } from '../reading.js';
import { flag, quoted, Refusal } from '../refusal.js';
import { withSideFileHint } from '../side-file.js';
import { columnsOf, headingReader, settingFor } from './columns.js';
import { UNNAMED } from './identity.js';
import { gatherDatasets } from './datasets.js';
import { findTables, type RawTable } from './find-tables.js';
import type { ReadHeading } from './header-rows.js';
import { planTable } from './layout.js';
import { readRows, type MeasuredRow, type Report } from './read-rows.js';
import type { Scope } from './scope.js';
import { mentionedIn, substanceFinder, type FindSubstance } from './substance-names.js';

export interface TableFile {
  name: string;
  isInFolder: boolean;
  options: TableOptions;
  substances: SubstanceTable;
}

interface Context extends TableFile {
  read: ReadHeading;
  find: FindSubstance;
  sheet?: string;
  report: Report;
  /** A table that holds no surface tension at all. Beside others that do, it is no error. */
  reportForeign: Report;
}

function readTable(table: RawTable, context: Context): MeasuredRow[] {
  const { name, options, find, sheet, read, report } = context;
  const [warnings, causes] = [new Set<string>(), new Set<string>()];
  const { notes, line } = table.rows[0];
  const scope: Scope = {
    options,
    find,
    notes,
    sheet,
    warn: (text) => void warnings.add(text),
    refuse: (cause) => void causes.add(cause),
    proposeSolutes(count) {
      const names = mentionedIn([stemOf(name), sheet, notes.title, notes.series].join(' '), find);
      return Array.from({ length: count }, (_, i) =>
        flag('solute', names.length === count ? names[i] : 'NAME'),
      ).join(' ');
    },
  };
  const columns = columnsOf(table, options, read, scope.warn);
  const series = columns.length > 0 ? planTable(columns, scope) : [];
  const faulty = table.rows.find(({ fault }) => fault);
  if (columns.length === 0)
    report('error', faulty?.line ?? line, faulty?.fault ?? 'Every column is left out.');
  if (causes.size > 0) {
    const hasSigma = series.length > 0 || columns.some(({ heading }) => heading.role === 'sigma');
    (hasSigma ? report : context.reportForeign)(
      'error',
      table.header?.row.line ?? line,
      [...causes].join(' '),
    );
    return [];
  }
  const measurements = readRows(table.rows, series, { scope, table: context.substances, report });
  for (const identity of new Set(measurements.map(({ identity }) => identity)))
    identity.warnings.push(...warnings);
  return measurements;
}

/** Tables that say nothing to tell them apart may be of different solutes, unless that solute is named. */
function readGrid({ rows }: CellGrid, context: Context): MeasuredRow[] {
  const skip = (line: number, cause: string): void => context.report('skipped', line, cause);
  const tables = findTables(rows, { ...context, skip });
  return tables.flatMap((table, i) => {
    const measurements = readTable(table, context);
    if (i === 0 || table.rows[0].notes !== tables[i - 1].rows[0].notes) return measurements;
    for (const identity of new Set(measurements.map(({ identity }) => identity))) {
      if (identity.components.all.includes(UNNAMED))
        identity.parts[3] = `table ${i + 1}${identity.parts[3] ? `, ${identity.parts[3]}` : ''}`;
    }
    return measurements;
  });
}

function givenTemperature({ temperature }: TableOptions): number | undefined {
  const kelvin = temperature === undefined ? undefined : parseTemperature(String(temperature));
  if (temperature === undefined || kelvin !== undefined) return kelvin;
  throw new Refusal(
    `The temperature ${quoted(String(temperature))} is not understood. Give it as in --temperature 298.15K or --temperature 25C.`,
  );
}

/** Settings for columns that the file lacks are more likely misspelt than meant for other files. */
function unusedSettings(grids: readonly CellGrid[], { options, isInFolder }: TableFile): string[] {
  if (isInFolder || !options.columns) return [];
  const used = new Set(
    grids.flatMap(({ rows }) =>
      rows
        .slice(0, 200)
        .flatMap(({ cells }) => cells.flatMap((cell, i) => [settingFor(cell, options), `${i + 1}`])),
    ),
  );
  return Object.keys(options.columns).filter(
    (key) => !used.has(key) && !used.has(key.replace(/ \[.*\]$/, '')),
  );
}

/** Reads every table of a text file or workbook. Throws a Refusal if the file as a whole cannot be read. */
export async function readTableFile(bytes: Buffer, file: TableFile): Promise<Reading> {
  const givenK = givenTemperature(file.options);
  const { grids, guessed } = await readGrids(bytes, file.options.encoding);
  const [problems, foreign]: Problem[][] = [[], []];
  const into =
    (list: Problem[], place?: string): Report =>
    (severity, line, cause) =>
      void list.push({ severity, file: '', line, place, cause });
  const shared = { ...file, read: headingReader(file.options), find: substanceFinder(file.substances) };
  const measurements = grids.flatMap((grid) =>
    readGrid(grid, {
      ...shared,
      sheet: grid.sheet,
      report: into(problems, grid.sheet),
      reportForeign: into(foreign, grid.sheet),
    }),
  );

  const report = into(problems);
  if (measurements.length > 0) for (const problem of foreign) problem.severity = 'skipped';
  else if (foreign.length === 0 && !problems.some(({ severity }) => severity === 'error')) {
    const mayBeProse = file.isInFolder && /\.(txt|dat|asc)$/i.test(file.name);
    report(
      mayBeProse ? 'skipped' : 'error',
      undefined,
      'The file holds no rows of a composition and a surface tension.',
    );
  }
  if (guessed)
    report(
      'warning',
      undefined,
      `The file is not Unicode and was read as ${guessed}. If names look wrong, name its code page with --encoding.`,
    );
  for (const key of unusedSettings(grids, file))
    report('warning', undefined, `There is no column ${quoted(key)} for its setting to apply to.`);

  const reading = gatherDatasets(measurements, stemOf(file.name), givenK);
  reading.problems = [...problems, ...foreign, ...reading.problems]
    .map((problem) => ({
      ...problem,
      file: file.name,
      place: problem.place === undefined ? undefined : `sheet ${quoted(problem.place)}`,
      cause: problem.severity === 'error' ? withSideFileHint(problem.cause, file.name) : problem.cause,
    }))
    .sort((a, b) => (a.place === b.place ? (a.line ?? 0) - (b.line ?? 0) : 0));
  return reading;
}
