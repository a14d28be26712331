import { BinaryFitter } from '../../src/analyses/binary-fitter.js';
import { fitBinary } from '../../src/analyses/binary.js';
import { isothermOf, requestFor } from '../../src/analyses/isotherm.js';
import { loadSubstanceTable } from '../../src/chemistry/substance-table.js';
import { evaluate } from '../../src/fitting/evaluate.js';
import { parseSettings } from '../../src/fitting/parse-settings.js';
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

/** A binary's σ and the solute's surface mole fraction. */
export function binaryCurve({ id }, { values, ...system }, x) {
  const { sigma, surface } = evaluate(id, values, { ...system, x });
  return { sigma, surface: surface?.map(([, solute]) => solute) };
}

const apply =
  (options) =>
  (dataset, id, changes = {}) => {
    const [settings, model] = [parseSettings(changes), requireModel(id)];
    const fitter = new BinaryFitter({ ...isothermOf(dataset, settings), ...options });
    return fitBinary(fitter, model, requestFor(model, dataset, settings));
  };

export const fit = apply({});
export const validate = apply({ validate: true });
