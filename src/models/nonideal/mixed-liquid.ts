// Phase equilibria of any number of components: the stable bulk, and Butler's surface phase.

import type { ActivityModel } from '../../activity/activity-model.js';
import { activityModel } from '../../activity/choose-model.js';
import type { Fractions } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { findRoot } from '../../numerics/root.js';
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
const FLASH_TOLERANCE = 1e-10;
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

/** The shared ln a of the two liquids into which `x` splits, by Rachford–Rice from a trial of the second. */
function flash(model: ActivityModel, x: Fractions, trial: ArrayLike<number>): Float64Array {
  let phases = [x, Array.from(trial)];
  let lnActivity = new Float64Array(x.length);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const [first, second] = phases.map((phase) => model.at(phase).lnActivity.slice());
    lnActivity = first;
    if (x.every((z, i) => z === 0 || Math.abs(first[i] - second[i]) < FLASH_TOLERANCE)) break;
    const K = x.map((z, i) => (z === 0 ? 1 : (Math.exp(first[i] - second[i]) * phases[1][i]) / phases[0][i]));
    const firstAt = (logit: number): number[] =>
      x.map((z, i) => z / (1 / (1 + Math.exp(logit)) + K[i] / (1 + Math.exp(-logit))));
    const excess = (logit: number): number => firstAt(logit).reduce((sum, y, i) => sum + y * (1 - K[i]), 0);
    const amounts = firstAt(findRoot(excess, -100, 100));
    phases = [amounts, amounts.map((y, i) => y * K[i])].map((phase) => {
      const total = phase.reduce((a, b) => a + b);
      return phase.map((y) => y / total);
    });
  }
  return lnActivity;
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
