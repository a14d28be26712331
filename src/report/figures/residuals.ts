import { dot, ruleX, ruleY, type Markish } from '@observablehq/plot';
import type { Point } from '../../chemistry/dataset.js';
import { extent } from '../../support/statistics.js';
import { linearAxis, type Axis } from './axes.js';
import { compositionViews, fitSeries } from './binary-layout.js';
import type { DatasetResults } from './dataset-results.js';
import type { Figure } from './figure.js';
import type { LegendEntry } from './legend.js';
import { radiusFor } from './measured-points.js';
import { datasetTitle } from './names.js';
import { MUTED, pointKey, type PlotSeries } from './series.js';

const BAR_COLOUR = '#d5d9de';

export type PointSeries = PlotSeries & { atPoints: number[] };

function residualAxis(points: readonly Point[], series: readonly PointSeries[]): Axis {
  const sizes = series.flatMap(({ atPoints }) => points.map(({ sigma }, i) => Math.abs(sigma - atPoints[i])));
  const reach = 1.15 * Math.max(extent(sizes.filter(Number.isFinite))[1], 0.01);
  return linearAxis({ name: 'Measured − model', unit: 'mN/m' }, [-reach, reach]);
}

/** One symbol for each model and point. A point whose position is NaN is left out. */
export function seriesDots(
  { style, atPoints }: PointSeries,
  points: readonly Point[],
  position: (point: Point, model: number) => [x: number, y: number],
): Markish {
  const positions = points.map((point, i) => position(point, atPoints[i]));
  const { colour: stroke, symbol } = style;
  return dot(positions, { stroke, symbol, r: radiusFor(points.length) - 0.3, strokeWidth: 1.2 });
}

export function residualFigure(results: DatasetResults, chosen: ReadonlySet<string>): Figure | undefined {
  const { dataset } = results;
  const { points } = dataset;
  const series = fitSeries(results, chosen);
  if (series.length === 0) return undefined;
  const stated = points.filter(({ uncertainty }) => uncertainty);
  const panels = compositionViews(dataset).map((view) => {
    const x = (point: Point): number => (view.holds(point.x[0]) ? point.x[0] : NaN);
    const below = ({ uncertainty = 0 }: Point): number => -uncertainty;
    const marks = [
      ruleX(stated, { x, y1: below, y2: 'uncertainty', stroke: BAR_COLOUR, strokeWidth: 3, clip: true }),
      ruleY([0], { stroke: MUTED, strokeWidth: 0.8 }),
      ...series.toReversed().map((one) => seriesDots(one, points, (p, model) => [x(p), p.sigma - model])),
    ];
    return { heading: view.heading, x: view.axis, y: residualAxis(points, series), aspect: 0.34, marks };
  });
  const bars: LegendEntry = { kind: 'area', colour: BAR_COLOUR, label: '± standard uncertainty' };
  return {
    description: `Residuals of the fits to ${datasetTitle(dataset)}`,
    columns: 2,
    panels,
    legend: [...series.map(pointKey), ...(stated.length > 0 ? [bars] : [])],
  };
}
