import { isMixed, type Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import type { Interval } from '../../fitting/records.js';
import { DEFAULT_SETTINGS } from '../../fitting/settings.js';
import type { Model } from '../../models/model.js';
import { requireModel } from '../../models/registry.js';
import { quantile } from '../../numerics/quantiles.js';
import { pureValuesOf } from '../pure-values.js';
import { shippedCalibration, type Calibration } from './calibration.js';
import { extrapolationInput, modelExtrapolations } from './extrapolate.js';
import { recommendedEstimate } from './recommended.js';

/** What a model may know of the solute under test. A list of what is allowed, so that a new property stays hidden. */
const HARMLESS: readonly string[] = [
  'formula',
  'cas',
  'inchiKey',
  'smiles',
  'molarMass',
  'molarVolume',
  'criticalVolume',
  'ions',
  'groups',
  'unifacGroups',
  'dissociationConstant',
] satisfies (keyof Substance)[];

/** A binary isotherm whose pure solute was measured. */
export interface KnownCase {
  dataset: Dataset;
  sigma1: number | undefined;
  truth: number;
  /** Cases of one paper share their apparatus and their kind of system, so they are held out together. */
  paper: string;
}

export function knownCaseOf(dataset: Dataset): KnownCase[] {
  if (dataset.components.length !== 2) return [];
  const [sigma1, sigma2] = pureValuesOf(dataset, { fix: {}, pure: 'fit' });
  const paper = dataset.doi ?? dataset.source ?? dataset.id.split('#')[0];
  return sigma2 ? [{ dataset, sigma1: sigma1?.value, truth: sigma2.value, paper }] : [];
}

/** The dataset up to a mole fraction below 1, with nothing left that tells the pure solute's σ. */
export function truncated(dataset: Dataset, cut: number): Dataset {
  const [solvent, solute] = dataset.components;
  const harmless = Object.entries(solute).filter(([property]) => HARMLESS.includes(property));
  return {
    id: dataset.id,
    components: [solvent, { ...Object.fromEntries(harmless), name: solute.name, class: solute.class }],
    temperatureK: dataset.temperatureK,
    points: dataset.points.filter(({ x }) => x[0] <= cut),
    pureInSource: [dataset.pureInSource?.[0] ?? null, null],
    warnings: [],
  };
}

/** Solvent and solute exchanged. */
export function mirrored(dataset: Dataset): Dataset {
  return {
    ...dataset,
    components: dataset.components.toReversed(),
    points: dataset.points.map(({ x, sigma }) => ({ x: [1 - x[0]], sigma })),
    pureInSource: dataset.pureInSource?.toReversed(),
    pureAtOtherTemperatures: undefined,
  };
}

function mixedCompositions({ points }: Dataset): number {
  return new Set(points.map(({ x }) => x[0]).filter(isMixed)).size;
}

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
