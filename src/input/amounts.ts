import { CompositionError, toMoleFractions, type Basis, type Share } from '../chemistry/composition.js';
import type { Substance } from '../chemistry/substance.js';
import { amountUnit, normalise } from './headings/units.js';
import { quoted } from './refusal.js';
import { UsageError } from '../support/errors.js';

/** A mole fraction, a number with its unit such as `'5 mM'`, or a value in a basis. */
export type Amount = number | string | { basis: Basis; value: number };

/** By substance name, or the solutes' amounts in their order. What is not named is absent; the solvent is the rest. */
export type Composition = Readonly<Record<string, Amount>> | readonly Amount[];

export const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+|\.(?!\.))?|\.\d+)(?:[eE][-+]?\d+)?`;
const WITH_UNIT = new RegExp(String.raw`^(${NUMBER}) ?(.*)$`);
const ROUNDING = 1e-9;

export const isList = (composition: Composition): composition is readonly Amount[] =>
  Array.isArray(composition);

function parseAmount(amount: Amount): { basis: Basis; value: number } {
  if (typeof amount === 'number') return { basis: 'mole-fraction', value: amount };
  if (typeof amount !== 'string') return amount;
  const [, digits, unit] = WITH_UNIT.exec(normalise(amount)) ?? [];
  if (unit === '') return { basis: 'mole-fraction', value: Number(digits) };
  // A lower-case m is as often molal as molar.
  const { basis, factor = NaN } = (digits && unit !== 'm' && amountUnit(unit)) || {};
  if (basis) return { basis, value: Number(digits) * factor };
  throw new UsageError(
    `${quoted(amount)} is no amount. Write a mole fraction, or a number with a unit such as mol%, wt%, vol%, mol/kg, mol/L, mM or g/L.`,
  );
}

/** Whether the named amounts are fractions that leave no room for a solvent. */
export function fillsTheWhole(composition: Composition): boolean {
  const amounts = isList(composition) ? [] : Object.values(composition).map(parseAmount);
  const areAlike = amounts.every(({ basis }) => basis === amounts[0].basis && basis.endsWith('-fraction'));
  return (
    amounts.length > 1 &&
    areAlike &&
    Math.abs(amounts.reduce((sum, { value }) => sum + value, 0) - 1) < ROUNDING
  );
}

function sharesOf(composition: Composition, count: number, placeOf: (name: string) => number): Share[] {
  if (isList(composition) && composition.length !== count - 1)
    throw new UsageError(
      `The composition ${composition.map((a) => parseAmount(a).value).join(',')} must list ${count - 1} solutes.`,
    );
  const stated = isList(composition)
    ? composition.map((amount, k) => ({ component: k + 1, ...parseAmount(amount) }))
    : Object.entries(composition).map(([name, amount]) => ({
        component: placeOf(name),
        ...parseAmount(amount),
      }));
  const absent = Array.from({ length: count - 1 }, (_, k) => k + 1).filter((i) =>
    stated.every(({ component }) => component !== i),
  );
  // With the solvent's own amount, the one solute that is left out is the rest.
  const isRest = absent.length === 1 && stated.some(({ component }) => component === 0);
  return [...stated, ...(isRest ? [] : absent).map((component) => ({ component, ...parseAmount(0) }))];
}

/** The solutes' mole fractions. Throws a UsageError where the amounts describe no mixture. */
export function moleFractionsOf(
  composition: Composition,
  { components, placeOf }: { components: readonly Substance[]; placeOf: (name: string) => number },
  density?: number,
): { x: number[]; warnings: string[] } {
  const shares = sharesOf(composition, components.length, placeOf);
  // Mole fractions are kept as given, to the last digit, and no rounding is forgiven them.
  if (isList(composition) && shares.every(({ basis, value }) => basis === 'mole-fraction' && value >= 0)) {
    const x = shares.map(({ value }) => value);
    if (x.reduce((a, b) => a + b) <= 1 + ROUNDING)
      return { x: x.map((value) => Math.min(value, 1)), warnings: [] };
    throw new UsageError(`The mole fractions ${x.join(',')} add up to more than 1.`);
  }
  try {
    return toMoleFractions(components, shares, density);
  } catch (error) {
    throw error instanceof CompositionError ? new UsageError(error.message) : error;
  }
}
