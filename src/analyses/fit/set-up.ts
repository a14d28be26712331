import { NotApplicable, type Model, type System } from '../../models/model.js';
import { PLAIN, type Parameter } from '../../models/parameter.js';
import { clamp } from '../../numerics/problem.js';
import { isMixed, type Isotherm, type ModelRequest } from './fit-input.js';
import { Objective, type Observations, type Slot } from './objective.js';

/** A fitted pure value is searched between these multiples of σ₁. */
const PURE_RANGE = [0.01, 10] as const;

/** The part of an isotherm that reaches an equation. It is the same for all models. */
export interface MixedPoints extends Observations {
  x: Float64Array;
  points: System['points'];
  /** The weight of a point with this uncertainty. */
  weightOf(uncertainty: number | undefined): number;
}

export function mixedPointsOf({ temperatureK, x, sigma, uncertainty, extras }: Isotherm): MixedPoints {
  const mixed = <T>(values: readonly T[]): T[] => values.filter((_, i) => isMixed(x[i]));
  const stated = uncertainty && mixed(uncertainty);
  // Weights have a mean square of 1, so that costs stay in (mN/m)².
  const typical = stated ? Math.sqrt(stated.length / stated.reduce((sum, u) => sum + 1 / u ** 2, 0)) : 1;
  const weightOf = (u: number | undefined): number => (u ? typical / u : 1);
  const mixedX = mixed(x);
  return {
    temperatureK,
    x: new Float64Array(mixedX),
    sigma: new Float64Array(mixed(sigma)),
    weights: new Float64Array(mixedX.map((_, i) => weightOf(stated?.[i]))),
    points: extras ? mixed(extras) : [],
    weightOf,
  };
}

export function systemOf(
  { temperatureK, x, points }: Pick<MixedPoints, 'temperatureK' | 'x' | 'points'>,
  request: ModelRequest,
): System {
  const constants: Record<string, number> = {};
  for (const name in request.constants) constants[name] = request.constants[name].value;
  return { temperatureK, x, points, constants, context: request.context };
}

function pureSlot(name: string, held: number | undefined, guesses: number[], sigma1: number): Slot {
  const [lower, upper] = [PURE_RANGE[0] * sigma1, PURE_RANGE[1] * sigma1];
  return {
    name,
    scale: PLAIN,
    lower,
    upper,
    grid: guesses.map((guess) => clamp(guess, lower, upper)),
    isLinear: true,
    held,
  };
}

function parameterSlot(parameter: Parameter, system: System, held: number | undefined): Slot {
  const { name, scale, isLinear = false } = parameter;
  const [lower, upper] = parameter.domain(system);
  const grid = parameter.grid(system).map((u) => clamp(u, lower, upper));
  return { name, scale, lower, upper, grid, kinks: parameter.kinks?.(system), isLinear, held };
}

/** Binds a model to an isotherm. Throws NotApplicable where that cannot be done. */
export function objectiveOf(
  model: Model,
  request: ModelRequest,
  isotherm: Isotherm,
  mixed: MixedPoints,
): Objective {
  if (model.lacksSigma2 && isotherm.x.at(-1) === 1) {
    throw new NotApplicable('the model has no sigma2, and the data include the pure solute');
  }
  const system = systemOf(mixed, request);
  const equation = model.bind(system);
  const sigma1 = isotherm.sigma1?.value ?? mixed.sigma[0];
  // Off σ₁, where no other parameter would have any effect.
  const nearest = mixed.sigma[mixed.sigma.length - 1] - 1e-3 * sigma1;
  const sigma2Guesses = model.isCurvedInSigma2 ? [nearest / 3, nearest] : [nearest];
  const slots = [
    pureSlot('sigma1', isotherm.sigma1?.value, [sigma1], sigma1),
    pureSlot('sigma2', model.lacksSigma2 ? 0 : isotherm.sigma2?.value, sigma2Guesses, sigma1),
    ...model.parameters.map((parameter) => parameterSlot(parameter, system, request.fixed?.[parameter.name])),
  ];
  const state = { sigma1, sigma2: slots[1].held ?? slots[1].grid[0], temperatureK: isotherm.temperatureK };
  const invalid = slots.find(
    ({ held, scale }) => held !== undefined && !Number.isFinite(scale.fromValue(held, state)),
  );
  if (invalid) throw new NotApplicable(`${invalid.name} = ${invalid.held} is outside the model's domain`);
  return new Objective(equation, slots, mixed);
}
