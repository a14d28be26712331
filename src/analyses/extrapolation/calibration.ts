import { readFileSync } from 'node:fs';
import { packageFile } from '../../support/package-file.js';
import type { Clues } from './clues.js';
import { dot } from '../../numerics/quantiles.js';

export const CALIBRATION_FILE = 'data/extrapolation/calibration.json';
/** Data that end at or below this mole fraction have an interval factor of their own. */
export const DILUTE = 0.03;
/** Hardly any known case ends below this mole fraction. */
export const LEAST_CALIBRATED_X = 0.001;
// Three extrapolations can agree by chance.
const LEAST_DISAGREEMENT = 0.003;

export interface Regression {
  /** Of the three steps. */
  weights: number[];
  /** Of the `widthTerms`, for the logarithm of the error's scale. */
  width: number[];
}

export interface TrendCalibration extends Regression {
  /** The interval's ends, in multiples of the scale. */
  ends: [low: number, high: number];
  /** Multiplies both for dilute data. */
  diluteFactor: number;
}

export interface Calibration extends Record<Clues['trend'], TrendCalibration> {
  /** The 2.5, 50 and 97.5 % points of the known pure liquids, in mN/m. */
  liquids: [low: number, median: number, high: number];
  /** 95 % of the measured pure values lie within this share of the substance table's. */
  reproducibility: number;
}

export interface Estimate {
  value: number;
  ci95: [low: number, high: number];
}

let shipped: Calibration | undefined;

export function shippedCalibration(): Calibration {
  return (shipped ??= JSON.parse(readFileSync(packageFile(CALIBRATION_FILE), 'utf8')) as Calibration);
}

export function widthTerms({ xMax, disagreement }: Clues): number[] {
  return [1, Math.log(-Math.log(xMax)), Math.log(disagreement + LEAST_DISAGREEMENT)];
}

/** The expected ln(σ₂/last), and the scale of its error. */
export function expectedStep(clues: Clues, { weights, width }: Regression): { step: number; scale: number } {
  return { step: dot(weights, clues.steps), scale: Math.exp(dot(width, widthTerms(clues))) };
}

export function widened({ value, ci95 }: Estimate, included: readonly number[]): Estimate {
  return { value, ci95: [Math.min(ci95[0], ...included), Math.max(ci95[1], ...included)] };
}

/** The estimate from mixture data alone. Where they say next to nothing, it admits any ordinary liquid. */
export function estimateFrom(clues: Clues | undefined, calibration: Calibration): Estimate {
  const [lowest, typical, highest] = calibration.liquids;
  if (!clues) return { value: typical, ci95: [lowest, highest] };
  const constants = calibration[clues.trend];
  const { step, scale } = expectedStep(clues, constants);
  const value = clues.last * Math.exp(step);
  const factor = clues.xMax <= DILUTE ? constants.diluteFactor : 1;
  // A factor of ten either way already spans every liquid but the metals.
  const [low, high] = constants.ends.map(
    (end) => value * Math.exp(Math.sign(end) * Math.min(Math.abs(end) * factor * scale, Math.LN10)),
  );
  return widened({ value, ci95: [low, high] }, clues.xMax < LEAST_CALIBRATED_X ? [lowest, highest] : []);
}
