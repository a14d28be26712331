import type { Basis } from '../../chemistry/composition.js';
import { brief, least, median, most, tidy } from '../../support/statistics.js';
import {
  densityFactor,
  evidentScale,
  sigmaFactor,
  temperatureScale,
  toKelvin,
  amountUnit,
  type AmountUnit,
} from '../headings/units.js';
import type { AmountKind } from '../headings/vocabulary.js';
import { quoted, Refusal, flag } from '../refusal.js';
import { columnFlag, describe, numbersOf, type Column } from './columns.js';
import { isMissing } from './numbers.js';
import type { Scope } from './scope.js';

/** A column's numbers in Menisca's units. */
export interface ColumnReader {
  column: Column;
  /** Undefined where the cell is empty. Throws a Refusal where it holds something else. */
  at: (row: number) => number | undefined;
}

/** Undefined for a unit that does not suit the quantity. */
type Convert = (value: number, unit: string) => number | undefined;

export const scaled = (value: number, factor: number | undefined): number | undefined =>
  factor === undefined ? undefined : factor === 1 ? value : tidy(value * factor);

/** The units that the cells state, if most of them do. */
function unitsInCells({ quantities }: Column): string[] {
  const units = quantities.map((quantity) => quantity?.unit).filter((unit) => unit !== undefined);
  return units.length > 0 && units.length * 2 > quantities.filter((quantity) => quantity?.value).length
    ? units
    : [];
}

export const statedUnit = (column: Column): string | undefined =>
  column.heading.unit ?? unitsInCells(column).at(0);

function unscaled({ heading: { scale, logBase } }: Column, value: number): number {
  return logBase === undefined && scale === 1
    ? value
    : tidy((logBase === undefined ? value : logBase ** value) * scale);
}

/** The column's numbers without its logarithm and power of ten. */
export const plainValues = (column: Column): number[] =>
  numbersOf(column).map((value) => unscaled(column, value));

export function describeRange(column: Column): string {
  const values = plainValues(column);
  return values.length === 0 ? 'no numbers' : `${brief(least(values))} to ${brief(most(values))}`;
}

export function columnReader(column: Column, unit: string, convert: Convert, scope: Scope): ColumnReader {
  const { heading, cells, quantities, doubt } = column;
  if (doubt) scope.refuse(doubt);
  if (heading.hasAmbiguousScale) {
    const meaning = (exponent: number): string =>
      columnFlag(column, `${heading.name} [1e${exponent} ${unit}]`.replace(' ]', ']'));
    const exponent = Math.abs(Math.round(Math.log10(heading.scale)));
    scope.refuse(
      `The power of ten in ${describe(column)} can be read both ways. Write it into the unit: ${meaning(-exponent)} or ${meaning(exponent)}.`,
    );
  }
  const hasMixedUnits = !heading.unit && new Set(unitsInCells(column)).size > 1;
  const at = (row: number): number | undefined => {
    const quantity = quantities[row];
    if (!quantity && isMissing(cells[row])) return undefined;
    if (!quantity) throw new Refusal(`${quoted(cells[row])} in ${describe(column)} is not a number.`);
    const lacksUnit = hasMixedUnits && !quantity.unit && quantity.value !== 0;
    const value = lacksUnit ? undefined : convert(unscaled(column, quantity.value), quantity.unit ?? unit);
    if (value !== undefined && Number.isFinite(value)) return value + 0;
    throw new Refusal(`${quoted(cells[row])} does not suit the unit of ${describe(column)}.`);
  };
  return { column, at };
}

/** The only unit in which these can be surface tensions of liquids. */
export function evidentSigmaUnit(column: Column): string | undefined {
  const typical = median(plainValues(column));
  if (typical >= 10 && typical <= 200) return 'mN/m';
  return typical >= 0.01 && typical <= 0.12 ? 'N/m' : undefined;
}

/** Refuses a unit that is missing or is not one of the quantity, and says so where it is inferred. */
function checkedUnit(
  column: Column,
  evident: string | undefined,
  convert: Convert,
  example: string,
  scope: Scope,
): string {
  const stated = statedUnit(column);
  const unit = stated ?? evident;
  const remedy = `State it as in ${columnFlag(column, example)}, or leave the column out with ${columnFlag(column, 'ignore')}.`;
  if (unit === undefined)
    scope.refuse(`The unit of ${describe(column)} (${describeRange(column)}) is not clear. ${remedy}`);
  else if (convert(1, unit) === undefined)
    scope.refuse(`${quoted(unit)} is not a known unit for ${describe(column)}. ${remedy}`);
  else if (stated === undefined)
    scope.warn(`No unit of ${column.heading.role} is stated; the values suit only ${unit}.`);
  return unit ?? '';
}

