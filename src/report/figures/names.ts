import type { RouteId } from '../../analyses/extrapolation/extrapolation-record.js';
import type { Dataset } from '../../chemistry/dataset.js';
import { coefficientNames, parameterIndex, pureSlopeName } from '../../models/layout.js';
import { PURE_NAMES } from '../../models/model.js';
import { modelBehind, requireForm } from '../../models/registry.js';
import { kelvin } from './numbers.js';

export const ROUTE_TITLES: Record<RouteId, string> = {
  given: 'Given by the user',
  'measured-in-source': 'Measured in the source',
  'own-temperatures': 'From other temperatures',
  table: 'Substance table',
  melt: 'From the melt',
  'macleod-sugden': 'Macleod–Sugden',
  'brock-bird': 'Brock–Bird',
  'group-contribution': 'Group contributions',
};

/** Of c₁, c₂ and c₃ in c₁ + c₂/T + c₃T. */
const TERM_UNITS = ['', 'K', 'K⁻¹'];
const DERIVED_UNITS = new Map([['cmc', 'mol/L']]);

/** A second rule for mixtures is named after its binary model, with what its id adds. */
export function modelTitle(id: string): string {
  const model = modelBehind(id);
  if (!model) return id;
  return model.id === id ? model.title : `${model.title}, ${id.replace(`${model.id}-`, '')}`;
}

export const systemTitle = (components: readonly string[], temperatureK: number): string =>
  `${components.join(' + ')}, ${kelvin(temperatureK)}`;

export const namesOf = ({ components }: Dataset): string[] => components.map(({ name }) => name);

export const datasetTitle = (dataset: Dataset): string => systemTitle(namesOf(dataset), dataset.temperatureK);

/** The unit of everything that a model prints for so many components, by name. A pure number has none. */
export function unitsOf(id: string, count: number): Map<string, string> {
  const index = modelBehind(id) ? parameterIndex(requireForm(id, count), count) : [];
  const units = new Map(DERIVED_UNITS);
  PURE_NAMES.forEach((name, i) => units.set(name, 'mN/m').set(pureSlopeName(i), 'mN/(m K)'));
  for (const [name, { unit = '' }] of index) {
    units.set(name, unit);
    coefficientNames(name).forEach((term, k) => units.set(term, `${unit} ${TERM_UNITS[k]}`.trim()));
  }
  return units;
}

/** The stated source, or those of the points of a pooled dataset. */
export const sourcesOf = ({ source, points }: Dataset): string[] =>
  source === undefined ? [...new Set(points.flatMap((point) => point.source ?? []))] : [source];
