import type { DatasetResults } from '../dataset-results.js';
import { datasetTitle, sourcesOf } from '../names.js';
import { parameterSets, type ParameterSet } from '../parameter-rows.js';
import { escapeLatex, latexInterval, latexNumber, latexRow, longTable, PREAMBLE } from './table.js';

const TITLES = ['Parameter', 'Value', 'Unit', '95\\,\\% interval', 'Origin'];

function* linesOf({
  title,
  rmse,
  status,
  isUnphysical,
  activityModel,
  rows,
}: ParameterSet): Generator<string> {
  const notes = [
    `RMSE ${latexNumber(rmse)}~mN/m`,
    activityModel &&
      `activities: ${escapeLatex(activityModel === 'user' ? 'as supplied' : activityModel.toUpperCase())}`,
    status !== 'converged' && escapeLatex(status),
    isUnphysical && 'unphysical beyond the data',
  ];
  const heading = `\\textit{${escapeLatex(title)}} (${notes.filter(Boolean).join('; ')})`;
  yield `\\addlinespace\n\\multicolumn{${TITLES.length}}{@{}l}{${heading}} \\\\*\n`;
  for (const { name, value, digits, unit, ci95, profile95, origin } of rows) {
    const interval = profile95 ? `${latexInterval(profile95)} (profile)` : latexInterval(ci95);
    const [symbol, unitText, originText] = [name, unit, origin].map(escapeLatex);
    yield latexRow([`\\quad ${symbol}`, latexNumber(value, digits), unitText, interval, originText]);
  }
}

/** A table for each dataset that has any fit, with enough digits to reproduce every curve. */
export function* parametersLatex(datasets: Iterable<DatasetResults>): Generator<string> {
  yield PREAMBLE;
  for (const results of datasets) {
    const sets = parameterSets(results);
    if (sets.length === 0) continue;
    const { id } = results.dataset;
    const source = sourcesOf(results.dataset).join('; ') || id;
    const caption = escapeLatex(`Parameters for ${datasetTitle(results.dataset)}. Data: ${source}.`);
    yield `% ${escapeLatex(id)}\n`;
    yield* longTable(
      { caption, alignment: 'lrlll', titles: TITLES },
      sets.flatMap((set) => [...linesOf(set)]),
    );
  }
}
