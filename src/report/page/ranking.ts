import type { Comparison } from '../../analyses/ranking/rank.js';
import { capitalised, counted, grouped } from '../../support/text.js';
import { rankingLatex } from '../figures/latex/errors.js';
import { modelTitle } from '../figures/names.js';
import { fixed, significant } from '../figures/numbers.js';
import { RANKING_TITLES, type RankingKind, type Rankings } from '../figures/rankings.js';
import { RANKING_COLUMNS, rankingRows, type RankingRow } from '../tables/columns.js';
import { cellText, shownColumns, type TableColumn } from '../tables/table.js';
import {
  choice,
  fill,
  h,
  headRow,
  note,
  numberCell,
  saveButton,
  scrolling,
  section,
  type Child,
} from './dom.js';
import { linkTo } from './links.js';

const MOST_IN_ONE_COLUMN = 3;

/** By cross-validated error where there is one, since RMSE rewards extra parameters. */
function leaderOf({ models }: Comparison): { model: string; error: number; measure: string } {
  const validated = models.find(({ cvRank }) => cvRank === 1);
  return validated
    ? { model: validated.model, error: validated.meanCvRmse ?? 0, measure: 'cross-validated RMSE' }
    : { model: models[0].model, error: models[0].meanRmse, measure: 'RMSE' };
}

export function headline([widest]: readonly Comparison[]): Child {
  if (!widest || widest.models.length < 2) return undefined;
  const { model, error, measure } = leaderOf(widest);
  const datasets = counted(measure === 'RMSE' ? widest.datasets : widest.cvDatasets, 'dataset');
  const claim = ` has the lowest mean ${measure} of ${widest.models.length} models: ${significant(error)} mN/m on ${datasets}.`;
  return h('p', { class: 'lead' }, h('strong', {}, modelTitle(model)), claim);
}

function comparisonTable(comparison: Comparison): HTMLElement {
  const models = rankingRows(comparison);
  // One wild model must not shrink the other bars to nothing.
  const scale = Math.min(
    Math.max(...models.map((one) => one.meanCvRmse ?? one.meanRmse)),
    4 * models[models.length >> 1].meanRmse,
  );
  const cellOf = (column: TableColumn<RankingRow>, row: RankingRow): HTMLElement => {
    if (column.key === 'model') return h('th', { scope: 'row', title: row.model }, modelTitle(row.model));
    const text = cellText(column, row, (value, kind) => fixed(value, kind === 'weight' ? 2 : 3));
    if (column.kind !== 'error' || !column.rank) return numberCell(text);
    const bar = h('i', { style: `width:${Math.min(100, (100 * Number(column.value(row))) / scale || 0)}%` });
    return numberCell(
      h(column.rank(row) === 1 ? 'strong' : 'span', {}, text),
      h('span', { class: 'bar' }, bar),
    );
  };
  const columns = shownColumns(RANKING_COLUMNS, models);
  const titles = columns.map(({ key, title }) => (key === 'model' ? '' : '#') + capitalised(title));
  const rows = models.map((row) =>
    h(
      'tr',
      {},
      columns.map((column) => cellOf(column, row)),
    ),
  );
  return scrolling('Ranking of the models', headRow(titles), h('tbody', {}, rows));
}

function extentOf({ datasets, cvDatasets }: Comparison): string {
  const validated =
    cvDatasets > 0 && cvDatasets < datasets ? ` (cross-validated: ${grouped(cvDatasets)})` : '';
  return `the ${counted(datasets, 'dataset')} that all of them could fit${validated}`;
}

function comparisonsOfScope([widest, ...others]: Comparison[]): Child {
  const seen = new Set(widest.models.map(({ model }) => model));
  const further = others.map((comparison) => {
    const added = comparison.models.filter(({ model }) => !seen.has(model)).map(({ model }) => model);
    added.forEach((model) => seen.add(model));
    const title = `With ${added.map(modelTitle).join('; ')} (${counted(comparison.datasets, 'dataset')})`;
    return h(
      'details',
      {},
      h('summary', {}, title),
      comparisonTable(comparison),
      note(`On ${extentOf(comparison)}.`),
    );
  });
  return [
    comparisonTable(widest),
    note(`Errors in mN/m, on ${extentOf(widest)}. Coverage counts the datasets that a model could fit.`),
    further,
  ];
}

export function rankingSection(rankings: Rankings, kind: RankingKind): Child {
  const comparisons = rankings[kind];
  if (comparisons.length === 0) return undefined;
  const content = h('div', {});
  let shown: Comparison[] = [];
  const show = (wanted: string): void => {
    shown = comparisons.filter(({ scope }) => scope === wanted);
    fill(content, comparisonsOfScope(shown));
  };
  show('all');
  const scopes = [...new Set(comparisons.map(({ scope }) => scope))].map((scope) => [scope, scope] as const);
  const actions = [
    scopes.length > 1 && choice('Solutes', scopes, 'all', show),
    saveButton('tex', RANKING_TITLES[kind], 'ranking', () => rankingLatex(shown, kind)),
  ];
  return section(RANKING_TITLES[kind], actions, content);
}

/** Which model for which data. */
export function classSection(comparisons: readonly Comparison[]): Child {
  const widest = comparisons.filter(({ scope }, i) => scope !== 'all' && scope !== comparisons[i - 1]?.scope);
  if (widest.length === 0) return undefined;
  const rows = widest.map((comparison) => {
    const { scope, datasets, cvDatasets } = comparison;
    const { model, error } = leaderOf(comparison);
    return h(
      'tr',
      {},
      h('th', { scope: 'row' }, h('a', { href: linkTo({ view: 'binaries', class: scope }) }, scope)),
      h('td', {}, modelTitle(model)),
      numberCell(fixed(error), cvDatasets === 0 && '*'),
      numberCell(grouped(cvDatasets || datasets)),
    );
  });
  const half = rows.length > MOST_IN_ONE_COLUMN ? Math.ceil(rows.length / 2) : rows.length;
  const tables = [rows.slice(0, half), rows.slice(half)].map(
    (part) =>
      part.length > 0 &&
      scrolling(
        'Best model by class',
        headRow(['Solute class', 'Lowest error', '#mN/m', '#Datasets']),
        h('tbody', {}, part),
      ),
  );
  const footnote = widest.some(({ cvDatasets }) => cvDatasets === 0) && ' *Not cross-validated.';
  return section(
    'Best model by class',
    undefined,
    h('div', { class: 'columns' }, tables),
    note('Mean cross-validated RMSE, among the models that fit most of the class.', footnote),
  );
}
