import * as terms from '../headings/vocabulary.js';
import { groupBy } from '../../support/collections.js';
import { median } from '../../support/statistics.js';
import { parseHeading, without, type Heading } from '../headings/heading.js';
import { extractTemperature, parseTemperature } from '../headings/temperatures.js';
import { normalise } from '../headings/units.js';
import { fold } from '../headings/vocabulary.js';
import { evidentSigmaUnit } from './column-readers.js';
import { columnFlag, describe, isCounter, isNumeric, numbersOf, type Column } from './columns.js';
import { looksNumeric, parseQuantity } from './numbers.js';
import type { Scope } from './scope.js';

/** A column of σ, and what sets it apart from the table's other columns of σ. */
export interface SigmaColumn {
  column: Column;
  temperatureK?: number;
  solute?: string;
  /** Where columns of several methods stand side by side. */
  method?: string;
  /** A composition that holds for the whole column, as under `x = 0.1`. */
  amount?: Column;
  /** What is left of its header and the lines around it. */
  rest: string;
}

/** Replicates differ by less than this share of σ. */
const REPLICATE_SPREAD = 0.04;
/** The change of σ with temperature, as a share of σ for each K, lies between these for all common liquids. */
const SLOPES = [-0.012, -0.0003];

const has = (term: RegExp, { rest }: SigmaColumn): boolean => term.test(fold(rest));
const isReplicate = ({ rest }: SigmaColumn): boolean =>
  /^(#? ?\d|[a-f]|#\d\d|)$/i.test((without(terms.REPLICATE, rest)?.replace(/\d\d/, '1') ?? rest).trim());

/** The typical relative difference between two columns, row by row. */
function difference(a: Column, b: Column): number {
  const ratios = a.quantities.map(
    (quantity, row) => (b.quantities[row]?.value ?? NaN) / (quantity?.value ?? NaN) - 1,
  );
  return median(ratios.filter(Number.isFinite));
}

/** `x = 0.1` or `0.1 M NaCl`, as a column with that value in every row. */
function fixedAmount(text: string, like: Column): Column | undefined {
  const [, name, value] = /^(?:(.+?) ?= ?)?(\d[\d.,]*(?:e-?\d+)?.*)$/i.exec(text) ?? [];
  const [, number = '', unit = ''] = /^([\d.,]+(?:e-?\d+)?) ?(.*)$/i.exec(value ?? '') ?? [];
  const heading = parseHeading(
    name && unit
      ? `${name} [${unit}]`
      : (name ?? unit.replace(/^(\S+) (.+)$/, '$2 [$1]').replace(/^M$/, 'c [M]')),
  );
  const quantity = parseQuantity(number, number.includes(',') ? 'comma' : 'point');
  if (heading.role !== 'amount' || !quantity || (!name && !heading.unit)) return undefined;
  return {
    ...like,
    heading,
    cells: like.cells.map(() => number),
    quantities: like.cells.map(() => quantity),
    doubt: undefined,
  };
}

function describeSigma(column: Column, usesContext: boolean, scope: Scope): SigmaColumn {
  const { heading, title } = column;
  const result: SigmaColumn = { column, temperatureK: heading.temperatureK, rest: '' };
  const isBare = heading.role === 'unknown' && heading.temperatureK === undefined;
  const context = usesContext && !column.isNamed ? column.context : [];
  const [last = ''] = context.slice(-1);
  const isUnderAmount = isBare && looksNumeric(title) && parseHeading(last).role === 'amount';
  const texts = isUnderAmount ? [`${last} = ${title}`] : [isBare ? title : heading.subject, ...context];
  for (const text of texts.map(normalise)) {
    const around = parseHeading(text);
    const { temperatureK, rest } = extractTemperature(text);
    const name = around.role === 'sigma' || temperatureK !== undefined ? around.subject : rest;
    result.temperatureK ??= temperatureK;
    const amount = fixedAmount(name, column);
    if (around.role === 'sigma') column.heading = inherit(column.heading, around);
    if (amount) result.amount ??= amount;
    else if (scope.find(name) && scope.find(name)?.class !== 'water') result.solute ??= name;
    else if (around.role !== 'temperature' && result.rest === '') result.rest = name;
  }
  return result;
}

/** A column under a spanning "σ [mN/m]" takes that unit. */
const inherit = (own: Heading, above: Heading): Heading =>
  own.role === 'sigma' && own.unit ? own : { ...above, subject: own.subject, temperatureK: own.temperatureK };

/** Bare numbers over columns are temperatures if σ falls with them as it does with temperature. */
function inferTemperatures(sigmas: readonly SigmaColumn[], scope: Scope): void {
  const open = sigmas.filter(({ temperatureK }) => temperatureK === undefined);
  const isNumbering =
    open.every(({ rest }, i) => Number(rest) === Number(open[0].rest) + i) && Number(open[0]?.rest) <= 1;
  const stated = open[0]?.column.context.map(parseHeading).find(({ role }) => role === 'temperature');
  const kelvins = open.flatMap(({ rest }) => parseTemperature(`${rest} ${stated?.unit ?? ''}`) ?? []);
  if (open.length < 2 || kelvins.length < open.length || (isNumbering && !stated)) return;
  const last = open.length - 1;
  const slope = difference(open[0].column, open[last].column) / (kelvins[last] - kelvins[0]);
  if (!stated && !(slope > SLOPES[0] && slope < SLOPES[1])) return;
  if (!stated?.unit)
    scope.warn(
      `The numbers over the columns are read as temperatures in ${Number(open[0].rest) === kelvins[0] ? 'K' : '°C'}.`,
    );
  open.forEach((sigma, i) => Object.assign(sigma, { temperatureK: kelvins[i], rest: '' }));
}

/** Columns that do not name σ, but hold such values under a temperature, a solute or a replicate's number. */
function unnamedSigmas(columns: readonly Column[], scope: Scope, areLiquids: boolean): SigmaColumn[] {
  const isOtherProperty = (texts: (string | undefined)[]): boolean =>
    texts.some((text = '') => terms.OTHER_PROPERTY.test(fold(text)) && !terms.SIGMA.test(fold(text)));
  if (isOtherProperty([scope.sheet, scope.notes.title])) return [];
  const candidates = columns.filter((column) => {
    const { role, unit } = column.heading;
    const isOpen =
      (role === 'unknown' && unit === undefined) ||
      (role === 'amount' && fixedAmount(normalise(column.title), column));
    return (
      isOpen &&
      column.title !== '' &&
      isNumeric(column) &&
      !isCounter(column) &&
      !isOtherProperty(column.context)
    );
  });
  const sigmas = candidates.map((column) =>
    describeSigma(
      { ...column, heading: { ...column.heading, role: 'unknown', unit: undefined } },
      true,
      scope,
    ),
  );
  const isNamedAbove = ({ column }: SigmaColumn): boolean => column.heading.role === 'sigma';
  const likely = sigmas.filter((sigma) => isNamedAbove(sigma) || evidentSigmaUnit(sigma.column) === 'mN/m');
  inferTemperatures(likely, scope);
  const found = likely.filter(
    (sigma) =>
      isNamedAbove(sigma) ||
      isReplicate(sigma) ||
      has(terms.AVERAGE, sigma) ||
      (areLiquids && scope.find(sigma.rest)),
  );
  if (found.length < likely.length) return [];
  if (!found.every(isNamedAbove))
    scope.warn('No header names the surface tension; the columns that hold such values are read as it.');
  for (const column of found.length > 0 ? columns : []) {
    if (column.title === '' && evidentSigmaUnit(column) === 'mN/m')
      scope.warn(`The values in ${describe(column)} have no header and are not read.`);
  }
  for (const { column } of found) column.heading = { ...column.heading, role: 'sigma' };
  return found;
}

/** Of the columns for one condition, those to read: measured rather than calculated, replicates rather than their mean. */
function measuredOf(sigmas: SigmaColumn[], scope: Scope): SigmaColumn[] {
  if (sigmas.length === 1) return sigmas;
  const narrow = (all: SigmaColumn[], keep: (sigma: SigmaColumn) => boolean): SigmaColumn[] =>
    all.some(keep) ? all.filter(keep) : all;
  const possible = narrow(sigmas, ({ column }) => column.isNamed || evidentSigmaUnit(column) !== undefined);
  const varying = narrow(
    possible,
    ({ column }) => new Set(numbersOf(column)).size > 1 || column.cells.length === 1,
  );
  const measured = narrow(
    narrow(varying, (sigma) => !has(terms.NOT_MEASURED, sigma)),
    (sigma) => has(terms.MEASURED, sigma),
  );
  const single = narrow(measured, (sigma) => !has(terms.AVERAGE, sigma));
  const other = single
    .slice(1)
    .find(
      (sigma) =>
        !isReplicate(sigma) ||
        !isReplicate(single[0]) ||
        Math.abs(difference(single[0].column, sigma.column)) > REPLICATE_SPREAD,
    );
  const chosen = other ? narrow(single, ({ column }) => column.isNamed) : single;
  if (other && chosen.length > 1 && !chosen.every(({ column, rest }) => column.isNamed && rest === '')) {
    const [first, second] = [single[0].column, other.column];
    scope.refuse(
      `Both ${describe(first)} and ${describe(second)} hold a surface tension. Choose one with ${columnFlag(first, 'sigma')}, or say what sets each apart, as in ${columnFlag(second, 'sigma(SOLUTE)')} or ${columnFlag(second, 'sigma at 25 C')}.`,
    );
  } else if (chosen.length < sigmas.length) {
    scope.warn(
      `Of several columns of σ, these are read: ${chosen.map(({ column }) => describe(column)).join(', ')}.`,
    );
  }
  return chosen;
}

/** Methods differ by more than replicates do, so each is a series of its own. */
function separateMethods(sigmas: readonly SigmaColumn[]): void {
  const methods = sigmas.map(({ rest }) => terms.METHOD.exec(fold(rest))?.[0]);
  if (new Set(methods.filter(Boolean)).size < 2) return;
  sigmas.forEach((sigma, i) => {
    if (methods[i])
      Object.assign(sigma, {
        method: methods[i],
        rest: without(terms.METHOD, sigma.rest)?.replace(/^method$/i, ''),
      });
  });
}

/** Whether a column repeats another's values in N/m or mN/m. */
const isInOtherUnit = (a: Column, b: Column): boolean =>
  [999, -0.999].some((expected) => Math.abs(difference(a, b) / expected - 1) < 1e-5);

/**
 * The columns of σ to read. A name that spans columns counts only where there are several to tell apart.
 * Over pure liquids `water` names one of them; over solutions it names a reference value.
 */
export function findSigmaColumns(
  columns: readonly Column[],
  isOneOfSeveral: boolean,
  scope: Scope,
  areLiquids = false,
): SigmaColumn[] {
  const all = columns.filter(({ heading }) => heading.role === 'sigma');
  const named = all.filter((column, i) => i === 0 || !isInOtherUnit(all[i - 1], column));
  const usesContext = isOneOfSeveral || named.length > 1;
  const sigmas =
    named.length > 0
      ? named.map((column) => describeSigma(column, usesContext, scope))
      : unnamedSigmas(columns, scope, areLiquids);
  for (const sigma of areLiquids ? sigmas : [])
    if (scope.find(sigma.rest)) Object.assign(sigma, { solute: sigma.rest, rest: '' });
  inferTemperatures(sigmas, scope);
  separateMethods(sigmas);
  for (const sigma of sigmas) {
    // `sigma(NAME)` from the user needs no entry in the substance table.
    if (sigma.column.isNamed && !isReplicate(sigma)) Object.assign(sigma, { solute: sigma.rest, rest: '' });
  }
  const conditions = groupBy(sigmas, (sigma) =>
    JSON.stringify([sigma.temperatureK, sigma.solute, sigma.method, sigma.amount?.cells[0]]),
  );
  return [...conditions.values()].flatMap((group) => measuredOf(group, scope));
}
