import type { Comparison } from '../../../analyses/ranking/rank.js';
import { capitalised, counted } from '../../../support/text.js';
import { RANKING_COLUMNS, rankingRows } from '../../tables/columns.js';
import { cellText, shownColumns } from '../../tables/table.js';
import { isDoubtful, type DatasetRow, type ErrorTable } from '../error-table.js';
import { modelTitle } from '../names.js';
import { fixed, kelvin } from '../numbers.js';
import { RANKING_TITLES, type RankingKind } from '../rankings.js';
import { escapeLatex, latexNumber, latexRow, longTable, PREAMBLE } from './table.js';

/** More models than this do not fit across a page, and go on in a further table. */
const COLUMNS_PER_TABLE = 6;

export type Measure = 'rmse' | 'cv';
export const MEASURE_PLACES = { rmse: 1, cv: 2 } as const;
export const MEASURE_TITLES = { rmse: 'RMSE', cv: 'Cross-validated RMSE' } as const;

const stacked = (id: string): string =>
  `\\shortstack[r]{${id
    .split(/(?<=[\w-]{4}-)| /)
    .map(escapeLatex)
    .join('\\\\')}}`;

function errorRow(row: DatasetRow, columns: number[], measure: Measure): string {
  const errors = columns.map((column) => {
    const cell = row.cells[column];
    const number = latexNumber(cell?.[MEASURE_PLACES[measure]]);
    const marked = column === row.recommended ? `{\\boldmath${number}}` : number;
    return cell && isDoubtful(cell) ? `${marked}\\rlap{$^\\dagger$}` : marked;
  });
  const system = escapeLatex(`${row.components.join(' + ')}, ${kelvin(row.temperatureK)}`);
  return latexRow([`\\raggedright ${system} {\\scriptsize(${escapeLatex(row.id)})}`, ...errors]);
}

export function* errorsLatex(table: ErrorTable, columns: number[], measure: Measure): Generator<string> {
  const bold = table.rows.some(({ recommended }) => recommended !== undefined)
    ? ' Bold: the recommended model.'
    : '';
  const caption = `${MEASURE_TITLES[measure]} in mN/m.${bold} $\\dagger$: a doubtful fit.`;
  for (let first = 0; first < columns.length; first += COLUMNS_PER_TABLE) {
    const part = columns.slice(first, first + COLUMNS_PER_TABLE);
    const titles = ['Dataset', ...part.map((column) => stacked(table.columns[column]))];
    const rows = table.rows.filter(({ cells }) =>
      part.some((column) => typeof cells[column]?.[1] === 'number'),
    );
    if (first === 0) yield PREAMBLE;
    yield* longTable(
      { caption, alignment: `p{0.3\\linewidth}${'r'.repeat(part.length)}`, titles },
      rows.map((row) => errorRow(row, part, measure)),
    );
  }
}

export function* rankingLatex(comparisons: readonly Comparison[], kind: RankingKind): Generator<string> {
  for (const [i, comparison] of comparisons.entries()) {
    const { scope, datasets, cvDatasets } = comparison;
    const caption =
      `${RANKING_TITLES[kind]}${scope === 'all' ? '' : ` (${escapeLatex(scope)})`}: the models on the ${counted(datasets, 'dataset')} ` +
      `that all of them could fit. Errors are in mN/m. CV: cross-validated, on ${cvDatasets} of these.`;
    const rows = rankingRows(comparison).map((row) => ({
      ...row,
      model: escapeLatex(modelTitle(row.model)),
    }));
    const columns = shownColumns(RANKING_COLUMNS, rows);
    const alignment = columns.map(({ key }) => (key === 'model' ? 'l' : 'r')).join('');
    const number = (value: number | null, kind: string): string =>
      kind === 'weight' ? fixed(value, 2) : latexNumber(value);
    if (i === 0) yield PREAMBLE;
    yield* longTable(
      { caption, alignment, titles: columns.map(({ title }) => capitalised(title)) },
      rows.map((row) => latexRow(columns.map((column) => cellText(column, row, number)))),
    );
  }
}
