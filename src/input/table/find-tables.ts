import { sum } from '../../support/statistics.js';
import { filledCells, peek, type GridRow } from '../formats/grid.js';
import { SUMMARY } from '../headings/vocabulary.js';
import { LIMITS } from '../limits.js';
import { quoted, Refusal } from '../refusal.js';
import {
  countNumbers,
  hasTwoNumbers,
  headerAt,
  headerIndex,
  headerScore,
  holdsOnlyTemperatures,
  isNumericHeader,
  type Header,
  type ReadHeading,
} from './header-rows.js';
import { settingsIn, textOf, titleIn, type Notes } from './notes.js';
import { looksNumeric } from './numbers.js';
import { mentionedIn, type FindSubstance } from './substance-names.js';

export interface BodyRow extends GridRow {
  notes: Notes;
}

/** A header and the rows below it. A file or sheet may hold several. */
export interface RawTable {
  header?: Header;
  rows: BodyRow[];
  /** Which batch of a long table this is, from 0. */
  batch?: number;
}

interface Context {
  read: ReadHeading;
  find: FindSubstance;
  skip: (line: number, cause: string) => void;
  /** Takes the text of each title, comment and footer. */
  remark: (text: string) => void;
  /** The user has named all of so many columns by their numbers. */
  areNamed: (columns: number) => boolean;
}

const ROWS_LOOKED_BACK = 100;
/** The score of a header that names both σ and a composition. */
const COMPLETE = 4;

/** Whether a column that ran one way through the rows starts again at the next. */
function startsAgain(rows: readonly BodyRow[], next: GridRow): boolean {
  const section = rows.slice(rows.findLastIndex(({ notes }) => notes !== rows[rows.length - 1].notes) + 1);
  const valueAt = (row: GridRow, i: number): number => parseFloat(row.cells[i]?.replace(',', '.'));
  const column = next.cells.findIndex(
    (_, i) => Math.abs(valueAt(section[0], i) - valueAt(rows[rows.length - 1], i)) > 0,
  );
  const values = [...section, next].map((row) => valueAt(row, column));
  const steps = values.slice(1).map((value, i) => Math.sign(value - values[i]));
  return steps.length > 2 && steps.findIndex((step) => step === -steps[0]) === steps.length - 1;
}

/** Walks down a grid. Rows without data wait until the next data show what they were. */
class TableFinder {
  private tables: RawTable[] = [];
  private cells = 0;
  private hasReleased = false;
  private waiting: GridRow[] = [];
  private notes: Notes = {};
  private hasSections = false;
  private followsGap = new Set<GridRow>();
  private isAfterGap = false;

  constructor(private readonly context: Context) {}

  add(row: GridRow): void {
    const isBlank = row.comment === undefined && !row.fault && row.cells.every((cell) => cell === '');
    if (this.isAfterGap && !isBlank) this.followsGap.add(row);
    this.isAfterGap = isBlank;
    if (isBlank) return;
    if (!this.isData(row)) {
      if (this.waiting.push(row) <= LIMITS.linesWithoutData) return;
      throw new Refusal(
        `No composition and surface tension stand in the next ${LIMITS.linesWithoutData} lines.`,
        this.waiting[0].line,
      );
    }
    if (this.waiting.length > 0 || this.tables.length === 0) this.settleWaiting(row);
    this.followsGap.delete(row);
    this.addToBody(row);
  }

  /** Once many rows are held, gives up all but the last. Those stay, so that no batch is too short to be understood. */
  release(): RawTable[] {
    if (this.cells < 2 * LIMITS.batchCells) return [];
    const [last] = this.tables.splice(-1);
    const released = this.tables;
    const cellsIn = (rows: readonly GridRow[]): number => sum(rows.map(({ cells }) => cells.length));
    if (cellsIn(last.rows) > LIMITS.batchCells) {
      // Merged cells hold their value in the first row of a group, so a batch starts with a full row.
      const [half, full] = [last.rows.length >> 1, filledCells(last.rows[0]).length];
      const cut = last.rows.findIndex((row, i) => i >= half && filledCells(row).length >= full);
      released.push({ ...last, rows: last.rows.splice(0, Math.max(cut, half)), batch: last.batch ?? 0 });
      last.batch = (last.batch ?? 0) + 1;
    }
    [this.tables, this.cells, this.hasReleased] = [[last], cellsIn(last.rows), true];
    return released;
  }

  /** Notes below the last data hold for the rows about which nothing else was said. */
  finish(): RawTable[] {
    this.notes = {};
    const width = this.tables.at(-1)?.header?.titles.length;
    for (const row of width === undefined ? [] : this.waiting) {
      const settings = this.settingsOf(row);
      this.keepRemark(row, settings);
      if (this.hasReleased && Object.keys(settings ?? {}).length > 0)
        throw new Refusal(
          'In a table this long, a setting must stand above the rows that it holds for.',
          row.line,
        );
      this.notes = { ...this.notes, ...settings };
      if (settings || row.comment !== undefined) continue;
      if (row.fault || (countNumbers(row) > 0 && !this.followsGap.has(row))) this.addToBody(row);
      else if (filledCells(row).length === width || countNumbers(row) > 0) this.skip(row);
    }
    if (Object.keys(this.notes).length === 0) return this.tables;
    const merged = new Map<Notes, Notes>();
    for (const row of this.tables.flatMap(({ rows }) => rows)) {
      merged.set(row.notes, merged.get(row.notes) ?? { ...this.notes, ...row.notes });
      row.notes = merged.get(row.notes) ?? row.notes;
    }
    return this.tables;
  }

