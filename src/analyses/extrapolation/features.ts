import { isMixed } from '../../chemistry/dataset.js';
import { eberhart } from '../../models/eberhart.js';
import { SIGMA2, type Model } from '../../models/model.js';
import { sigmoid } from '../../models/sigmoid.js';
import { weightedLeastSquares } from '../../numerics/linear-algebra.js';
import { BinaryFitter } from '../binary-fitter.js';
import { whyTooShort, type Isotherm } from '../isotherm.js';

/** A residual counts as (x/xMax) to this power: the dilute points say little about the far end. */
const EMPHASIS = 1.5;
/** In ln x. It grows where fewer than three compositions would carry weight. */
const LEAST_WINDOW = 0.3;

/** What the mixture data alone say about the pure solute. */
export interface Features {
  xMax: number;
  /** σ at xMax, smoothed. */
  last: number;
  trend: 'falling' | 'rising';
  /** ln(σ₂/last) by a power law, Eberhart and the sigmoid, each eased into ±1. */
  steps: number[];
  /** The standard deviation of the steps. */
  disagreement: number;
}

/** The straight line of ln σ against ln x through the most concentrated points. */
function powerLaw(x: readonly number[], sigma: readonly number[]): { last: number; step: number } {
  const xMax = x[x.length - 1];
  const distances = x.map((value) => Math.log(xMax / value));
  const window = Math.max(LEAST_WINDOW, 0.6 * ([...new Set(distances)].at(-3) ?? 0));
  const [lnLast, slope] = weightedLeastSquares(
    distances.map((distance) => [1, distance]),
    sigma.map(Math.log),
    distances.map((distance) => Math.exp(-0.5 * (distance / window) ** 2)),
  );
  return { last: Math.exp(lnLast), step: slope * Math.log(xMax) };
}

/** Undefined without a mixed point. No setting but a given σ₁ changes the result, so that the calibration holds. */
export function featuresOf({ temperatureK, sigma1, ...all }: Isotherm): Features | undefined {
  const isUsable = (_: number, i: number): boolean => isMixed(all.x[i]) && all.sigma[i] > 0;
  const [x, sigma] = [all.x.filter(isUsable), all.sigma.filter(isUsable)];
  if (x.length === 0) return undefined;
  const xMax = x[x.length - 1];
  const trendTo = (last: number): Features['trend'] =>
    last > (sigma1?.value ?? sigma[0]) ? 'rising' : 'falling';
  if (whyTooShort(x)) {
    const last = sigma[sigma.length - 1];
    return { xMax, last, trend: trendTo(last), steps: [0, 0, 0], disagreement: 1 };
  }

  const { last, step } = powerLaw(x, sigma);
  const fitter = new BinaryFitter({
    temperatureK,
    x,
    sigma,
    uncertainty: x.map((value) => (xMax / value) ** EMPHASIS),
    sigma1,
    sigma2: null,
    solver: 'default',
    loss: 'squared',
  });
  const stepBy = (model: Model): number =>
    Math.log(fitter.optimum(model, { model: model.id }).u[SIGMA2] / last) || 0;
  const steps = [step, stepBy(eberhart), stepBy(sigmoid)].map(Math.tanh);
  const mean = (steps[0] + steps[1] + steps[2]) / 3;
  const disagreement = Math.hypot(...steps.map((value) => value - mean)) / Math.sqrt(3);
  return { xMax, last, trend: trendTo(last), steps, disagreement };
}