const toSigma: Convert = (value, unit) => scaled(value, sigmaFactor(unit));
const toDensity: Convert = (value, unit) => scaled(value, densityFactor(unit));
const toTemperature: Convert = (value, unit) => {
  const scale = temperatureScale(unit);
  return scale && toKelvin(value, scale);
};

export function temperatureReader(column: Column, scope: Scope): ColumnReader {
  const values = plainValues(column);
  const evident = evidentScale(least(values), most(values));
  return columnReader(
    column,
    checkedUnit(column, evident, toTemperature, 'T [K]', scope),
    toTemperature,
    scope,
  );
}

export function densityReader(column: Column, scope: Scope): ColumnReader {
  const typical = median(plainValues(column));
  const evident =
    typical > 0.4 && typical < 4 ? 'g/cm³' : typical > 400 && typical < 4000 ? 'kg/m³' : undefined;
  return columnReader(
    column,
    checkedUnit(column, evident, toDensity, 'density [g/cm3]', scope),
    toDensity,
    scope,
  );
}

export const plainReader = (column: Column, scope: Scope): ColumnReader =>
  columnReader(column, '', (value, unit) => scaled(value, unit === '' ? 1 : undefined), scope);

export interface SigmaReader extends ColumnReader {
  /** The standard uncertainty in mN/m. */
  uncertaintyAt(row: number): number | undefined;
}

/** An uncertainty is in σ's unit unless it states another, or %. `U` is by convention twice the standard one. */
function uncertaintyReader(
  column: Column,
  sigma: ColumnReader,
  sigmaUnit: string,
  scope: Scope,
): ColumnReader['at'] {
  const { name, scale } = column.heading;
  const isShouted = sigma.column.title === sigma.column.title.toUpperCase();
  const isExpanded = (/^U(?![a-z]{2}|N)/.test(name) && !isShouted) || /expanded|95/i.test(name);
  if (isExpanded) scope.warn('The uncertainty is read as an expanded one, and is halved.');
  const unit = statedUnit(column);
  const inherited = unit === undefined && scale === 1 ? sigma.column.heading.scale : 1;
  const stated = columnReader(
    column,
    unit ?? sigmaUnit,
    (value, unit) => (unit === '%' ? value : toSigma(value, unit)),
    scope,
  );
  return (row) => {
    const value = stated.at(row);
    const relative = unit === '%' ? (sigma.at(row) ?? 0) / 100 : 1;
    return value && scaled(value, (relative * inherited) / (isExpanded ? 2 : 1));
  };
}

export function sigmaReader(column: Column, uncertainty: Column | undefined, scope: Scope): SigmaReader {
  const unit = checkedUnit(
    column,
    column.heading.unit ?? evidentSigmaUnit(column),
    toSigma,
    'sigma [mN/m]',
    scope,
  );
  const sigma = columnReader(column, unit, toSigma, scope);
  const fromColumn = uncertainty && uncertaintyReader(uncertainty, sigma, unit, scope);
  const uncertaintyAt = (row: number): number | undefined => {
    const { uncertainty: inCell, unit: cellUnit = unit } = column.quantities[row] ?? {};
    if (inCell) return toSigma(unscaled(column, inCell), cellUnit);
    return uncertainty?.quantities[row] && fromColumn?.(row);
  };
  return { ...sigma, uncertaintyAt };
}

export interface AmountReader extends ColumnReader {
  basis: Basis;
}

const BASIS_OF_KIND: Record<AmountKind, Basis | undefined> = {
  x: 'mole-fraction',
  w: 'mass-fraction',
  volume: 'volume-fraction',
  molality: 'molality',
  molarity: 'molarity',
  any: undefined,
};
const USUAL_UNITS: Partial<Record<AmountKind, string>> = { molality: 'mol/kg', molarity: 'mol/L' };
/** Units to propose, with the most that a solution can hold in each. */
const USUAL_RANGES: [string, number][] = [
  ['mol/L', 20],
  ['mM', Infinity],
  ['g/L', 2000],
  ['wt%', 100],
  ['mg/L', Infinity],
];

export const isFraction = (basis: Basis | undefined): boolean => basis?.endsWith('-fraction') ?? false;

/** The basis and factor that a unit has for a kind of column, if the two agree. */
function resolve(
  { heading: { kind = 'any', name } }: Column,
  unit: string,
): Required<AmountUnit> | undefined {
  const own = BASIS_OF_KIND[kind];
  if (unit === '') return own && isFraction(own) ? { basis: own, factor: 1 } : undefined;
  if (unit === 'm' && kind !== 'molarity')
    return kind === 'molality' ? { basis: 'molality', factor: 1 } : undefined;
  const { basis, factor } = amountUnit(unit) ?? {};
  if (factor === undefined) return undefined;
  if (basis === undefined) {
    if (own === undefined) return /^pp/i.test(unit) ? { basis: 'mass-fraction', factor } : undefined;
    return isFraction(own) ? { basis: own, factor } : undefined;
  }
  const agrees =
    own === undefined ||
    own === basis ||
    (kind === 'molality' && /^M\b/.test(name) && basis === 'molarity') ||
    basis === 'amount-per-mass' ||
    (kind === 'w' && basis === 'mass-ratio');
  return agrees ? { basis, factor } : undefined;
}

