import { readFileSync } from 'node:fs';
import { dot } from '../../numerics/linear-algebra.js';
import { packageFile } from '../../support/package-file.js';
import type { Features } from './features.js';

export const CALIBRATION_FILE = 'data/extrapolation/calibration.json';
/** Data that end at or below this mole fraction have an interval factor of their own. */
export const DILUTE_DATA = 0.03;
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

export interface Calibration extends Record<Features['trend'], TrendCalibration> {
  /** The 2.5, 50 and 97.5 % points of the known pure liquids, in mN/m. */
  liquids: [low: number, median: number, high: number];
  /** 95 % of the measured pure values lie within this share of the substance table's. */
  reproducibility: number;
}

export interface PureEstimate {
  value: number;
  ci95: [low: number, high: number];
}

let shipped: Calibration | undefined;

export function shippedCalibration(): Calibration {
  return (shipped ??= JSON.parse(readFileSync(packageFile(CALIBRATION_FILE), 'utf8')) as Calibration);
}

export function widthTerms({ xMax, disagreement }: Features): number[] {
  return [1, Math.log(-Math.log(xMax)), Math.log(disagreement + LEAST_DISAGREEMENT)];
}

/** The expected ln(σ₂/last), and the scale of its error. */
export function expectedStep(
  features: Features,
  { weights, width }: Regression,
): { step: number; scale: number } {
  return { step: dot(weights, features.steps), scale: Math.exp(dot(width, widthTerms(features))) };
}

export function widened({ value, ci95 }: PureEstimate, included: readonly number[]): PureEstimate {
  return { value, ci95: [Math.min(ci95[0], ...included), Math.max(ci95[1], ...included)] };
}

/** The estimate from mixture data alone. Where they say next to nothing, it admits any ordinary liquid. */
export function estimateFrom(features: Features | undefined, calibration: Calibration): PureEstimate {
  const [lowest, typical, highest] = calibration.liquids;
  if (!features) return { value: typical, ci95: [lowest, highest] };
  const constants = calibration[features.trend];
  const { step, scale } = expectedStep(features, constants);
  const value = features.last * Math.exp(step);
  const factor = features.xMax <= DILUTE_DATA ? constants.diluteFactor : 1;
  // A factor of ten either way already spans every liquid but the metals.
  const [low, high] = constants.ends.map(
    (end) => value * Math.exp(Math.sign(end) * Math.min(Math.abs(end) * factor * scale, Math.LN10)),
  );
  return widened({ value, ci95: [low, high] }, features.xMax < LEAST_CALIBRATED_X ? [lowest, highest] : []);
}
