import { compareText, counted, grouped } from '../../support/text.js';
import {
  cellStatus,
  isDoubtful,
  rowFilter,
  usedColumns,
  type DatasetRow,
  type ErrorTable,
} from '../figures/error-table.js';
import { errorsLatex, MEASURE_PLACES, MEASURE_TITLES, type Measure } from '../figures/latex/errors.js';
import { fixed, MISSING } from '../figures/numbers.js';
import { modelOrder } from '../figures/rankings.js';
import type { Overview } from '../html/page-data.js';
import { CONCERNS, hasResult } from './concerns.js';
import {
  choice,
  fill,
  h,
  inBatches,
  note,
  numberCell,
  saveButton,
  scrolling,
  section,
  type Child,
} from './dom.js';
import { currentState, datasetLink, linkTo, remember } from './links.js';

/** mN/m. The colours darken from one to the next, so their order survives any kind of colour vision. */
const HEAT_LIMITS = [0.1, 0.3, 1, 3];

const errorOf = (row: DatasetRow, column: number, measure: Measure): number | null =>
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

function errorRow(row: DatasetRow, columns: readonly number[], measure: Measure): HTMLElement {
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

function heatLegend(hasRecommendations: boolean): HTMLElement {
  const labels = [...HEAT_LIMITS.map((limit) => `< ${limit}`), `≥ ${HEAT_LIMITS.at(-1)}`];
  return note(
    labels.map((label, i) => h('span', { class: `key heat-${i}` }, label)),
    ' mN/m. ',
    hasRecommendations && [h('strong', {}, 'Bold'), ': the recommended model. '],
    `†: a doubtful fit. ${MISSING}: no value.`,
  );
}

const ROWS_PER_BATCH = 60;

interface Column {
  /** In the address. A leading minus there reverses the order. */
  key: string;
  title: string;
  value(row: DatasetRow): string | number | null;
}

const FIXED_COLUMNS: Column[] = [
  { key: '.dataset', title: 'Dataset', value: ({ components }) => components.join(' + ').toLowerCase() },

  { key: '.temperature', title: 'T (K)', value: ({ temperatureK }) => temperatureK },
  { key: '.points', title: 'Points', value: ({ n }) => n },
];

/** Rows without a value stay last in either direction. */
function sorted(rows: DatasetRow[], column: Column, sign: number): DatasetRow[] {
  const valued = rows.map((row) => ({ row, value: column.value(row) }));
  valued.sort(({ value: a }, { value: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === 'number' && typeof b === 'number' ? a - b : compareText(`${a}`, `${b}`));
  });
  return valued.map(({ row }) => row);
}

/** The dataset × model table with its search, filters and order. */
class ErrorTableView {
  private readonly state = currentState();
  private readonly table: ErrorTable;
  private readonly status = h('p', { class: 'note', role: 'status' });
  private readonly content = h('div', {});
  private shown = { rows: [] as DatasetRow[], columns: [] as number[] };

  constructor(
    private readonly overview: Overview,
    private readonly kind: 'binaries' | 'mixtures',
  ) {
    this.table = overview[kind];
  }

  draw(): HTMLElement {
    this.refresh();
    const latex = saveButton('tex', 'the rows that match', 'rmse', () =>
      errorsLatex({ ...this.table, rows: this.shown.rows }, this.shown.columns, this.measure),
    );
    const notes = h('div', { class: 'spread' }, this.status, heatLegend(this.kind === 'binaries'));
    return section('Error by dataset and model', latex, this.controls(), notes, this.content);
  }

  private get measure(): Measure {
    return this.state.get('measure') === 'cv' ? 'cv' : 'rmse';
  }

  private get(name: string): string {
    return this.state.get(name) ?? '';
  }

  private set(name: string, value: string): void {
    this.state.set(name, value);
    remember(name, value);
    this.refresh();
  }

  private controls(): HTMLElement {
    const { rows } = this.table;
    const search = h('input', {
      type: 'search',
      value: this.get('q'),
      placeholder: 'Substance, class, source, id or status',
      input: () => this.set('q', search.value),
    });
    const select = (label: string, name: string, options: [string, string][]): HTMLElement =>
      choice(label, options, this.get(name), (value) => this.set(name, value));
    const classes = [...new Set(rows.flatMap((row) => row.classes))].sort(compareText);
    const concerns = CONCERNS.filter((concern) => rows.some((row) => concern.holds(row)));
    const isValidated = rows.some(({ cells }) => cells.some((cell) => cell && cell[2] !== null));
    return h(
      'div',
      { class: 'controls' },
      h('label', { class: 'search' }, 'Search', search),
      select('Class', 'class', [['', 'All'], ...classes.map((name): [string, string] => [name, name])]),
      select('Show', 'show', [
        ['', 'All'],
        ...concerns.map(({ id, title }): [string, string] => [id, title]),
      ]),
      this.kind === 'mixtures' &&
        select('RMSE', 'kind', [
          ['', 'Predicted'],
          ['fitted', 'Fitted'],
        ]),
      isValidated && select('Error', 'measure', Object.entries(MEASURE_TITLES)),
    );
  }

  private matching({ rows }: ErrorTable): DatasetRow[] {
    const matches = rowFilter(this.get('q'));
    const concern = CONCERNS.find(({ id }) => id === this.get('show'));
    const wanted = this.get('class');
    return rows.filter(
      (row) => matches(row) && (concern?.holds(row) ?? true) && (!wanted || row.classes.includes(wanted)),
    );
  }

  private header({ key, title }: Column, place: number): HTMLElement {
    const order = this.get('sort') === key ? 'ascending' : this.get('sort') === `-${key}` && 'descending';
    const click = (): void => {
      const left = this.content.firstElementChild?.scrollLeft ?? 0;
      this.set('sort', order === 'ascending' ? `-${key}` : key);
      this.content.firstElementChild?.scrollTo({ left });
      this.content.querySelectorAll<HTMLElement>('thead button')[place].focus();
    };
    const attributes = { scope: 'col', class: place > 0 && 'number', 'aria-sort': order };
    return h('th', attributes, h('button', { type: 'button', click }, title));
  }

  private elsewhere(): Child {
    const other = this.kind === 'binaries' ? 'mixtures' : 'binaries';
    const count = this.get('q') ? this.matching(this.overview[other]).length : 0;
    const href = linkTo({ view: other, q: this.get('q'), class: this.get('class'), show: this.get('show') });
    return count > 0 && [' Also ', h('a', { href }, `${grouped(count)} among the ${other}`), '.'];
  }

  private refresh(): void {
    const { table, measure } = this;
    const found = this.matching(table);
    const kind = this.kind === 'binaries' ? undefined : this.get('kind') ? 'fitted' : 'predicted';
    const used = usedColumns({ ...table, rows: found }, modelOrder(this.overview.rankings), kind);
    const columns = [
      ...FIXED_COLUMNS,
      ...used.map((column): Column => {
        const id = table.columns[column];
        return { key: id, title: id.split(' ')[0], value: (row) => errorOf(row, column, measure) };
      }),
    ];
    const by = columns.find(({ key }) => key === this.get('sort').replace(/^-/, ''));
    const rows = by
      ? sorted(found, by, this.get('sort').startsWith('-') ? -1 : 1)
      : [...found.filter(hasResult), ...found.filter((row) => !hasResult(row))];
    this.shown = { rows, columns: used };
    const body = h('tbody', {});
    const more = inBatches(body, rows, ROWS_PER_BATCH, (row) => errorRow(row, used, measure));
    const head = h(
      'thead',
      {},
      h(
        'tr',
        {},
        columns.map((column, place) => this.header(column, place)),
      ),
    );
    const grid = scrolling(`${MEASURE_TITLES[measure]} by dataset and model`, head, body);
    grid.classList.add('errors');
    fill(
      this.status,
      `${grouped(rows.length)} of ${counted(table.rows.length, 'dataset')}.`,
      this.elsewhere(),
    );
    fill(this.content, grid, more);
  }
}

export function errorTableSection(overview: Overview, kind: 'binaries' | 'mixtures'): Child {
  return overview[kind].rows.length > 0 && new ErrorTableView(overview, kind).draw();
}
