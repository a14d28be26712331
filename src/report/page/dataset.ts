import { counted } from '../../support/text.js';
import { isBinary, type DatasetResults } from '../figures/dataset-results.js';
import type { DatasetRow } from '../figures/error-table.js';
import { systemTitle } from '../figures/names.js';
import { bestSeries } from '../figures/series.js';
import { readDetails } from './blocks.js';
import { h, note, section, type Child } from './dom.js';
import { Figures } from './figure.js';
import { keyResults, warningList } from './key-results.js';
import { datasetLink } from './links.js';
import { citations, pointTable } from './measurements.js';
import { parameterSection } from './parameter-table.js';
import { estimateTable, fitSection, sectionsByKind, sharedWarnings } from './result-tables.js';
import { seriesPicker } from './series-picker.js';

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
