import type { RouteId } from '../../analyses/extrapolation/extrapolation-record.js';
import type { Dataset } from '../../chemistry/dataset.js';
import { findMixtureModel } from '../../models/mixtures/registry.js';
import type { Model } from '../../models/model.js';
import { findModel } from '../../models/registry.js';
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

const binaryModelOf = (id: string): Model | undefined => findModel(id) ?? findMixtureModel(id)?.binary;

/** A second rule for mixtures is named after its binary model, with what its id adds. */
export function modelTitle(id: string): string {
  const model = binaryModelOf(id);
  if (!model) return id;
  return model.id === id ? model.title : `${model.title}, ${id.replace(`${model.id}-`, '')}`;
}

export const systemTitle = (components: readonly string[], temperatureK: number): string =>
  `${components.join(' + ')}, ${kelvin(temperatureK)}`;

export const namesOf = ({ components }: Dataset): string[] => components.map(({ name }) => name);

export const datasetTitle = (dataset: Dataset): string => systemTitle(namesOf(dataset), dataset.temperatureK);

/** Empty for a pure number. A mixture's parameter has the unit of the binary one without its indices. */
export function unitOf(modelId: string, name: string): string {
  if (/^sigma\d+$/.test(name)) return 'mN/m';
  if (/^sigma\dSlope$/.test(name)) return 'mN/(m K)';
  const [, varying, term] = /^([A-Za-z]+)_([123])$/.exec(name) ?? [];
  if (varying) return [unitOf(modelId, varying), TERM_UNITS[Number(term) - 1]].filter(Boolean).join(' ');
  const model = binaryModelOf(modelId);
  const known = [model, ...(model?.variants ?? [])].flatMap((form) => [
    ...(form?.parameters ?? []),
    ...(form?.constants ?? []),
  ]);
  const stem = (text: string): string => text.replace(/\d+$/, '');
  const match = known.find((one) => one.name === name) ?? known.find((one) => stem(one.name) === stem(name));
  return match?.unit ?? DERIVED_UNITS.get(name) ?? '';
}

/** The stated source, or those of the points of a pooled dataset. */
export const sourcesOf = ({ source, points }: Dataset): string[] =>
  source === undefined ? [...new Set(points.flatMap((point) => point.source ?? []))] : [source];
