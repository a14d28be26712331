// Phase equilibria of any number of components: the stable bulk, and Butler's surface phase.

import type { ActivityModel } from '../../activity/activity-model.js';
import { activityModel } from '../../activity/choose-model.js';
import type { Fractions } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { withForwardDifferences } from '../../numerics/finite-differences.js';
import { levenbergMarquardt } from '../../numerics/levenberg-marquardt.js';
import { findRoot } from '../../numerics/root.js';
import { sum } from '../../support/statistics.js';
import { idealButlerTension } from '../butler.js';
import type { MixtureSystem } from '../mixture-form.js';
import { NotApplicable } from '../model.js';
import { asSentence } from './liquid.js';

const MOST_STEPS = 300;
// Of the logarithms of the mole fractions. σ is stationary in them, or nearly so with a salt.
const TOLERANCE = 1e-8;
const STEP_FACTORS = [0.01, 30] as const;
const LONGEST_STRIDE = 3;
const SAME_PHASE = 1e-3;
const TRACE = 1e-250;

/** Butler's equations: σ = σᵢ + ln(aᵢˢ/aᵢ)/αᵢ for every component that is present. */
export interface PhaseProblem {
  model: ActivityModel;
  /** ln aᵢ in the bulk. */
  lnActivity: ArrayLike<number>;
  pure: Float64Array;
  alpha: Float64Array;
}

export interface Phase {
  sigma: number;
  x: Float64Array;
}

/**
 * Successive substitution: with the activity coefficients of one trial, the equations are the ideal ones, whose root
 * is the next trial. Secant steps speed it up. It settles only on stable roots, and gives up near one that is `known`.
 */
function settle(problem: PhaseProblem, start: ArrayLike<number>, known: readonly Phase[]): Phase | undefined {
  const { model, lnActivity, pure, alpha } = problem;
  const x = Float64Array.from(start);
  const present = [...x.keys()].filter((i) => lnActivity[i] > -Infinity);
  const lnX = new Float64Array(x.length).fill(-Infinity);
  const next = new Float64Array(x.length);
  const lastMove = new Float64Array(x.length);
  let factor = 1;
  for (let step = 0; step < MOST_STEPS; step++) {
    const trial = model.at(x).lnActivity;
    for (const i of present) lnX[i] = lnActivity[i] - trial[i] + Math.log(x[i]);
    const sigma = idealButlerTension(lnX, pure, alpha, next);
    let [longest, along, change] = [0, 0, 0];
    for (const i of present) {
      const move = Math.log(Math.max(next[i], TRACE) / x[i]);
      // Weighted, since a trace follows the others and says nothing of the curvature.
      along += x[i] * lastMove[i] * (lastMove[i] - move);
      change += x[i] * (lastMove[i] - move) ** 2;
      lastMove[i] = move;
      longest = Math.max(longest, Math.abs(move));
    }
    if (!(longest > TOLERANCE)) return Number.isFinite(sigma) ? { sigma, x: next } : undefined;
    if (known.some((phase) => present.every((i) => Math.abs(phase.x[i] - next[i]) <= SAME_PHASE * next[i])))
      return undefined;
    const secant = along > 0 ? (factor * along) / change : 2 * factor;
    factor = step < 2 ? 1 : Math.min(Math.max(secant, STEP_FACTORS[0]), STEP_FACTORS[1]);
    factor = Math.min(factor, Math.max(1, LONGEST_STRIDE / longest));
    let total = 0;
    for (const i of present) total += x[i] *= Math.exp(factor * lastMove[i]);
    for (const i of present) x[i] = Math.max(x[i] / total, TRACE);
  }
  return undefined;
}

/** Of the roots reached from `starts`, the one with the lowest σ. */
export function lowestPhase(problem: PhaseProblem, starts: readonly ArrayLike<number>[]): Phase | undefined {
  const found: Phase[] = [];
  for (const start of starts) {
    const phase = settle(problem, start, found);
    if (phase) found.push(phase);
  }
  return found.sort((a, b) => a.sigma - b.sigma)[0];
}

/** For each liquid that is present, a phase of hardly anything else. */
export function nearlyPureStarts(x: readonly number[], isLiquid: (component: number) => boolean): number[][] {
  return x.flatMap((fraction, i) =>
    fraction > 0 && isLiquid(i) ? [x.map((other, j) => 1e-3 * other + (j === i ? 1 - 1e-3 : 0))] : [],
  );
}

const MOST_SWEEPS = 500;
const MOST_STATES = 10_000;
const FLASH_TOLERANCE = 1e-7;
const LEAST_DAMPING = 1e-3;
// In RT per mole: a smaller gain may be rounding.
const LEAST_GAIN = 1e-11;
// In RT per mole, below the tangent plane.
const UNSTABLE = -1e-7;

interface State {
  lnActivity: Float64Array;
  warning?: string;
}

interface Known {
  key: string;
  model: ReturnType<typeof activityModel>;
  /** By composition. */
  states: Map<string, State>;
}

export interface Liquid extends Pick<Known, 'states'> {
  components: Substance[];
  model: ActivityModel;
  warnings: string[];
}

// The models and the trial fits of one mixture run one after another, so the last liquid is all that is worth keeping.
let last: Known | undefined;

