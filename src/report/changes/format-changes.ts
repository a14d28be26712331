import { counted, printable } from '../../support/text.js';
import { alignedLines, markdownHead, markdownLine, markdownText, threeDigits } from '../tables/table.js';
import type { Changes } from './changes.js';

// Keeps a pull-request comment within GitHub's limit. The JSON has every row.
const MOST_ROWS = 30;

interface Section {
  title: string;
  count: number;
  /** Titles first. */
  rows: string[][];
}

function section<T>(
  title: string,
  items: readonly T[],
  titles: string[],
  cells: (item: T) => string[],
): Section {
  return { title, count: items.length, rows: [titles, ...items.slice(0, MOST_ROWS).map(cells)] };
}

/** As many digits as it takes to tell the values apart: `a` can move from 0.9999997 to 0.9999995. */
function distinguishable(values: number[]): string[] {
  for (let digits = 4; ; digits++) {
    const texts = values.map((value) => value.toPrecision(digits));
    if (digits === 16 || new Set(texts).size === new Set(values).size) return texts;
  }
}

function sectionsOf(changes: Changes): Section[] {
  const names = (title: string, items: string[], kind: string): Section =>
    section(title, items, [kind], (name) => [name]);
  const byRmse = (title: string, items: Changes['worse']): Section =>
    section(
      title,
      items.toSorted((a, b) => Math.abs(b.new - b.old) - Math.abs(a.new - a.old)),
      ['dataset', 'model', 'old RMSE', 'new RMSE'],
      (fit) => [fit.dataset, fit.model, threeDigits(fit.old), threeDigits(fit.new)],
    );
  const statuses = changes.statusChanges.toSorted((a, b) => Number(b.isWorse) - Number(a.isWorse));
  return [
    byRmse('Fits that got worse', changes.worse),
    section('Fits that changed status', statuses, ['dataset', 'model', 'old', 'new', 'reason'], (fit) => [
      fit.dataset,
      fit.model,
      fit.old,
      fit.new,
      fit.reason ?? '',
    ]),
    section(
      'Parameters that left their 95 % interval',
      changes.movedParameters,
      ['dataset', 'model', 'parameter', 'old', 'old interval', 'new'],
      (moved) => {
        const [old, low, high, now] = distinguishable([moved.old, ...moved.oldCi95, moved.new]);
        return [moved.dataset, moved.model, moved.parameter, old, `${low} … ${high}`, now];
      },
    ),
    section('Changes of ranking', changes.rankingChanges, ['model', 'old rank', 'new rank'], (rank) => [
      rank.model,
      String(rank.old ?? '–'),
      String(rank.new ?? '–'),
    ]),
    names('Datasets removed', changes.removedDatasets, 'dataset'),
    names('Datasets added', changes.addedDatasets, 'dataset'),
    names('Models removed', changes.removedModels, 'model'),
    names('Models added', changes.addedModels, 'model'),
    section('Fits removed', changes.removedFits, ['dataset', 'model'], (fit) => [fit.dataset, fit.model]),
    byRmse('Fits that got better', changes.better),
  ].filter(({ count }) => count > 0);
}

function verdict(changes: Changes, sections: Section[]): string {
  const outcome = changes.regression ? 'Regression' : sections.length > 0 ? 'No regression' : 'No changes';
  return `${outcome}: ${counted(changes.compared, 'fit')} compared`;
}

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
  return `${verdict(changes, sections)}.\n${paragraphs.join('')}`;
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
  return `## ${verdict(changes, sections)}\n${paragraphs.join('')}`;
}
