import { sumFormulas, type Formula } from '../formula.js';

export interface Atom {
  element: string;
  hydrogens: number;
  charge: number;
  /** The order of the bond to each neighbour. */
  bonds: Map<Atom, number>;
  isAromatic: boolean;
  /** The rings of up to seven atoms that it is in, the smallest first. */
  rings: Atom[][];
  /** For each bond in a ring, however large, the size of the smallest. */
  ringBonds: Map<Atom, number>;
}

/** Connected atoms other than hydrogen. */
export type Molecule = Atom[];

/** One kind of molecule or ion in a formula unit. */
export interface Fragment {
  atoms: Molecule;
  formula: Formula;
  charge: number;
  count: number;
}

export function newAtom(element: string, hydrogens = 0, charge = 0): Atom {
  return { element, hydrogens, charge, bonds: new Map(), isAromatic: false, rings: [], ringBonds: new Map() };
}

export function setBond(a: Atom, b: Atom, order: number): void {
  a.bonds.set(b, order);
  b.bonds.set(a, order);
}

export function neighbours(atom: Atom, element?: string): Atom[] {
  return [...atom.bonds.keys()].filter((other) => element === undefined || other.element === element);
}

export const isHydroxyl = (atom: Atom): boolean =>
  atom.element === 'O' && atom.hydrogens === 1 && atom.bonds.size === 1;

/** A terminal oxygen with no hydrogen: doubly bonded, or charged. */
export const isOxo = (atom: Atom): boolean =>
  atom.element === 'O' && atom.hydrogens === 0 && atom.bonds.size === 1;

export function formulaOf(atoms: Molecule): Formula {
  const parts = atoms.flatMap(({ element, hydrogens }): [Formula, number][] => [
    [new Map([[element, 1]]), 1],
    [new Map([['H', 1]]), hydrogens],
  ]);
  return sumFormulas(parts);
}

/** The atoms that can be reached from the first along the bonds that `passes` allows. */
export function reachable(start: Atom, passes: (from: Atom, to: Atom) => boolean = () => true): Set<Atom> {
  const found = new Set([start]);
  for (const atom of found) for (const other of atom.bonds.keys()) if (passes(atom, other)) found.add(other);
  return found;
}

/** Splits the atoms into the groups that the allowed bonds connect. */
export function connectedParts(atoms: Molecule, passes?: (from: Atom, to: Atom) => boolean): Molecule[] {
  const left = new Set(atoms);
  const parts: Molecule[] = [];
  for (const atom of left) {
    const found = reachable(atom, passes);
    const part = atoms.filter((other) => found.has(other));
    for (const member of part) left.delete(member);
    parts.push(part);
  }
  return parts;
}

export const isRingBond = (a: Atom, b: Atom): boolean => a.ringBonds.has(b);

/** Each bond once. */
export function bondsOf(atoms: Molecule): [Atom, Atom, order: number][] {
  return atoms.flatMap((a, i) =>
    [...a.bonds]
      .filter(([b]) => atoms.indexOf(b) > i)
      .map(([b, order]): [Atom, Atom, number] => [a, b, order]),
  );
}