/** The activity model of a mixture, for these compositions. Throws NotApplicable. */
export function liquidFor(system: MixtureSystem, x: readonly Fractions[]): Liquid {
  const { components, temperatureK, activity } = system;
  if (!components) throw new NotApplicable('the model needs activities, and so the names of the substances');
  if (x.some((fractions) => components.every(({ ions }, i) => ions || fractions[i] === 0)))
    throw new NotApplicable('the model needs activities, and an electrolyte without a solvent has none');
  const key = JSON.stringify([components, temperatureK, activity]);
  if (last?.key !== key || last.states.size > MOST_STATES)
    last = { key, model: activityModel(components, temperatureK, activity), states: new Map() };
  const { model, states } = last;
  if ('reason' in model) throw new NotApplicable(model.reason);
  return { components, model, states, warnings: model.warnings(x).map(asSentence) };
}

/** Two liquids: the mole fractions and ln a of each, and their Gibbs energy of mixing in RT per mole of both. */
interface Split {
  phases: Fractions[];
  lnActivities: Float64Array[];
  gibbs: number;
}

function splitOf(model: ActivityModel, phases: Fractions[], amounts: readonly number[]): Split {
  const lnActivities = phases.map((phase) => model.at(phase).lnActivity.slice());
  const gibbs = sum(
    phases.map((phase, p) => amounts[p] * sum(phase.map((y, i) => (y > 0 ? y * lnActivities[p][i] : 0)))),
  );
  return { phases, lnActivities, gibbs };
}

/** Rachford–Rice: the two liquids whose mole fractions have the ratios K and that add up to `x`. */
function splitByRatios(model: ActivityModel, x: Fractions, K: readonly number[]): Split {
  const amountsAt = (logit: number): number[] => [1 / (1 + Math.exp(logit)), 1 / (1 + Math.exp(-logit))];
  const firstAt = (logit: number): number[] => {
    const [first, second] = amountsAt(logit);
    return x.map((z, i) => z / (first + K[i] * second));
  };
  const logit = findRoot((trial) => sum(firstAt(trial).map((y, i) => y * (1 - K[i]))), -100, 100);
  const first = firstAt(logit);
  const phases = [first, first.map((y, i) => y * K[i])].map((phase) => phase.map((y) => y / sum(phase)));
  return splitOf(model, phases, amountsAt(logit));
}

/**
 * The shared ln a of the two liquids into which `x` splits, from a trial of the second; NaN where they are not found.
 * For large molecules successive substitution oscillates, or falls back onto one liquid. So each step is damped until it
 * lowers the Gibbs energy, and Newton's method takes over where that gains no more.
 */
function flash(model: ActivityModel, x: Fractions, trial: ArrayLike<number>): Float64Array {
  const mismatchOf = ({ lnActivities: [first, second] }: Split): number[] =>
    x.map((z, i) => (z === 0 ? 0 : first[i] - second[i]));
  const splitAt = (lnK: ArrayLike<number>): Split => splitByRatios(model, x, Array.from(lnK, Math.exp));
  const lnRatios = ({ phases: [first, second] }: Split): number[] =>
    x.map((z, i) => (z === 0 ? 0 : Math.log(second[i] / first[i])));

  const whole = splitOf(model, [x, Array.from(trial)], [1, 0]);
  let split = whole;
  for (let sweep = 0, damping = 1; sweep < MOST_SWEEPS && damping > LEAST_DAMPING;) {
    const mismatch = mismatchOf(split);
    const next = splitAt(lnRatios(split).map((lnK, i) => lnK + damping * mismatch[i]));
    if (next.gibbs < split.gibbs - LEAST_GAIN) [split, sweep, damping] = [next, sweep + 1, 1];
    else damping /= 2;
  }

  const [lower, upper] = [-Infinity, Infinity].map((bound) => new Float64Array(x.length).fill(bound));
  const evaluate = withForwardDifferences(
    (lnK, residuals) => residuals.set(mismatchOf(splitAt(lnK))),
    x.length,
    [...x.keys()],
  );
  const { parameters, cost } = levenbergMarquardt(
    { residualCount: x.length, lower, upper, evaluate },
    lnRatios(split),
    { maxIterations: 50 },
  );
  const {
    lnActivities: [lnActivity],
    gibbs,
  } = splitAt(parameters);
  return cost < FLASH_TOLERANCE ** 2 && gibbs <= whole.gibbs ? lnActivity : lnActivity.fill(NaN);
}

function stableState({ components, model }: Liquid, x: Fractions): State {
  const lnActivity = model.at(x).lnActivity.slice();
  if (components.some(({ ions }, i) => ions && x[i] > 0)) {
    const isUnstable = components.some(({ ions }, i) => !ions && lnActivity[i] > 0);
    const warning = 'An activity exceeds 1: with a salt, the split into two liquids is not followed.';
    return isUnstable ? { lnActivity, warning } : { lnActivity };
  }
  // With these, Butler's σ is the distance from the tangent plane of the Gibbs energy.
  const [pure, alpha] = [0, 1].map((value) => new Float64Array(x.length).fill(value));
  const trial = lowestPhase({ model, lnActivity, pure, alpha }, [x, ...nearlyPureStarts(x, () => true)]);
  if (!trial || trial.sigma > UNSTABLE) return { lnActivity };
  const warning = 'The activity model splits the mixture into two liquids at some of the compositions.';
  return { lnActivity: flash(model, x, trial.x), warning };
}

/** ln a at each composition. As in a binary, a liquid without salt that would split has the activities of its two phases. */
export function stableActivities(
  liquid: Liquid,
  x: readonly Fractions[],
): { lnActivity: Float64Array[]; warnings: string[] } {
  const states = x.map((fractions) => {
    const state = liquid.states.get(fractions.join()) ?? stableState(liquid, fractions);
    liquid.states.set(fractions.join(), state);
    return state;
  });
  return {
    lnActivity: states.map(({ lnActivity }) => lnActivity),
    warnings: [...new Set(states.flatMap(({ warning }) => warning ?? []))],
  };
}
