import { NotApplicable, type Equation, type Model, type System } from '../../models/model.js';
import { isMixed, type Isotherm, type ModelRequest } from '../fit/fit-input.js';
import { mixedPointsOf, systemOf } from '../fit/set-up.js';

/** One isotherm of a series, with a model bound to it. */
export interface Part {
  isotherm: Isotherm;
  system: System;
  equation: Equation;
}

/** Throws NotApplicable. */
export function partOf(model: Model, isotherm: Isotherm, request: ModelRequest): Part {
  if (model.lacksSigma2 && isotherm.x.includes(1)) {
    throw new NotApplicable('the model has no sigma2, and the data include the pure solute');
  }
  const system = systemOf(mixedPointsOf(isotherm), request);
  return { isotherm, system, equation: model.bind(system) };
}

/** Model less measurement at every point of an isotherm, from printed values that hold at its temperature. */
export function errorsOf(
  model: Model,
  { isotherm, system, equation }: Part,
  values: Record<string, number>,
): number[] {
  const state = {
    sigma1: values.sigma1,
    sigma2: model.lacksSigma2 ? 0 : values.sigma2,
    temperatureK: isotherm.temperatureK,
  };
  const own = model.parameters.map(({ name, scale }) => scale.fromValue(values[name], state));
  const mixed = new Float64Array(system.x.length);
  equation.evaluate(new Float64Array([state.sigma1, state.sigma2, ...own]), mixed, null);
  let row = 0;
  return isotherm.x.map(
    (x, i) => (isMixed(x) ? mixed[row++] : x === 0 ? state.sigma1 : state.sigma2) - isotherm.sigma[i],
  );
}
