import type { Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { isMixed } from '../fit/fit-input.js';
import { pureValuesOf } from '../pure-values.js';

/** What a model may know of the solute under test. A list of what is allowed, so that a new property stays hidden. */
const HARMLESS: readonly string[] = [
  'formula',
  'cas',
  'inchiKey',
  'smiles',
  'molarMass',
  'molarVolume',
  'criticalVolume',
  'ions',
  'groups',
  'unifacGroups',
  'dissociationConstant',
] satisfies (keyof Substance)[];

/** A binary isotherm whose pure solute was measured. */
export interface KnownCase {
  dataset: Dataset;
  sigma1: number | undefined;
  truth: number;
  /** Cases of one paper share their apparatus and their kind of system, so they are held out together. */
  paper: string;
}

export function knownCaseOf(dataset: Dataset): KnownCase[] {
  if (dataset.components.length !== 2) return [];
  const [sigma1, sigma2] = pureValuesOf(dataset, { fix: {}, pure: 'fit' });
  const paper = dataset.doi ?? dataset.source ?? dataset.id.split('#')[0];
  return sigma2 ? [{ dataset, sigma1: sigma1?.value, truth: sigma2.value, paper }] : [];
}

/** The dataset up to a mole fraction below 1, with nothing left that tells the pure solute's σ. */
export function truncated(dataset: Dataset, cut: number): Dataset {
  const [solvent, solute] = dataset.components;
  const harmless = Object.entries(solute).filter(([property]) => HARMLESS.includes(property));
  return {
    id: dataset.id,
    components: [solvent, { ...Object.fromEntries(harmless), name: solute.name, class: solute.class }],
    temperatureK: dataset.temperatureK,
    points: dataset.points.filter(({ x }) => x[0] <= cut),
    pureInSource: [dataset.pureInSource?.[0] ?? null, null],
    warnings: [],
  };
}

/** Solvent and solute exchanged. */
export function mirrored(dataset: Dataset): Dataset {
  return {
    ...dataset,
    components: dataset.components.toReversed(),
    points: dataset.points.map(({ x, sigma }) => ({ x: [1 - x[0]], sigma })),
    pureInSource: dataset.pureInSource?.toReversed(),
    pureAtOtherTemperatures: undefined,
  };
}

export function mixedCompositions({ points }: Dataset): number {
  return new Set(points.map(({ x }) => x[0]).filter(isMixed)).size;
}
