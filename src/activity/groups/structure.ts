// The molecule graph as the rules of the group schemes see it.

import { isRingBond, neighbours, type Atom } from '../../chemistry/structure/molecule.js';
import { readSmiles } from '../../chemistry/structure/smiles.js';
import { NotCovered } from '../activity-model.js';

export interface TypedAtom {
  element: string;
  /**
   * What the rules match: the element (lower case if aromatic), its hydrogens, `=` or `#` for a multiple bond, and
   * the sign of a charge: `CH2`, `cH`, `CH2=`, `N#`, `O-`. A carbonyl is one atom, `C=O` or `CH=O`.
   */
  type: string;
  neighbours: TypedAtom[];
  /** The other end of a double or triple bond. */
  partner?: TypedAtom;
  /** The atoms of the smallest ring that it is in, if that has at most seven. */
  ring: TypedAtom[];
}

function typeOf({ element, hydrogens, charge, bonds, isAromatic }: Atom): string {
  return [
    isAromatic ? element.toLowerCase() : element,
    hydrogens > 1 ? `H${hydrogens}` : 'H'.repeat(hydrogens),
    ...[...bonds.values()].map((order) => (isAromatic ? '' : (['', '', '=', '#'][order] ?? ''))),
    ['-', '', '+'][Math.sign(charge) + 1],
  ].join('');
}

/** No subgroup splits a carbonyl, so its oxygen is folded into its carbon. */
function foldCarbonyls(atoms: TypedAtom[]): TypedAtom[] {
  return atoms.filter((oxygen) => {
    const carbon = oxygen.partner;
    if (oxygen.type !== 'O=' || !carbon || !/^CH?=$/.test(carbon.type)) return true;
    carbon.type += 'O';
    carbon.partner = undefined;
    carbon.neighbours = carbon.neighbours.filter((atom) => atom !== oxygen);
    return false;
  });
}

export function typedAtomsOf(smiles: string): TypedAtom[] {
  const atoms = readSmiles(smiles)?.[0].atoms;
  if (!atoms) throw new NotCovered(`the SMILES "${smiles}" cannot be read`);
  if (smiles.includes('.')) throw new NotCovered(`the SMILES "${smiles}" is not a single molecule`);
  const typed = atoms.map((atom): TypedAtom => ({
    element: atom.element,
    type: typeOf(atom),
    neighbours: [],
    ring: [],
  }));
  const viewOf = (atom: Atom): TypedAtom => typed[atoms.indexOf(atom)];
  atoms.forEach((atom, i) => {
    const isAromaticBond = (other: Atom): boolean =>
      atom.isAromatic && other.isAromatic && isRingBond(atom, other);
    const partner = [...atom.bonds].findLast(([other, order]) => order > 1 && !isAromaticBond(other));
    typed[i].neighbours = neighbours(atom).map(viewOf);
    typed[i].partner = partner && viewOf(partner[0]);
    typed[i].ring = atom.rings.at(0)?.map(viewOf) ?? [];
  });
  return foldCarbonyls(typed);
}
