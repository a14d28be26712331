// The tables that a step makes from all its records together.

import { join } from 'node:path';
import type { MixtureRecord } from '../../analyses/mixtures/record.js';
import { MIXTURE_SCOPES, MixtureBoards, rankModels, Scoreboard } from '../../analyses/ranking/rank.js';
import { recommendModel, type Recommendation } from '../../analyses/ranking/recommend.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { FitRecord, FitStatus } from '../../fitting/records.js';
import { writeFileAtomically } from '../../support/atomic-file.js';
import { counted } from '../../support/text.js';
import { rankingLines, writeComparison } from './comparison.js';
import { csvTable, fields } from './table.js';

/** It takes the records as they arrive, each dataset's together, while workers compute the next. */
export interface Summary<Row> {
  add(record: Row): void;
  /** Writes the files, and returns paragraphs for the terminal: the results, and what needs attention. */
  finish(): { results: string[]; attention?: string[] };
}

/** Hands `close` the records of one dataset at a time. */
function byDatasets<Row extends { dataset: string }>(
  close: (records: Row[]) => void,
  finish: Summary<Row>['finish'],
): Summary<Row> {
  const open: Row[] = [];
  const flush = (): void => void (open.length > 0 && close(open.splice(0)));
  return {
    add(record) {
      if (open.at(0)?.dataset !== record.dataset) flush();
      open.push(record);
    },
    finish() {
      flush();
      return finish();
    },
  };
}

const MEANINGS: [FitStatus, string][] = [
  ['failed', 'failed'],
  ['not-converged', 'did not converge'],
  ['unidentifiable', 'with parameters that the data do not determine'],
  ['at-bound', 'at the edge of a parameter’s domain'],
];

/** Counts what a reader should look at before using the fits. */
class Attention {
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

export function fitSummary(folder: string, datasets: readonly Dataset[]): Summary<FitRecord> {
  const [board, attention] = [new Scoreboard(), new Attention()];
  const recommendations: (Recommendation & { dataset: string })[] = [];
  return byDatasets(
    (fits) => {
      const [{ dataset, reason }] = fits;
      for (const record of fits) board.add(dataset, record);
      attention.add(fits);
      recommendations.push({
        dataset,
        ...(recommendModel(fits) ?? { model: '', reason: `no model could be fitted: ${reason}` }),
      });
    },
    () => {
      writeFileAtomically(
        join(folder, 'recommendations.csv'),
        csvTable(fields('dataset', 'model', 'reason'), recommendations),
      );
      const comparisons = rankModels(
        board,
        new Map(datasets.map(({ id, components }) => [id, components[1]?.class])),
      );
      writeComparison(folder, '', 'the models', board, comparisons);
      return {
        results: rankingLines(comparisons, 'Ranking', 'ranking.md'),
        attention: attention.lines(datasets.filter(({ warnings }) => warnings.length > 0).length),
      };
    },
  );
}

export function mixtureSummary(folder: string): Summary<MixtureRecord> {
  const [board, boards] = [new Scoreboard(), new MixtureBoards()];
  return byDatasets(
    (records) => {
      const [{ dataset, components }] = records;
      boards.add(dataset, components[0], records);
      for (const record of records) board.add(dataset, record, `${record.model}:${record.kind}`);
    },
    () => {
      if (board.datasets.length === 0) return { results: [] };
      const comparisons = MIXTURE_SCOPES.flatMap((scope) =>
        boards.rank(scope).map((comparison) => ({ ...comparison, scope })),
      );
      writeComparison(folder, 'mixtures-', 'the models on mixtures', board, comparisons);
      const predictions = comparisons.filter(({ scope }) => scope === 'predicted');
      return {
        results: rankingLines(
          predictions,
          'Mixtures predicted from their pairs: ranking',
          'mixtures-ranking.md',
        ),
      };
    },
  );
}
