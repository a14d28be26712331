import { counted } from '../../support/text.js';
import type { Comparison, RankedModel } from '../../analyses/ranking/rank.js';
import { csvTable, type Columns } from './csv-table.js';
import { markdownHead, markdownLine, markdownText, rounded } from './table-text.js';

type Row = RankedModel & Omit<Comparison, 'models'> & { comparison: number };

const CSV_FIELDS = [
  'scope',
  'comparison',
  'rank',
  'model',
  'meanRmse',
  'medianRmse',
  'datasets',
  'coverage',
  'scopeDatasets',
  'wins',
  'doubtful',
  'cvRank',
  'meanCvRmse',
  'medianCvRmse',
  'cvDatasets',
  'aiccRank',
  'meanAiccWeight',
  'aiccDatasets',
] as const;

export function rankingCsv(comparisons: readonly Comparison[]): Iterable<string> {
  const columns: Columns<Row> = Object.fromEntries(
    CSV_FIELDS.map((field) => [field, (row: Row) => row[field]]),
  );
  const rows = comparisons.flatMap(({ models, ...rest }, index) =>
    models.map((model) => ({ ...rest, ...model, comparison: index + 1 })),
  );
  return csvTable(columns, rows);
}

const withRank = (value: number | null, rank: number | null, format = rounded): string =>
  value === null ? '' : `${format(value)} (${rank})`;

/** A comparison as text cells under a row of titles, without the columns that no model has a value for. */
export function rankingCells({ models, scopeDatasets }: Comparison): string[][] {
  const columns: Record<string, (model: RankedModel) => string> = {
    rank: ({ rank }) => String(rank),
    model: ({ model }) => model,
    'mean RMSE': ({ meanRmse }) => rounded(meanRmse),
    median: ({ medianRmse }) => rounded(medianRmse),
    'mean CV RMSE': ({ meanCvRmse, cvRank }) => withRank(meanCvRmse, cvRank),
    'AICc weight': ({ meanAiccWeight, aiccRank }) =>
      withRank(meanAiccWeight, aiccRank, (weight) => Number(weight).toFixed(2)),
    wins: ({ wins }) => String(wins),
    doubtful: ({ doubtful }) => String(doubtful),
    coverage: ({ coverage }) => `${coverage}/${scopeDatasets}`,
  };
  const shown = Object.entries(columns).filter(([, cell]) => models.some((model) => cell(model) !== ''));
  return [shown.map(([title]) => title), ...models.map((model) => shown.map(([, cell]) => cell(model)))];
}

export function describeComparison({ models, datasets }: Comparison): string {
  return `${counted(models.length, 'model')} on the ${counted(datasets, 'dataset')} that all of them could fit`;
}

export function* rankingMarkdown(comparisons: readonly Comparison[], title: string): Generator<string> {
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
