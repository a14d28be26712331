import type { Dataset } from '../../chemistry/dataset.js';
import type { Model } from '../../models/model.js';
import { requireModel } from '../../models/registry.js';
import type { Interval } from '../../fitting/records.js';
import { DEFAULT_SETTINGS } from '../../fitting/settings.js';
import { shippedCalibration, type Calibration } from './calibration.js';
import { extrapolationInput, modelExtrapolations } from './extrapolate.js';
import { knownCaseOf, mixedCompositions, truncated, type KnownCase } from './known-case.js';
import { quantile } from '../../numerics/quantiles.js';
import { recommendedEstimate } from './recommended.js';

export interface BacktestOptions {
  /** Points above this mole fraction are hidden. */
  cut: number;
  models: readonly Model[];
  /** The fewest mixed compositions that must remain. */
  minPoints: number;
  /** The least difference between the pure liquids, in mN/m. */
  minDifference: number;
  /** By paper, in place of the shipped one. */
  calibrations?: ReadonlyMap<string, Calibration>;
}

interface Guess {
  value: number | null;
  /** Absent where the estimator gives no interval. */
  ci95?: Interval;
}

export interface BacktestCase {
  dataset: string;
  paper: string;
  cut: number;
  truth: number;
  estimate: number;
  ci95: Interval;
  lastPoint: number;
  models: Record<string, Guess>;
}

export interface BacktestScore {
  estimator: string;
  /** The cases for which it gave a value. */
  n: number;
  medianError: number;
  p90Error: number;
  /** The share of its intervals that hold the truth; an open end excludes nothing. Null if it gives none. */
  coverage: number | null;
  /** Null too where half of the intervals or more are open. */
  medianWidth: number | null;
}

function testCase(
  { dataset, truth, paper }: KnownCase,
  { cut, models, calibrations }: BacktestOptions,
): BacktestCase {
  const { isotherm, request } = extrapolationInput(dataset, models, DEFAULT_SETTINGS);
  const calibration = calibrations?.get(paper) ?? shippedCalibration();
  const { value, ci95 } = recommendedEstimate(isotherm, request.solute.substance, [], calibration);
  const fits = modelExtrapolations(isotherm, request.models, ({ model }) => requireModel(model));
  return {
    dataset: dataset.id,
    paper,
    cut,
    truth,
    estimate: value,
    ci95,
    lastPoint: isotherm.sigma[isotherm.sigma.length - 1],
    models: Object.fromEntries(
      Object.entries(fits).map(([id, fit]) => [id, { value: fit.value, ci95: fit.ci95 }]),
    ),
  };
}

/** Cuts the top off each isotherm whose pure solute was measured, and estimates that from the rest. */
export function backtest(datasets: readonly Dataset[], options: BacktestOptions): BacktestCase[] {
  return datasets
    .flatMap(knownCaseOf)
    .filter(({ sigma1, truth }) => sigma1 === undefined || Math.abs(sigma1 - truth) >= options.minDifference)
    .map((known) => ({ ...known, dataset: truncated(known.dataset, options.cut) }))
    .filter(({ dataset }) => mixedCompositions(dataset) >= options.minPoints)
    .map((known) => testCase(known, options));
}

function score(
  estimator: string,
  cases: readonly BacktestCase[],
  guess: (of: BacktestCase) => Guess,
): BacktestScore {
  const [errors, widths]: number[][] = [[], []];
  let covered = 0;
  for (const tested of cases) {
    const { value, ci95 } = guess(tested);
    if (value === null) continue;
    errors.push(Math.abs(value - tested.truth));
    if (!ci95) continue;
    const [low, high] = [ci95[0] ?? -Infinity, ci95[1] ?? Infinity];
    widths.push(high - low);
    if (low <= tested.truth && tested.truth <= high) covered++;
  }
  const medianWidth = quantile(widths, 0.5);
  return {
    estimator,
    n: errors.length,
    medianError: quantile(errors, 0.5),
    p90Error: quantile(errors, 0.9),
    coverage: widths.length > 0 ? covered / widths.length : null,
    medianWidth: Number.isFinite(medianWidth) ? medianWidth : null,
  };
}

function medianOfModels({ models }: BacktestCase): Guess {
  const values = Object.values(models).flatMap(({ value }) => value ?? []);
  return { value: values.length > 0 ? quantile(values, 0.5) : null };
}

/** The recommended estimate, then the models and two plain rules by their median error. */
export function scoresOf(cases: readonly BacktestCase[]): BacktestScore[] {
  const ids = Object.keys(cases[0]?.models ?? {});
  const rivals = [
    ...ids.map((id) => score(id, cases, ({ models }) => models[id])),
    score('median of the models', cases, medianOfModels),
    score('last point', cases, ({ lastPoint }) => ({ value: lastPoint })),
  ];
  return [
    score('recommended', cases, ({ estimate, ci95 }) => ({ value: estimate, ci95 })),
    ...rivals.filter(({ n }) => n > 0).sort((a, b) => a.medianError - b.medianError),
  ].filter(({ n }) => n > 0);
}
