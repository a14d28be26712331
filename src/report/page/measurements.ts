import type { Dataset } from '../../chemistry/dataset.js';
import { counted } from '../../support/text.js';
import { sourcesOf } from '../figures/names.js';
import { significant } from '../figures/numbers.js';
import { h, headRow, inBatches, numberCell, scrolling, type Child } from './dom.js';

const POINTS_PER_BATCH = 200;
const DOI = /\b10\.\d{4,9}\/[^\s"<>]*[^\s"<>.,;)]/;

function withDoiLink(source: string, doi = DOI.exec(source)?.[0]): Child {
  if (!doi) return source;
  const link = h('a', { href: `https://doi.org/${doi.replace(/[%#?]/g, encodeURIComponent)}` }, doi);
  const [before, ...after] = (source.includes(doi) ? source : `${source}, doi:${doi}`).split(doi);
  return [before, link, after.join(doi)];
}

export function citations(dataset: Dataset): Child {
  const { doi, method } = dataset;
  const sources = sourcesOf(dataset);
  return (sources.length > 0 ? sources : ['No source is stated']).map((source) =>
    h(
      'p',
      { class: 'citation' },
      withDoiLink(source, sources.length > 1 ? undefined : doi),
      method && ` · ${method}`,
    ),
  );
}

export function pointTable({ components, points }: Dataset): HTMLElement {
  const [hasUncertainty, hasSource] = [points.some((p) => p.uncertainty), points.some((p) => p.source)];
  const body = h('tbody', {});
  const more = inBatches(body, points, POINTS_PER_BATCH, ({ x, sigma, uncertainty, source }) =>
    h(
      'tr',
      {},
      [...x, sigma].map((value) => numberCell(significant(value, 5))),
      hasUncertainty && numberCell(significant(uncertainty, 2)),
      hasSource && h('td', {}, source),
    ),
  );
  const titles = [
    ...components.slice(1).map(({ name }) => `#x(${name})`),
    '#σ (mN/m)',
    ...(hasUncertainty ? ['#Standard uncertainty'] : []),
    ...(hasSource ? ['Source'] : []),
  ];
  const table = scrolling('Measurements', headRow(titles), body);
  return h(
    'details',
    { class: 'points' },
    h('summary', {}, `The ${counted(points.length, 'measurement')}`),
    table,
    more,
  );
}
