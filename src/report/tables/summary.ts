import { counted } from '../../support/text.js';
import type { FitRecord, FitStatus } from '../../fitting/records.js';
import type { Comparison } from '../../analyses/ranking/rank.js';
import { describeComparison, rankingCells } from './ranking-tables.js';
import { alignedLines } from './table-text.js';

const MEANINGS: [FitStatus, string][] = [
  ['failed', 'failed'],
  ['not-converged', 'did not converge'],
  ['unidentifiable', 'with parameters that the data do not determine'],
  ['at-bound', 'at the edge of a parameter’s domain'],
];

/** Counts what a reader should look at before using the fits. */
export class Attention {
  private readonly statuses = new Map<FitStatus, number>();
  private unphysical = 0;
  private unfitted = 0;

  add(fitsOfDataset: readonly FitRecord[]): void {
    for (const { status, isPhysical } of fitsOfDataset) {
      this.statuses.set(status, (this.statuses.get(status) ?? 0) + 1);
      if (isPhysical === false) this.unphysical++;
    }
    if (fitsOfDataset.every(({ rmse }) => rmse === null)) this.unfitted++;
  }

  lines(datasetsWithWarnings: number): string[] {
    const items: [count: number, noun: string, meaning: string][] = [
      ...MEANINGS.map(([status, meaning]): [number, string, string] => [
        this.statuses.get(status) ?? 0,
        'fit',
        meaning,
      ]),
      [this.unphysical, 'curve', 'unphysical beyond the data'],
      [this.unfitted, 'dataset', 'that no model could fit'],
      [datasetsWithWarnings, 'dataset', 'with warnings about the data'],
    ];
    const lines = items
      .filter(([count]) => count > 0)
      .map(([count, noun, meaning]) => `  ${counted(count, noun)} ${meaning}`);
    return lines.length === 0 ? [] : ['Needs attention (fits.csv gives each reason and warning):', ...lines];
  }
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
