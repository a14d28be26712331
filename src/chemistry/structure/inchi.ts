import { parseFormula, sumFormulas, type Formula } from '../formula.js';
import {
  formulaOf,
  isHydroxyl,
  isOxo,
  neighbours,
  newAtom,
  reachable,
  setBond,
  type Atom,
  type Fragment,
  type Molecule,
} from './molecule.js';

/** Hydrogens that may sit on any of these atoms. */
export interface MobileHydrogens {
  count: number;
  atoms: Atom[];
}

// prettier-ignore
const VALENCES = new Map(Object.entries({
  B: [3], C: [4], N: [3], O: [2], F: [1], Si: [4], P: [3, 5], S: [2, 4, 6], Cl: [1], Br: [1], I: [1],
}));
/** Real molecules take a few dozen steps. */
const MAX_STEPS = 5000;

/** Places the mobile hydrogens and raises bond orders until every valence is filled. False if that cannot be done. */
function assignBonds(atoms: Molecule, mobile: readonly MobileHydrogens[]): boolean {
  const budget = { steps: MAX_STEPS };
  // Nitrogen first, which makes amides of imidic acids.
  const places = mobile.flatMap(({ count, atoms: hosts }) => {
    const ranked = hosts.toSorted((a, b) => Number(b.element === 'N') - Number(a.element === 'N'));
    return new Array<Atom[]>(count).fill(ranked);
  });
  const place = (index: number): boolean => {
    if (index === places.length) return fillValences(atoms, budget);
    return places[index].some((atom) => {
      if (budget.steps-- <= 0 || !(missingBonds(atom) > 0)) return false;
      atom.hydrogens++;
      if (place(index + 1)) return true;
      atom.hydrogens--;
      return false;
    });
  };
  if (!place(0)) return false;
  atoms.filter(isNitro).forEach(separateCharges);
  return true;
}

const isNitro = (atom: Atom): boolean =>
  atom.element === 'N' && atom.bonds.size === 3 && neighbours(atom).filter(isOxo).length === 2;

/** NaN for an atom that has no neutral valence with these neighbours. */
function missingBonds(atom: Atom): number {
  const single = atom.bonds.size + atom.hydrogens;
  const least = single + neighbours(atom).filter(isOxo).length;
  const valence = isNitro(atom) ? 5 : VALENCES.get(atom.element)?.find((value) => value >= least);
  return [...atom.bonds.values()].reduce((left, order) => left - order, (valence ?? NaN) - atom.hydrogens);
}

function fillValences(atoms: Molecule, budget: { steps: number }): boolean {
  const missing = new Map(atoms.map((atom) => [atom, missingBonds(atom)]));
  if ([...missing.values()].some((count) => !(count >= 0))) return false;
  const isOpen = (atom: Atom): boolean => missing.get(atom) !== 0;
  const partners = (atom: Atom): Atom[] =>
    neighbours(atom).filter((to) => isOpen(to) && atom.bonds.get(to) !== 3);
  const raise = (a: Atom, b: Atom, step: number): void => {
    setBond(a, b, (a.bonds.get(b) ?? 0) + step);
    for (const atom of [a, b]) missing.set(atom, (missing.get(atom) ?? 0) - step);
  };
  const fill = (): boolean => {
    const open = atoms.filter(isOpen);
    if (open.length === 0) return true;
    const atom = open.find((candidate) => partners(candidate).length < 2) ?? open[0];
    return partners(atom).some((partner) => {
      if (budget.steps-- <= 0) return false;
      raise(atom, partner, 1);
      if (fill()) return true;
      raise(atom, partner, -1);
      return false;
    });
  };
  return fill();
}

/** N(=O)=O becomes [N+](=O)[O-]. */
function separateCharges(nitrogen: Atom): void {
  const oxygen = neighbours(nitrogen).filter(isOxo)[1];
  setBond(nitrogen, oxygen, 1);
  [nitrogen.charge, oxygen.charge] = [1, -1];
}

// The layers of a standard InChI: Heller et al., J. Cheminform. 7, 23 (2015).

const MAX_ATOMS = 400;
const MAX_PARTS = 20;
const PROTON: Formula = new Map([['H', 1]]);

interface Part extends Fragment {
  mobile: MobileHydrogens[];
}

class Malformed extends Error {}

/**
 * The molecules and ions of an InChI, or undefined where it does not settle them. Only a lone neutral molecule
 * gets its bond orders; stereochemistry is dropped.
 */
