import { counted } from '../../support/text.js';
import { isDoubtful, cellStatus, type DatasetRow } from '../figures/error-table.js';
import { MEASURE_PLACES, type Measure } from '../figures/latex/errors.js';
import { fixed, MISSING } from '../figures/numbers.js';
import { h, note, numberCell } from './dom.js';
import { datasetLink } from './links.js';

/** mN/m. The colours darken from one to the next, so their order survives any kind of colour vision. */
const HEAT_LIMITS = [0.1, 0.3, 1, 3];

export const errorOf = (row: DatasetRow, column: number, measure: Measure): number | null =>
  row.cells[column]?.[MEASURE_PLACES[measure]] ?? null;

function errorCell(row: DatasetRow, column: number, measure: Measure): HTMLElement {
  const [cell, error] = [row.cells[column], errorOf(row, column, measure)];
  if (!cell) return numberCell();
  const title = cellStatus(cell) + (cell[3] ? ', unphysical beyond the data' : '');
  if (error === null)
    return h('td', { class: 'number none', title }, cellStatus(cell) === 'failed' ? 'failed' : MISSING);
  const heat = HEAT_LIMITS.filter((limit) => error >= limit).length;
  const text = fixed(error, error < 10 ? 3 : 1);
  return h(
    'td',
    { class: `number heat heat-${heat}`, title },
    column === row.recommended ? h('strong', {}, text) : text,
    h('span', { class: 'dagger' }, isDoubtful(cell) && '†'),
  );
}

export function errorRow(row: DatasetRow, columns: readonly number[], measure: Measure): HTMLElement {
  const { id, components, classes, warnings } = row;
  const flag = { class: 'badge caution', title: warnings.join('\n') };
  return h(
    'tr',
    {},
    h(
      'th',
      { scope: 'row', class: 'dataset' },
      datasetLink(id, components.join(' + ')),
      warnings.length > 0 && [' ', h('span', flag, counted(warnings.length, 'warning'))],
      h('small', { title: row.source }, `${id} · ${classes.join(', ')}`),
    ),

    numberCell(row.temperatureK.toFixed(2)),
    numberCell(row.n),
    columns.map((column) => errorCell(row, column, measure)),
  );
}

export function heatLegend(hasRecommendations: boolean): HTMLElement {
  const labels = [...HEAT_LIMITS.map((limit) => `< ${limit}`), `≥ ${HEAT_LIMITS.at(-1)}`];
  return note(
    labels.map((label, i) => h('span', { class: `key heat-${i}` }, label)),
    ' mN/m. ',
    hasRecommendations && [h('strong', {}, 'Bold'), ': the recommended model. '],
    `†: a doubtful fit. ${MISSING}: no value.`,
  );
}