  private isData(row: GridRow): boolean {
    if (row.comment !== undefined || !hasTwoNumbers(row) || holdsOnlyTemperatures(row)) return false;
    const previous = this.waiting.at(-1);
    const mayStartTable = previous !== undefined || this.tables.length === 0 || this.followsGap.has(row);
    if ((!mayStartTable && !this.repeatsHeader(row)) || this.isUnderLabels(row)) return true;
    return !isNumericHeader(row, previous, this.context.read) && !/:$/.test(row.cells[0]);
  }

  /** A bad row may look like a setting, for a colon in its label or time. It must not vanish as one. */
  private settingsOf(row: GridRow): Notes | undefined {
    const settings = row.fault ? undefined : settingsIn(row, this.context.find);
    const isSetting =
      row.comment !== undefined || filledCells(row).length === 1 || /[:=]$/.test(row.cells[0]);
    if (isSetting || !this.tables.at(-1)?.header || countNumbers(row) === 0) return settings;
    return settings?.temperature && !this.isUnderLabels(row) ? settings : undefined;
  }

  /** In a column of labels, "x" or "T" is one more label and starts no table. */
  private isUnderLabels(row: GridRow): boolean {
    const { read } = this.context;
    const isAllWords = (other: GridRow): boolean =>
      other.cells.length > 2 && other.cells.every((cell) => cell !== '' && !looksNumeric(cell));
    const isComplete = (other: GridRow): boolean =>
      other.cells.length === row.cells.length &&
      headerScore(other, read) >= (isAllWords(other) ? 2 : COMPLETE);
    const header = [this.tables.at(-1)?.header?.row ?? [], this.waiting.slice(-ROWS_LOOKED_BACK)]
      .flat()
      .findLast(isComplete);
    return (
      header !== undefined &&
      !this.followsGap.has(row) &&
      row.cells[0] !== '' &&
      !['amount', 'temperature'].includes(read(header.cells[0]).role)
    );
  }

  private repeatsHeader({ cells }: GridRow): boolean {
    return cells[0] !== '' && cells[0] === this.tables.at(-1)?.header?.row.cells[0];
  }

  /** A citation may name any number of other systems, and a setting has been understood. */
  private keepRemark(row: GridRow, settings: Notes | undefined): void {
    if (Object.keys(settings ?? {}).every((key) => key === 'series' || key === 'system' || key === 'dataset'))
      this.context.remark(textOf(row));
  }

  private skip(row: GridRow): void {
    this.context.skip(row.line, `${quoted(textOf(row))} is not a measurement.`);
  }

  private addToBody(row: GridRow): void {
    const first = row.cells.find((cell) => cell !== '') ?? '';
    if (first.length < 20 && SUMMARY.test(first)) return this.skip(row);
    this.cells += row.cells.length;
    this.tables.at(-1)?.rows.push({ line: row.line, cells: row.cells, fault: row.fault, notes: this.notes });
  }

  /** The index of the waiting row that heads a new table, or −1 if the present one goes on. */
  private newHeader(next: GridRow): number {
    const { read } = this.context;
    const index = headerIndex(this.waiting, read);
    const current = this.tables.at(-1)?.header;
    const isWords = (row: GridRow): boolean =>
      row.comment === undefined && countNumbers(row) === 0 && filledCells(row).length >= 2;
    if (!current) {
      const isWideEnough = (row: GridRow): boolean =>
        row.comment === undefined &&
        row.cells.length >= next.cells.length - 1 &&
        filledCells(row).length >= Math.min(2, filledCells(next).length - 1) &&
        !/:\s/.test(textOf(row)) &&
        row.cells.length > 1;
      return index >= 0 ? index : this.waiting.findLastIndex(isWideEnough);
    }
    // A row that merely has a bad number is no header, even if its label could be one.
    const row = this.waiting[index] as GridRow | undefined;
    if (row && (isWords(row) || countNumbers(row) > 1 || headerScore(row, read) >= COMPLETE)) return index;
    return this.waiting.findLastIndex(
      (other) => isWords(other) && this.followsGap.has(other) && !settingsIn(other, this.context.find),
    );
  }

