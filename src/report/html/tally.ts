import { MixtureBoards, rankModels, Scoreboard } from '../../analyses/ranking/rank.js';
import { UsageError } from '../../support/errors.js';
import { isBinary, type DatasetResults } from '../figures/dataset-results.js';
import { rowFilter, rowOf, type ErrorTable } from '../figures/error-table.js';
import type { Rankings } from '../figures/rankings.js';

/** Collects the error tables and the rankings while the datasets pass by. */
export class Tally {
  readonly binaries: ErrorTable = { columns: [], rows: [] };
  readonly mixtures: ErrorTable = { columns: [], rows: [] };
  readonly series: string[] = [];
  private readonly binaryBoard = new Scoreboard();
  private readonly mixtureBoards = new MixtureBoards();
  private readonly temperatureBoards = { predicted: new Scoreboard(), fitted: new Scoreboard() };
  private readonly classOf = new Map<string, string>();

  get count(): number {
    return this.binaries.rows.length + this.mixtures.rows.length;
  }

  /** Counts the datasets that match a search, and passes them on. */
  *take(datasets: Iterable<DatasetResults>, query = ''): Generator<DatasetResults> {
    const matches = rowFilter(query);
    for (const results of datasets) {
      const table = isBinary(results) ? this.binaries : this.mixtures;
      const row = rowOf(results, this.count, table.columns);
      if (!matches(row)) continue;
      table.rows.push(row);
      this.score(results);
      yield results;
    }
    if (query && this.count === 0) throw new UsageError(`No dataset matches "${query}".`);
  }

  rankings(): Rankings {
    return {
      binaries: rankModels(this.binaryBoard, this.classOf),
      predictedMixtures: this.mixtureBoards.rank('predicted'),
      incompleteMixtures: this.mixtureBoards.rank('incomplete'),
      fittedMixtures: this.mixtureBoards.rank('fitted'),
      predictedTemperatures: rankModels(this.temperatureBoards.predicted),
      fittedTemperatures: rankModels(this.temperatureBoards.fitted),
    };
  }

  private score(results: DatasetResults): void {
    const { id: dataset, components } = results.dataset;
    if (isBinary(results)) this.classOf.set(dataset, components[1].class);
    for (const record of results.fits) this.binaryBoard.add(dataset, record);
    this.mixtureBoards.add(dataset, components[0].name, results.mixtures);
    for (const record of results.temperatures) this.temperatureBoards[record.kind].add(dataset, record);
    if (results.temperatures.length > 0) this.series.push(dataset);
  }
}
