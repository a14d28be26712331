import { ATOMIC_WEIGHTS, type Formula } from '../formula.js';
import {
  connectedParts,
  isHydroxyl,
  isOxo,
  isRingBond,
  neighbours,
  type Atom,
  type Molecule,
} from './molecule.js';

const ELEMENTS = [...ATOMIC_WEIGHTS.keys()];
/** The first and last element of each row, and its scaled volume. */
const ROWS = [
  ['H', 'H', 1],
  ['Li', 'F', 2],
  ['Na', 'Cl', 4],
  ['K', 'Br', 5],
  ['Rb', 'I', 7.5],
] as const;

function scaledVolume(element: string): number {
  const place = ELEMENTS.indexOf(element);
  return (
    ROWS.find(([first, last]) => ELEMENTS.indexOf(first) <= place && place <= ELEMENTS.indexOf(last))?.[2] ??
    NaN
  );
}

const densifies = (atom: Atom): boolean =>
  isHydroxyl(atom) ||
  (atom.element === 'N' && atom.hydrogens > 0 && atom.bonds.size > 0) ||
  (atom.element === 'S' && atom.bonds.size === 3 && neighbours(atom).filter(isOxo).length === 1);

function unfusedRings(atoms: Molecule): number {
  return connectedParts(atoms, isRingBond).filter((system) =>
    system.every((atom) => atom.ringBonds.size === 2),
  ).length;
}

/** A liquid's molar volume in cm³/mol by Girolami's rule, as Kleinheins et al. use it (doi:10.1039/d3cp00322a). */
export function girolamiVolume(formula: Formula, atoms: Molecule = []): number | undefined {
  const sum = [...formula].reduce((total, [element, count]) => total + count * scaledVolume(element), 0);
  const corrections = Math.min(3, atoms.filter(densifies).length + unfusedRings(atoms));
  return Number.isNaN(sum) ? undefined : Number(((5 * sum) / (1 + 0.1 * corrections)).toFixed(2));
}
