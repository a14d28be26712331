import { didYouMean } from '../../support/suggest.js';
import { quoted } from '../refusal.js';
import { most } from '../../support/statistics.js';
import { amountReader, describeRange, evidentSigmaUnit, plainValues } from './column-readers.js';
import { columnFlag, describe, isNumeric, type Column } from './columns.js';
import type { Scope } from './scope.js';

const LISTED_COLUMNS = 8;

function listed(columns: readonly Column[]): string {
  const shown = columns
    .slice(0, LISTED_COLUMNS)
    .map((column) => `${column.title ? quoted(column.title) : column.key} (${describeRange(column)})`);
  return `${shown.join(', ')}${columns.length > LISTED_COLUMNS ? ' and more' : ''}`;
}

/** Row numbers, as many programs save them. */
const isIndex = (column: Column): boolean =>
  column.title === '' &&
  column.quantities.every((quantity, row) => quantity?.value === row + (column.quantities[0]?.value ?? 0));

function proposeComposition(open: readonly Column[]): string {
  if (open.length === 0) return 'No column gives the composition, so there is no series to fit.';
  const column = open.find(({ title }) => /mass|weight|wt|%/i.test(title)) ?? open[0];
  const isFraction = most(plainValues(column)) <= 1;
  const meanings = /mass|weight|wt|%/i.test(column.title)
    ? [isFraction ? 'w' : 'w [%]', 'c [g/L]']
    : [isFraction ? 'x' : 'w [%]', 'c [mol/L]'];
  return `No header names a composition. If it is ${describe(column)} (${describeRange(column)}), say so with its unit, as in ${meanings.map((meaning) => columnFlag(column, meaning)).join(' or ')}.`;
}

function proposeSigma(column: Column | undefined, open: readonly Column[]): string {
  const lack = 'No header names a surface tension';
  if (column)
    return `${lack}. If it is ${describe(column)} (${describeRange(column)}), say ${columnFlag(column, `sigma [${evidentSigmaUnit(column)}]`)}.`;
  if (open.length === 0) return `${lack}.`;
  return `${lack}, and no column holds one in mN/m or N/m: ${listed(open)}.${didYouMean(open[0].heading.name, ['sigma'])} Readings such as pressures or forces must be converted first.`;
}

/** Why a table of σ against time, as a bubble-pressure tensiometer saves it, cannot be used. */
export function explainTimeSeries(columns: readonly Column[]): string | undefined {
  const time = columns.find(({ heading }) => heading.role === 'time');
  const [first] = columns.filter(({ heading }) => heading.role === 'amount');
  const isConstant =
    first &&
    new Set(first.cells).size === 1 &&
    first.cells.length > 2 &&
    columns.every(({ heading }) => heading.role !== 'amount' || heading === first.heading);
  if (!time || (first ? !isConstant : new Set(time.cells).size < time.cells.length / 2)) return undefined;
  return `The table follows one solution over time (${quoted(time.title)}), and holds no series of concentrations. A fit needs the equilibrium surface tension at several compositions.`;
}

/** Says why a table has no series of σ against composition, and which settings would give it one. */
export function explainMissingColumns(columns: readonly Column[], hasSigma: boolean, scope: Scope): void {
  const amounts = columns.filter(({ heading }) => heading.role === 'amount');
  const open = columns.filter(
    (column) => column.heading.role === 'unknown' && isNumeric(column) && !isIndex(column),
  );
  const sigma = hasSigma
    ? undefined
    : (open.findLast((column) => evidentSigmaUnit(column) === 'mN/m') ?? open.findLast(evidentSigmaUnit));
  if (columns.every(({ title }) => title === '')) scope.refuse('The table has no header.');
  if (!hasSigma) scope.refuse(proposeSigma(sigma, open));
  if (!hasSigma && !sigma) return;
  if (amounts.length === 0) scope.refuse(proposeComposition(open.filter((column) => column !== sigma)));
  for (const column of amounts) amountReader(column, scope);
}
