import { sum } from '../support/statistics.js';
import { solveAmounts, type Proportion } from './amounts.js';
import type { Substance } from './substance.js';

type Quantity = 'amount' | 'mass' | 'volume';

/**
 * Every basis is a quantity of one component over a quantity of the mixture or of its solvent.
 * With amounts in mol, masses in kg and volumes in L, the units are mol/kg, mol/L and kg/L.
 */
const BASES = {
  'mole-fraction': { of: 'amount', per: 'amount', over: 'mixture' },
  'mass-fraction': { of: 'mass', per: 'mass', over: 'mixture' },
  'volume-fraction': { of: 'volume', per: 'volume', over: 'mixture' },
  molality: { of: 'amount', per: 'mass', over: 'solvent' },
  'amount-per-mass': { of: 'amount', per: 'mass', over: 'mixture' },
  molarity: { of: 'amount', per: 'volume', over: 'mixture' },
  'mass-concentration': { of: 'mass', per: 'volume', over: 'mixture' },
  'amount-ratio': { of: 'amount', per: 'amount', over: 'solvent' },
  'mass-ratio': { of: 'mass', per: 'mass', over: 'solvent' },
  'volume-ratio': { of: 'volume', per: 'volume', over: 'solvent' },
} as const satisfies Record<string, { of: Quantity; per: Quantity; over: 'mixture' | 'solvent' }>;

export type Basis = keyof typeof BASES;

/** How much there is of one component. */
export interface Share {
  /** Its index among the components. */
  component: number;
  basis: Basis;
  /** A plain fraction or ratio; mol/kg for `molality` and `amount-per-mass`; mol/L; g/L. */
  value: number;
  /**
   * The components that the value refers to, such as the members of a mixed solvent. By default these are all
   * of them, but for molalities and ratios only the component that has no share.
   */
  relativeTo?: readonly number[];
}

export interface Composition {
  /** Mole fractions of every component but the first, as in `Point.x`. */
  x: number[];
  /** Those of all components, for a caller that has yet to choose the solvent. */
  all: number[];
  /** mol/L of every component but the first, where a concentration or the density was given. */
  molarity?: number[];
  /** The same text for every row of a series, so that a Set collects them. */
  warnings: string[];
}

/** The shares describe no mixture, or a property that they need is unknown. */
export class CompositionError extends Error {
  override name = 'CompositionError';
}

/** A solute of unknown size may be neglected in the solution's volume up to this mole fraction. */
const DILUTE = 0.001;

const isConcentration = (basis: Basis): boolean => basis === 'molarity' || basis === 'mass-concentration';
const isFraction = (basis: Basis): boolean => basis.endsWith('-fraction');
const spoken = (basis: Basis): string => basis.replaceAll('-', ' ');

/** mol, kg or L in one mole. */
function perMole({ molarMass, molarVolume }: Substance, quantity: Quantity): number | undefined {
  const value = { amount: 1000, mass: molarMass, volume: molarVolume }[quantity];
  return value === undefined ? undefined : value / 1000;
}

function required(substance: Substance, quantity: Quantity, basis: Basis): number {
  const value = perMole(substance, quantity);
  if (value !== undefined) return value;
  const [property, columns] =
    quantity === 'mass'
      ? ['molar mass', 'formula or molar_mass']
      : ['molar volume', 'molar_volume, or density and molar_mass,'];
  throw new CompositionError(
    `A ${spoken(basis)} needs the ${property} of "${substance.name}": give its ${columns} in a substance file (--substances FILE).`,
  );
}

function check({ component, basis, value }: Share, components: readonly Substance[]): void {
  const most = isFraction(basis) ? 1 : Number.MAX_VALUE;
  if (value >= 0 && value <= most) return;
  const range = isFraction(basis) ? 'lie between 0 and 1' : 'be finite and not negative';
  throw new CompositionError(
    `The ${spoken(basis)} of "${components[component].name}" is ${value}; it must ${range}.`,
  );
}

/** The one component that has no share, or −1. */
function remainderOf(components: readonly Substance[], shares: readonly Share[]): number {
  const stated = new Set(shares.map((share) => share.component));
  if (stated.size < shares.length) throw new CompositionError('A component has more than one composition.');
  const others = components.filter((_, i) => !stated.has(i));
  if (others.length > 1) {
    const names = others.map(({ name }) => `"${name}"`).join(' and ');
    throw new CompositionError(`No composition is given for ${names}; only one can be the remainder.`);
  }
  return components.findIndex((_, i) => !stated.has(i));
}

