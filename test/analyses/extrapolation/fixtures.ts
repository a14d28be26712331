import { extrapolate, extrapolationInput } from '../../../src/analyses/extrapolation/extrapolate.js';
import { DEFAULT_SETTINGS } from '../../../src/fitting/settings.js';
import { loadSubstanceTable } from '../../../src/chemistry/substance-table.js';
import { requireModel, selectModels } from '../../../src/models/registry.js';

export const table = loadSubstanceTable();
export const UNKNOWN = { name: 'solute', class: 'unknown' };

export const eberhartCurve = (sigma2, S) => (x) => 72 - ((72 - sigma2) * S * x) / (1 - x + S * x);

/** A simulated aqueous isotherm up to `xMax`, with a fixed ripple for noise. */
export function simulated(
  xMax,
  { curve = eberhartCurve(30, 20), solute = UNKNOWN, count = 10, ...rest } = {},
) {
  const points = Array.from({ length: count + 1 }, (_, i) => ({
    x: [(xMax * i) / count],
    sigma: curve((xMax * i) / count) + 0.03 * Math.sin(7 * i),
  }));
  const components = [table.find('water'), solute];
  return { id: 'simulated', components, temperatureK: 298.15, points, warnings: [], ...rest };
}

export function extrapolated(dataset, models = ['eberhart'], settings = {}, modelFor = requireModel) {
  const { isotherm, request } = extrapolationInput(dataset, selectModels(models), {
    ...DEFAULT_SETTINGS,
    ...settings,
  });
  return extrapolate(isotherm, request, ({ model }) => modelFor(model));
}
