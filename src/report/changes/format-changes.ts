import { sum } from '../../support/statistics.js';
import { counted, printable } from '../../support/text.js';
import { alignedLines, markdownHead, markdownLine, markdownText, threeDigits } from '../tables/table.js';
import { type Changes, FITS, resultName } from './changes.js';

// Keeps a pull-request comment within GitHub's limit. The JSON has every row.
const MOST_ROWS = 30;

interface Section {
  title: string;
  count: number;
  /** Titles first. */
  rows: string[][];
}

/** As many digits as it takes to tell the values apart: `a` can move from 0.9999997 to 0.9999995. */
function distinguishable(values: (number | null)[]): string[] {
  for (let digits = 4; ; digits++) {
    const texts = values.map((value) => value?.toPrecision(digits) ?? '–');
    if (digits === 16 || new Set(texts).size === new Set(values).size) return texts;
  }
}

/** The old value, its interval and the new value. */
function movement(moved: Pick<Changes['movedEstimates'][number], 'old' | 'new' | 'oldCi95'>): string[] {
  const [old, low, high, now] = distinguishable([moved.old, ...(moved.oldCi95 ?? [null, null]), moved.new]);
  return [old, moved.oldCi95 ? `${low} … ${high}` : '–', now];
}

/** Each kind of change that there is, with its first rows. */
export function sectionsOf(changes: Changes, most = MOST_ROWS): Section[] {
  const section = <T>(
    title: string,
    items: readonly T[],
    titles: string[],
    cells: (item: T) => string[],
  ): Section => ({
    title,
    count: items.length,
    rows: [titles, ...items.slice(0, most).map(cells)],
  });
  const names = (title: string, items: string[], kind: string): Section =>
    section(title, items, [kind], (name) => [name]);
  const byRmse = (title: string, items: Changes['worse']): Section =>
    section(
      title,
      items.toSorted((a, b) => Math.abs(b.new - b.old) - Math.abs(a.new - a.old)),
      ['dataset', 'model', 'old RMSE', 'new RMSE'],
      (fit) => [fit.dataset, resultName(fit), threeDigits(fit.old), threeDigits(fit.new)],
    );
  const statuses = changes.statusChanges.toSorted((a, b) => Number(b.isWorse) - Number(a.isWorse));
  return [
    names('Gaps in the comparison', changes.gaps, 'cause'),
    byRmse('Fits that got worse', changes.worse),
    section('Fits that changed status', statuses, ['dataset', 'model', 'old', 'new', 'reason'], (fit) => [
      fit.dataset,
      resultName(fit),
      fit.old,
      fit.new,
      fit.reason ?? '',
    ]),
    section(
      'Estimates that moved',
      changes.movedEstimates,
      ['dataset', 'result', 'quantity', 'old', 'old interval', 'new'],
      (moved) => [moved.dataset, resultName(moved), moved.quantity, ...movement(moved)],
    ),
    section(
      'Parameters that left their 95 % interval',
      changes.movedParameters,
      ['dataset', 'model', 'parameter', 'old', 'old interval', 'new'],
      (moved) => [moved.dataset, resultName(moved), moved.parameter, ...movement(moved)],
    ),
    section('Changes of ranking', changes.rankingChanges, ['model', 'old rank', 'new rank'], (rank) => [
      rank.model,
      String(rank.old ?? '–'),
      String(rank.new ?? '–'),
    ]),
    names('Result files removed', changes.removedFiles, 'file'),
    section('Datasets renamed', changes.renamedDatasets, ['old id', 'new id'], (ids) => [ids.old, ids.new]),
    names('Datasets removed', changes.removedDatasets, 'dataset'),
    names('Datasets added', changes.addedDatasets, 'dataset'),
    names('Models removed', changes.removedModels, 'model'),
    names('Models added', changes.addedModels, 'model'),
    section('Fits removed', changes.removedFits, ['dataset', 'model'], (fit) => [
      fit.dataset,
      resultName(fit),
    ]),
    byRmse('Fits that got better', changes.better),
    section('Other changes', changes.otherChanges, ['dataset', 'result', 'fields'], (other) => [
      other.dataset,
      resultName(other),
      other.fields.join(', '),
    ]),
  ].filter(({ count }) => count > 0);
}

function verdict(changes: Changes, sections: Section[]): string {
  const outcome = changes.regression ? 'Regression' : sections.length > 0 ? 'No regression' : 'No changes';
  const counts = Object.entries(changes.comparedByFile).filter(([file, count]) => file !== FITS && count > 0);
  const others = sum(counts.map(([, count]) => count));
  return `${outcome}: ${counted(changes.compared, 'fit')}${others > 0 ? ` and ${counted(others, 'other result')}` : ''} compared`;
}

const uncompared = ({ uncomparedFiles: files }: Changes): string =>
  files.length > 0 ? `Not compared, since only one side has them: ${files.join(', ')}.` : '';

const leftOut = ({ count }: Section): string[] =>
  count > MOST_ROWS ? [`… and ${count - MOST_ROWS} more`] : [];

export function changesAsText(changes: Changes): string {
  const sections = sectionsOf(changes);
  const paragraphs = sections.map((part) => {
    const lines = [
      ...alignedLines(
        part.rows.map((row) => row.map(printable)),
        Infinity,
      ),
      ...leftOut(part),
    ];
    return `\n${part.title} (${part.count}):\n${lines.map((line) => `  ${line}\n`).join('')}`;
  });
  const note = printable(uncompared(changes));
  return `${verdict(changes, sections)}.\n${note && `${note}\n`}${paragraphs.join('')}`;
}

export function changesAsMarkdown(changes: Changes): string {
  const sections = sectionsOf(changes);
  const paragraphs = sections.map((part) => {
    const [titles, ...rows] = part.rows;
    const table =
      markdownHead(titles, Infinity) + rows.map((row) => markdownLine(row.map(markdownText))).join('');
    return `\n### ${part.title} (${part.count})\n\n${table}${leftOut(part)
      .map((line) => `\n${line}\n`)
      .join('')}`;
  });
  const note = markdownText(uncompared(changes));
  return `## ${verdict(changes, sections)}\n${note && `\n${note}\n`}${paragraphs.join('')}`;
}
