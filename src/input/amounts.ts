// Compositions and temperatures as every command and the library take them.

import { ROUNDED_SUM } from '../chemistry/amounts.js';
import { CompositionError, toMoleFractions, type Basis, type Share } from '../chemistry/composition.js';
import { identityOf, type Substance } from '../chemistry/substance.js';
import { UsageError } from '../support/errors.js';
import { sum, tidy } from '../support/statistics.js';
import { parseTemperature } from './headings/temperatures.js';
import { amountUnit, normalise } from './headings/units.js';
import { quoted } from './refusal.js';

/** A mole fraction, a number with its unit such as `'5 mM'`, or a value in a basis. */
export type Amount = number | string | { basis: Basis; value: number };

/** By substance name, or the solutes' amounts in their order. What is not named is absent; the solvent is the rest. */
export type Amounts = Readonly<Record<string, Amount>> | readonly Amount[];

export const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+|\.(?!\.))?|\.\d+)(?:[eE][-+]?\d+)?`;
const WITH_UNIT = new RegExp(String.raw`^(${NUMBER}) ?(.*)$`);
const ROUNDING = 1e-9;

export const isList = (composition: Amounts): composition is readonly Amount[] => Array.isArray(composition);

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
function fillsTheWhole(composition: Amounts): boolean {
  const amounts = isList(composition) ? [] : Object.values(composition).map(parseAmount);
  const areAlike = amounts.every(({ basis }) => basis === amounts[0].basis && basis.endsWith('-fraction'));
  return amounts.length > 1 && areAlike && Math.abs(sum(amounts.map(({ value }) => value)) - 1) < ROUNDING;
}

function sharesOf(composition: Amounts, count: number, placeOf: (name: string) => number): Share[] {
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
  composition: Amounts,
  { components, placeOf }: { components: readonly Substance[]; placeOf: (name: string) => number },
  density?: number,
): { x: number[]; warnings: string[] } {
  const shares = sharesOf(composition, components.length, placeOf);
  const x = shares.map(({ value }) => value);
  const areFractions = shares.every(({ basis, value }) => basis === 'mole-fraction' && value >= 0);
  // A list is kept as given, to the last digit, and no rounding is forgiven it.
  if (areFractions && sum(x) > 1 + (isList(composition) ? ROUNDING : ROUNDED_SUM))
    throw new UsageError(
      `The mole fractions ${x.join(',')} add up to ${tidy(sum(x))}, which is more than 1.`,
    );
  if (areFractions && isList(composition)) return { x: x.map((value) => Math.min(value, 1)), warnings: [] };
  try {
    return toMoleFractions(components, shares, density);
  } catch (error) {
    throw error instanceof CompositionError ? new UsageError(error.message) : error;
  }
}

/** Names may hold commas, and values no `=`. */
export function assignments(entries: readonly string[], flag: string, example: string): [string, string][] {
  const pairs = entries.map((entry): [string, string] => {
    const at = entry.lastIndexOf('=');
    const [name, value] = [entry.slice(0, Math.max(at, 0)).trim(), entry.slice(at + 1).trim()];
    if (name === '' || name.includes('='))
      throw new UsageError(
        `${flag} ${quoted(entry)}: expected NAME=X, each one by itself, as in ${example}.`,
      );
    return [name, value];
  });
  const twice = pairs.find(([name], k) => pairs.findIndex(([other]) => other === name) < k);
  if (twice) throw new UsageError(`${flag}: ${quoted(twice[0])} is given twice.`);
  return pairs;
}

/** The solvent, then the solutes; nothing where no substance is named. */
export function namesIn(
  { at, solvent, solutes = [] }: { at: readonly Amounts[]; solvent?: string; solutes?: readonly string[] },
  resolve: (name: string) => Substance,
): string[] {
  const isSame = (a: string, b: string): boolean => identityOf(resolve(a)) === identityOf(resolve(b));
  const named = [...new Set([...solutes, ...at.flatMap((one) => (isList(one) ? [] : Object.keys(one)))])];
  if (named.length === 0) return [];
  const lacksWater = at.every(fillsTheWhole) && !named.some((name) => isSame(name, 'water'));
  const first = solvent ?? (lacksWater ? named[0] : 'water');
  const rest = named.filter((name) => !isSame(name, first));
  const twice = rest.find((name, k) => rest.findIndex((other) => isSame(name, other)) < k);
  if (twice !== undefined) throw new UsageError(`"${twice}" is named twice, under two of its names.`);
  return [first, ...rest];
}

/** A bare number is in kelvin, unless only °C would leave anything liquid. */
export function kelvinFrom(text: string): number {
  const kelvin = Number(text) > 150 ? Number(text) : parseTemperature(text);
  if (kelvin !== undefined && kelvin < Infinity) return kelvin;
  throw new UsageError(`--temperature ${quoted(text)}: write it as 298.15 or 25C.`);
}
