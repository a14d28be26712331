import { pureName } from '../../models/layout.js';
import { printedName } from '../../models/parameter.js';
import { mixtureId, type DatasetResults } from '../figures/dataset-results.js';
import { parametersLatex } from '../figures/latex/parameters.js';
import { intervalText, significant } from '../figures/numbers.js';
import { parameterSets, type ParameterRow, type ParameterSet } from '../figures/parameter-rows.js';
import { bestSeries } from '../figures/series.js';
import {
  button,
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
import { datasetLink } from './links.js';
import { statusBadge } from './result-tables.js';

const isSame = (a: ParameterRow, b: ParameterRow): boolean =>
  a.name === b.name && a.value === b.value && a.origin === b.origin;

/** Pure values that every model which has them holds at the same value. */
function heldInCommon(sets: readonly ParameterSet[], count: number): ParameterRow[] {
  const names = Array.from({ length: count }, (_, i) => printedName(pureName(i)));
  return names.flatMap((name) => {
    const all = sets
      .flatMap(({ rows }) => rows)
      .filter((row) => row.name === name)
      .sort((a, b) => b.digits - a.digits);
    return all.length > 0 && all[0].origin !== 'fitted' && all.every((row) => isSame(row, all[0]))
      ? [all[0]]
      : [];
  });
}

function group(heading: Child, rows: readonly ParameterRow[], isKnown: (id: string) => boolean): HTMLElement {
  const title = h('th', { scope: 'rowgroup', rowspan: rows.length }, heading);
  const lines = rows.map(({ name, value, digits, unit, ci95, profile95, origin, dataset }, i) =>
    h(
      'tr',
      {},
      i === 0 && title,
      h('td', {}, h('code', {}, name)),
      numberCell(significant(value, digits)),
      h('td', {}, unit),
      numberCell(profile95 ? `${intervalText(profile95)} (profile)` : intervalText(ci95)),
      h(
        'td',
        { class: origin === 'fitted' ? undefined : 'quiet' },
        origin,
        dataset && [': ', isKnown(dataset) ? datasetLink(dataset) : dataset],
      ),
    ),
  );
  return h('tbody', { class: 'group' }, lines);
}

function parameterTable(
  sets: readonly ParameterSet[],
  count: number,
  isKnown: (id: string) => boolean,
): HTMLElement {
  const common = heldInCommon(sets, count);
  const groups = sets.map(({ title, status, rows, derived }) => {
    const own = rows.filter((row) => !common.some((held) => isSame(held, row)));
    const heading = [title, status !== 'converged' && [' ', statusBadge(status)]];
    return own.length > 0 && group(heading, [...own, ...derived], isKnown);
  });
  const head = headRow(['Model', 'Parameter', '#Value', 'Unit', '#95 % interval', 'Origin']);
  return scrolling('Parameters', head, common.length > 0 && group('Pure liquids', common, isKnown), groups);
}

export function parameterSection(results: DatasetResults, isKnown: (id: string) => boolean): Child {
  const { id, components } = results.dataset;
  // A mixture has some twenty sets, which are long to read and costly to round.
  const best = bestSeries(results);
  const mixtures = results.mixtures.filter((mixture) => best.has(mixtureId(mixture)));
  const sets = parameterSets({ ...results, mixtures });
  if (sets.length === 0) return undefined;
  const content = h('div', {}, parameterTable(sets, components.length, isKnown));
  const showAll = (): void => {
    const table = parameterTable(parameterSets(results), components.length, isKnown);
    fill(content, table);
    table.focus();
  };
  if (results.mixtures.filter(({ rmse }) => rmse !== null).length > mixtures.length) {
    content.append(h('p', {}, button('Show all models', showAll)));
  }

  const numbering = components.map(({ name }, i) => `${i + 1} is ${name}`).join(', ');
  return section(
    'Parameters',
    saveButton('tex', 'parameters', `${id}-parameters`, () => parametersLatex([results])),
    content,
    note(`Component ${numbering}. Values carry the digits that reproduce σ to 0.001 mN/m.`),
  );
}
