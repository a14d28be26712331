// Why a table gives no series. A column is proposed for a role only after it has been tried in it.

import { groupBy } from '../../support/collections.js';
import { least, mean, most, sum } from '../../support/statistics.js';
import { didYouMean } from '../../support/text.js';
import { parseHeading } from '../headings/heading.js';
import { amountUnit } from '../headings/units.js';
import { ABOUT_MEASUREMENT, fold, OTHER_QUANTITY } from '../headings/vocabulary.js';
import { quoted } from '../refusal.js';
import { amountReader, describeRange, evidentSigmaUnit, plainValues } from './column-readers.js';
import {
  columnFlag,
  describe,
  distinctCells,
  isCounter,
  isNumeric,
  numbersOf,
  type Column,
} from './columns.js';
import { seriesIn, withRole } from './roles.js';
import type { Scope } from './scope.js';

const LISTED_COLUMNS = 8;
/** An isotherm has at most one turn. Its path in σ is then at most this many times its range, with room for scatter. */
const LONGEST_PATH = 1.6;
const BY_MASS = /mass|weight|wt|%/i;

function listed(columns: readonly Column[]): string {
  const shown = columns
    .slice(0, LISTED_COLUMNS)
    .map((column) => `${column.title ? quoted(column.title) : column.key} (${describeRange(column)})`);
  return `${shown.join(', ')}${columns.length > LISTED_COLUMNS ? ' and more' : ''}`;
}

/** As 20240131, a spreadsheet's day number, or seconds since 1970. */
const areDates = (values: readonly number[]): boolean =>
  least(values) > 30_000 && most(values) < 1.1 * least(values);

/** As values are that were set, and not measured. */
const areEvenlySpaced = (values: readonly number[]): boolean =>
  values.length > 3 &&
  values.slice(2).every((value, i) => Math.abs(value - 2 * values[i + 1] + values[i]) < 1e-9);

/** Numbers that vary, and of which neither header nor unit nor pattern says that they are something else. */
function isOpen(column: Column): boolean {
  const { role, unit, name } = column.heading;
  const values = numbersOf(column);
  return (
    role === 'unknown' &&
    isNumeric(column) &&
    (unit === undefined || unit === '%' || (amountUnit(unit) !== undefined && BY_MASS.test(name))) &&
    !OTHER_QUANTITY.test(fold(name.replace(/(?<=[a-z])(?=[A-Z][a-z])/g, ' '))) &&
    !/^[A-Z][a-z]?$/.test(column.title) &&
    !isCounter(column) &&
    !areDates(values)
  );
}

/** Whether most rows lie on smooth curves of σ against these amounts. */
function givesIsotherms(amount: Column, sigma: Column, series: readonly number[][]): boolean {
  const fewest = Math.min(3, amount.cells.length);
  const isSmooth = (rows: readonly number[]): boolean => {
    const filled = rows.filter((row) => amount.quantities[row] && sigma.quantities[row]);
    const curve = [...groupBy(filled, (row) => amount.quantities[row]?.value ?? NaN)]
      .sort(([a], [b]) => a - b)
      .map(([, same]) => mean(same.map((row) => sigma.quantities[row]?.value ?? NaN)));
    const path = sum(curve.slice(1).map((value, i) => Math.abs(value - curve[i])));
    return (
      curve.length >= fewest && path <= (LONGEST_PATH + curve.length / 100) * (most(curve) - least(curve))
    );
  };
  return series.filter(isSmooth).flat().length * 2 > amount.cells.length;
}

export function compositionCandidates(columns: readonly Column[], sigma: Column): Column[] {
  const open = columns.filter(
    (column) => column.key !== sigma.key && isOpen(column) && least(plainValues(column)) >= 0,
  );
  const series = open.length > 0 ? seriesIn(columns) : [];
  return open.filter((column) => givesIsotherms(column, sigma, series));
}

/** What a table of σ without a composition seems to be. */
function describeOtherTable(columns: readonly Column[], sigma: Column): string {
  const text = columns.find(
    (column) => !column.quantities.some(Boolean) && parseHeading(column.title).role === 'amount',
  );
  if (text)
    return `The cells of ${describe(text)} are no numbers, as ${quoted(distinctCells(text)[0] ?? '')} shows. Give each component's amount a column of its own.`;
  const lack = 'No column gives the composition, so there is no series to fit.';
  const varies = (column: Column): boolean => distinctCells(column).length > 1;
  const others = columns.filter(
    (column) => column.heading.role === 'unknown' && column.key !== sigma.key && varies(column),
  );
  const names = [...withRole(columns, 'solute', 'smiles', 'series'), ...others].find(
    (column) => !isNumeric(column) && varies(column) && !ABOUT_MEASUREMENT.test(fold(column.title)),
  );
  if (names) return `${lack} The table seems to list σ of different liquids (${describe(names)}).`;
  const [temperature] = withRole(columns, 'temperature').map(numbersOf);
  if (temperature && most(temperature) - least(temperature) > 3)
    return `${lack} The table seems to follow one liquid over temperature. If that is pure, name it: ${columnFlag(sigma, 'sigma(NAME)')}.`;
  const numbers = others.filter(isNumeric);
  return numbers.length > 0
    ? `${lack} These are other quantities, or give no isotherm: ${listed(numbers)}. If the headers mislead, name every column by its number with --column.`
    : `${lack} The table seems to repeat one measurement.`;
}

