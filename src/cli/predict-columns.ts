import type { GridRow } from '../input/formats/grid.js';
import { isUnit } from '../input/headings/units.js';
import { Refusal } from '../input/refusal.js';
import { columnsOf, describe, headingReader, isNumeric, type Column } from '../input/table/columns.js';
import { countNumbers, headerAt } from '../input/table/header-rows.js';
import { settingsIn } from '../input/table/notes.js';
import type { Scope } from '../input/table/scope.js';

/** Such as #DIV/0!, which at the start of a line looks like a comment. */
const SPREADSHEET_ERROR = /^([A-Z/0]+[!?]|N\/A)$/;

const isFilled = ({ cells }: GridRow): boolean =>
  cells.some((cell) => cell !== '' && !cell.startsWith('```'));

export const isContent = (row: GridRow): boolean =>
  isFilled(row) && (row.comment === undefined || SPREADSHEET_ERROR.test(row.cells[0]));

/** The columns and rows of a table that may have just one column. What the other lines state goes into the scope's notes. */
export function partsOf(grid: readonly GridRow[], scope: Scope): { columns: Column[]; body: GridRow[] } {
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
export function solutesOf(columns: readonly Column[], scope: Scope): string[] | undefined {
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
