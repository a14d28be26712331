import type { Problem } from '../../support/problem.js';
import { counted, grouped } from '../../support/text.js';
import type { DatasetRow } from '../figures/error-table.js';
import type { Excerpt, Overview } from '../html/page-data.js';
import { CONCERNS } from './concerns.js';
import { h, headRow, inBatches, note, numberCell, scrolling, section, type Child } from './dom.js';
import { datasetLink, linkTo } from './links.js';

const REFUSALS_ON_OVERVIEW = 3;
const ITEMS_PER_BATCH = 50;

export const SEVERITIES: [Problem['severity'], title: string][] = [
  ['error', 'Refused data and failed jobs'],
  ['warning', 'Warnings on reading'],
  ['skipped', 'Skipped as out of scope'],
];

export const placeOf = ({ file, line, place }: Problem): string =>
  [line ? `${file}:${line}` : file, place].filter(Boolean).join(', ');

function concernTable(overview: Overview): Child {
  const kinds = (['binaries', 'mixtures'] as const).filter((kind) => overview[kind].rows.length > 0);
  const rows = CONCERNS.flatMap((concern) => {
    const counts = kinds.map((kind) => overview[kind].rows.filter((row) => concern.holds(row)).length);
    const cells = counts.map((count, i) => {
      const href = linkTo({ view: kinds[i], show: concern.id });
      const label = `${concern.title}: ${count} ${kinds[i]}`;
      return numberCell(count > 0 ? h('a', { href, 'aria-label': label }, grouped(count)) : '0');
    });
    return counts.some(Boolean) ? [h('tr', {}, h('th', { scope: 'row' }, concern.title), cells)] : [];
  });
  const head = headRow([
    'Datasets where',
    ...kinds.map((kind) => (kind === 'binaries' ? '#Binaries' : '#Mixtures')),
  ]);
  return rows.length > 0 && scrolling('Datasets that need attention', head, h('tbody', {}, rows));
}

export function attentionSection(overview: Overview): HTMLElement {
  const { problems } = overview;
  const href = linkTo({ view: 'problems' });
  const refusals = problems.error.items
    .slice(0, REFUSALS_ON_OVERVIEW)
    .map((problem) => h('li', {}, h('strong', {}, placeOf(problem)), ' ', problem.cause));
  const totals = SEVERITIES.filter(([severity]) => problems[severity].count > 0).map(([severity, title]) =>
    h(
      'p',
      { class: severity === 'error' ? 'alarm' : 'note' },
      `${title}: `,
      h('a', { href }, grouped(problems[severity].count)),
    ),
  );
  const content = [
    totals.slice(0, refusals.length > 0 ? 1 : 0),
    refusals.length > 0 && h('ul', { class: 'refusals' }, refusals),
    concernTable(overview),
    totals.slice(refusals.length > 0 ? 1 : 0),
  ];
  const isClear = !content.flat().some(Boolean);
  return section(
    'Needs attention',
    undefined,
    content,
    isClear && note('No refused file, doubtful fit or suspect data.'),
  );
}

export function listOf<T>(items: readonly T[], draw: (item: T) => Child): Child {
  const list = h('ul', { class: 'findings' });
  return [list, inBatches(list, items, ITEMS_PER_BATCH, (item) => h('li', {}, draw(item)))];
}

export const restNote = ({ count, items }: Excerpt<unknown>, file: string): Child =>
  count > items.length && note(`The other ${grouped(count - items.length)} are in ${file}.`);

export function changesSection({ changes }: Overview, known: ReadonlyMap<string, DatasetRow>): HTMLElement {
  const title = 'Since the run before';
  if (!changes) return section(title, undefined, note('There is no earlier run to compare with.'));
  const { regression, compared, groups } = changes;
  const verdict = regression ? 'Regression' : groups.length > 0 ? 'No regression' : 'No changes';
  const details = groups.map((group) =>
    h(
      'details',
      {},
      h('summary', {}, `${group.title} (${grouped(group.count)})`),
      listOf(group.items, ({ dataset, text }) => [
        dataset && [known.has(dataset) ? datasetLink(dataset) : dataset, ' '],
        text,
      ]),
      restNote(group, 'changes.json'),
    ),
  );
  const summary = h(
    'p',
    { class: regression && 'alarm' },
    `${verdict}: ${counted(compared, 'fit')} compared.`,
  );
  return section(title, undefined, summary, details);
}
