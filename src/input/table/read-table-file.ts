import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { SubstanceIdentity } from '../../chemistry/substance.js';
import { memoise } from '../../support/collections.js';
import type { Problem } from '../../support/problem.js';
import { counted } from '../../support/text.js';
import { stemOf } from '../combine/distinct-ids.js';
import { peek, UNSAVED_FORMULA, type CellGrid, type GridRow } from '../formats/grid.js';
import { streamGrids } from '../formats/read-grids.js';
import { parseTemperature } from '../headings/temperatures.js';
import type { TableOptions } from '../options.js';
import { unknownSubstanceWarnings, type PureMeasurement, type Reading } from '../reading.js';
import { quoted, Refusal } from '../refusal.js';
import { withSideFileHint } from '../side-file.js';
import { columnsOf, describe, headingReader, settingFor } from './columns.js';
import { DatasetCollector } from './datasets.js';
import { findTables, type RawTable } from './find-tables.js';
import type { ReadHeading } from './header-rows.js';
import { UNNAMED } from './identity.js';
import { planTable } from './layout.js';
import type { Notes } from './notes.js';
import { readPureLiquids } from './pure-liquids.js';
import { limitedReport, readRows, type MeasuredRow, type Report } from './read-rows.js';
import { settleRoles } from './roles.js';
import type { Scope } from './scope.js';
import { proposeNames, type SolventHint } from './solvent.js';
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
  collector: DatasetCollector;
  pure: PureMeasurement[];
  /** The sheet's titles, comments and footers that name a substance, or seem to. */
  remarks: Set<string>;
  report: Report;
  /** A table that holds no surface tension at all. Beside others that do, it is no error. */
  reportForeign: Report;
}

const MOST_REMARKS = 50;
const SAVE_FORMULAS = 'Open the workbook in a spreadsheet program and save it again.';

/** The table's rows, or why it has none. */
function readTable(
  table: RawTable,
  context: Context,
  report: Report,
): MeasuredRow[] | { cause: string; hasSigma: boolean } {
  const { name, options, find, sheet, read, substances } = context;
  const [warnings, causes] = [new Set<string>(), new Set<string>()];
  const { notes, line } = table.rows[0];
  const scope: Scope = {
    options,
    find,
    notes,
    sheet,
    stem: stemOf(name),
    warn: (text) => void warnings.add(text),
    refuse: (cause) => void causes.add(cause),
    proposeSolutes(count, ends) {
      const solvent = find(notes.solvent ?? options.solvent ?? '');
      const names = mentionedIn([stemOf(name), sheet, notes.title, notes.series].join(' ; '), find);
      return proposeNames(
        names.filter((word) => find(word) !== solvent),
        count,
        find,
        solvent ? undefined : ends,
      );
    },
  };
  const columns = columnsOf(table, options, read, scope.warn);
  if (columns.length === 0) {
    const faulty = table.rows.find(({ fault }) => fault);
    report('error', faulty?.line ?? line, faulty?.fault ?? 'Every column is left out.');
  }
  const unsaved = columns.find(
    ({ cells, heading }) => heading.role !== 'unknown' && cells.includes(UNSAVED_FORMULA),
  );
  if (unsaved)
    return {
      cause: `There are formulas without saved values in ${describe(unsaved)}. ${SAVE_FORMULAS}`,
      hasSigma: true,
    };

  settleRoles(columns, scope);
  const pure = readPureLiquids(columns, table.rows, { scope, table: substances, report });
  if (pure?.length) {
    const liquids = new Set(pure.map(({ substance }) => substance));
    const cause = `The table lists pure liquids, and no mixture to fit. It gives the other datasets ${counted(pure.length, 'pure value')}.`;
    context.report(
      'skipped',
      table.header?.row.line ?? line,
      [cause, ...warnings, ...unknownSubstanceWarnings([...liquids], substances).slice(0, 3)].join(' '),
    );
    for (const value of pure) context.pure.push(value);
  }
  const series = pure || columns.length === 0 ? [] : planTable(columns, scope);
  if (causes.size > 0) {
    const hasSigma = series.length > 0 || columns.some(({ heading }) => heading.role === 'sigma');
    return { cause: [...causes].join(' '), hasSigma };
  }
  const rows = readRows(table.rows, series, { scope, table: substances, report });
  for (const identity of new Set(rows.map(({ identity }) => identity))) identity.warnings.push(...warnings);
  return rows;
}

const sayTheSame = (a: Notes, b: Notes): boolean =>
  (['title', 'series', 'dataset', 'source'] as const).every((key) => a[key] === b[key]) &&
  a.temperature?.kelvin === b.temperature?.kelvin;

