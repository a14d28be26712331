import { createRequire } from 'node:module';
import type * as OpenChemLib from 'openchemlib';
import { hillFormula } from '../formula.js';
import {
  bondsOf,
  connectedParts,
  formulaOf,
  newAtom,
  setBond,
  type Atom,
  type Fragment,
  type Molecule,
} from './molecule.js';

const MAX_LENGTH = 1000;

let library: typeof OpenChemLib | undefined;

/** It takes a tenth of a second to load, and most runs never need it. */
const openChemLib = (): typeof OpenChemLib =>
  (library ??= createRequire(import.meta.url)('openchemlib') as typeof OpenChemLib);

function toOpenChemLib(atoms: Molecule): OpenChemLib.Molecule {
  const { Molecule: Graph } = openChemLib();
  const bonds = bondsOf(atoms);
  const graph = new Graph(atoms.length, bonds.length);
  for (const { element, charge } of atoms)
    graph.setAtomCharge(graph.addAtom(Graph.getAtomicNoFromLabel(element)), charge);
  for (const [a, b, order] of bonds)
    graph.setBondOrder(graph.addBond(atoms.indexOf(a), atoms.indexOf(b)), order);
  return graph;
}

function copyRings(graph: OpenChemLib.Molecule, atoms: Molecule): void {
  graph.ensureHelperArrays(openChemLib().Molecule.cHelperRings);
  const found = graph.getRingSet();
  const rings = Array.from({ length: found.getSize() }, (_, k) =>
    [...found.getRingAtoms(k)].map((i) => atoms[i]),
  );
  for (const ring of rings.sort((a, b) => a.length - b.length))
    for (const atom of ring) atom.rings.push(ring);
  atoms.forEach((atom, i) => (atom.isAromatic = graph.isAromaticAtom(i)));
  for (let bond = 0; bond < graph.getBonds(); bond++) {
    if (!graph.isRingBond(bond)) continue;
    const [a, b] = [atoms[graph.getBondAtom(0, bond)], atoms[graph.getBondAtom(1, bond)]];
    a.ringBonds.set(b, graph.getBondRingSize(bond));
    b.ringBonds.set(a, graph.getBondRingSize(bond));
  }
}

/** Marks the rings of a molecule that was not read from a SMILES. */
export function findRings(atoms: Molecule): void {
  // A tree has none.
  if (bondsOf(atoms).length >= atoms.length) copyRings(toOpenChemLib(atoms), atoms);
}

/** Without stereochemistry. */
export function writeSmiles(atoms: Molecule): string {
  const graph = toOpenChemLib(atoms);
  graph.ensureHelperArrays(openChemLib().Molecule.cHelperNeighbours);
  atoms.forEach(({ hydrogens }, i) => {
    if (graph.getImplicitHydrogens(i) !== hydrogens)
      graph.setAtomAbnormalValence(i, graph.getOccupiedValence(i) + hydrogens);
  });
  // There is no stereochemistry to find, and the first search for it takes over a second.
  graph.ensureHelperArrays(openChemLib().Molecule.cHelperRings);
  graph.setParitiesValid(openChemLib().Molecule.cHelperCIP);
  return graph.toIsomericSmiles();
}

/** The molecules and ions of a SMILES, or undefined if it is not valid.  */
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
  try {
    const parsed = openChemLib().Molecule.fromSmiles(smiles, { noCoordinates: true, noStereo: true });
    parsed.ensureHelperArrays(openChemLib().Molecule.cHelperNeighbours);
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
  copyRings(parsed, atoms);
  const isOverbonded = (atom: Atom, i: number): boolean =>
    atom.element === 'C' && parsed.getOccupiedValence(i) > 4;
  return atoms.some(isOverbonded) ? undefined : atoms;
}
