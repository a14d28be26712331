export interface GridRow {
  line: number;
  /** Trimmed. A comment's cells lack the `#`, because a header may be written as a comment. */
  cells: string[];
  /** The text of a comment line. */
  comment?: string;
  /** Why the line could not be split into cells. */
  fault?: string;
}

/** The cells of a text file or of one sheet, before anything is known of their meaning. */
export interface CellGrid<Rows = GridRow[]> {
  sheet?: string;
  isHidden?: boolean;
  rows: Rows;
}

/** Stands in a cell whose formula was never calculated. */
export const UNSAVED_FORMULA = '(formula without a saved value)';

/** The first items of a stream, and the stream as it was. */
export function peek<Item>(items: Iterable<Item>, count: number): [Item[], Iterable<Item>] {
  const iterator = items[Symbol.iterator]();
  const head: Item[] = [];
  for (let next; head.length < count && !(next = iterator.next()).done;) head.push(next.value);
  function* all(): Generator<Item> {
    yield* head;
    yield* { [Symbol.iterator]: () => iterator };
  }
  return [head, all()];
}

export const filledCells = ({ cells }: GridRow): string[] => cells.filter((cell) => cell !== '');

/** A number that its format stores as one. A trailing zero keeps 1.234 from looking like a thousand. */
export function cellOfNumber(value: number): string {
  const text = String(value);
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text;
}

/** A row whose comment, if it is one, was split into cells or quoted by a spreadsheet. */
export function rowOfCells(line: number, cells: string[]): GridRow {
  if (!cells[0]?.startsWith('#')) return { line, cells };
  const isLabel = /^#\S+$/.test(cells[0]) && cells.some((cell) => /^[\d.]/.test(cell));
  if (isLabel) return { line, cells };
  const bare = [cells[0].replace(/^#+\s*/, ''), ...cells.slice(1)];
  return { line, cells: bare, comment: bare.filter(Boolean).join(', ') };
}
