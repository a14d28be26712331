import { binaryCurve } from '../../src/analyses/curve.js';
import { isothermOf, requestFor } from '../../src/analyses/fit/fit-input.js';
import { fitModel } from '../../src/analyses/fit/fit-model.js';
import { Optimiser } from '../../src/analyses/fit/optimiser.js';
import { validateModel } from '../../src/analyses/fit/validate-model.js';
import { DEFAULT_SETTINGS } from '../../src/fitting/settings.js';
import { loadSubstanceTable } from '../../src/chemistry/substance-table.js';
import { requireModel } from '../../src/models/registry.js';

const table = loadSubstanceTable();
export const substance = (name) => table.resolve({ names: [name] });

/** Seeded uniform and normal numbers. */
export function seededRandom(seed) {
  let state = seed;
  const uniform = () => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) + 0.5) / 2 ** 32;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

export function datasetOf(x, sigma, { solvent = 'water', solute = 'a simulated solute', ...rest } = {}) {
  const points = x.map((x2, i) => ({ x: [x2], sigma: sigma[i] }));
  return {
    id: 'simulated',
    components: [solvent, solute].map(substance),
    temperatureK: 298.15,
    points,
    warnings: [],
    ...rest,
  };
}

/** A simulated isotherm. The pure points are exact. */
export function simulate(model, values, x, { noise = 0, random = seededRandom(1), ...rest } = {}) {
  const { sigma } = binaryCurve(requireModel(model), { temperatureK: 298.15, values }, x);
  return datasetOf(
    x,
    sigma.map((value, i) => (x[i] > 0 && x[i] < 1 ? value + noise * random.normal() : value)),
    rest,
  );
}

const apply =
  (analyse) =>
  (dataset, id, changes = {}) => {
    const [settings, model] = [{ ...DEFAULT_SETTINGS, ...changes }, requireModel(id)];
    return analyse(new Optimiser(isothermOf(dataset, settings)), model, requestFor(model, dataset, settings));
  };

export const fit = apply(fitModel);
export const validate = apply(validateModel);
