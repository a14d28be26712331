// The papers' parameters, which ship in data/published.

import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import type { MixtureRequest, PairFit } from '../analyses/mixtures/input.js';
import { carriedTo } from '../analyses/mixtures/request.js';
import { ROOM_TEMPERATURE_K } from '../chemistry/constants.js';
import type { Dataset } from '../chemistry/dataset.js';
import { identityOf, type Substance } from '../chemistry/substance.js';
import { waterTension } from '../chemistry/tension.js';
import { DEFAULT_SETTINGS } from '../fitting/settings.js';
import { interactionSlots, possibleInteractions } from '../models/layout.js';
import type { Members } from '../models/mixture-form.js';
import { KLEINHEINS_2023, LI_WANG_2001, WANG_2011, type Model } from '../models/model.js';
import { printedName } from '../models/parameter.js';
import type { Form } from '../models/registry.js';
import { findRoot } from '../numerics/root.js';
import { packageFile } from '../support/package-file.js';
import {
  modelFromParts,
  withoutPoints,
  type ParameterOptions,
  type ParameterSource,
  type PartsOfMixture,
} from './source.js';

const KLEINHEINS_2024 = 'Kleinheins et al., Phys. Chem. Chem. Phys. 26, 17521 (2024), doi:10.1039/d4cp00678j';

/** One published fit of two substances. */
interface PublishedPair {
  /** The solvent first. */
  names: [string, string];
  model: string;
  citation: string;
  values: Record<string, number>;
  /** Of its pure values, where it has any. */
  temperatureK?: number;
  warning?: string;
}

/** Eberhart parameters that were published together. */
interface PublishedSet {
  names: string[];
  citation: string;
  values: Record<string, number>;
}

type Row = Record<string, string>;

const tables = new Map<string, Row[]>();

function rowsOf(file: string): Row[] {
  const path = packageFile(`data/published/${file}.csv`);
  const rows = tables.get(file) ?? parse<Row>(readFileSync(path), { columns: true, comment: '#' });
  tables.set(file, rows);
  return rows;
}

function valuesIn(text: string): Record<string, number> {
  const entries = text.split(' ').map((entry) => entry.split('='));
  return Object.fromEntries(entries.map(([name, value]) => [name, Number(value)]));
}

function kleinheins2023(row: Row): PublishedPair {
  const values = { sigma1: Number(row.sigma1), sigma2: Number(row.sigma2), ...valuesIn(row.parameters) };
  // The paper pools 20 to 25 °C, and takes the water's σ at the middle temperature of each solute's data.
  const temperatureK = Number(
    findRoot((kelvin) => waterTension(kelvin) - values.sigma1, 280, 310).toFixed(1),
  );
  const warning = row.model.endsWith('-nonideal')
    ? "It was fitted with its authors' AIOMFAC groups, which may differ from those used here."
    : undefined;
  return {
    names: ['water', row.solute],
    model: row.model,
    citation: KLEINHEINS_2023,
    values,
    temperatureK,
    warning,
  };
}

function nrtl2001(row: Row): PublishedPair {
  const values = { U: Number(row.U12_K), D: Number(row.D12_mN_m) };
  return { names: [row.component1, row.component2], model: 'nrtl', citation: LI_WANG_2001, values };
}

function wang2011(row: Row): PublishedPair[] {
  const names: [string, string] = [row.component1, row.component2];
  const [tau, k] = [{ tau12: Number(row.tau12), tau21: Number(row.tau21) }, Number(row.k)];
  const withK = { names, model: 'wang-k', citation: WANG_2011, values: { ...tau, k } };
  return k === 0 ? [withK, { ...withK, model: 'wang', values: tau }] : [withK];
}

function wang2011Electrolyte(row: Row, temperatureK: number): PublishedPair {
  const gamma = 1000 * (Number(row.gamma_1) + Number(row.gamma_2) / temperatureK);
  return {
    names: [row.solvent, row.salt],
    model: 'wang-electrolyte',
    citation: WANG_2011,
    values: { gamma, K: Number(row.K) },
    warning: 'It was fitted on another activity model, and serves as a sanity check only.',
  };
}

export function publishedPairs(temperatureK: number): PublishedPair[] {
  return [
    ...rowsOf('kleinheins-2023').map(kleinheins2023),
    ...rowsOf('nrtl-2001').map(nrtl2001),
    ...rowsOf('wang-2011').flatMap(wang2011),
    ...rowsOf('wang-2011-electrolytes').map((row) => wang2011Electrolyte(row, temperatureK)),
  ];
}

export function publishedSets(): PublishedSet[] {
  return rowsOf('kleinheins-2024').map(({ components, parameters }) => {
    return { names: components.split('; '), citation: KLEINHEINS_2024, values: valuesIn(parameters) };
  });
}

/** Each solute of a set with its solvent. */
function pairsOfSet({ names, citation, values }: PublishedSet): PublishedPair[] {
  return names.slice(1).map((name, k) => ({
    names: [names[0], name],
    model: 'eberhart',
    citation,
    values: { sigma1: values.sigma1, sigma2: values[`sigma${k + 2}`], S: values[`S1${k + 2}`] },
    warning: 'Its pure values are used as published, whatever the temperature.',
  }));
}

const UNKNOWN_RANGE =
  'The published parameters come with neither an uncertainty nor the range of their data.';

function fitOf(
  pair: PublishedPair,
  { first, second }: Members,
  { components, temperatureK }: Dataset,
): PairFit {
  const two = [components[first], components[second]];
  const { shift, warnings } = carriedTo(temperatureK, {
    components: two,
    temperatureK: pair.temperatureK ?? temperatureK,
  });
  const parameters = Object.entries(pair.values).map(
    ([name, value]) => [name, { value, origin: 'given', stderr: null }] as const,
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
  form: Form,
  { values, citation }: PublishedSet,
  places: readonly number[],
): MixtureRequest['fixed'] {
  const entries = possibleInteractions(form, places.length)
    .filter(({ first, second }) => places[first] > 0 && places[second] > 0)
    .flatMap(interactionSlots)
    .filter(({ name }) => name in values)
    .map(({ name, symbol, first, second }) => {
      return [
        printedName({ symbol, components: [places[first], places[second]] }),
        { value: values[name], citation },
      ] as const;
    });
  return Object.fromEntries(entries);
}

function publishedParts(target: Dataset, resolve: (name: string) => Substance): PartsOfMixture {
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

  const pairFit = (members: Members, model: Model): PairFit | undefined => {
    const found = pairs.find(
      ({ pair, places }) =>
        pair.model === model.id && places.includes(members.first) && places.includes(members.second),
    );
    return found && fitOf(found.pair, { first: found.places[0], second: found.places[1] }, target);
  };
  return {
    target,
    parts: { pairFit, ternaries: () => [] },
    settings: DEFAULT_SETTINGS,
    description: 'the published tables',
    preferred: ['eberhart', 'wang', 'wang-k', 'nrtl'],
    extras: (form) => ({
      fixed: joint && form.id === 'eberhart' ? interactionsOf(form, joint, placesOf(joint)) : undefined,
      warnings: [UNKNOWN_RANGE],
    }),
  };
}

/** `resolve` gives the substance of a published name. */
export function publishedSource(
  options: ParameterOptions,
  components: Substance[],
  resolve: (name: string) => Substance,
): ParameterSource {
  return {
    components,
    usualK: ROOM_TEMPERATURE_K,
    modelAt: (temperatureK) =>
      modelFromParts(
        (order) => publishedParts(withoutPoints(order, temperatureK), resolve),
        components,
        options,
      ),
  };
}
