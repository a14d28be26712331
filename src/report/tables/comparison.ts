// The comparison of models, dataset by dataset, and their ranking: as CSV, as Markdown and for the terminal.

import { join } from 'node:path';
import type { Comparison, Scoreboard } from '../../analyses/ranking/rank.js';
import { writeFileAtomically } from '../../support/atomic-file.js';
import { csvLine } from '../../support/csv.js';
import { counted } from '../../support/text.js';
import { RANKING_COLUMNS, rankingRows } from './columns.js';
import {
  alignedLines,
  csvTable,
  markdownHead,
  markdownLine,
  markdownText,
  textCells,
  threeDigits,
} from './table.js';

interface Row {
  dataset: string;
  rmse: number[];
  isDoubtful: boolean[];
}

function* rowsOf(board: Scoreboard): Generator<Row> {
  const rmse = board.models.map((model) => board.column(model, 'rmse'));
  const doubtful = board.models.map((model) => board.column(model, 'doubtful'));
  for (const [row, dataset] of board.datasets.entries()) {
    yield {
      dataset,
      rmse: rmse.map((column) => column[row]),
      isDoubtful: doubtful.map((column, i) => column[row] === 1 && Number.isFinite(rmse[i][row])),
    };
  }
}

function* comparisonCsv(board: Scoreboard): Generator<string> {
  const { models } = board;
  yield csvLine(['dataset', ...models, 'doubtful']);
  for (const { dataset, rmse, isDoubtful } of rowsOf(board)) {
    yield csvLine([dataset, ...rmse, models.filter((_, i) => isDoubtful[i]).join(' ')]);
  }
}

function* comparisonMarkdown(board: Scoreboard, title: string): Generator<string> {
  yield `# ${title}\n\nRMSE in mN/m. The lowest of each row is bold. † marks a fit whose status is not \`converged\`, `;
  yield 'and a dash one that failed or does not apply.\n\n';
  yield markdownHead(['dataset', ...board.models], 1);
  for (const { dataset, rmse, isDoubtful } of rowsOf(board)) {
    const texts = rmse.map(threeDigits);
    const least = threeDigits(Math.min(...rmse.filter(Number.isFinite)));
    const cells = texts.map((text, i) =>
      text === '' ? '–' : `${text === least ? `**${text}**` : text}${isDoubtful[i] ? ' †' : ''}`,
    );
    yield markdownLine([markdownText(dataset), ...cells]);
  }
}

const rankingCells = (comparison: Comparison): string[][] =>
  textCells(RANKING_COLUMNS, rankingRows(comparison));

function describeComparison({ models, datasets }: Comparison): string {
  return `${counted(models.length, 'model')} on the ${counted(datasets, 'dataset')} that all of them could fit`;
}

function* rankingMarkdown(comparisons: readonly Comparison[], title: string): Generator<string> {
  yield `# ${title}\n\nErrors are in mN/m, and ranks by other measures stand in brackets. CV is cross-validated. `;
  yield 'A doubtful fit has a status other than `converged`. Coverage counts the datasets that a model could fit.\n';
  for (const [index, comparison] of comparisons.entries()) {
    const { scope } = comparison;
    if (scope !== comparisons[index - 1]?.scope)
      yield `\n## ${scope === 'all' ? 'All datasets' : markdownText(scope)}\n`;
    const [titles, ...rows] = rankingCells(comparison);
    yield `\n${describeComparison(comparison)}:\n\n${markdownHead(titles, 2)}${rows.map(markdownLine).join('')}`;
  }
}

/** The comparison and the ranking, each as CSV and Markdown. */
export function writeComparison(
  folder: string,
  prefix: string,
  subject: string,
  board: Scoreboard,
  comparisons: Comparison[],
): void {
  writeFileAtomically(join(folder, `${prefix}comparison.csv`), comparisonCsv(board));
  writeFileAtomically(
    join(folder, `${prefix}comparison.md`),
    comparisonMarkdown(board, `Comparison of ${subject}`),
  );
  writeFileAtomically(
    join(folder, `${prefix}ranking.csv`),
    csvTable(RANKING_COLUMNS, comparisons.flatMap(rankingRows)),
  );
  writeFileAtomically(
    join(folder, `${prefix}ranking.md`),
    rankingMarkdown(comparisons, `Ranking of ${subject}`),
  );
}

/** The widest comparison, for a terminal. */
export function rankingLines(comparisons: readonly Comparison[], heading: string, file: string): string[] {
  const [widest] = comparisons;
  if (!widest) return [];
  const elsewhere = new Set(comparisons.flatMap(({ models }) => models.map(({ model }) => model)));
  for (const { model } of widest.models) elsewhere.delete(model);
  return [
    `${heading} of ${describeComparison(widest)} (errors in mN/m):`,
    ...alignedLines(rankingCells(widest), 2).map((line) => `  ${line}`),
    ...(elsewhere.size > 0
      ? [`  Ranked apart in ${file}, as they apply to fewer datasets: ${[...elsewhere].join(', ')}`]
      : []),
  ];
}