  private settleWaiting(next: GridRow): void {
    const found = this.newHeader(next);
    // Columns that are all named by number need no header, and text further above is none.
    const isProse =
      found >= 0 &&
      this.context.areNamed(next.cells.length) &&
      (this.waiting[found].cells.length !== next.cells.length ||
        found + headerAt(this.waiting, found, next).extra < this.waiting.length - 1);
    const index = isProse ? -1 : found;
    let rest = this.waiting;
    if (index >= 0) {
      const { header, extra } = headerAt(this.waiting, index, next);
      this.waiting.slice(0, index).forEach((row) => this.readPreamble(row));
      this.tables.push({ header, rows: [] });
      this.hasSections = false;
      rest = this.waiting.slice(index + 1 + extra);
    } else if (this.tables.length === 0) {
      this.waiting.forEach((row) => this.readPreamble(row));
      this.tables.push({ rows: [] });
      rest = [];
    }
    for (const row of rest) this.readBetweenData(row, next);
    this.waiting = [];
    this.followsGap.clear();
  }

  private readPreamble(row: GridRow): void {
    const { find } = this.context;
    const settings = this.settingsOf(row);
    this.keepRemark(row, settings);
    const endsBody =
      this.tables.at(-1)?.header && row.comment === undefined && (row.fault ?? countNumbers(row) > 0);
    if (settings) this.notes = { ...this.notes, ...settings };
    else if (endsBody && !this.followsGap.has(row) && !holdsOnlyTemperatures(row)) this.addToBody(row);
    else this.takeTitle(titleIn(row, find), row.comment === undefined);
  }

  private takeTitle({ title, temperature, system }: Notes, namesSeries: boolean): void {
    const isOverruled =
      temperature?.isFromTitle && this.notes.temperature && !this.notes.temperature.isFromTitle;
    this.notes = {
      ...this.notes,
      ...(temperature && !isOverruled && { temperature }),
      ...(system && { system }),
    };
    const isOtherSystem =
      title !== undefined && (title.includes(' + ') || mentionedIn(title, this.context.find).length > 0);
    if (!system && isOtherSystem && this.tables.length > 0) delete this.notes.system;
    if (title !== undefined && (namesSeries || this.context.find(title))) this.notes.title = title;
  }

  /** A line inside a table is a setting, the title of a section, a remark or a bad row. */
  private readBetweenData(row: GridRow, next: GridRow): void {
    const { find } = this.context;
    const isLoneText = row.comment !== undefined || (filledCells(row).length === 1 && !row.fault);
    const settings = this.settingsOf(row);
    if (isLoneText) this.keepRemark(row, settings);
    if (settings) return void (this.notes = { ...this.notes, ...settings });
    const isBareNumber = countNumbers(row) > 0 && !holdsOnlyTemperatures(row);
    if (!isLoneText || (isBareNumber && row.comment === undefined)) return this.addToBody(row);
    if (isBareNumber) return;

    const notes = titleIn(row, find);
    const rows = this.tables.at(-1)?.rows ?? [];
    if (rows.length === 0 && row.comment === undefined) this.hasSections = true;
    const isKnown =
      notes.title === undefined || notes.system !== undefined || find(notes.title) !== undefined;
    const isSection =
      isKnown ||
      (this.hasSections && row.comment === undefined) ||
      (rows.length > 0 && startsAgain(rows.slice(-ROWS_LOOKED_BACK), next));
    if (isSection || rows.length === 0) this.takeTitle(notes, isSection);
    else if (row.comment === undefined) this.addToBody(row);
  }
}

/** A table whose quantities are rows, as in many textbooks, turned so that they are columns. */
function upright(stream: Iterable<GridRow>, read: ReadHeading): Iterable<GridRow> {
  const [rows, all] = peek(stream, 101);
  const isQuantity = (row: GridRow): boolean =>
    row.comment === undefined &&
    row.cells.length > 3 &&
    !looksNumeric(row.cells[0]) &&
    countNumbers(row) >= 3;
  const lying = rows.length <= 100 ? rows.filter(isQuantity) : [];
  const roles = lying.map(({ cells }) => read(cells[0]).role);
  if (!roles.includes('sigma') || !roles.includes('amount')) return all;
  const line = lying[roles.indexOf('sigma')].line;
  const turned = lying[0].cells.map((_, i) => ({ line, cells: lying.map(({ cells }) => cells[i] ?? '') }));
  return [
    ...rows.filter((row) => row.line < lying[0].line),
    ...turned,
    ...rows.filter((row) => row.line > lying[0].line && !isQuantity(row)),
  ];
}

/** The tables among a grid's titles, comments and footers. A long one comes in batches, each with the header. */
export function* findTables(rows: Iterable<GridRow>, context: Context): Generator<RawTable> {
  const finder = new TableFinder(context);
  // A few numbers above the first header are a preamble's dates and settings.
  const isTable = ({ header, rows }: RawTable): boolean =>
    rows.length > 2 || (rows.length > 0 && header !== undefined && headerScore(header.row, context.read) > 0);
  for (const row of upright(rows, context.read)) {
    finder.add(row);
    for (const table of finder.release()) if (isTable(table)) yield table;
  }
  const tables = finder.finish().filter((table) => table.rows.length > 0);
  yield* tables.filter((table, i) => isTable(table) || i === tables.length - 1);
}
