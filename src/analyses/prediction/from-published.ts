import type { Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { indicesOf } from '../../models/mixtures/layout.js';
import type { Members } from '../../models/mixtures/mixture-model.js';
import type { Model } from '../../models/model.js';
import { identityOf } from '../mixtures/catalogue.js';
import type { BinaryFit, MixtureRequest } from '../mixtures/mixture-input.js';
import { carriedTo } from '../mixtures/mixture-request.js';
import { DEFAULT_SETTINGS } from '../../fitting/settings.js';
import type { ParameterSource } from './from-sources.js';
import {
  pairsOfSet,
  publishedPairs,
  publishedSets,
  type PublishedPair,
  type PublishedSet,
} from './published-tables.js';

const UNKNOWN_RANGE =
  'The published parameters come with neither an uncertainty nor the range of their data.';

function fitOf(
  pair: PublishedPair,
  { first, second }: Members,
  { components, temperatureK }: Dataset,
): BinaryFit {
  const two = [components[first], components[second]];
  const { shift, warnings } = carriedTo(temperatureK, {
    components: two,
    temperatureK: pair.temperatureK ?? temperatureK,
  });
  const parameters = Object.entries(pair.values).map(
    ([name, value]) => [name, { value, origin: 'given', stderr: null, ci95: null }] as const,
  );
  return {
    first,
    second,
    dataset: pair.citation,
    isPublished: true,
    parameters: Object.fromEntries(parameters),
    status: 'converged',
    shift,
    warnings: pair.warning ? [...warnings, pair.warning] : warnings,
  };
}

/** A set's A and B, renumbered for the mixture. */
function interactionsOf(
  { values, citation }: PublishedSet,
  places: readonly number[],
): MixtureRequest['fixed'] {
  const entries = Object.entries(values).flatMap(([name, value]) => {
    const match = /^([AB](?:so|mm))(\d)(\d)$/.exec(name);
    if (!match) return [];
    const [first, second] = [match[2], match[3]].map((digit) => places[Number(digit) - 1]);
    return first > 0 && second > 0
      ? [[match[1] + indicesOf({ first, second }), { value, citation }] as const]
      : [];
  });
  return Object.fromEntries(entries);
}

/** The parameters that ship with the package. `resolve` gives the substance of a published name. */
export function publishedSource(target: Dataset, resolve: (name: string) => Substance): ParameterSource {
  const identities = target.components.map(identityOf);
  const placesOf = ({ names }: { names: string[] }): number[] =>
    names.map((name) => identities.indexOf(identityOf(resolve(name))));
  const solutesIn = (set: PublishedSet): number =>
    placesOf(set)[0] === 0 ? placesOf(set).filter((place) => place > 0).length : 0;
  // A and B hold only with the pairs of their own set, which therefore come first.
  const sets = publishedSets().sort((a, b) => solutesIn(b) - solutesIn(a));
  const joint = solutesIn(sets[0]) > 1 ? sets[0] : undefined;
  const pairs = [
    ...(joint ? pairsOfSet(joint) : []),
    ...publishedPairs(target.temperatureK),
    ...sets.flatMap(pairsOfSet),
  ].map((pair) => ({ pair, places: placesOf(pair) }));

  const binaryFit = (members: Members, model: Model): BinaryFit | undefined => {
    const found = pairs.find(
      ({ pair, places }) =>
        pair.model === model.id && places.includes(members.first) && places.includes(members.second),
    );
    return found && fitOf(found.pair, { first: found.places[0], second: found.places[1] }, target);
  };
  return {
    target,
    sources: { binaryFit, ternaries: () => [] },
    settings: DEFAULT_SETTINGS,
    description: 'the published tables',
    preferred: ['eberhart', 'wang', 'wang-k', 'nrtl'],
    extras: (model) => ({
      fixed: joint && model.id === 'eberhart' ? interactionsOf(joint, placesOf(joint)) : undefined,
      warnings: [UNKNOWN_RANGE],
    }),
  };
}
