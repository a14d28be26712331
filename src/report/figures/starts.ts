import { dot, ruleY } from '@observablehq/plot';
import { fittingAxis, rowAxis } from './axes.js';
import type { DatasetResults } from './dataset-results.js';
import type { Figure } from './figure.js';
import { datasetTitle } from './names.js';
import { INK, PRIMARY, SHADE } from './series.js';

/** mN/m: an exact fit has no place on a logarithmic axis. */
const LEAST_RMSE = 1e-4;

export function startsFigure({ dataset, fits }: DatasetResults): Figure | undefined {
  const searched = fits.flatMap(({ model, diagnostics }) =>
    diagnostics?.startRmse.some((rmse) => rmse !== null) ? [{ model, ...diagnostics }] : [],
  );
  if (searched.length === 0) return undefined;
  const ends = searched.map(({ startRmse }, row) =>
    startRmse
      .filter((rmse) => rmse !== null)
      .sort((a, b) => a - b)
      .map((rmse) => [Math.max(rmse, LEAST_RMSE), row]),
  );
  const rows = searched.map((fit) => `${fit.model} (${fit.startsAtBest}/${fit.starts})`);
  const reached = ends.flat().map(([rmse]) => rmse);
  return {
    description: `The RMSE that each start of each model reached on ${datasetTitle(dataset)}`,
    columns: 1,
    legend: [
      { kind: 'point', symbol: 'circle', colour: PRIMARY, isFilled: true, label: 'Best start' },
      { kind: 'point', symbol: 'circle', label: 'Other starts' },
      { kind: 'note', label: '(starts at the best / all)' },
    ],
    panels: [
      {
        x: fittingAxis({ name: 'RMSE reached', unit: 'mN/m' }, reached, 8),
        y: rowAxis(rows),
        marks: [
          ruleY(rows.keys(), { stroke: SHADE }),
          dot(
            ends.flatMap((row) => row.slice(1)),
            { stroke: INK, strokeWidth: 0.9, r: 4.2 },
          ),
          dot(
            ends.map(([best]) => best),
            { fill: PRIMARY, r: 3 },
          ),
        ],
      },
    ],
  };
}
