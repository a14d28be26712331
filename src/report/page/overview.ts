import { counted, grouped } from '../../support/text.js';
import type { DatasetRow } from '../figures/error-table.js';
import type { Overview, RunFacts } from '../html/page-data.js';
import { attentionSection, changesSection } from './attention.js';
import { hasDetails } from './blocks.js';
import { h, inBatches, note, section, type Child } from './dom.js';
import { errorTableSection } from './error-table-view.js';
import { datasetLink } from './links.js';
import { classSection, headline, rankingSection } from './ranking.js';

const SERIES_PER_BATCH = 120;

function extentOf({ binaries, mixtures, match }: Overview): string {
  const fits = binaries.rows.reduce(
    (sum, { cells }) => sum + cells.filter((c) => c && c[1] !== null).length,
    0,
  );
  const parts = [
    `${counted(binaries.rows.length, 'binary isotherm')} with ${counted(fits, 'fit')}`,
    mixtures.rows.length > 0 && `${counted(mixtures.rows.length, 'isotherm')} of three or more components`,
    match && `only those that match “${match}”`,
  ];
  return `${parts.filter(Boolean).join('; ')}.`;
}

function sizeNote(rows: DatasetRow[]): Child {
  const detailed = rows.filter(hasDetails).length;
  const text =
    `To keep this file small, only the first ${grouped(detailed)} of the ${grouped(rows.length)} datasets have a page ` +
    'of their own. The ranking and the tables cover them all.';
  return detailed < rows.length && h('p', { class: 'callout caution' }, text);
}

const mixtureRankings = ({ rankings }: Overview): Child => [
  rankingSection(rankings, 'predictedMixtures'),
  rankingSection(rankings, 'fittedMixtures'),
  rankingSection(rankings, 'incompleteMixtures'),
];

export function overviewView(overview: Overview, known: ReadonlyMap<string, DatasetRow>): Child {
  const { run, rankings, binaries } = overview;
  const hasBinaries = binaries.rows.length > 0;
  return [
    h('h1', {}, 'Overview', run.name && h('span', { class: 'quiet' }, ` of ${run.name}`)),
    headline(rankings.binaries),
    note(extentOf(overview)),
    sizeNote([...known.values()]),
    h(
      'div',
      { class: 'columns overview' },
      h('div', {}, hasBinaries ? rankingSection(rankings, 'binaries') : mixtureRankings(overview)),
      h('div', {}, attentionSection(overview), changesSection(overview, known)),
    ),
    classSection(rankings.binaries),
    errorTableSection(overview, hasBinaries ? 'binaries' : 'mixtures'),
  ];
}

export function binariesView(overview: Overview): Child {
  return [h('h1', {}, 'Binaries'), errorTableSection(overview, 'binaries')];
}

export function mixturesView(overview: Overview): Child {
  return [
    h('h1', {}, 'Mixtures of three or more components'),
    h('div', { class: 'columns' }, mixtureRankings(overview)),
    errorTableSection(overview, 'mixtures'),
  ];
}

export function temperaturesView(
  { rankings, series }: Overview,
  known: ReadonlyMap<string, DatasetRow>,
): Child {
  const list = h('ul', { class: 'findings systems' });
  const more = inBatches(list, series, SERIES_PER_BATCH, (id) =>
    h('li', {}, datasetLink(id, known.get(id)?.components.join(' + ')), h('small', {}, id)),
  );
  return [
    h('h1', {}, 'One parameter set at several temperatures'),
    note('Each system is listed under its isotherm nearest 298.15 K, and counts as one dataset here.'),
    h(
      'div',
      { class: 'columns' },
      rankingSection(rankings, 'predictedTemperatures'),
      rankingSection(rankings, 'fittedTemperatures'),
    ),
    section('Systems', undefined, list, more),
  ];
}

export function footer({ version, startedAt, settings = {} }: RunFacts): HTMLElement {
  const time = startedAt && `, run at ${startedAt.slice(0, 16).replace('T', ' ')} UTC`;
  const stated = Object.entries(settings)
    .map(([name, value]) => [
      name,
      JSON.stringify(value)
        .replaceAll('"', '')
        .replace(/^[[{]|[\]}]$/g, ''),
    ])
    .filter(([, value]) => !['', 'null', 'false'].includes(value))
    .map(([name, value]) => `${name} ${value.replaceAll(',', ', ')}`);
  return h(
    'footer',
    {},
    note(`Menisca ${version ?? ''}${time ?? ''}.`, stated.length > 0 && ` Settings: ${stated.join(' · ')}.`),
  );
}
