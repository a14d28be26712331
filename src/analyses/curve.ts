import type { Substance } from '../chemistry/substance.js';
import { NotApplicable, SIGMA1, SIGMA2, type ContextOptions, type Model } from '../models/model.js';
import { parameterNames } from '../models/registry.js';
import { UsageError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { isMixed } from './fit/fit-input.js';

export interface CurveRequest {
  temperatureK: number;
  /** Printed values by name: pure values, parameters and constants. */
  values: Readonly<Record<string, number>>;
  /** The solvent and the solute. Models with activity coefficients need them, and constants are taken from them. */
  components?: Substance[];
  activity?: ContextOptions['activity'];
}

export interface Curve {
  /** As the equation gives it, which far from the data can be negative or not finite. */
  sigma: number[];
  /** The solute's surface mole fraction, where the model defines one. */
  surface?: number[];
}

const UNNAMED: Substance[] = [
  { name: 'solvent', class: 'unknown' },
  { name: 'solute', class: 'unknown' },
];

function valuesFor(model: Model, { values, components }: CurveRequest): Record<string, number> {
  const names = parameterNames(model);
  const unknown = Object.keys(values).find((name) => !names.includes(name));
  if (unknown)
    throw new UsageError(
      `${model.id} has no parameter "${unknown}".${didYouMean(unknown, names)} It takes ${names.join(', ')}.`,
    );
  const complete = { ...values };
  for (const constant of model.constants ?? []) {
    const value = values[constant.name] ?? (components ? constant.from(components) : constant.fallback);
    if (value !== undefined) complete[constant.name] = value;
  }
  const missing = names.filter((name) => !Number.isFinite(complete[name]));
  if (missing.length > 0) throw new UsageError(`${model.id} needs a value for ${missing.join(', ')}.`);
  return complete;
}

/** A binary model at given parameters and solute mole fractions. It is exactly σ₁ at x = 0 and σ₂ at x = 1. */
export function binaryCurve(generalModel: Model, request: CurveRequest, x: readonly number[]): Curve {
  const { temperatureK, components = UNNAMED, activity = 'auto' } = request;
  const context = generalModel.context?.({ components }, { activity });
  const model = generalModel.variant?.(context) ?? generalModel;
  if (model.lacksSigma2 && x.includes(1))
    throw new NotApplicable(`${model.id} has no value for the pure solute`);
  const values = valuesFor(model, request);
  const state = { sigma1: values.sigma1, sigma2: values.sigma2 ?? 0, temperatureK };
  const own = model.parameters.map(({ name, scale }) => {
    const coordinate = scale.fromValue(values[name], state);
    if (Number.isFinite(coordinate)) return coordinate;
    throw new UsageError(`${name} = ${values[name]} is outside the domain of ${model.id}.`);
  });
  const u = [state.sigma1, state.sigma2, ...own];

  const mixed = new Float64Array(x.filter(isMixed));
  const equation = model.bind({ temperatureK, x: mixed, points: [], constants: values, context });
  const sigma = new Float64Array(mixed.length);
  equation.evaluate(new Float64Array(u), sigma, null);
  const surface = equation.surface?.(u);

  const withEnds = (inner: ArrayLike<number>, atSolvent: number, atSolute: number): number[] => {
    let row = 0;
    return x.map((x2) => (isMixed(x2) ? inner[row++] : x2 === 0 ? atSolvent : atSolute));
  };
  return { sigma: withEnds(sigma, u[SIGMA1], u[SIGMA2]), surface: surface && withEnds(surface, 0, 1) };
}

/** The printed values of a fit record's parameters. */
export function valuesOf(parameters: Readonly<Record<string, { value: number }>>): Record<string, number> {
  return Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));
}
