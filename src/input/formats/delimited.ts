import { parse } from 'csv-parse/sync';
import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { looksNumeric } from '../table/numbers.js';
import { splitAligned } from './aligned.js';
import type { TextPiece } from './decode.js';
import { rowOfCells, type GridRow } from './grid.js';

export interface Line {
  line: number;
  text: string;
}

/** The rarer a character is inside a cell, the earlier it stands. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const [FIRST_LINES, SAMPLE_LINES] = [50, 100];
const LINES_IN_A_CELL = 20;
const COMMENT = /^\s*(#+|\/\/+|%+(?=\s*\p{L}.*[:=]))\s*/u;
/** What is left of `0,1;36,5` or `0,1 SDS 36,5` between the commas. */
const CUT_DECIMALS = /^\d+(e[-+]?\d+)?[\s;](.*[\s;])?-?\d+$/i;
const RULE = /^[\s|:+]*[-=_]{3}[-=_\s|:+]*$/;

/** The numbered lines of each piece of text. */
export function* linesOf(pieces: Iterable<TextPiece>): Generator<{ lines: Line[]; isLast: boolean }> {
  let line = 0;
  for (const { text: piece, isLast } of pieces) {
    const texts = piece.split(/\r\r\n|\r\n|\n|\r/);
    if (!isLast) texts.pop();
    const lines = texts.map((text) => {
      if (text.length <= LIMITS.lineCharacters) return { line: ++line, text };
      throw new Refusal(
        `The line is longer than the limit of ${LIMITS.lineCharacters} characters.`,
        line + 1,
      );
    });
    yield { lines, isLast };
  }
}

/** Lines that this delimiter cuts into two numbers or more, and leaves no pair of numbers uncut. */
function countNumericLines(sample: readonly string[], delimiter: string): number {
  return sample.filter((text) => {
    const cells = (delimiter === ' ' ? text.split(/\s+/) : text.split(delimiter)).map((cell) => cell.trim());
    if (delimiter === ',' && cells.some((cell) => CUT_DECIMALS.test(cell))) return false;
    return cells.filter(looksNumeric).length >= 2;
  }).length;
}

function detectDelimiter(lines: readonly Line[]): string {
  const step = Math.ceil(lines.length / SAMPLE_LINES);
  const sample = lines
    .filter(({ text }, i) => (i < FIRST_LINES || i % step === 0) && /\d/.test(text) && !COMMENT.test(text))
    .map(({ text }) => text.replace(/"([^"]*)"/g, (_, cell: string) => (looksNumeric(cell) ? '0' : 'text')));
  const counts = DELIMITERS.map((delimiter) => countNumericLines(sample, delimiter));
  const best = Math.max(...counts);
  if (best > 0) return DELIMITERS[counts.findIndex((count) => count > best / 2)];
  return DELIMITERS.find((delimiter) => sample.some((text) => text.includes(delimiter))) ?? ',';
}

function countQuotes(text: string): number {
  let count = 0;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) count++;
  return count;
}

/** Joins the lines of a quoted cell. A quote that never closes harms only its own line. The last lines of a piece wait for the next. */
function joinQuotedLines(
  lines: readonly Line[],
  delimiter: string,
  isLast: boolean,
): [joined: Line[], waiting: Line[]] {
  const opens = new RegExp(`(^|[${delimiter}])"([^"]|"")*$`);
  const closes = new RegExp(`^([^"]|"")*"([${delimiter}]|$)`);
  const joined: Line[] = [];
  let i = 0;
  for (; i < lines.length - (isLast ? 0 : LINES_IN_A_CELL); i++) {
    const { line } = lines[i];
    let { text } = lines[i];
    while (countQuotes(text) % 2 === 1 && !COMMENT.test(text) && opens.test(text)) {
      const ahead = lines.slice(i + 1, i + LINES_IN_A_CELL);
      const last = ahead.findIndex((next) => countQuotes(next.text) % 2 === 1 || closes.test(next.text));
      if (last < 0 || !closes.test(ahead[last].text)) break;
      text = [text, ...ahead.slice(0, last + 1).map((next) => next.text)].join(' ');
      i += last + 1;
    }
    joined.push(line === lines[i].line ? lines[i] : { line, text });
  }
  return [joined, lines.slice(i)];
}

