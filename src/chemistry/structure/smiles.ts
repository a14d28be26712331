import { createRequire } from 'node:module';
import type * as OpenChemLib from 'openchemlib';
import { hillFormula } from '../formula.js';
import {
  connectedParts,
  formulaOf,
  newAtom,
  setBond,
  type Atom,
  type Fragment,
  type Molecule,
} from './molecule.js';

const BOND_SYMBOLS = ['', '', '=', '#'];
const MAX_LENGTH = 1000;

/** A Kekulé SMILES without stereochemistry. */
export function writeSmiles(atoms: Molecule): string {
  const children = new Map<Atom, Atom[]>();
  const closures = new Map(atoms.map((atom) => [atom, '']));
  let rings = 0;
  const open = new Set<Atom>();
  const visit = (atom: Atom, parent?: Atom): void => {
    const own: Atom[] = [];
    children.set(atom, own);
    open.add(atom);
    for (const [other, order] of atom.bonds) {
      if (!children.has(other)) {
        own.push(other);
        visit(other, atom);
      } else if (other !== parent && open.has(other)) {
        const label = BOND_SYMBOLS[order] + (++rings < 10 ? rings : `%${rings}`);
        for (const end of [atom, other]) closures.set(end, `${closures.get(end)}${label}`);
      }
    }
    open.delete(atom);
  };
  const write = (atom: Atom): string => {
    const branches = (children.get(atom) ?? []).map(
      (to) => BOND_SYMBOLS[atom.bonds.get(to) ?? 1] + write(to),
    );
    const last = branches.pop() ?? '';
    return `${symbol(atom)}${closures.get(atom)}${branches.map((text) => `(${text})`).join('')}${last}`;
  };
  visit(atoms[0]);
  return write(atoms[0]);
}

function symbol({ element, hydrogens, charge }: Atom): string {
  const isImplicit = element !== 'Si' && !(hydrogens > 0 && ['P', 'S'].includes(element));
  if (charge === 0 && isImplicit) return element;
  return `[${element}${['', 'H'][hydrogens] ?? `H${hydrogens}`}${['-', '', '+'][charge + 1]}]`;
}

/** The molecules and ions of a SMILES, or undefined if it is not valid. The first call loads openchemlib. */
export function readSmiles(smiles: string): Fragment[] | undefined {
  const atoms = parse(smiles);
  if (!atoms?.length) return undefined;
  const kinds = new Map<string, Fragment>();
  for (const part of connectedParts(atoms)) {
    const [formula, charge] = [formulaOf(part), part.reduce((sum, atom) => sum + atom.charge, 0)];
    const key = `${hillFormula(formula)} ${charge}`;
    kinds.set(key, { atoms: part, formula, charge, count: (kinds.get(key)?.count ?? 0) + 1 });
  }
  return [...kinds.values()];
}

/** The same text for every way to write one molecule, stereochemistry aside. Undefined if it is not valid. */
export const structureKey = (smiles: string): string | undefined => load(smiles)?.getIDCode();

function load(smiles: string): OpenChemLib.Molecule | undefined {
  // openchemlib lets an unclosed branch and a fifth bond on carbon pass.
  if (smiles.length > MAX_LENGTH || smiles.split('(').length !== smiles.split(')').length) return undefined;
  const library = createRequire(import.meta.url)('openchemlib') as typeof OpenChemLib;
  try {
    const parsed = library.Molecule.fromSmiles(smiles, { noCoordinates: true, noStereo: true });
    parsed.ensureHelperArrays(library.Molecule.cHelperNeighbours);
    return parsed;
  } catch {
    return undefined;
  }
}

function parse(smiles: string): Molecule | undefined {
  const parsed = load(smiles);
  if (!parsed) return undefined;
  const atoms = Array.from({ length: parsed.getAtoms() }, (_, i) =>
    newAtom(parsed.getAtomLabel(i), parsed.getAllHydrogens(i), parsed.getAtomCharge(i)),
  );
  for (let bond = 0; bond < parsed.getBonds(); bond++) {
    setBond(
      atoms[parsed.getBondAtom(0, bond)],
      atoms[parsed.getBondAtom(1, bond)],
      parsed.getBondOrder(bond),
    );
  }
  const isOverbonded = (atom: Atom, i: number): boolean =>
    atom.element === 'C' && parsed.getOccupiedValence(i) > 4;
  return atoms.some(isOverbonded) ? undefined : atoms;
}
