import { join } from 'node:path';
import type { Dataset } from '../../chemistry/dataset.js';
import { csvTable, fields } from '../../report/tables/table.js';
import { writeFileAtomically } from '../../support/atomic-file.js';
import type { Problem } from '../../support/problem.js';

const COLUMNS = fields<Problem>('severity', 'file', 'line', 'place', 'dataset', 'cause');

export function writeProblems(folder: string, problems: readonly Problem[]): void {
  writeFileAtomically(join(folder, 'problems.csv'), csvTable(COLUMNS, problems));
}

export function writeDatasets(folder: string, datasets: readonly Dataset[]): void {
  function* lines(): Iterable<string> {
    for (const dataset of datasets) yield `${JSON.stringify({ ...dataset, file: undefined })}\n`;
  }
  writeFileAtomically(join(folder, 'datasets.jsonl'), lines());
}
