import { UsageError } from '../../support/errors.js';
import { didYouMean } from '../../support/text.js';
import { mixtureId, type DatasetResults } from '../figures/dataset-results.js';
import { usedColumns } from '../figures/error-table.js';
import { FIGURE_NAMES, FIGURE_WIDTH, type FigureName, type TableName } from '../figures/figure-names.js';
import { fittedCurve } from '../figures/fitted-curve.js';
import { errorsLatex, rankingLatex } from '../figures/latex/errors.js';
import { parametersLatex } from '../figures/latex/parameters.js';
import { modelOrder, RANKING_KINDS } from '../figures/rankings.js';
import { bestSeries } from '../figures/series.js';
import { readResults } from './read-results.js';
import { Tally } from './tally.js';

export interface Selection {
  /** One dataset, by its id. */
  dataset?: string;
  /** The datasets that this search finds. */
  match?: string;
  /** By default all in a table, and the best few in a figure. */
  models?: string[];
}

function findDataset(folder: string, id: string): DatasetResults {
  const others: string[] = [];
  for (const results of readResults(folder)) {
    if (results.dataset.id === id) return results;
    others.push(results.dataset.id);
  }
  throw new UsageError(`${folder} has no dataset "${id}".${didYouMean(id, others)}`);
}

function checkModels(models: readonly string[], present: ReadonlySet<string>): void {
  const absent = models.find((model) => !present.has(model));
  if (absent === undefined) return;
  throw new UsageError(`There is no result of the model "${absent}" here.${didYouMean(absent, present)}`);
}

function* withModels(datasets: Iterable<DatasetResults>, models: string[]): Generator<DatasetResults> {
  const present = new Set<string>();
  const isChosen = ({ model }: { model: string }): boolean => present.add(model) && models.includes(model);
  for (const results of datasets) {
    const { fits, mixtures, temperatures, recommendation } = results;
    yield {
      ...results,
      fits: fits.filter(isChosen),
      mixtures: mixtures.filter(isChosen),
      temperatures: temperatures.filter(isChosen),
      recommendation: recommendation && isChosen(recommendation) ? recommendation : undefined,
    };
  }
  checkModels(models, present);
}

/** A table of an output folder as LaTeX, piece by piece. */
export function exportLatex(folder: string, table: TableName, selection: Selection = {}): Iterable<string> {
  const { dataset, match, models } = selection;
  const all = dataset === undefined ? readResults(folder) : [findDataset(folder, dataset)];
  const tally = new Tally();
  const chosen = tally.take(models ? withModels(all, models) : all, match);
  if (table === 'parameters') return parametersLatex(chosen);
  // The other tables need only what the tally keeps.
  while (!chosen.next().done);
  const rankings = tally.rankings();
  if (table === 'ranking') return RANKING_KINDS.flatMap((kind) => [...rankingLatex(rankings[kind], kind)]);
  const parts = [[tally.binaries], [tally.mixtures, 'predicted'], [tally.mixtures, 'fitted']] as const;
  return parts.flatMap(([errors, kind]) => [
    ...errorsLatex(errors, usedColumns(errors, modelOrder(rankings), kind), 'rmse'),
  ]);
}

function seriesOf({ dataset, fits, mixtures }: DatasetResults, models: string[]): Set<string> {
  checkModels(models, new Set([...fits, ...mixtures].map(({ model }) => model)));
  const named = ({ model }: { model: string }): boolean => models.includes(model);
  for (const fit of fits.filter(named)) {
    const curve = fittedCurve(dataset, fit);
    if ('reason' in curve) throw new UsageError(`Cannot draw ${fit.model}: ${curve.reason}.`);
  }
  return new Set([...fits.filter(named).map(({ model }) => model), ...mixtures.filter(named).map(mixtureId)]);
}

/** One figure of one dataset, as the text of an SVG file. */
export async function exportFigure(
  folder: string,
  figure: FigureName,
  { dataset, models, width = FIGURE_WIDTH }: { dataset: string; models?: string[]; width?: number },
): Promise<string> {
  const results = findDataset(folder, dataset);
  const [{ parseHTML }, { figureOf }, { drawFigure }, { svgFileText }] = await Promise.all([
    import('linkedom'),
    import('../figures/registry.js'),
    import('../figures/figure.js'),
    import('../figures/svg.js'),
  ]);
  const chosen = models ? seriesOf(results, models) : bestSeries(results);
  const content = figureOf(figure, results, chosen);
  if (content)
    return svgFileText(drawFigure({ document: parseHTML('<html></html>').document, width }, content));
  const others = FIGURE_NAMES.filter((name) => figureOf(name, results, chosen)).join(', ') || 'none';
  throw new UsageError(`"${dataset}" has no figure "${figure}". It has: ${others}.`);
}
