import type { FitStatus } from '../../fitting/records.js';
import { rounded } from '../../support/statistics.js';
import { isBinary, mixtureId, type DatasetResults, type ShownMixture } from './dataset-results.js';
import { namesOf, sourcesOf } from './names.js';

const STATUSES: readonly FitStatus[] = [
  'converged',
  'at-bound',
  'unidentifiable',
  'not-converged',
  'failed',
  'not-applicable',
];

/** `status` is a place in STATUSES. Tuples keep the table of a large campaign small. */
export type ErrorCell = [status: number, rmse: number | null, cvRmse: number | null, isUnphysical?: 1];

export interface DatasetRow {
  id: string;
  /** Its place among the datasets of the report. */
  place: number;
  components: string[];
  /** Of the solutes. */
  classes: string[];
  source: string;
  temperatureK: number;
  n: number;
  warnings: string[];
  /** The column of the recommended model. */
  recommended?: number;
  /** By column. */
  cells: (ErrorCell | null | undefined)[];
}

/** Dataset × model errors. */
export interface ErrorTable {
  columns: string[];
  rows: DatasetRow[];
}

export const cellStatus = ([status]: ErrorCell): FitStatus => STATUSES[status];

export const isDoubtful = (cell: ErrorCell): boolean =>
  cellStatus(cell) !== 'not-applicable' && (cellStatus(cell) !== 'converged' || cell[3] === 1);

const short = (value: number | null | undefined): number | null =>
  typeof value === 'number' ? rounded(value, 6) : null;

/** A dataset's row. Models that are new are added to `columns`. */
export function rowOf(results: DatasetResults, place: number, columns: string[]): DatasetRow {
  const { dataset, fits, mixtures, recommendation, problems } = results;
  const cells: DatasetRow['cells'] = [];
  const columnOf = (id: string): number =>
    columns.includes(id) ? columns.indexOf(id) : columns.push(id) - 1;
  for (const { model, status, rmse, cvRmse, isPhysical } of fits) {
    const cell: ErrorCell = [STATUSES.indexOf(status), short(rmse), short(cvRmse)];
    if (isPhysical === false) cell[3] = 1;
    cells[columnOf(model)] = cell;
  }
  for (const mixture of mixtures) {
    cells[columnOf(mixtureId(mixture))] = [STATUSES.indexOf(mixture.status), short(mixture.rmse), null];
  }
  return {
    id: dataset.id,
    place,
    components: namesOf(dataset),
    classes: [...new Set(dataset.components.slice(1).map((solute) => solute.class))],
    source: sourcesOf(dataset).join('; '),
    temperatureK: dataset.temperatureK,
    n: dataset.points.length,
    warnings: [...new Set([...dataset.warnings, ...problems.map(({ cause }) => cause)])],
    recommended: isBinary(results) && recommendation ? columnOf(recommendation.model) : undefined,
    cells,
  };
}

const searchTexts = new WeakMap<DatasetRow, string>();

function searchText(row: DatasetRow): string {
  const statuses = row.cells.flatMap((cell) => (cell ? [cellStatus(cell)] : []));
  const fields = [
    row.id,
    ...row.components,
    ...row.classes,
    row.source,
    row.temperatureK,
    ...new Set(statuses),
  ];
  const text = fields.join('\n').toLowerCase();
  searchTexts.set(row, text);
  return text;
}

/** Every word, or phrase in double quotes, must occur in the id, a substance, class, source, temperature or status. */
export function rowFilter(query: string): (row: DatasetRow) => boolean {
  const terms = [...query.toLowerCase().matchAll(/"([^"]+)"|\S+/g)].map(([word, phrase]) => phrase ?? word);
  return (row) => terms.every((term) => (searchTexts.get(row) ?? searchText(row)).includes(term));
}

/** The columns that apply to some row, those named in `order` first. Of mixtures, one kind at a time. */
export function usedColumns(
  { columns, rows }: ErrorTable,
  order: readonly string[],
  kind?: ShownMixture['kind'],
): number[] {
  return [...new Set([...order, ...columns])]
    .filter((id) => !kind || id.endsWith(mixtureId({ model: '', kind })))
    .map((id) => columns.indexOf(id))
    .filter((column) =>
      rows.some(({ cells }) => cells[column] && cellStatus(cells[column]) !== 'not-applicable'),
    );
}
