// IUPAC standard atomic weights from H to Bi, in order of atomic number, as in the Blue Obelisk Data Repository.
// prettier-ignore
export const ATOMIC_WEIGHTS: ReadonlyMap<string, number> = new Map(Object.entries({
  H: 1.008, He: 4.0026, Li: 6.94, Be: 9.0122, B: 10.81, C: 12.011, N: 14.007, O: 15.999, F: 18.9984,
  Ne: 20.1797, Na: 22.9898, Mg: 24.305, Al: 26.9815, Si: 28.085, P: 30.9738, S: 32.06, Cl: 35.45,
  Ar: 39.948, K: 39.0983, Ca: 40.078, Sc: 44.9559, Ti: 47.867, V: 50.9415, Cr: 51.9961, Mn: 54.938,
  Fe: 55.845, Co: 58.9332, Ni: 58.6934, Cu: 63.546, Zn: 65.38, Ga: 69.723, Ge: 72.63, As: 74.9216,
  Se: 78.96, Br: 79.904, Kr: 83.798, Rb: 85.4678, Sr: 87.62, Y: 88.9059, Zr: 91.224, Nb: 92.9064, Mo: 95.96,
  Tc: 97, Ru: 101.07, Rh: 102.906, Pd: 106.42, Ag: 107.868, Cd: 112.411, In: 114.818, Sn: 118.71,
  Sb: 121.76, Te: 127.6, I: 126.904, Xe: 131.293, Cs: 132.905, Ba: 137.327, La: 138.905, Ce: 140.116,
  Pr: 140.908, Nd: 144.242, Pm: 145, Sm: 150.36, Eu: 151.964, Gd: 157.25, Tb: 158.925, Dy: 162.5,
  Ho: 164.93, Er: 167.259, Tm: 168.934, Yb: 173.054, Lu: 174.967, Hf: 178.49, Ta: 180.948, W: 183.84,
  Re: 186.207, Os: 190.23, Ir: 192.217, Pt: 195.084, Au: 196.967, Hg: 200.592, Tl: 204.38, Pb: 207.2,
  Bi: 208.98,
}));

/** The number of atoms of each element. */
export type Formula = ReadonlyMap<string, number>;

const DEUTERIUM_WEIGHT = 2.0141;
const MAX_LENGTH = 200;

/** Reads `C2H6O`, `CH3COOH` or `(NH4)2SO4`, in their own letter case. Anything else is undefined. */
export function parseFormula(text: string): Formula | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const groups: [Formula, number][][] = [[]];
  let length = 0;
  for (const [token, symbol, count] of text.matchAll(/\(|([A-Z][a-z]?|\))([1-9]\d{0,5})?/gy)) {
    length += token.length;
    if (token === '(') {
      groups.push([]);
      continue;
    }
    if (symbol !== ')' && symbol !== 'D' && !ATOMIC_WEIGHTS.has(symbol)) return undefined;
    const part = symbol === ')' ? sumFormulas(groups.pop() ?? []) : new Map([[symbol, 1]]);
    if (groups.length === 0 || part.size === 0) return undefined;
    groups[groups.length - 1].push([part, Number(count ?? 1)]);
  }
  return length > 0 && length === text.length && groups.length === 1 ? sumFormulas(groups[0]) : undefined;
}

/** The sum of formulas, each taken so many times. */
export function sumFormulas(parts: Iterable<readonly [Formula, number]>): Formula {
  const sum = new Map<string, number>();
  for (const [formula, times] of parts) {
    for (const [element, count] of formula) sum.set(element, (sum.get(element) ?? 0) + count * times);
  }
  return new Map([...sum].filter(([, count]) => count !== 0));
}

/** Hill notation: C, H, then alphabetical. Equal formulas give equal text. */
export function hillFormula(formula: Formula): string {
  const first = formula.has('C') ? ['C', 'H'] : [];
  return [...new Set([...first, ...[...formula.keys()].sort()])]
    .filter((element) => formula.has(element))
    .map((element) => element + (formula.get(element) === 1 ? '' : formula.get(element)))
    .join('');
}

/** The Hill notation of a written formula, if it is one. */
export function canonicalFormula(text: string | undefined): string | undefined {
  const formula = parseFormula(text ?? '');
  return formula && hillFormula(formula);
}

/** g/mol */
export function molarMassOf(formula: Formula): number {
  let sum = 0;
  for (const [element, count] of formula) sum += count * (ATOMIC_WEIGHTS.get(element) ?? DEUTERIUM_WEIGHT);
  return Number(sum.toFixed(4));
}