function proposeComposition(columns: readonly Column[], sigma: Column): string {
  if (/cmc/i.test(sigma.title))
    return `No column gives the composition, so there is no series to fit. The table seems to list properties at the CMC (${describe(sigma)}).`;
  const candidates = compositionCandidates(columns, sigma);
  if (candidates.length === 0) return describeOtherTable(columns, sigma);
  if (candidates.length > 1)
    return `No header names a composition, and σ follows several columns: ${listed(candidates)}. If one is the composition, say so with its unit, as in --column 'HEADER=c [mol/L]'.`;
  const [column] = candidates;
  const highest = most(plainValues(column));
  const fraction = highest > 1 ? 'w [%]' : BY_MASS.test(column.title) ? 'w' : 'x';
  const concentration = BY_MASS.test(column.title) ? 'c [g/L]' : highest > 20 ? 'c [mM]' : 'c [mol/L]';
  const meanings = highest > 100 ? [concentration] : [fraction, concentration];
  return `No header names a composition. If it is ${describe(column)} (${describeRange(column)}), say so with its unit, as in ${meanings.map((meaning) => columnFlag(column, meaning)).join(' or ')}.`;
}

/** Columns with the size of σ that form isotherms with some composition. Without one, whole numbers are counts. */
function sigmaCandidates(columns: readonly Column[]): Column[] {
  const amounts = withRole(columns, 'amount');
  const sized = columns.filter(
    (column) =>
      isOpen(column) &&
      column.heading.unit === undefined &&
      evidentSigmaUnit(column) &&
      !areEvenlySpaced(numbersOf(column)) &&
      (amounts.length > 0 || !numbersOf(column).every(Number.isInteger)),
  );
  const series = seriesIn(columns);
  const tried = sized.filter((column) =>
    amounts.length > 0
      ? amounts.length > 1 || givesIsotherms(amounts[0], column, series)
      : compositionCandidates(columns, column).length > 0,
  );
  // A liquid's σ does not start from nothing, as a composition may.
  const likely = tried.filter((column) => least(plainValues(column)) > most(plainValues(column)) / 6);
  const inMillinewtons = likely.filter((column) => evidentSigmaUnit(column) === 'mN/m');
  return inMillinewtons.length > 0 ? inMillinewtons : likely;
}

function proposeSigma(candidates: readonly Column[], columns: readonly Column[]): string {
  const lack = 'No header names a surface tension';
  const [column] = candidates;
  if (candidates.length === 1)
    return `${lack}. If it is ${describe(column)} (${describeRange(column)}), say ${columnFlag(column, `sigma [${evidentSigmaUnit(column)}]`)}.`;
  if (column)
    return `${lack}, and several columns may hold one: ${listed(candidates)}. Say which, as in --column 'HEADER=sigma [mN/m]'.`;
  const others = withRole(columns, 'unknown').filter(isNumeric);
  if (others.length === 0) return `${lack}.`;
  return `${lack}, and no column holds one in mN/m or N/m that follows a composition. The table seems to be of other properties: ${listed(others)}.${didYouMean(others[0].heading.name, ['sigma'])} Readings such as pressures or forces must be converted first.`;
}

/** Why a table of σ against time, as a bubble-pressure tensiometer saves it, cannot be used. */
export function explainTimeSeries(columns: readonly Column[]): string | undefined {
  const time = columns.find(({ heading }) => heading.role === 'time');
  const amounts = withRole(columns, 'amount');
  const isConstant = amounts.every(({ cells }) => new Set(cells).size === 1 && cells.length > 2);
  if (!time || !isConstant || (amounts.length === 0 && new Set(time.cells).size < time.cells.length / 2))
    return undefined;
  return `The table follows one solution over time (${quoted(time.title)}), and holds no series of concentrations. A fit needs the equilibrium surface tension at several compositions.`;
}

/** Says why a table has no series of σ against composition, and which settings would give it one. */
export function explainMissingColumns(
  columns: readonly Column[],
  named: Column | undefined,
  scope: Scope,
): void {
  if (!named && columns.every(({ title }) => title === '')) scope.refuse('The table has no header.');
  const candidates = named ? [named] : sigmaCandidates(columns);
  if (!named) scope.refuse(proposeSigma(candidates, columns));
  if (candidates.length !== 1) return;
  const amounts = withRole(columns, 'amount');
  if (amounts.length === 0)
    scope.refuse(proposeComposition(columns.length > 0 ? columns : candidates, candidates[0]));
  for (const column of amounts) amountReader(column, scope);
}
