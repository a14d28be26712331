import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { MixtureRecord } from '../analyses/mixtures/mixture-record.js';
import { MIXTURE_SCOPES, MixtureBoards } from '../analyses/ranking/mixture-boards.js';
import { Scoreboard } from '../analyses/ranking/scoreboard.js';
import { writeFileAtomically } from '../support/atomic-file.js';
import { byDataset, resultsIn } from './result-files.js';
import { EXTRAPOLATION_COLUMNS, MIXTURE_COLUMNS, TEMPERATURE_COLUMNS } from './tables/columns.js';
import { csvTable, type Columns } from './tables/csv-table.js';
import type { FitTables } from './tables/fit-tables.js';
import { rankingLines } from './tables/summary.js';
import { writeComparison } from './tables/write-comparison.js';

function writeAsCsv<T>(folder: string, name: string, columns: Columns<T>): void {
  if (!existsSync(join(folder, `${name}.jsonl`))) return;
  writeFileAtomically(join(folder, `${name}.csv`), csvTable(columns, resultsIn<T>(folder, `${name}.jsonl`)));
}

function writeMixtureComparison(folder: string): string[] {
  const [board, boards] = [new Scoreboard(), new MixtureBoards()];
  for (const records of byDataset(resultsIn<MixtureRecord>(folder, 'mixtures.jsonl'))) {
    boards.add(records[0].dataset, records[0].components[0], records);
    for (const record of records) board.add({ ...record, model: `${record.model}:${record.kind}` });
  }
  const comparisons = MIXTURE_SCOPES.flatMap((scope) =>
    boards.rank(scope).map((comparison) => ({ ...comparison, scope })),
  );
  if (board.datasets.length === 0) return [];
  writeComparison(folder, 'mixtures-', 'the models on mixtures', board, comparisons);
  const predictions = comparisons.filter(({ scope }) => scope === 'predicted');
  return rankingLines(predictions, 'Mixtures predicted from their pairs: ranking', 'mixtures-ranking.md');
}

/** Completes the fits' tables, writes those of the other results in the folder, and returns a summary for people. */
export function writeTables(folder: string, fitTables: FitTables): string {
  const { ranking, attention } = fitTables.finish();
  writeAsCsv(folder, 'extrapolations', EXTRAPOLATION_COLUMNS);
  writeAsCsv(folder, 'mixtures', MIXTURE_COLUMNS);
  writeAsCsv(folder, 'temperatures', TEMPERATURE_COLUMNS);
  return [ranking, writeMixtureComparison(folder), attention]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
