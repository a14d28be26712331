import { additive } from '../../models/mixtures/additive.js';
import { layoutOf, slotsOf, stateOf, type Layout } from '../../models/mixtures/layout.js';
import type { Pair } from '../../models/mixtures/mixture-model.js';
import { evenGrid } from '../../models/parameter.js';
import { levenbergMarquardt } from '../../numerics/levenberg-marquardt.js';
import { binaryCurve, valuesOf } from '../curve.js';
import type { BinaryFit } from './mixture-input.js';
import { pairVariables, residualsOf, Search } from './search.js';

/** mN/m. A binary's parameters do not hold with a pure value further than this from its own. */
export const SAME_TENSION = 0.5;
const CURVE_POINTS = 12;

/** σ of the binary's solvent or solute at the mixture's temperature, if its fit has one. */
export function pureIn({ parameters, shift }: BinaryFit, side: number): number | undefined {
  const name = `sigma${side + 1}`;
  return name in parameters ? parameters[name].value + shift[side] : undefined;
}

/**
 * The parameters say how the curve runs between its pure values. If one of those was measured, another measurement of
 * it only moves the curve. If it was fitted or assumed, the data fix the curve and not the parameters.
 */
function restsOnOtherSolute(fit: BinaryFit, u: readonly number[]): boolean {
  const own = pureIn(fit, 1);
  return (
    own !== undefined &&
    fit.parameters.sigma2.origin !== 'measured' &&
    Math.abs(own - u[fit.second]) > SAME_TENSION
  );
}

/** Whether the pair must be fitted again to its binary's curve. */
export function needsRefit({ model }: Layout, pair: Pair, fit: BinaryFit, u: readonly number[]): boolean {
  const isLost = fit.first !== pair.first && !model.reversed;
  return pair.binary.parameters.length > 0 && (isLost || restsOnOtherSolute(fit, u));
}

/** The binary's own coordinates, turned the pair's way. */
export function carriedCoordinates(
  layout: Layout,
  pair: Pair,
  fit: BinaryFit,
  u: readonly number[],
): number[] {
  const mixture = stateOf(layout, fit, u);
  const state = {
    ...mixture,
    sigma1: pureIn(fit, 0) ?? mixture.sigma1,
    sigma2: pureIn(fit, 1) ?? mixture.sigma2,
  };
  const own = pair.binary.parameters.map(({ name, scale }) =>
    scale.fromValue(fit.parameters[name].value, state),
  );
  return fit.first === pair.first ? own : (layout.model.reversed?.(own) ?? own);
}

/** The curve over the binary's range, with the pure values that are measured moved to the mixture's. */
function curveOf(
  layout: Layout,
  pair: Pair,
  fit: BinaryFit,
  u: readonly number[],
): { x: number[]; sigma: number[] } {
  const { temperatureK, components, activity } = layout;
  const [low, high] = fit.range ?? [0, 1];
  // Evenly spaced, and again crowded towards the solvent, where a surface-active solute does most.
  const steps = evenGrid(0, 1, 1 / CURVE_POINTS).slice(1, -1);
  const x = [...steps, ...steps.map((step) => step ** 4 / 2)].map((step) => low + (high - low) * step);
  const two = components && [components[fit.first], components[fit.second]];
  const values = valuesOf(fit.parameters);
  const { sigma } = binaryCurve(pair.binary, { temperatureK, values, components: two, activity }, x);
  const solventMove = u[fit.first] - values.sigma1;
  const soluteMove = restsOnOtherSolute(fit, u) ? fit.shift[1] : u[fit.second] - values.sigma2 || 0;
  return { x, sigma: sigma.map((value, k) => value + (1 - x[k]) * solventMove + x[k] * soluteMove) };
}

/** The coordinates that best give the binary's curve with the mixture's pure values, and the RMSE that is left. */
export function refit(
  layout: Layout,
  { pair, fit }: { pair: Pair; fit: BinaryFit },
  u: readonly number[],
  near?: readonly number[],
): { own: number[]; rmse: number } {
  const curve = curveOf(layout, pair, fit, u);
  const x = curve.x.map((x2) => (fit.first === pair.first ? [1 - x2, x2] : [x2, 1 - x2]));
  const binary = layoutOf(
    { ...additive(pair.binary), isBinary: true },
    {
      ...layout,
      count: 2,
      components: layout.components && [layout.components[pair.first], layout.components[pair.second]],
      constants: pair.constants,
    },
  );
  const variables = pairVariables(binary, binary.pairs[0], x);
  const search = new Search(residualsOf(binary, { x, sigma: curve.sigma }), x.length, levenbergMarquardt);
  const own = near ? slotsOf(pair).map((slot) => near[slot]) : variables.map(({ grid }) => grid[0]);
  const start = [u[pair.first], u[pair.second], ...own];
  const optimum = search.polished(
    near ? search.downhill([start], variables) : search.best(start, [variables]),
  );
  return { own: optimum.u.slice(2), rmse: Math.sqrt(optimum.solution.cost / x.length) };
}
