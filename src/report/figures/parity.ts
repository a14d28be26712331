import { line } from '@observablehq/plot';
import { scoredRows } from '../../analyses/mixtures/input.js';
import { fractionsOf } from '../../chemistry/dataset.js';
import { linearAxis, padded } from './axes.js';
import type { DatasetResults } from './dataset-results.js';
import type { Figure, Panel } from './figure.js';
import { mixtureSeries } from './mixture-series.js';
import { datasetTitle } from './names.js';
import { seriesDots } from './residuals.js';
import { MUTED, pointKey } from './series.js';

const KINDS = [
  { kind: 'predicted', name: 'Predicted', heading: 'Predicted without the mixture’s data' },
  { kind: 'fitted', name: 'Fitted', heading: 'Fitted to the mixture’s data' },
];

/** Calculated against measured σ. Only the scored points: the binary rows of a table went into the predictions. */
export function parityFigure(results: DatasetResults, chosen: ReadonlySet<string>): Figure | undefined {
  const all = results.dataset.points;
  const scored = scoredRows(all.map(({ x }) => fractionsOf(x)));
  const points = scored.map((i) => all[i]);
  const series = mixtureSeries(results, chosen).map((one) => ({
    ...one,
    atPoints: scored.map((i) => one.atPoints[i]),
  }));
  if (series.length === 0) return undefined;
  const domain = padded([...points.map(({ sigma }) => sigma), ...series.flatMap(({ atPoints }) => atPoints)]);
  const diagonal = domain.map((sigma) => [sigma, sigma]);
  const panels = KINDS.flatMap(({ kind, name, heading }): Panel[] => {
    const own = series.filter(({ mixture }) => mixture.kind === kind);
    const marks = [
      line(diagonal, { stroke: MUTED, strokeWidth: 0.8 }),
      ...own.toReversed().map((one) => seriesDots(one, points, ({ sigma }, model) => [sigma, model])),
    ];
    const [x, y] = ['Measured', name].map((of) =>
      linearAxis({ name: `${of} surface tension`, symbol: 'σ', unit: 'mN/m' }, domain),
    );
    return own.length > 0 ? [{ heading, x, y, aspect: 1, marks }] : [];
  });
  return {
    description: `Calculated against measured surface tension of ${datasetTitle(results.dataset)}`,
    columns: 2,
    panels,
    legend: series.map(pointKey),
  };
}
