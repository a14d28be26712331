import { join } from 'node:path';
import type { FitRecord } from '../../fitting/records.js';
import { rankModels } from '../../analyses/ranking/rank.js';
import { recommendModel, type Recommendation } from '../../analyses/ranking/recommend.js';
import { Scoreboard } from '../../analyses/ranking/scoreboard.js';
import type { Dataset } from '../../chemistry/dataset.js';
import { AtomicFile, writeFileAtomically } from '../../support/atomic-file.js';
import { csvLine } from '../../support/csv.js';
import { FIT_COLUMNS, RECOMMENDATION_COLUMNS } from './columns.js';
import { csvRows, csvTable } from './csv-table.js';
import { Attention, rankingLines } from './summary.js';
import { writeComparison } from './write-comparison.js';

const rowOf = csvRows(FIT_COLUMNS);

/** The tables of the binary fits. They are built as the fits arrive, each dataset's together, while workers compute the next. */
export class FitTables {
  private readonly csv: AtomicFile;
  private readonly board = new Scoreboard();
  private readonly attention = new Attention();
  private readonly recommendations: (Recommendation & { dataset: string })[] = [];
  private readonly ofDataset: FitRecord[] = [];

  constructor(
    private readonly folder: string,
    private readonly datasets: readonly Dataset[],
  ) {
    this.csv = new AtomicFile(join(folder, 'fits.csv'));
    this.csv.write(csvLine(Object.keys(FIT_COLUMNS)));
  }

  add(fit: FitRecord): void {
    if (this.ofDataset.at(0)?.dataset !== fit.dataset) this.closeDataset();
    this.ofDataset.push(fit);
    this.board.add(fit);
    this.csv.write(rowOf(fit));
  }

  /** Writes the files, and returns the lines of the summary. */
  finish(): { ranking: string[]; attention: string[] } {
    const { folder, board, datasets } = this;
    this.closeDataset();
    this.csv.commit();
    writeFileAtomically(
      join(folder, 'recommendations.csv'),
      csvTable(RECOMMENDATION_COLUMNS, this.recommendations),
    );
    const comparisons = rankModels(
      board,
      new Map(datasets.map(({ id, components }) => [id, components[1]?.class])),
    );
    writeComparison(folder, '', 'the models', board, comparisons);
    return {
      ranking: rankingLines(comparisons, 'Ranking', 'ranking.md'),
      attention: this.attention.lines(datasets.filter(({ warnings }) => warnings.length > 0).length),
    };
  }

  discard(): void {
    this.csv.discard();
  }

  private closeDataset(): void {
    const fits = this.ofDataset.splice(0);
    if (fits.length === 0) return;
    const [{ dataset, reason }] = fits;
    this.attention.add(fits);
    this.recommendations.push({
      dataset,
      ...(recommendModel(fits) ?? { model: '', reason: `no model could be fitted: ${reason}` }),
    });
  }
}
