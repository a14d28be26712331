import type { Dataset } from '../../chemistry/dataset.js';
import { extent } from '../../support/statistics.js';
import { decadesAround, linearAxis, logAxis, type Axis, type Range } from './axes.js';
import type { DatasetResults } from './dataset-results.js';
import { fittedCurve, measuredX, type FittedCurve } from './fitted-curve.js';
import { modelTitle } from './names.js';
import { stylesOf, type PlotSeries } from './series.js';

/** Data that reach this far are shown over the whole range of x. */
const MOST_OF_RANGE = 0.7;

export type FitSeries = PlotSeries & FittedCurve;

/** One of the two composition axes of a binary's figures. */
export interface CompositionView {
  heading: string;
  axis: Axis;
  domain: Range;
  isLogarithmic: boolean;
  holds(x: number): boolean;
}

/** The chosen fits that can be drawn. */
export function fitSeries(results: DatasetResults, chosen: ReadonlySet<string>): FitSeries[] {
  const { dataset, fits } = results;
  const styleOf = stylesOf(results);
  return fits.flatMap((fit) => {
    const curve = chosen.has(fit.model) ? fittedCurve(dataset, fit) : undefined;
    if (!curve || 'reason' in curve) return [];
    return [{ id: fit.model, title: modelTitle(fit.model), style: styleOf(fit.model), ...curve }];
  });
}

/** The linear axis magnifies the data; the logarithmic one runs on to `logEnd`, or else ends with them. */
export function compositionViews(dataset: Dataset, logEnd?: number): CompositionView[] {
  const title = { name: `Mole fraction of ${dataset.components[1].name}`, symbol: 'x₂' };
  const measured = measuredX(dataset);
  const highest = extent(measured)[1];
  const end = highest > MOST_OF_RANGE || highest === 0 ? 1 : 1.15 * highest;
  const linear: Range = [-0.025 * end, 1.025 * end];
  const [first, last] = decadesAround(measured);
  const logarithmic: Range = [first, Math.min(logEnd ?? last, 1) * first ** -0.025];
  return [
    {
      heading: 'Linear axis',
      axis: linearAxis(title, linear),
      domain: linear,
      isLogarithmic: false,
      holds: (x) => x <= end,
    },
    {
      heading: 'Logarithmic axis',
      axis: logAxis(title, logarithmic),
      domain: logarithmic,
      isLogarithmic: true,
      holds: (x) => x >= first && x <= logarithmic[1],
    },
  ];
}
