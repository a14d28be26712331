import type { Dataset } from '../../chemistry/dataset.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { DEFAULT_SETTINGS } from '../../fitting/settings.js';
import { dot } from '../../numerics/linear-algebra.js';
import { quantile, quantileRegression, weightedQuantile } from '../../numerics/quantiles.js';
import { UsageError } from '../../support/errors.js';
import { compareText } from '../../support/text.js';
import { isothermOf, whyTooShort } from '../isotherm.js';
import { knownCaseOf, mirrored, truncated, type KnownCase } from './backtest.js';
import {
  DILUTE_DATA,
  expectedStep,
  widthTerms,
  type Calibration,
  type Regression,
  type TrendCalibration,
} from './calibration.js';
import { featuresOf, type Features } from './features.js';

const CUTS = [0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9];
const LEVEL = 0.95;
const INNER_FOLDS = 5;
const OUTER_FOLDS = 10;
const FEWEST_PAPERS = 10;
const FEWEST_DILUTE_TRIALS = 40;
/** The n trials of one system in one paper count as n^(1 − this): they are nearly the same trial. */
const REDUNDANCY = 0.75;
// In ln σ: errors below a measurement's own are not told apart.
const LEAST_ERROR = 1e-3;

/** One truncation of a known case. */
interface Trial {
  paper: string;
  features: Features;
  /** The true ln(σ₂/last). */
  step: number;
  weight: number;
}

function trialsOf(datasets: readonly Dataset[]): Trial[] {
  const systems = new Map<string, Omit<Trial, 'weight'>[]>();
  // Nearly every solute of known σ lowers its solvent's; the mirror images supply the rising curves.
  for (const { dataset, truth, paper } of [...datasets, ...datasets.map(mirrored)].flatMap(knownCaseOf)) {
    const key = JSON.stringify([paper, ...dataset.components.map(({ name }) => name)]);
    const trials = systems.get(key) ?? [];
    systems.set(key, trials);
    const isotherms = CUTS.map((cut) => isothermOf(truncated(dataset, cut), DEFAULT_SETTINGS));
    isotherms.forEach((isotherm, i) => {
      if (whyTooShort(isotherm.x) || isotherm.x.length === isotherms[i - 1]?.x.length) return;
      const features = featuresOf(isotherm);
      if (features) trials.push({ paper, features, step: Math.log(truth / features.last) });
    });
  }
  return [...systems.values()].flatMap((trials) =>
    trials.map((trial) => ({ ...trial, weight: trials.length ** -REDUNDANCY })),
  );
}

/** Deals the papers into folds. */
function foldsOf(items: readonly { paper: string }[], count: number): Set<string>[] {
  const papers = [...new Set(items.map(({ paper }) => paper))].sort(compareText);
  return Array.from({ length: count }, (_, fold) => new Set(papers.filter((_, i) => i % count === fold)));
}

/** The median step, then the 95 % point of its error; twice, so that the second median knows each trial's scale. */
function regress(trials: readonly Trial[]): Regression {
  const steps = trials.map(({ features }) => features.steps);
  const terms = trials.map(({ features }) => widthTerms(features));
  const truths = trials.map(({ step }) => step);
  const counts = trials.map(({ weight }) => weight);
  const given = (width: number[]): Regression => {
    const scaled = counts.map((count, i) => count / Math.exp(dot(width, terms[i])));
    const weights = quantileRegression(steps, truths, scaled, 0.5);
    const errors = truths.map((truth, i) => Math.log(Math.abs(truth - dot(weights, steps[i])) + LEAST_ERROR));
    const [constant, ...slopes] = quantileRegression(terms, errors, counts, LEVEL);
    // Neither a longer way nor more disagreement may narrow an interval.
    return { weights, width: [constant, ...slopes.map((slope) => Math.max(0, slope))] };
  };
  return given(given([]).width);
}

/** The interval's ends come from errors on papers that the regression did not see (cross-conformal). */
function calibrateTrend(all: readonly Trial[], trend: Features['trend']): TrendCalibration {
  const trials = all.filter(({ features }) => features.trend === trend);
  const papers = new Set(trials.map(({ paper }) => paper)).size;
  if (papers < FEWEST_PAPERS) {
    throw new UsageError(
      `A calibration needs ${FEWEST_PAPERS} sources with a measured pure solute, besides those held out; there are ${papers}.`,
    );
  }
  const scored = foldsOf(trials, INNER_FOLDS).flatMap((fold) => {
    const regression = regress(trials.filter(({ paper }) => !fold.has(paper)));
    return trials
      .filter(({ paper }) => fold.has(paper))
      .map((trial) => {
        const { step, scale } = expectedStep(trial.features, regression);
        return { ...trial, score: (trial.step - step) / scale };
      });
  });
  const [scores, weights] = [scored.map(({ score }) => score), scored.map(({ weight }) => weight)];
  const low = Math.min(-LEAST_ERROR, weightedQuantile(scores, weights, (1 - LEVEL) / 2));
  const high = Math.max(LEAST_ERROR, weightedQuantile(scores, weights, (1 + LEVEL) / 2));

  const dilute = scored.filter(({ features }) => features.xMax <= DILUTE_DATA);
  const needed = weightedQuantile(
    dilute.map(({ score }) => Math.max(score / low, score / high)),
    dilute.map(({ weight }) => weight),
    LEVEL,
  );
  const diluteFactor = dilute.length < FEWEST_DILUTE_TRIALS ? 1 : Math.max(1, needed);
  return { ...regress(trials), ends: [low, high], diluteFactor };
}

function calibrationFrom(trials: readonly Trial[], cases: readonly KnownCase[]): Calibration {
  const trends = { falling: calibrateTrend(trials, 'falling'), rising: calibrateTrend(trials, 'rising') };
  const pure = cases.flatMap(({ sigma1, truth }) => (sigma1 ? [sigma1, truth] : [truth]));
  const deviations = cases.flatMap(({ dataset, truth }) => {
    const table = tabulatedTension(dataset.components[1], dataset.temperatureK);
    return table && !table.warning ? [Math.abs(truth / table.value - 1)] : [];
  });
  return {
    ...trends,
    liquids: [quantile(pure, (1 - LEVEL) / 2), quantile(pure, 0.5), quantile(pure, (1 + LEVEL) / 2)],
    // With no named solute there is no table value either, and so no use for it.
    reproducibility: deviations.length > 0 ? quantile(deviations, LEVEL) : 1,
  };
}

const binaries = (datasets: readonly Dataset[]): Dataset[] =>
  datasets.filter(({ components }) => components.length === 2);

/** Fits every constant of the recommended estimate to the datasets whose pure solute was measured. */
export function calibrate(datasets: readonly Dataset[]): Calibration {
  return calibrationFrom(trialsOf(binaries(datasets)), datasets.flatMap(knownCaseOf));
}

/** For each paper, a calibration made without it. */
export function heldOutCalibrations(datasets: readonly Dataset[]): Map<string, Calibration> {
  const [trials, cases] = [trialsOf(binaries(datasets)), datasets.flatMap(knownCaseOf)];
  return new Map(
    foldsOf(cases, OUTER_FOLDS).flatMap((fold) => {
      const isKept = ({ paper }: { paper: string }): boolean => !fold.has(paper);
      const calibration = calibrationFrom(trials.filter(isKept), cases.filter(isKept));
      return [...fold].map((paper) => [paper, calibration] as const);
    }),
  );
}
