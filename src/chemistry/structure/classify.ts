import type { SubstanceClass } from '../substance.js';
import {
  connectedParts,
  isHydroxyl,
  isOxo,
  neighbours,
  type Atom,
  type Fragment,
  type Molecule,
} from './molecule.js';

const HALOGENS = ['F', 'Cl', 'Br', 'I'];

/** The class that the functional groups suggest. */
export function classify(fragments: readonly Fragment[]): SubstanceClass {
  const cation = fragments.find(({ charge }) => charge > 0);
  const anion = fragments.find(({ charge }) => charge < 0);
  if (cation && anion) return classifyIonic(cation, anion);
  return fragments.length === 1 ? classifyMolecule(fragments[0].atoms) : 'other';
}

/** The number of carbons in the longest run of CH₂, CH₃, CF₂ and CF₃. */
function tailLength(atoms: Molecule): number {
  const isLink = (atom: Atom): boolean =>
    atom.element === 'C' && atom.hydrogens + neighbours(atom, 'F').length >= 2;
  return Math.max(0, ...connectedParts(atoms.filter(isLink), (_, to) => isLink(to)).map((run) => run.length));
}

function classifyIonic(cation: Fragment, anion: Fragment): SubstanceClass {
  if (!cation.formula.has('C')) return tailLength(anion.atoms) >= 8 ? 'surfactant' : 'salt';
  const isHalide = anion.atoms.length === 1;
  if (!isHalide || cation.formula.has('P')) return 'ionic liquid';
  if (tailLength(cation.atoms) >= 10) return 'surfactant';
  const isRingNitrogen = (atom: Atom): boolean => atom.element === 'N' && atom.ringBonds.size > 0;
  return cation.atoms.length <= 20 && cation.atoms.some(isRingNitrogen) ? 'ionic liquid' : 'salt';
}

function classifyMolecule(atoms: Molecule): SubstanceClass {
  const of = (element: string): Atom[] => atoms.filter((atom) => atom.element === element);
  const carbons = of('C');
  if (carbons.length === 0) return 'other';
  if (carbons.length === atoms.length) return 'hydrocarbon';

  const carbonyls = carbons.filter((atom) => neighbours(atom).some(isOxo));
  const hasCarbonyl = (test: (other: Atom) => boolean): boolean =>
    carbonyls.some((c) => neighbours(c).some(test));
  const isEther = (atom: Atom): boolean => atom.element === 'O' && neighbours(atom, 'C').length === 2;
  const isAmine = (atom: Atom): boolean =>
    neighbours(atom, 'O').length === 0 && ![...atom.bonds.values()].includes(3);
  const hydroxyls = atoms.filter((atom) => isHydroxyl(atom) && neighbours(atom, 'C').length === 1).length;
  const isAnomeric = (atom: Atom): boolean => carbonyls.includes(atom) || neighbours(atom, 'O').length === 2;

  const tests: [SubstanceClass, boolean][] = [
    ['surfactant', hydroxyls > 0 && of('O').length >= 4 && tailLength(atoms) >= 8],
    ['carboxylic acid', hasCarbonyl(isHydroxyl)],
    ['amide', hasCarbonyl(({ element }) => element === 'N')],
    ['amine', of('N').some(isAmine)],
    ['sugar', hydroxyls >= 3 && carbons.some(isAnomeric)],
    ['polyol', hydroxyls >= 2],
    ['alcohol', hydroxyls === 1],
    ['ester', hasCarbonyl(isEther)],
    ['ketone', carbonyls.some((atom) => neighbours(atom, 'C').length === 2)],
    ['ether', carbonyls.length === 0 && atoms.some(isEther)],
    ['halogenated', atoms.some(({ element }) => HALOGENS.includes(element))],
  ];
  return tests.find(([, holds]) => holds)?.[0] ?? 'other';
}
