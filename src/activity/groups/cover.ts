import type { TypedAtom } from './structure.js';

/** A subgroup and the atoms that it would take. */
export interface Claim {
  id: number;
  atoms: TypedAtom[];
}

/** The claims that could be made around one atom, the preferred first, given the atoms that are still free. */
export type Rule = (root: TypedAtom, free: ReadonlySet<TypedAtom>) => Claim[];

const ALKENE_CARBON = /^C(H2?)?=$/;

export const bearsHydroxyl = (atom: TypedAtom): boolean => atom.neighbours.some(({ type }) => type === 'OH');

/** Every way to find the branches among the neighbours of `root`. A branch `A>B` is an atom A that carries a B. */
function embeddings(
  root: TypedAtom,
  branches: string[],
  taken: TypedAtom[],
  free: ReadonlySet<TypedAtom>,
): TypedAtom[][] {
  if (branches.length === 0) return [taken];
  const [type, ...onward] = branches[0].split('>');
  const isAlkene = ALKENE_CARBON.test(type) && ALKENE_CARBON.test(root.type);
  return root.neighbours
    .filter((atom) => atom.type === type && free.has(atom) && !taken.includes(atom))
    .filter((atom) => !isAlkene || atom === root.partner)
    .flatMap((atom) => embeddings(atom, onward.length > 0 ? [onward.join('>')] : [], [...taken, atom], free))
    .flatMap((atoms) => embeddings(root, branches.slice(1), atoms, free));
}

/** A heteroatom or carbonyl must end in carbon: a peroxide is no ether, and a carbonate no ester. */
function endsInCarbon({ atoms }: Claim): boolean {
  return atoms
    .filter(({ element, type }) => element !== 'C' || type.endsWith('=O'))
    .every(({ neighbours }) => neighbours.every((atom) => atom.element === 'C' || atoms.includes(atom)));
}

/** Subgroups by pattern, the preferred first. A pattern is the type of an atom, then those of its branches. */
export function patterns(...entries: [id: number, pattern: string][]): Rule {
  const parsed = entries.map(([id, pattern]) => ({ id, types: pattern.split(' ') }));
  return (root, free) =>
    parsed
      .filter(({ types }) => types[0] === root.type)
      .flatMap(({ id, types }) =>
        embeddings(root, types.slice(1), [root], free).map((atoms) => ({ id, atoms })),
      )
      .filter(endsInCarbon);
}

/** The rule, less the claims that fail a test. */
export function where(rule: Rule, test: (atoms: TypedAtom[]) => boolean): Rule {
  return (root, free) => rule(root, free).filter(({ atoms }) => test(atoms));
}

const hydroxylCarbons = ({ atoms }: Claim): number => atoms.slice(1).filter(bearsHydroxyl).length;

/**
 * Applies the rules in turn, and returns the subgroups and the atoms that none took. Within a rule the atom with the
 * fewest options goes first, so that one ether does not take the only carbon that its neighbour could use.
 */
export function cover(
  atoms: readonly TypedAtom[],
  rules: readonly Rule[],
): { ids: number[]; left: TypedAtom[] } {
  const free = new Set(atoms);
  const ids: number[] = [];
  for (const rule of rules) {
    let roots = [...free];
    for (;;) {
      const options = roots
        .filter((root) => free.has(root))
        .map((root) => ({ root, claims: rule(root, free) }));
      const open = options.filter(({ claims }) => claims.length > 0);
      if (open.length === 0) break;
      const { claims } = open.reduce((a, b) => (b.claims.length < a.claims.length ? b : a));
      const claim = claims.reduce((a, b) => (hydroxylCarbons(b) < hydroxylCarbons(a) ? b : a));
      ids.push(claim.id);
      for (const atom of claim.atoms) free.delete(atom);
      roots = open.map(({ root }) => root);
    }
  }
  return { ids, left: [...free] };
}
