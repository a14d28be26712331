import type { Dataset } from '../../chemistry/dataset.js';
import { counted } from '../../support/text.js';
import { isBinary, mixtureId, type DatasetResults } from '../figures/dataset-results.js';
import type { DatasetRow } from '../figures/error-table.js';
import { fittedCurve } from '../figures/fitted-curve.js';
import { mixtureTitle } from '../figures/mixture-series.js';
import { modelTitle, sourcesOf, systemTitle } from '../figures/names.js';
import { significant } from '../figures/numbers.js';
import { bestSeries } from '../figures/series.js';
import { readDetails } from './blocks.js';
import { button, h, headRow, inBatches, note, numberCell, scrolling, section, type Child } from './dom.js';
import { Figures } from './figure.js';
import { keyResults, warningList } from './key-results.js';
import { datasetLink } from './links.js';
import { parameterSection } from './parameter-table.js';
import { estimateTable, fitSection, sectionsByKind, sharedWarnings } from './result-tables.js';

/** A box for each model that can be drawn. */
function seriesPicker({ dataset, fits, mixtures }: DatasetResults, figures: Figures): Child {
  const { chosen } = figures;
  const series = [
    ...fits
      .filter((fit) => 'line' in fittedCurve(dataset, fit))
      .map(({ model }) => [model, modelTitle(model)]),
    ...mixtures
      .filter(({ rmse }) => rmse !== null)
      .map((mixture) => [mixtureId(mixture), mixtureTitle(mixture)]),
  ];
  if (series.length < 2) return undefined;
  const apply = (): void => figures.choose(boxes.filter(({ checked }) => checked).map(({ value }) => value));
  const boxes = series.map(([id]) =>
    h('input', { type: 'checkbox', value: id, checked: chosen.has(id), change: apply }),
  );
  const setAll = (isChecked: (box: HTMLInputElement) => boolean): void => {
    for (const box of boxes) box.checked = isChecked(box);
    apply();
  };
  return h(
    'div',
    { class: 'picker', role: 'group', 'aria-label': 'Models to draw' },
    series.map(([, title], i) => h('label', {}, boxes[i], title)),
    button('All', () => setAll(() => true)),
    button('Best', () => setAll((box) => box.defaultChecked)),
  );
}

const POINTS_PER_BATCH = 200;
const DOI = /\b10\.\d{4,9}\/[^\s"<>]*[^\s"<>.,;)]/;

function withDoiLink(source: string, doi = DOI.exec(source)?.[0]): Child {
  if (!doi) return source;
  const link = h('a', { href: `https://doi.org/${doi.replace(/[%#?]/g, encodeURIComponent)}` }, doi);
  const [before, ...after] = (source.includes(doi) ? source : `${source}, doi:${doi}`).split(doi);
  return [before, link, after.join(doi)];
}

function citations(dataset: Dataset): Child {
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

function pointTable({ components, points }: Dataset): HTMLElement {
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

function pureSoluteSection({ extrapolation }: DatasetResults, figures: Figures): Child {
  if (!extrapolation) return undefined;
  return [
    section(
      'The pure solute',
      undefined,
      warningList(extrapolation.warnings),
      estimateTable(extrapolation),
      note(
        'A model’s profile interval holds only if that model is right. The recommended one includes the models’ error.',
      ),
    ),
    h(
      'div',
      { class: 'columns' },
      figures.section('pure-solute', 'σ₂ by model and route'),
      figures.section('profiles', 'Profiles of σ₂'),
    ),
  ];
}

function temperatureSections(
  { dataset, temperatures, referenceIsotherm }: DatasetResults,
  figures: Figures,
): Child {
  const title = 'One parameter set at several temperatures';
  if (referenceIsotherm) return section(title, undefined, note('See ', datasetLink(referenceIsotherm), '.'));
  const titles = {
    predicted: 'Other temperatures, predicted from this one',
    fitted: 'All temperatures, fitted together',
  };
  return [figures.section('temperatures', title), sectionsByKind(temperatures, titles, dataset.warnings)];
}

function binarySections(results: DatasetResults, figures: Figures, parameters: Child): Child {
  return [
    figures.section('isotherm', 'Measurements and fits', { below: seriesPicker(results, figures) }),
    figures.section('residuals', 'Residuals'),
    fitSection(results),
    h(
      'div',
      { class: 'columns parameters' },
      parameters,
      figures.section('starts', 'Where each start ended'),
    ),
    pureSoluteSection(results, figures),
    temperatureSections(results, figures),
  ];
}

function mixtureParts(results: DatasetResults, figures: Figures, parameters: Child): Child {
  return [
    figures.section('parity', 'Calculated against measured', { below: seriesPicker(results, figures) }),
    figures.section('lines', 'Along the measured composition lines') ??
      note('The measured compositions lie on no common lines.'),
    sectionsByKind(
      results.mixtures,
      { predicted: 'Errors of prediction', fitted: 'Errors after fitting to this mixture' },
      sharedWarnings(results.mixtures),
    ),
    parameters,
  ];
}

function neighbours({ place }: DatasetRow, known: ReadonlyMap<string, DatasetRow>): HTMLElement {
  const link = (step: number, text: string): Child => {
    const other = [...known.values()].find((row) => row.place === place + step);
    return other && datasetLink(other.id, text);
  };
  return h(
    'nav',
    { class: 'actions', 'aria-label': 'Neighbouring datasets' },
    link(-1, '← Previous'),
    link(1, 'Next →'),
  );
}

/** A dataset's page, and the figures that are to be drawn once it is in the document. */
export function datasetView(
  row: DatasetRow,
  known: ReadonlyMap<string, DatasetRow>,
): { content: Child; figures?: Figures } {
  const heading = [
    h(
      'div',
      { class: 'spread' },
      h('h1', {}, systemTitle(row.components, row.temperatureK)),
      neighbours(row, known),
    ),
    note(h('code', {}, row.id), ` · ${row.classes.join(', ')} · ${counted(row.n, 'point')}`),
  ];
  const results = readDetails(row);
  if (!results) {
    const advice = [
      'This dataset’s page was left out to keep the file small. To get it, run ',
      h('code', {}, 'menisca report DIR --match TEXT --output FILE'),
      ' with part of its id as the text.',
    ];
    return { content: [heading, h('p', { class: 'callout caution' }, advice), warningList(row.warnings)] };
  }
  const figures = new Figures(results, bestSeries(results));
  const parameters = parameterSection(results, (id) => known.has(id));
  const parts = (isBinary(results) ? binarySections : mixtureParts)(results, figures, parameters);
  return {
    content: [heading, citations(results.dataset), keyResults(results), parts, pointTable(results.dataset)],
    figures,
  };
}