export function readInchi(inchi: string): Fragment[] | undefined {
  const [version, formulas = '', ...rest] = inchi.split('/');
  if (version !== 'InChI=1S' || rest.some((text) => text.startsWith('i'))) return undefined;
  const layer = (letter: string): string => rest.find((text) => text.startsWith(letter))?.slice(1) ?? '';
  try {
    const parts = readParts(formulas, layer);
    const protons = Number(layer('p'));
    if (parts.length > 1 || parts[0].count > 1) return withCharges(parts, protons);
    const [{ atoms, mobile, charge }] = parts;
    return charge === 0 && protons === 0 && assignBonds(atoms, mobile) ? parts : undefined;
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

function readParts(formulas: string, layer: (letter: string) => string): Part[] {
  const [connections, hydrogens, charges] = ['c', 'h', 'q'].map((letter) => perPart(layer(letter)));
  let index = 0;
  return formulas.split('.').map((text) => {
    const [, times, written] = /^(\d*)(.*)$/s.exec(text) ?? [];
    const [formula, count, first] = [parseFormula(written), Number(times || 1), index];
    index += count;
    if (!formula || count === 0 || index > MAX_PARTS) throw new Malformed();
    // Isomers share one entry of the formula layer, yet are different parts.
    if (new Set(connections.slice(first, index)).size > 1) throw new Malformed();
    const atoms = readSkeleton(formula, connections[first] ?? '');
    const mobile = readHydrogens(atoms, hydrogens[first] ?? '');
    const placed = mobile.reduce((sum, group) => sum + group.count, formulaOf(atoms).get('H') ?? 0);
    const charge = Number(charges[first] ?? '');
    if (placed !== (formula.get('H') ?? 0) || !(Math.abs(charge) <= MAX_PARTS)) throw new Malformed();
    return { atoms, formula, count, mobile, charge };
  });
}

/** `2*a;b` is a, a and b. */
function perPart(layer: string): string[] {
  return layer.split(';').flatMap((text) => {
    const [, times = '1', value] = /^(?:(\d\d?)\*)?(.*)$/s.exec(text) ?? [];
    return new Array<string>(Number(times)).fill(value);
  });
}

function atomAt(atoms: Molecule, number: string | number): Molecule[number] {
  const atom = atoms[Number(number) - 1] as Molecule[number] | undefined;
  if (!atom) throw new Malformed();
  return atom;
}

/** Atoms are numbered in the order of the formula, without its hydrogens. */
function readSkeleton(formula: Formula, connections: string): Molecule {
  const heavy = [...formula].filter(([element]) => element !== 'H');
  const size = heavy.reduce((sum, [, count]) => sum + count, 0);
  if (size === 0 || size > MAX_ATOMS) throw new Malformed();
  const atoms = heavy.flatMap(([element, count]) => Array.from({ length: count }, () => newAtom(element)));
  const branches: Molecule = [];
  let previous: Molecule[number] | undefined;
  for (const [token] of connections.matchAll(/\d+|[^-]/g)) {
    if (token === '(' && previous) branches.push(previous);
    else if (token === ',') previous = branches.at(-1);
    else if (token === ')') previous = branches.pop();
    else {
      const atom = atomAt(atoms, token);
      if (atom === previous) throw new Malformed();
      if (previous) setBond(previous, atom, 1);
      previous = atom;
    }
  }
  if (branches.length > 0 || reachable(atoms[0]).size < size) throw new Malformed();
  return atoms;
}

/** Places the fixed hydrogens (`1,3-4H2`) and returns the mobile ones (`(H2,5,6)`). */
function readHydrogens(atoms: Molecule, layer: string): MobileHydrogens[] {
  const [fixed, ...groups] = layer.split('(');
  for (const entry of fixed.split(/(?<=H\d?),/).filter(Boolean)) {
    const [list, count] = entry.split('H');
    for (const range of list.split(',')) {
      const [first, last = first] = range.split('-').map(Number);
      for (let number = first; number <= last; number++) atomAt(atoms, number).hydrogens = Number(count || 1);
    }
  }
  return groups.map((group) => {
    const [count, ...numbers] = group.replace(')', '').split(',');
    return { count: Number(count.slice(1) || 1), atoms: numbers.map((number) => atomAt(atoms, number)) };
  });
}

const isWater = ({ atoms }: Part): boolean => atoms.length === 1 && atoms[0].element === 'O';

function isAcid({ atoms, mobile, formula }: Part): boolean {
  if (atoms.length === 1) return ['Cl', 'Br', 'I'].includes(atoms[0].element);
  const onOxygen = mobile.some((group) => group.atoms.every(({ element }) => element === 'O'));
  return onOxygen || (!formula.has('C') && atoms.some(isHydroxyl));
}

const isBase = ({ atoms }: Part): boolean =>
  atoms.some(({ element, bonds }) => element === 'N' && [...bonds.keys()].every((to) => to.element === 'C'));

function moveProtons(part: Part, protons: number): void {
  part.charge += protons;
  part.formula = sumFormulas([
    [part.formula, 1],
    [PROTON, protons],
  ]);
}

/** InChI writes an anion as its acid, and says apart how many protons are gone; an amine's salt as amine and acid. */
function withCharges(parts: Part[], protons: number): Fragment[] | undefined {
  const neutral = parts.filter(({ charge }) => charge === 0);
  if (protons < 0 && neutral.length === 1) moveProtons(neutral[0], protons / neutral[0].count);
  else if (protons !== 0) return undefined;
  else if (parts.length === 2 && neutral.length === 2 && !parts.some(isWater)) {
    const base = parts.find((part, i) => isBase(part) && isAcid(parts[1 - i]));
    const acid = parts.find((part) => part !== base);
    if (!base || !acid) return undefined;
    const moved = Math.max(base.count, acid.count);
    moveProtons(base, moved / base.count);
    moveProtons(acid, -moved / acid.count);
  }
  const balance = parts.reduce((sum, { charge, count }) => sum + charge * count, 0);
  const areIons = parts.every(
    ({ charge, formula }) => Number.isInteger(charge) && charge !== 0 && (formula.get('H') ?? 0) >= 0,
  );
  return areIons && balance === 0 ? parts : undefined;
}
