import { fromFragments } from './derive.js';
import { ATOMIC_WEIGHTS, canonicalFormula } from './formula.js';
import { neighbours, type Atom } from './structure/molecule.js';
import { readSmiles } from './structure/smiles.js';
import { synonymsOf, type SubstanceIndex } from './substance-index.js';
import {
  CellError,
  SOURCED_COLUMNS,
  substanceFromRow,
  TENSION_COLUMNS,
  type SubstanceRow,
} from './substance-row.js';

/** A column in the user's entry, and the columns of the earlier entry that it makes void. */
const SUPERSEDES: Record<string, string[]> = {
  density: ['molar_volume'],
  sigma: TENSION_COLUMNS,
  sigma_equation: TENSION_COLUMNS,
};

/** Adds a user's entry, or lays its cells over the entry that has the same name, CAS number or InChIKey. */
export function addUserRow(index: SubstanceIndex, stated: SubstanceRow, fileName: string): void {
  const row = withSources(stated, stated.source ?? fileName);
  const derived = row.smiles ? cellsFromSmiles(row.smiles, row.formula) : {};
  const earlier = [row.inchikey, row.cas, row.name].map((key) => index.named(key ?? '')).find(Boolean);
  const formulas = [row.formula ?? derived.formula, earlier?.formula].map(canonicalFormula);
  // Another formula or skeleton is another substance, which takes only the name.
  const isSame =
    earlier && (formulas.includes(undefined) || formulas[0] === formulas[1]) && !isIsomer(row, earlier);
  const merged: SubstanceRow = isSame ? overlay(earlier, row) : row;
  if (merged.density) delete derived.molar_volume;
  const complete = { ...derived, ...merged };

  const substance = substanceFromRow(complete);
  if (substance.class === 'surfactant' && (row.sigma ?? row.sigma_equation)) {
    throw new CellError('sigma', 'a surfactant takes no σ from a table: use --fix sigma2=VALUE.');
  }
  index.add(complete, isSame ? earlier : undefined);
}

/** Compares each atom's hydrogens and neighbours, two bonds deep. A sugar may be written as a ring or as a chain. */
function isIsomer(row: SubstanceRow, earlier: SubstanceRow): boolean {
  if (!row.smiles || !earlier.smiles || earlier.class === 'sugar' || earlier.ions) return false;
  const around = (atom: Atom, depth: number): string =>
    `${atom.element}${atom.hydrogens}(${
      depth === 0
        ? ''
        : neighbours(atom)
            .map((to) => around(to, depth - 1))
            .sort()
            .join()
    })`;
  const [a, b] = [row.smiles, earlier.smiles].map((smiles) =>
    readSmiles(smiles)
      ?.flatMap(({ atoms }) => atoms.map((atom) => around(atom, 2)))
      .sort()
      .join(),
  );
  return a !== b;
}

function withSources(row: SubstanceRow, source: string): SubstanceRow {
  const given = SOURCED_COLUMNS.filter((column) => row[column] ?? (column === 'sigma' && row.sigma_equation));
  return { ...Object.fromEntries(given.map((column) => [`${column}_source`, source])), ...row };
}

function overlay(earlier: SubstanceRow, row: SubstanceRow): SubstanceRow {
  const kept = { ...earlier };
  for (const column of Object.keys(row)) for (const stale of SUPERSEDES[column] ?? []) delete kept[stale];
  const synonyms = [row.name, ...synonymsOf(row), ...synonymsOf(earlier)].join(';');
  return { ...kept, ...row, name: earlier.name, synonyms };
}

function cellsFromSmiles(smiles: string, formula?: string): Partial<SubstanceRow> {
  const fragments = readSmiles(smiles);
  if (!fragments?.every(({ atoms }) => atoms.every(({ element }) => ATOMIC_WEIGHTS.has(element)))) {
    throw new CellError('smiles', `"${smiles}" is not a valid SMILES.`);
  }
  if (fragments.reduce((sum, { charge, count }) => sum + charge * count, 0) !== 0) {
    throw new CellError('smiles', `"${smiles}" is an ion: add its counter-ion after a dot.`);
  }
  const derived = fromFragments(fragments);
  if ((canonicalFormula(formula) ?? derived.formula) !== derived.formula) {
    throw new CellError('smiles', `"${smiles}" is ${derived.formula}, but the formula says ${formula}.`);
  }
  return {
    class: derived.class,
    formula: derived.formula,
    ions: derived.ions?.map(({ name, count }) => `${name}:${count}`).join(' '),
    molar_volume: derived.molarVolume?.toString(),
    molar_volume_source: derived.sources?.molarVolume,
  };
}
