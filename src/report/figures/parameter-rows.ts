import type { Dataset } from '../../chemistry/dataset.js';
import { valuesOf, type Values } from '../../fitting/evaluate.js';
import type { Interval } from '../../fitting/records.js';
import { findModel } from '../../models/registry.js';
import type { DatasetResults, ShownFit, ShownMixture } from './dataset-results.js';
import { equationOf, longestGrid } from './fitted-curve.js';
import { mixtureEquation, mixtureTitle } from './mixture-series.js';
import { modelTitle, unitsOf } from './names.js';

/** mN/m: how far printed parameters may move a curve. */
const TOLERANCE = 0.001;
const FEWEST = 4;
const EXACT = 17;
const GRID_STEPS = 12;

export type Digits = ReadonlyMap<string, number>;

/** The significant digits of the shortest decimal that reads back as the same number. */
const exactDigits = (value: number): number => value.toExponential().split('e')[0].replace(/\D/g, '').length;

/** Every digit, for parameters whose curve cannot be computed here. */
function allDigits(values: Values): Digits {
  return new Map(Object.entries(values).map(([name, value]) => [name, Math.max(FEWEST, exactDigits(value))]));
}

/** For each parameter, few enough significant digits to read and enough that together they give the same curve. */
function reproducingDigits(values: Values, curve: (values: Values) => readonly number[]): Digits {
  const names = Object.keys(values);
  const attempt = (digits: readonly number[]): readonly number[] | undefined => {
    try {
      return curve(Object.fromEntries(names.map((name, i) => [name, +values[name].toPrecision(digits[i])])));
    } catch {
      // Rounding has left the model's domain, as a = 1.000 does.
      return undefined;
    }
  };
  let digits = names.map(() => EXACT);
  const exact = attempt(digits);
  if (!exact) return allDigits(values);
  const suffices = (trial: readonly number[]): boolean =>
    attempt(trial)?.every((sigma, i) => !isDrawn(exact[i]) || Math.abs(sigma - exact[i]) <= TOLERANCE) ??
    false;

  let common = FEWEST;
  while (common < EXACT && !suffices(names.map(() => common))) common++;
  digits = names.map((name) => Math.min(common, Math.max(FEWEST, exactDigits(values[name]))));
  names.forEach((_, i) => {
    let fewer = FEWEST;
    while (fewer < digits[i] && !suffices(digits.with(i, fewer))) fewer++;
    digits[i] = fewer;
  });
  return new Map(names.map((name, i) => [name, digits[i]]));
}

// Far outside the data an equation can run to values that no liquid has.
const isDrawn = (sigma: number): boolean => sigma > 0 && sigma < 1000;

export function digitsOfFit(
  dataset: Dataset,
  fit: Pick<ShownFit, 'model' | 'parameters' | 'activity'>,
): Digits {
  const values = valuesOf(fit.parameters);
  if (!findModel(fit.model)) return allDigits(values);
  const equation = equationOf(dataset, fit);
  const grid = longestGrid(dataset, (x) => equation(values, x), GRID_STEPS);
  return reproducingDigits(values, (trial) => equation(trial, grid));
}

function digitsOfMixture(results: DatasetResults, mixture: ShownMixture): Digits {
  const equation = mixtureEquation(results, mixture);
  const x = results.dataset.points.map((point) => point.x);
  return reproducingDigits(valuesOf(mixture.parameters), (trial) => equation(trial, x));
}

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

/** What a set is made from: the record of a binary, a mixture or a series. */
type Printed = Pick<ShownFit, 'model' | 'rmse' | 'status' | 'isPhysical' | 'activity' | 'derived'> & {
  parameters: Record<string, PrintedValue>;
};

export function parameterSets(results: DatasetResults): ParameterSet[] {
  const { dataset, fits, mixtures, temperatures } = results;
  const setOf = (record: Printed, title: string, digitsOf: () => Digits): ParameterSet[] => {
    const { model, rmse, status, isPhysical, activity, parameters, derived = {} } = record;
    if (rmse === null) return [];
    const [units, digits] = [unitsOf(model, dataset.components.length), digitsOf()];
    const row = (name: string, printed: PrintedValue): ParameterRow => {
      return { ...printed, name, digits: digits.get(name) ?? 4, unit: units.get(name) ?? '' };
    };
    return [
      {
        model,
        title,
        rmse,
        status,
        isUnphysical: isPhysical === false,
        activityModel: activity?.model,
        rows: Object.entries(parameters).map(([name, printed]) => row(name, printed)),
        derived: Object.entries(derived).map(([name, { value, ci95 = null }]) =>
          row(name, { value, ci95, origin: 'derived' }),
        ),
      },
    ];
  };
  const series = temperatures
    .filter(({ kind }) => kind === 'fitted')
    .map((record) => ({ ...record, activity: fits.find(({ model }) => model === record.model)?.activity }));
  return [
    ...fits.flatMap((fit) => setOf(fit, modelTitle(fit.model), () => digitsOfFit(dataset, fit))),
    ...mixtures.flatMap((one) => setOf(one, mixtureTitle(one), () => digitsOfMixture(results, one))),
    ...series.flatMap((one) =>
      setOf(one, `${modelTitle(one.model)}, across temperatures`, () => digitsOfFit(dataset, one)),
    ),
  ];
}