function readGrid({ rows, isHidden }: CellGrid<Iterable<GridRow>>, context: Context): void {
  const { collector, options, remarks, find } = context;
  let problems = limitedReport(context.report);
  const tables = findTables(rows, {
    ...context,
    skip: (line, cause) => problems.add('skipped', line, cause),
    remark(text) {
      if (remarks.size < MOST_REMARKS && (/\+| in /.test(text) || mentionedIn(text, find).length > 0))
        remarks.add(text);
    },
    areNamed: (count) => Array.from({ length: count }, (_, i) => options.columns?.[i + 1]).every(Boolean),
  });
  let [number, isUntitled] = [0, false];
  let previous: Notes | undefined;
  for (const table of tables) {
    const { notes, line } = table.rows[0];
    if (!table.batch) {
      [number, isUntitled, previous] = [
        number + 1,
        previous !== undefined && sayTheSame(previous, notes),
        notes,
      ];
      problems.finish();
      problems = limitedReport(context.report);
    }
    const result = readTable(table, context, problems.add);
    if (!Array.isArray(result)) {
      if (table.batch)
        throw new Refusal(
          `From this line on, the table cannot be read as it was above. ${result.cause}`,
          line,
        );
      const cause = table.batch === 0 ? `${result.cause} Reading stopped at this table.` : result.cause;
      (result.hasSigma ? context.report : context.reportForeign)(
        'error',
        table.header?.row.line ?? line,
        cause,
      );
      if (table.batch === 0) break;
      continue;
    }
    for (const { components, parts, warnings } of new Set(result.map(({ identity }) => identity))) {
      // Tables that say nothing to tell them apart may be of different solutes, unless that solute is named.
      if (isUntitled && components.all.includes(UNNAMED))
        parts[3] = `table ${number}${parts[3] ? `, ${parts[3]}` : ''}`;
      if (isHidden) warnings.push(`It is read from the hidden sheet ${quoted(context.sheet ?? '')}.`);
    }
    collector.add(result);
    if (table.batch !== undefined) collector.checkLimit();
  }
  problems.finish();
}

function givenTemperature({ temperature }: TableOptions): number | undefined {
  const kelvin = temperature === undefined ? undefined : parseTemperature(String(temperature));
  if (temperature === undefined || kelvin !== undefined) return kelvin;
  throw new Refusal(
    `The temperature ${quoted(String(temperature))} is not understood. Give it as in --temperature 298.15K or --temperature 25C.`,
  );
}

/** Settings for columns that the file lacks are more likely misspelt than meant for other files. */
function unusedSettings(rows: readonly GridRow[], { options, isInFolder }: TableFile): string[] {
  if (isInFolder || !options.columns) return [];
  const used = new Set(
    rows.flatMap(({ cells }) => cells.flatMap((cell, i) => [settingFor(cell, options), `${i + 1}`])),
  );
  return Object.keys(options.columns).filter(
    (key) => !used.has(key) && !rows.some(({ cells }) => cells.includes(key.replace(/ \[.*\]$/, ''))),
  );
}

/** A structure is parsed once, however many rows repeat it. */
function withRecentResults(table: SubstanceTable): SubstanceTable {
  const resolve = memoise((identity) => table.resolve(JSON.parse(identity) as SubstanceIdentity));
  return { ...table, resolve: (identity) => resolve(JSON.stringify(identity)) };
}

/** Reads every table of a text file or workbook. Throws a Refusal if the file as a whole cannot be read. */
export async function readTableFile(bytes: Buffer, file: TableFile): Promise<Reading> {
  const givenK = givenTemperature(file.options);
  const { grids, guessed } = await streamGrids(bytes, file.options.encoding);
  const [problems, foreign]: Problem[][] = [[], []];
  const into =
    (list: Problem[], place?: string): Report =>
    (severity, line, cause) =>
      void list.push({ severity, file: '', line, place, cause });
  const [stem, find] = [stemOf(file.name), substanceFinder(file.substances)];
  const substances = withRecentResults(file.substances);
  const remarks = new Map(grids.map(({ sheet }) => [sheet, new Set<string>()]));
  const hintsIn = memoise((sheet): SolventHint[] =>
    [
      { place: "The sheet's name", text: sheet },
      { place: "The file's name", text: stem, isGeneral: true },
      ...[...(remarks.get(sheet || undefined) ?? [])].map((text) => ({
        place: 'A remark',
        text,
        isGeneral: true,
      })),
    ].filter(({ text }) => /\+|[ _]in[ _]/.test(text) || mentionedIn(text, find).length > 0),
  );
  const collector = new DatasetCollector({
    stem,
    givenK,
    find,
    substances,
    hintsIn: (sheet = '') => hintsIn(sheet),
  });
  const pure: PureMeasurement[] = [];
  const shared = { ...file, read: headingReader(file.options), find, substances, collector, pure };
  const firstRows = grids.flatMap((grid) => {
    const { sheet } = grid;
    const [head, rows] = peek(grid.rows, 200);
    const [report, before] = [into(problems, sheet), collector.size];
    readGrid(
      { ...grid, rows },
      {
        ...shared,
        sheet,
        remarks: remarks.get(sheet) ?? new Set(),
        report,
        reportForeign: into(foreign, sheet),
      },
    );
    const unsaved =
      Array.isArray(grid.rows) &&
      (grid.rows as GridRow[]).find(({ cells }) => cells.includes(UNSAVED_FORMULA));
    if (unsaved && !problems.some(({ place, cause }) => place === sheet && cause.includes(SAVE_FORMULAS)))
      report(
        collector.size > before ? 'warning' : 'error',
        unsaved.line,
        `There are formulas without saved values. ${SAVE_FORMULAS}`,
      );
    if (grid.isHidden && collector.size > before)
      report('warning', undefined, 'The sheet is hidden, and is read like the others.');
    return head;
  });

  const report = into(problems);
  if (collector.size + pure.length > 0) for (const problem of foreign) problem.severity = 'skipped';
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
  for (const key of unusedSettings(firstRows, file))
    report('warning', undefined, `There is no column ${quoted(key)} for its setting to apply to.`);

  const reading = collector.finish();
  reading.pure = reading.pure.concat(pure);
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
