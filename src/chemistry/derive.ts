import { hillFormula, molarMassOf, parseFormula, sumFormulas, type Formula } from './formula.js';
import { ionName, saltByFormula, saltByName, type Salt } from './salts.js';
import { classify } from './structure/classify.js';
import { girolamiVolume } from './structure/girolami.js';
import { readInchi } from './structure/inchi.js';
import type { Fragment } from './structure/molecule.js';
import { findRings, readSmiles, writeSmiles } from './structure/smiles.js';
import type { Substance, SubstanceIdentity } from './substance.js';

/** What follows from a formula or a structure alone. */
export type Derived = Omit<Substance, 'name'>;

function withVolume(derived: Derived, molarVolume: number | undefined): Derived {
  return molarVolume ? { ...derived, molarVolume, sources: { molarVolume: 'Girolami estimate' } } : derived;
}

function fromAtoms(formula: Formula): Derived {
  return { class: 'unknown', formula: hillFormula(formula), molarMass: molarMassOf(formula) };
}

function fromSalt({ formula, ions }: Salt): Derived {
  const kind = ions[0].name === 'H+' ? 'inorganic acid' : 'salt';
  return withVolume({ ...fromAtoms(formula), class: kind, ions }, girolamiVolume(formula));
}

export function fromFormula(text: string): Derived | undefined {
  const [salt, formula] = [saltByFormula(text), parseFormula(text)];
  return salt ? fromSalt(salt) : formula && fromAtoms(formula);
}

export function fromFragments(fragments: readonly Fragment[]): Derived {
  const formula = sumFormulas(fragments.map((fragment) => [fragment.formula, fragment.count]));
  const salt = saltByFormula(hillFormula(formula));
  if (salt && (fragments.length > 1 || salt.ions[0].name === 'H+')) return fromSalt(salt);
  const derived: Derived = { ...fromAtoms(formula), class: classify(fragments) };
  const ions = fragments.filter(({ charge }) => charge !== 0).sort((a, b) => b.charge - a.charge);
  if (ions.length > 0) {
    derived.ions = ions.map(({ formula: ion, charge, count }) => ({
      name: ionName(ion, charge),
      charge,
      count,
    }));
  }
  return withVolume(
    derived,
    girolamiVolume(
      formula,
      fragments.flatMap(({ atoms }) => atoms),
    ),
  );
}

function fromInchi(inchi: string): Derived | undefined {
  const fragments = readInchi(inchi);
  if (!fragments) return undefined;
  for (const { atoms } of fragments) findRings(atoms);
  const derived = fromFragments(fragments);
  return derived.ions ? derived : { ...derived, smiles: writeSmiles(fragments[0].atoms) };
}

function fromSmiles(smiles: string | undefined): Derived | undefined {
  const fragments = smiles ? readSmiles(smiles) : undefined;
  return fragments && { ...fromFragments(fragments), smiles };
}

/** Many abbreviations (PVP, CPC, SOS) spell formulas, so a name counts only as a salt or as `C…H…`. */
function fromName(name: string): Derived | undefined {
  const salt = saltByName(name) ?? saltByFormula(name);
  if (salt) return fromSalt(salt);
  return /^C\d*H\d/.test(name) ? fromFormula(name) : undefined;
}

/** A substance outside the table. A structure that contradicts the stated formula is not used. */
export function deriveSubstance({
  names,
  formula,
  inchi,
  smiles,
  inchiKey,
  cas,
}: SubstanceIdentity): Substance {
  const name = names.at(0) ?? smiles ?? formula ?? inchiKey ?? cas ?? 'unnamed';
  const stated = fromFormula(formula ?? '');
  const found = [fromInchi(inchi ?? ''), fromSmiles(smiles), fromName(name.normalize('NFKC'))].find(
    (derived) => derived && (!stated || stated.formula === derived.formula),
  );
  return { name, class: 'unknown', ...(found ?? stated), ...(cas && { cas }), ...(inchiKey && { inchiKey }) };
}
