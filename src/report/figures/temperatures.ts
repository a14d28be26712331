import { dot, line } from '@observablehq/plot';
import { linearAxis, padded } from './axes.js';
import type { DatasetResults } from './dataset-results.js';
import type { Figure, Panel } from './figure.js';
import type { LegendEntry } from './legend.js';
import { modelTitle, namesOf } from './names.js';
import { kelvin } from './numbers.js';
import { styleAt } from './series.js';

/** The error on each isotherm of a system when one parameter set serves all its temperatures. */
export function temperatureFigure({ dataset, temperatures }: DatasetResults): Figure | undefined {
  const records = temperatures.filter(({ rmse }) => rmse !== null);
  if (records.length === 0) return undefined;
  const models = [...new Set(records.map(({ model }) => model))];
  const x = linearAxis(
    { name: 'Temperature', symbol: 'T', unit: 'K' },
    padded(records.flatMap(({ temperaturesK }) => temperaturesK)),
  );
  const highest = padded([0, ...records.flatMap(({ rmseByDataset }) => rmseByDataset)])[1];
  const y = linearAxis({ name: 'RMSE', unit: 'mN/m' }, [0, highest]);
  const headings = {
    predicted: `Predicted from ${kelvin(dataset.temperatureK)}`,
    fitted: 'Fitted to all isotherms',
  };
  const panels = Object.entries(headings).flatMap(([kind, heading]): Panel[] => {
    const marks = records
      .filter((record) => record.kind === kind)
      .map(({ model, temperaturesK, rmseByDataset }) => {
        const { colour: stroke, dash, symbol } = styleAt(models.indexOf(model));
        const errors = temperaturesK.map((temperatureK, i) => [temperatureK, rmseByDataset[i]]);
        return [
          line(errors, { stroke, strokeDasharray: dash, strokeLinecap: 'butt', strokeWidth: 1.2 }),
          dot(errors, { stroke, symbol, fill: 'white', r: 3, strokeWidth: 1.2 }),
        ];
      });
    return marks.length > 0 ? [{ heading, x, y, aspect: 0.5, marks }] : [];
  });
  return {
    description: `RMSE at each temperature of ${namesOf(dataset).join(' + ')} with one parameter set`,
    columns: 2,
    panels,
    legend: models.map((model, i): LegendEntry => ({
      kind: 'line',
      ...styleAt(i),
      label: modelTitle(model),
    })),
  };
}