/** One value above 1 is a bad row; many are another unit. */
function exceedsFractions(column: Column): boolean {
  const values = plainValues({
    ...column,
    quantities: column.quantities.filter((quantity) => !quantity?.unit),
  });
  const count = values.filter((value) => value > 1).length;
  return count >= 2 && count >= values.length / 4;
}

function withSubject(symbol: string, { heading: { subject, logBase } }: Column): string {
  const logarithm =
    logBase === undefined
      ? ''
      : `${logBase < 1 ? '-' : ''}${logBase === 10 || logBase === 0.1 ? 'log10' : 'ln'} `;
  return `${logarithm}${symbol}${subject && `(${subject})`}`;
}

function refusalOf(column: Column, unit: string | undefined): string {
  const meaning = (symbol: string, unit: string): string =>
    columnFlag(column, `${withSubject(symbol, column)} [${unit}]`);
  const { kind } = column.heading;
  if (unit === undefined && (kind === 'x' || kind === 'w')) {
    return `The fractions in ${describe(column)} exceed 1 (${describeRange(column)}). If they are percentages, say ${meaning(kind, '%')}.`;
  }
  if (unit === undefined) {
    const highest = most(plainValues(column));
    const flags = USUAL_RANGES.filter(([, limit]) => highest <= limit).map(([unit]) => flag('unit', unit));
    return `No unit is stated for ${describe(column)} (${describeRange(column)}). Name it, as in ${flags.slice(0, -1).join(', ')} or ${flags.at(-1)}.`;
  }
  if (unit === '%') {
    return `The % of ${describe(column)} may be by mass, amount or volume. Say which: ${meaning('w', '%')}, ${meaning('x', '%')}, ${meaning('c', 'vol%')} or ${meaning('c', '% w/v')}.`;
  }
  const fault = amountUnit(unit)
    ? `The unit ${quoted(unit)} leaves the basis of ${describe(column)} in doubt`
    : `${quoted(unit)} is not a known unit for ${describe(column)}`;
  return `${fault}. State the column as in ${meaning('c', 'mol/L')} or ${meaning('m', 'mol/kg')}, or leave it out with ${columnFlag(column, 'ignore')}.`;
}

/** The unit for a column that states none: the user's, or the one that its symbol implies. */
function impliedUnit(column: Column, scope: Scope): string | undefined {
  const { kind = 'any' } = column.heading;
  if (isFraction(BASIS_OF_KIND[kind]) && !exceedsFractions(column)) return '';
  const given = scope.notes.unit ?? scope.options.unit;
  if (given !== undefined && (kind === 'any' || resolve(column, given))) return given;
  const usual = column.heading.name === 'M' ? undefined : USUAL_UNITS[kind];
  if (usual) scope.warn(`No unit of ${kind} is stated; ${usual} is assumed.`);
  return usual;
}

export function amountReader(column: Column, scope: Scope): AmountReader {
  const stated = statedUnit(column) ?? impliedUnit(column, scope);
  const unit = stated ?? '';
  const resolved = stated === undefined ? undefined : resolve(column, unit);
  if (!resolved) scope.refuse(refusalOf(column, stated));
  if (
    column.heading.kind === 'any' &&
    /^(pp[mb]|g\W*kg)/i.test(unit) &&
    resolved?.basis === 'mass-fraction'
  ) {
    scope.warn(`${unit} is read as a mass fraction of the solution.`);
  }
  if (/\blog\b(?!.?10)/i.test(column.title) && column.heading.logBase && !column.isNamed)
    scope.warn('"log" is read as the logarithm to base 10.');

  const factorOf = (cellUnit: string): number | undefined => {
    const isSameUnit = cellUnit === unit || (cellUnit === '%' && /%|percent|pct|prozent/i.test(unit));
    const inCell = isSameUnit ? resolved : resolve(column, cellUnit);
    return inCell?.basis === resolved?.basis ? inCell?.factor : undefined;
  };
  const values = columnReader(column, unit, (value, cellUnit) => scaled(value, factorOf(cellUnit)), scope);
  // The solvent's name, or "blank", in place of a concentration.
  const isBlank = (cell: string): boolean =>
    /^(blank|solvent|(pure|di|distilled) water)$/i.test(cell) || scope.find(cell)?.class === 'water';
  const at: ColumnReader['at'] = (row) =>
    !column.quantities[row] && column.heading.subject !== 'water' && isBlank(column.cells[row])
      ? 0
      : values.at(row);
  return { column, basis: resolved?.basis ?? 'mole-fraction', at };
}