/**
 * Mole fractions from the shares of all components but one, which is the remainder, in any mix of bases.
 * Concentrations use the solution's density in g/cm³ if there is one, else ideal volumes.
 */
export function toMoleFractions(
  components: readonly Substance[],
  shares: readonly Share[],
  density?: number,
): Composition {
  for (const share of shares) check(share, components);
  if (density !== undefined && !(density > 0 && density < 25)) {
    throw new CompositionError(`A density of ${density} g/cm³ is impossible for a liquid.`);
  }
  const remainder = remainderOf(components, shares);
  const solvent = Math.max(remainder, 0);
  const neglected = new Set<number>();

  const sizeInSolution = (i: number, basis: Basis): number => {
    const quantity = density === undefined ? 'volume' : 'mass';
    if (i !== solvent && perMole(components[i], quantity) === undefined) neglected.add(i);
    return neglected.has(i) ? 0 : required(components[i], quantity, basis) / (density ?? 1);
  };
  const proportions = shares.map(({ component, basis, value, relativeTo }): Proportion => {
    const { of, per, over } = BASES[basis];
    return {
      component,
      value: basis === 'mass-concentration' ? value / 1000 : value,
      isFraction: isFraction(basis),
      members: relativeTo ?? (over === 'solvent' ? [solvent] : components.map((_, i) => i)),
      numerator: () => required(components[component], of, basis),
      denominator: (i) =>
        isConcentration(basis) ? sizeInSolution(i, basis) : required(components[i], per, basis),
    };
  });

  const all = solveAmounts(components.length, proportions);
  if (!all) throw new CompositionError(impossible(components, shares));
  // A stated mole fraction keeps its digits.
  for (const { component, basis, value, relativeTo } of shares) {
    const isStated = basis === 'mole-fraction' && !relativeTo;
    if (isStated && Math.abs(all[component] - value) < 1e-12) all[component] = value;
  }
  const x = all.slice(1);
  const warnings = [...neglected].filter((i) => all[i] > DILUTE).map((i) => noVolume(components[i], density));
  const molarity = statedMolarities(components, shares, x, density);
  return molarity ? { x, all, molarity, warnings } : { x, all, warnings };
}

function impossible(components: readonly Substance[], shares: readonly Share[]): string {
  const list = shares.map((s) => `${spoken(s.basis)} ${s.value} of "${components[s.component].name}"`);
  return `No mixture has ${list.join(' and ')}: the parts do not add up to the whole. Check the units.`;
}

function noVolume({ name }: Substance, density?: number): string {
  const [property, column] = density === undefined ? ['volume', 'molar_volume'] : ['mass', 'molar_mass'];
  return `"${name}" is taken to have no ${property}, which makes its mole fractions above ${DILUTE} too low: give its ${column} in a substance file (--substances FILE).`;
}

function statedMolarities(
  components: readonly Substance[],
  shares: readonly Share[],
  x: readonly number[],
  density?: number,
): number[] | undefined {
  if (density === undefined && !shares.some(({ basis }) => isConcentration(basis))) return undefined;
  const values = molarities(components, x, density);
  for (const { component, basis, value, relativeTo } of shares) {
    if (values && component > 0 && basis === 'molarity' && !relativeTo) values[component - 1] = value;
  }
  return values;
}

/**
 * mol/L of every component but the first, from their mole fractions: by the density in g/cm³, else by ideal
 * volumes. A solute of unknown size takes no volume. Undefined where the solvent's size is unknown.
 */
export function molarities(
  components: readonly Substance[],
  x: readonly number[],
  density?: number,
): number[] | undefined {
  const sizes = components.map((substance) => perMole(substance, density === undefined ? 'volume' : 'mass'));
  if (sizes[0] === undefined) return undefined;
  const solvent = 1 - sum(x);
  const size = x.reduce((sum, value, i) => sum + value * (sizes[i + 1] ?? 0), solvent * sizes[0]);
  return size > 0 ? x.map((value) => (value * (density ?? 1)) / size) : undefined;
}

/** mol/L of a binary's solute, with ideal volumes in cm³/mol. */
export function idealMolarity(x: number, solventVolume: number, soluteVolume: number): number {
  return (1000 * x) / ((1 - x) * solventVolume + x * soluteVolume);
}
