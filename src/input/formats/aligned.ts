import { groupBy } from '../../support/collections.js';
import { isUnit } from '../headings/units.js';
import { joinTerms } from '../headings/vocabulary.js';
import { looksNumeric } from '../table/numbers.js';
import type { Line } from './delimited.js';
import type { GridRow } from './grid.js';

interface Span {
  text: string;
  start: number;
  end: number;
}

const depthOf = (text: string): number => text.split(/[([]/).length - text.split(/[)\]]/).length;
const isData = (spans: readonly Span[]): boolean =>
  spans.filter(({ text }) => looksNumeric(text)).length >= 2;
const LONGEST_CELL = 200;

/** Whether a word continues the cell before it, as a unit or an uncertainty does. */
function continues(cell: string, word: string): boolean {
  if (cell.length > LONGEST_CELL) return false;
  if (depthOf(cell) > 0 || /^(±|\+\/?-|\/|=)/.test(word) || /(±|\+\/?-|\/|=|:|\bin)$/.test(cell)) return true;
  const isBareUnit = word.length > 1 && isUnit(word);
  return (
    !isUnit(cell) && (isBareUnit || /^(\(|in$)/.test(word) || (looksNumeric(cell) && /^[MK%]$/.test(word)))
  );
}

/** Cells between single spaces, keeping together what plainly belongs together. */
function splitWords(text: string): Span[] {
  const spans: Span[] = [];
  for (const { 0: word, index: start } of joinTerms(text).matchAll(/"[^"]*"|\S+/g)) {
    const [last, end] = [spans.at(-1), start + word.length];
    const isJoined =
      last &&
      start - last.end === 1 &&
      (continues(last.text, word) || (last.text.length < 3 && /^\[/.test(word) && !/^\[/.test(last.text)));
    if (isJoined) Object.assign(last, { text: text.slice(last.start, end), end });
    else spans.push({ text: text.slice(start, end), start, end });
  }
  return spans;
}

/** Cells between tabs or runs of spaces. */
function splitAtGaps(text: string): Span[] {
  return [...text.matchAll(/\S+(?: \S+)*/g)].map(({ 0: cell, index }) => ({
    text: cell,
    start: index,
    end: index + cell.length,
  }));
}

/** Puts each cell of a short row under the column of a full row that it overlaps, if that is clear. */
function alignWith(full: readonly Span[], spans: readonly Span[]): string[] | undefined {
  const cells = full.map(() => '');
  for (const { text, start, end } of spans) {
    const under = full.flatMap((column, i) => (start < column.end && end > column.start ? [i] : []));
    if (under.length !== 1 || cells[under[0]] !== '') return undefined;
    cells[under[0]] = text;
  }
  return cells;
}

/** Text whose columns are separated by spaces. An empty cell shows only in the position of the others. */
export function splitAligned(lines: readonly Line[]): GridRow[] {
  const splits = lines.map(({ text }) => [splitAtGaps(text), splitWords(text)]);
  const isClean = (spans: Span[]): boolean =>
    isData(spans) && !spans.some(({ text }) => /^[-\d.,e]+ [-\d.,e ]+$/i.test(text));
  const data = splits.map(([gaps, words]) => (isClean(gaps) ? gaps : words)).filter(isData);
  const [commonest = []] = [...groupBy(data, (spans) => spans.length).values()].sort(
    (a, b) => b.length * b[0].length - a.length * a[0].length,
  );
  const full = commonest[0] ?? [];

  return lines.map(({ line, text }, i): GridRow => {
    const [gaps, words] = splits[i];
    const spans = splits[i].find(({ length }) => length === full.length) ?? (gaps.length > 1 ? gaps : words);
    const cells = spans.map((span) => span.text.replace(/^"(.*)"$/, '$1'));
    if (spans.length === full.length) return { line, cells };
    const isProse = gaps.length === 1 && !isData(words) && Math.abs(words.length - full.length) > 1;
    if (isProse || spans.length <= 1) return { line, cells: [text.trim()] };
    const aligned = gaps.length > 1 && spans.length < full.length ? alignWith(full, spans) : undefined;
    if (aligned || !isData(spans) || spans.length > full.length) return { line, cells: aligned ?? cells };
    return {
      line,
      cells,
      fault: `The row has ${spans.length} of ${full.length} cells, and it is not clear which.`,
    };
  });
}
