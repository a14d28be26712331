// The columns that several tables share.

import type { Comparison, RankedModel } from '../../analyses/ranking/rank.js';
import type { CrossValidation, GoodnessOfFit, ParameterEstimate } from '../../fitting/records.js';
import type { Cell } from '../../support/csv.js';
import { csvColumns, field, fields, type TableColumn } from './table.js';

export const ERROR_COLUMNS = fields<GoodnessOfFit & { n: number }>(
  'n',
  'status',
  'rmse',
  'aadPercent',
  'maxError',
);

/** What ends the table of every kind of fit. A new statistic goes last, since programs may read columns by number. */
export const LATER_COLUMNS = fields<GoodnessOfFit & Partial<CrossValidation>>('cvFolds');

export const WARNING_COLUMNS = csvColumns<{ reason?: string; warnings: string[] }>({
  reason: ({ reason }) => reason,
  warnings: ({ warnings }) => warnings.join(' '),
});

/** `name=value name=value`, with every digit, for the parameters that have such a value. */
export function namedValues<T>(
  parameters: Readonly<Record<string, T>>,
  valueOf: (parameter: T, name: string) => Cell,
): string {
  const pairs: string[] = [];
  for (const name in parameters) {
    const value = valueOf(parameters[name], name);
    if (value !== null && value !== undefined) pairs.push(`${name}=${value}`);
  }
  return pairs.join(' ');
}

export const PARAMETER_COLUMNS = csvColumns<{
  parameters: Record<string, Pick<ParameterEstimate, 'value' | 'stderr'>>;
}>({
  parameters: ({ parameters }) => namedValues(parameters, ({ value }) => value),
  stderr: ({ parameters }) => namedValues(parameters, ({ stderr }) => stderr),
});

export type RankingRow = RankedModel & Omit<Comparison, 'models'> & { comparison: number };

export const rankingRows = ({ models, ...shared }: Comparison, index = 0): RankingRow[] =>
  models.map((model) => ({ ...shared, ...model, comparison: index + 1 }));

const ERROR = { kind: 'error', unit: 'mN/m' } as const;

export const RANKING_COLUMNS: TableColumn<RankingRow>[] = [
  field('scope'),
  field('comparison'),
  field('rank', { title: 'rank' }),
  field('model', { title: 'model' }),
  field<RankingRow>('meanRmse', { ...ERROR, title: 'mean RMSE', rank: ({ rank }) => rank }),
  field('medianRmse', { ...ERROR, title: 'median' }),
  field('datasets'),
  field<RankingRow>('coverage', {
    title: 'coverage',
    kind: 'share',
    total: ({ scopeDatasets }) => scopeDatasets,
  }),
  field('scopeDatasets'),
  field('wins', { title: 'wins', kind: 'count' }),
  field('doubtful', { title: 'doubtful', kind: 'count' }),
  field('cvRank'),
  field<RankingRow>('meanCvRmse', { ...ERROR, title: 'mean CV RMSE', rank: ({ cvRank }) => cvRank }),
  field('medianCvRmse'),
  field('cvDatasets'),
  field('aiccRank'),
  field<RankingRow>('meanAiccWeight', {
    title: 'AICc weight',
    kind: 'weight',
    rank: ({ aiccRank }) => aiccRank,
  }),
  field('aiccDatasets'),
];