/** The cells of each line, or nothing for a line whose quotes do not close. */
function parseQuoted(texts: readonly string[], delimiter: string): (string[] | undefined)[] {
  const options = { delimiter, relax_quotes: true, record_delimiter: '\n' };
  const spaceAtQuote = new RegExp(`(?<=^|[${delimiter}]) +(?=")|(?<=") +(?=[${delimiter}]|$)`, 'gm');
  try {
    // As one record, because csv-parse builds an error, slowly, for each that differs in length from the first.
    const [cells = []] = parse(texts.join(`${delimiter}\0${delimiter}`).replace(spaceAtQuote, ''), options);
    const records: string[][] = [[]];
    for (const cell of cells) {
      if (cell === '\0') records.push([]);
      else records[records.length - 1].push(cell);
    }
    if (records.length >= texts.length) return records;
  } catch {
    // The halves show which line is at fault.
  }
  if (texts.length === 1) return [undefined];
  const half = texts.length >> 1;
  return [...parseQuoted(texts.slice(0, half), delimiter), ...parseQuoted(texts.slice(half), delimiter)];
}

/** A line up to the end of its last quoted cell, which may be empty. */
function quotedPart(text: string, delimiter: string): string {
  const quote = text.lastIndexOf('"');
  const end = text.indexOf(delimiter, quote);
  return quote < 0 ? '' : end < 0 ? text : text.slice(0, end);
}

/** Parsing is slow, so only what has quotes is parsed, and only once: the same names start row after row. */
function splitDelimited(lines: readonly Line[], delimiter: string): GridRow[] {
  const starts = lines.map(({ text }) => quotedPart(text, delimiter));
  const distinct = [...new Set(starts)].filter((start) => start !== '');
  const parsed = new Map(parseQuoted(distinct, delimiter).map((cells, i) => [distinct[i], cells]));
  return lines.map(({ line, text }, i) => {
    const rest = text.slice(starts[i].length).split(delimiter);
    const cells = starts[i] === '' ? rest : parsed.get(starts[i])?.concat(rest.slice(1));
    if (!cells) return { line, cells: [text], fault: 'A quotation mark is not closed.' };
    const trimmed = cells.map((cell) => cell.trim());
    return rowOfCells(line, trimmed);
  });
}

function splitIntoCells(lines: readonly Line[], delimiter: string): GridRow[] {
  // What replaces a comment's mark keeps its cells in their columns.
  const blank = (mark: string): string =>
    delimiter === ' ' ? ' '.repeat(mark.length) : mark.replace(/[^\t]/g, '');
  const bare = lines.map((line) =>
    COMMENT.test(line.text) ? { ...line, text: line.text.replace(COMMENT, blank) } : line,
  );
  const rows = delimiter === ' ' ? splitAligned(bare) : splitDelimited(bare, delimiter);
  rows.forEach((row, i) => {
    if (bare[i] === lines[i]) return;
    row.comment = bare[i].text.replace(/(?<![\s,;])[\s,;]+$/, '').trim();
    row.fault = undefined;
  });
  return rows;
}

/** Text whose cells are separated by commas, semicolons, tabs, bars or spaces. */
export function* readDelimited(pieces: Iterable<TextPiece>): Generator<GridRow> {
  let delimiter: string | undefined;
  let waiting: Line[] = [];
  for (const piece of linesOf(pieces)) {
    const lines = piece.lines.filter(({ text }) => !RULE.test(text));
    if (delimiter === undefined) {
      const declared = /^"?sep=(\\t|[\t;|, :])"?[\t;, ]*$/i
        .exec(lines[0]?.text ?? '')?.[1]
        .replace('\\t', '\t');
      if (declared) lines.shift();
      delimiter = declared ?? detectDelimiter(lines);
    }
    const [joined, rest] = joinQuotedLines(waiting.concat(lines), delimiter, piece.isLast);
    waiting = rest;
    yield* splitIntoCells(joined, delimiter);
  }
}
