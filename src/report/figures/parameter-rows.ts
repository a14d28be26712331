import type { Interval } from '../../fitting/records.js';
import type { DatasetResults } from './dataset-results.js';
import { digitsOfFit, digitsOfMixture, type Digits } from './digits.js';
import { mixtureTitle } from './mixture-series.js';
import { modelTitle, unitsOf } from './names.js';

export interface ParameterRow {
  name: string;
  value: number;
  /** Significant digits that reproduce the curve. */
  digits: number;
  unit: string;
  ci95: Interval | null;
  profile95?: Interval;
  origin: string;
  /** The dataset or publication that a mixture's value comes from. */
  dataset?: string;
}

/** One model's parameters for one dataset. */
export interface ParameterSet {
  model: string;
  title: string;
  rmse: number;
  status: string;
  isUnphysical: boolean;
  activityModel?: string;
  rows: ParameterRow[];
  /** Quantities that follow from the parameters. */
  derived: ParameterRow[];
}

type PrintedValue = Omit<ParameterRow, 'name' | 'digits' | 'unit'>;

function rowsOf(
  units: Map<string, string>,
  parameters: Record<string, PrintedValue>,
  digits: Digits,
): ParameterRow[] {
  return Object.entries(parameters).map(([name, estimate]) => ({
    ...estimate,
    name,
    digits: digits.get(name) ?? 4,
    unit: units.get(name) ?? '',
  }));
}

export function parameterSets(results: DatasetResults): ParameterSet[] {
  const { dataset, fits, mixtures, temperatures } = results;
  const ofFits = fits.flatMap((fit): ParameterSet[] => {
    const { model, rmse, status, parameters, isPhysical, activity } = fit;
    if (rmse === null) return [];
    const followers = Object.entries(fit.derived ?? {}).map(
      ([name, { value, ci95 = null }]): [string, PrintedValue] => [name, { value, ci95, origin: 'derived' }],
    );
    const rows = rowsOf(unitsOf(model, dataset.components.length), parameters, digitsOfFit(dataset, fit));
    const derived = rowsOf(
      unitsOf(model, dataset.components.length),
      Object.fromEntries(followers),
      new Map(),
    );
    const notes = { isUnphysical: isPhysical === false, activityModel: activity?.model };
    return [{ model, title: modelTitle(model), rmse, status, ...notes, rows, derived }];
  });
  const ofMixtures = mixtures.flatMap((mixture): ParameterSet[] => {
    const { model, rmse, status, parameters } = mixture;
    if (rmse === null) return [];
    const rows = rowsOf(
      unitsOf(model, dataset.components.length),
      parameters,
      digitsOfMixture(results, mixture),
    );
    return [{ model, title: mixtureTitle(mixture), rmse, status, isUnphysical: false, rows, derived: [] }];
  });
  const ofSeries = temperatures.flatMap(({ model, kind, rmse, status, parameters }): ParameterSet[] => {
    if (rmse === null || kind !== 'fitted') return [];
    const { activity } = fits.find((fit) => fit.model === model) ?? {};
    const rows = rowsOf(
      unitsOf(model, dataset.components.length),
      parameters,
      digitsOfFit(dataset, { model, parameters, activity }),
    );
    const title = `${modelTitle(model)}, across temperatures`;
    return [
      { model, title, rmse, status, isUnphysical: false, activityModel: activity?.model, rows, derived: [] },
    ];
  });
  return [...ofFits, ...ofMixtures, ...ofSeries];
}
