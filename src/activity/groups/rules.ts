import { PEG_SUBGROUP } from '../middle-range-parameters.js';
import { bearsHydroxyl, patterns, where, type Rule } from './cover.js';
import type { TypedAtom } from './structure.js';

// The rules that AIOMFAC and UNIFAC share, with the subgroup numbers that they share.

const WATER_AND_FORMIC_ACID = patterns([16, 'OH2'], [43, 'CH=O OH']);
const PHENOL = patterns([17, 'OH c']);
const ESTER = patterns([21, 'C=O O CH3'], [22, 'C=O O CH2']);
const KETONE_AND_ALDEHYDE = patterns([18, 'C=O CH3'], [19, 'C=O CH2'], [20, 'CH=O']);

const OXOLANE = where(
  patterns([27, 'O CH2']),
  ([{ ring }]) =>
    ring.length === 5 &&
    ring.filter(({ element }) => element === 'C').length === 4 &&
    ring.every(({ element, neighbours }) => element === 'O' || neighbours.every(({ type }) => type !== 'OH')),
);
const ETHER = patterns([24, 'O CH3'], [25, 'O CH2'], [26, 'O CH']);

const ALKENE = patterns([5, 'CH2= CH='], [6, 'CH= CH='], [7, 'CH2= C='], [8, 'CH= C='], [70, 'C= C=']);
const ALKYL_AROMATIC = patterns([11, 'c CH3'], [12, 'c CH2'], [13, 'c CH']);
const PLAIN_CARBON = patterns([1, 'CH3'], [2, 'CH2'], [3, 'CH'], [4, 'C'], [9, 'cH'], [10, 'c']);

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
    WATER_AND_FORMIC_ACID,
    patterns([137, 'C=O OH']),
    PHENOL,
    ESTER,
    KETONE_AND_ALDEHYDE,
    ...(isPeg(atoms) ? [patterns([PEG_SUBGROUP, 'O CH2 CH2'])] : []),
    OXOLANE,
    ETHER,
    patterns([153, 'OH']),
    where(saturated(149), ([carbon]) => bearsHydroxyl(carbon)),
    ...alcoholRules(atoms),
    ALKENE,
    ...(withIons ? [] : [ALKYL_AROMATIC]),
    PLAIN_CARBON,
  ];
}

/** A molecule that is one subgroup. Patterns spell no ring closure, so the atoms' own types must pin it down. */
const WHOLE_MOLECULES = where(
  patterns(
    [15, 'OH CH3'],
    [58, 'C== S= S='],
    [61, 'c CH=O o cH>cH>cH'],
    [62, 'OH CH2>CH2>OH'],
    [67, 'S= O= CH3 CH3'],
    [67, 'S+ O- CH3 CH3'],
    [68, 'N# C#>CH=>CH2='],
    [72, 'N CH=O CH3 CH3'],
    [85, 'N CH3 C=O CH2>CH2>CH2'],
    [105, 'NH CH2>CH2>O>CH2>CH2'],
  ),
  (atoms) => atoms.every(({ neighbours }) => neighbours.every((atom) => atoms.includes(atom))),
);

/** A ring of one heteroatom and aromatic carbons. The subgroups from `first` have none, one and two substituents. */
function heterocycle(type: string, size: number, first: number): Rule {
  return ({ type: rootType, ring }, free) => {
    const substituted = ring.filter((atom) => atom.type === 'c').length;
    const carbons = substituted + ring.filter((atom) => atom.type === 'cH').length;
    const fits = rootType === type && ring.length === size && carbons === size - 1 && substituted <= 2;
    return fits && ring.every((atom) => free.has(atom)) ? [{ id: first + substituted, atoms: ring }] : [];
  };
}

const AMIDE = patterns(
  [73, 'N CH=O CH2 CH2'],
  [94, 'NH2 C=O'],
  [95, 'NH C=O CH3'],
  [96, 'NH C=O CH2'],
  [97, 'N C=O CH3 CH3'],
  [98, 'N C=O CH3 CH2'],
  [99, 'N C=O CH2 CH2'],
);

const NITROGEN = patterns(
  [36, 'NH2 c'],
  [28, 'NH2 CH3'],
  [29, 'NH2 CH2'],
  [30, 'NH2 CH'],
  [31, 'NH CH3'],
  [32, 'NH CH2'],
  [33, 'NH CH'],
  [34, 'N CH3'],
  [35, 'N CH2'],
  [40, 'N# C#>CH3'],
  [41, 'N# C#>CH2'],
  [54, 'N=+ O= O- CH3'],
  [55, 'N=+ O= O- CH2'],
  [56, 'N=+ O= O- CH'],
  [57, 'N=+ O= O- c'],
);

const SULFUR = patterns([59, 'SH CH3'], [60, 'SH CH2'], [102, 'S CH3'], [103, 'S CH2'], [104, 'S CH']);

/** A carbon takes all its chlorine and fluorine, or none. */
const HALOCARBON = where(
  patterns(
    [44, 'CH2 Cl'],
    [45, 'CH Cl'],
    [46, 'C Cl'],
    [47, 'CH2 Cl Cl'],
    [48, 'CH Cl Cl'],
    [49, 'C Cl Cl'],
    [50, 'CH Cl Cl Cl'],
    [51, 'C Cl Cl Cl'],
    [52, 'C Cl Cl Cl Cl'],
    [53, 'c Cl'],
    [71, 'c F'],
    [74, 'C F F F'],
    [75, 'C F F'],
    [76, 'C F'],
    [86, 'C Cl Cl Cl F'],
    [87, 'C Cl Cl F'],
    [88, 'CH Cl Cl F'],
    [89, 'CH Cl F'],
    [90, 'C Cl F F'],
    [91, 'CH Cl F F'],
    [92, 'C Cl F F F'],
    [93, 'C Cl Cl F F'],
  ),
  (atoms) => atoms[0].neighbours.every((atom) => atoms.includes(atom) || !['Cl', 'F'].includes(atom.type)),
);

const VINYL_CHLORIDE = where(patterns([69, 'Cl']), ([{ neighbours }]) =>
  neighbours.some(({ type }) => type.endsWith('=')),
);

/** Original UNIFAC. Glycol ethers are written as ether and hydroxyl, which have many more interactions than OCCOH. */
export const UNIFAC_RULES: readonly Rule[] = [
  WHOLE_MOLECULES,
  WATER_AND_FORMIC_ACID,
  heterocycle('n', 6, 37),
  heterocycle('s', 5, 106),
  patterns([42, 'C=O OH']),
  PHENOL,
  AMIDE,
  HALOCARBON,
  ESTER,
  patterns([23, 'CH=O O'], [77, 'C=O O']),
  NITROGEN,
  KETONE_AND_ALDEHYDE,
  OXOLANE,
  ETHER,
  SULFUR,
  patterns([14, 'OH'], [63, 'I'], [64, 'Br'], [65, 'CH# C#'], [66, 'C# C#']),
  VINYL_CHLORIDE,
  ALKENE,
  ALKYL_AROMATIC,
  PLAIN_CARBON,
];
