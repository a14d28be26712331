import { didYouMean } from '../../support/text.js';
import { OVERVIEW_BLOCK, type Overview } from '../html/page-data.js';
import { readBlock } from './blocks.js';
import { datasetView } from './dataset.js';
import { fill, h, note, type Child } from './dom.js';
import type { Figures } from './figure.js';
import { currentState, linkTo, requestedIds } from './links.js';
import { binariesView, footer, mixturesView, overviewView, temperaturesView } from './overview.js';
import { problemsView } from './problems.js';

function start(overview: Overview): void {
  const { binaries, mixtures } = overview;
  const known = new Map([...binaries.rows, ...mixtures.rows].map((row) => [row.id, row]));
  const views = [
    { id: '', title: 'Overview', draw: overviewView },
    ...(binaries.rows.length > 0 ? [{ id: 'binaries', title: 'Binaries', draw: binariesView }] : []),
    ...(mixtures.rows.length > 0 ? [{ id: 'mixtures', title: 'Mixtures', draw: mixturesView }] : []),
    ...(overview.series.length > 0
      ? [{ id: 'temperatures', title: 'Temperatures', draw: temperaturesView }]
      : []),
    { id: 'problems', title: 'Problems', draw: problemsView },
  ];
  const links = views.map(({ id, title }) => h('a', { href: linkTo({ view: id }) }, title));
  const main = h('main', { tabindex: -1 });
  let figures: Figures | undefined;

  function requested(): { content: Child; figures?: Figures; place?: number } {
    const ids = requestedIds();
    const row = ids.map((id) => known.get(id)).find(Boolean);
    if (row) return datasetView(row, known);
    if (ids.length > 0) {
      const text = `This report has no dataset "${ids[0]}".${didYouMean(ids[0], known.keys())}`;
      return { content: [h('h1', {}, 'No such dataset'), note(text)] };
    }
    const place = Math.max(
      0,
      views.findIndex(({ id }) => id === currentState().get('view')),
    );
    return { content: views[place].draw(overview, known), place };
  }

  function show(): void {
    const view = requested();
    fill(main, view.content);
    figures = view.figures;
    figures?.redraw();
    links.forEach((link, place) =>
      link.setAttribute('aria-current', place === view.place ? 'page' : 'false'),
    );
    document.title = `${main.querySelector('h1')?.textContent} · Menisca`;
  }

  document.getElementById('waiting')?.remove();
  const banner = h(
    'header',
    { class: 'banner' },
    h('span', {}, 'Menisca'),
    h('nav', { 'aria-label': 'Views' }, links),
  );
  document.body.append(banner, main, footer(overview.run));
  show();

  let width = main.clientWidth;
  addEventListener('resize', () => {
    if (main.clientWidth !== width) figures?.redraw();
    width = main.clientWidth;
  });
  addEventListener('hashchange', () => {
    show();
    main.focus();
    scrollTo(0, 0);
  });
}

const overview = readBlock<Overview>(OVERVIEW_BLOCK);
if (overview) start(overview);
