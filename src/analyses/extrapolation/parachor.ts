import { isOxo, neighbours, type Atom, type Molecule } from '../../chemistry/structure/molecule.js';

// Sugden's (1924) increments in (mN/m)^¼ cm³/mol. data/extrapolation/README.md says where they were read.
const ATOMS = new Map(
  Object.entries({
    C: 4.8,
    N: 12.5,
    O: 20,
    F: 25.7,
    Cl: 54.3,
    Br: 68,
    I: 91,
    S: 48.2,
    P: 37.7,
    Si: 25,
    B: 16.4,
  }),
);
const HYDROGEN = 17.1;
/** By bond order. */
const BONDS = [0, 0, 23.2, 46.6];
/** S=O, P=O and N⁺–O⁻. */
const SEMIPOLAR_BOND = -1.6;
/** The two oxygens of an ester or acid count 60.0 with their double bond, not 63.2. */
const CARBOXYL = -3.2;
/** By ring size. */
const RINGS = [0, 0, 0, 16.7, 11.6, 8.5, 6.1, 4.6, 2.5];

function bondIncrement(a: Atom, b: Atom, order: number): number {
  const isOxide = /^(O[SP]|[SP]O)$/.test(a.element + b.element) && order === 2;
  return isOxide || a.charge * b.charge < 0 ? SEMIPOLAR_BOND : (BONDS[order] ?? NaN);
}

function isCarboxyl(atom: Atom): boolean {
  const oxygens = neighbours(atom, 'O');
  return atom.element === 'C' && oxygens.some(isOxo) && !oxygens.every(isOxo);
}

/** The smallest ring through a bond; empty if there is none. */
function ringThrough(start: Atom, end: Atom): Atom[] {
  const paths = new Map([[start, [start]]]);
  for (const [atom, path] of paths) {
    for (const next of atom.bonds.keys()) {
      if (!paths.has(next) && !(atom === start && next === end)) paths.set(next, [...path, next]);
    }
  }
  return paths.get(end) ?? [];
}

function ringSizes(atoms: Molecule, bonds: readonly (readonly [Atom, Atom, number])[]): number[] {
  const count = bonds.length - atoms.length + 1;
  if (count === 0) return [];
  const rings = new Map<string, number>();
  for (const [a, b] of bonds) {
    const ring = ringThrough(a, b).map((atom) => atoms.indexOf(atom));
    if (ring.length > 0) rings.set(ring.sort((i, j) => i - j).join(), ring.length);
  }
  return [...rings.values()].sort((a, b) => a - b).slice(0, count);
}

/** The parachor of one neutral molecule; undefined if an element has no increment. */
export function sugdenParachor(atoms: Molecule): number | undefined {
  const bonds = atoms.flatMap((a, i) =>
    [...a.bonds].filter(([b]) => atoms.indexOf(b) > i).map(([b, order]) => [a, b, order] as const),
  );
  const parachor = [
    ...atoms.map(({ element, hydrogens }) => (ATOMS.get(element) ?? NaN) + hydrogens * HYDROGEN),
    ...bonds.map((bond) => bondIncrement(...bond)),
    ...atoms.filter(isCarboxyl).map(() => CARBOXYL),
    ...ringSizes(atoms, bonds).map((size) => RINGS[size] ?? 0),
  ].reduce((sum, increment) => sum + increment);
  return Number.isNaN(parachor) ? undefined : parachor;
}
