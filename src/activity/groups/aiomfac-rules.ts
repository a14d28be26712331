import { PEG_SUBGROUP } from '../middle-range-parameters.js';
import * as common from './common-rules.js';
import { bearsHydroxyl, patterns, where, type Rule } from './cover.js';
import type { TypedAtom } from './structure.js';

// The oxyethylene subgroup is fitted to the polymer; shorter glycols are written as ordinary ethers.
const FEWEST_PEG_ETHERS = 3;

const SATURATED = ['CH3', 'CH2', 'CH', 'C'];
/** The four subgroups that are numbered from `first`, for CH3 to C. */
const saturated = (first: number): Rule =>
  patterns(...SATURATED.map((type, k): [number, string] => [first + k, type]));

function isPeg(atoms: readonly TypedAtom[]): boolean {
  const count = (type: string): number => atoms.filter((atom) => atom.type === type).length;
  const inChain = ({ element, type, neighbours }: TypedAtom): boolean =>
    element === 'O' || (type === 'CH2' && neighbours.filter((atom) => atom.element === 'O').length === 1);
  return count('OH') === 2 && count('O') >= FEWEST_PEG_ETHERS && atoms.every(inChain);
}

/** Carbons in a chain of two or more that hangs off the hydroxyls' backbone: Marcolli and Peter, ACP 5, 1545 (2005). */
function tails(atoms: readonly TypedAtom[]): Set<TypedAtom> {
  const hanging = new Set<TypedAtom>();
  const isLoose = (atom: TypedAtom): boolean =>
    atom.element === 'C' &&
    !hanging.has(atom) &&
    !bearsHydroxyl(atom) &&
    atom.neighbours.filter((other) => !hanging.has(other)).length <= 1;
  for (let atom = atoms.find(isLoose); atom; atom = atoms.find(isLoose)) hanging.add(atom);
  const isEthanol = atoms.length === 3;
  return new Set(
    [...hanging].filter((atom) => isEthanol || atom.neighbours.some((other) => hanging.has(other))),
  );
}

function alcoholRules(atoms: readonly TypedAtom[]): Rule[] {
  const isPlainAlcohol =
    atoms.some(({ type }) => type === 'OH') &&
    atoms.every(({ type }) => type === 'OH' || SATURATED.includes(type));
  if (!isPlainAlcohol) return [];
  const tail = tails(atoms);
  return [where(saturated(145), ([carbon]) => tail.has(carbon)), saturated(141)];
}

/** No ion has parameters with alkyl aromatics, so beside ions they are split into their two carbons. */
export function aiomfacRules(atoms: readonly TypedAtom[], withIons: boolean): Rule[] {
  return [
    common.WATER_AND_FORMIC_ACID,
    patterns([137, 'C=O OH']),
    common.PHENOL,
    common.ESTER,
    common.KETONE_AND_ALDEHYDE,
    ...(isPeg(atoms) ? [patterns([PEG_SUBGROUP, 'O CH2 CH2'])] : []),
    common.OXOLANE,
    common.ETHER,
    patterns([153, 'OH']),
    where(saturated(149), ([carbon]) => bearsHydroxyl(carbon)),
    ...alcoholRules(atoms),
    common.ALKENE,
    ...(withIons ? [] : [common.ALKYL_AROMATIC]),
    common.PLAIN_CARBON,
  ];
}
