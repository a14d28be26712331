import { ROOM_TEMPERATURE_K } from '../../chemistry/constants.js';
import { waterTension } from '../../chemistry/tension.js';
import { groupBy } from '../../support/collections.js';
import { sum, tidy } from '../../support/statistics.js';
import { KIND_OF_SOLUTE } from '../headings/vocabulary.js';
import { LIMITS } from '../limits.js';
import { flag, quoted, Refusal } from '../refusal.js';
import {
  amountReader,
  columnReader,
  isFraction,
  scaled,
  statedUnit,
  type AmountReader,
  type ColumnReader,
} from './column-readers.js';
import { columnFlag, describe, numbersOf, type Column } from './columns.js';
import { seriesIn } from './roles.js';
import type { Scope } from './scope.js';
import { approaches, endsOf, type SeriesEnds } from './solvent.js';

/** How much there is of one component, row by row. */
export interface ComponentReader extends AmountReader {
  /** A substance, a component's number as in x₁, or empty for the row's solute. */
  name: string;
}

export interface CompositionPlan {
  amounts: ComponentReader[];
  /** The component whose column was left out, because it only completes the others. */
  remainder?: string;
}

/** What the table says elsewhere of who is in the mixture. */
export interface Naming {
  solvent?: string;
  solutes: readonly string[];
  hasSoluteColumn: boolean;
  /** A title or columns number the components. */
  isNumbered: boolean;
  /** How many substances other than water the file's name, its title and its unread columns mention. */
  mentioned: number;
}

export const isNumber = (name: string): boolean => /^\d$/.test(name);

const KINDS_BY_PREFERENCE = ['x', 'molality', 'w', 'molarity', 'any', 'volume'];
const valueAt = (column: Column, row: number): number => column.quantities[row]?.value ?? NaN;
const rowsOf = (column: Column): number[] => column.cells.map((_, row) => row);

function tolerantly({ at }: ColumnReader, row: number): number {
  try {
    return at(row) ?? NaN;
  } catch (error) {
    if (error instanceof Refusal) return NaN;
    throw error;
  }
}

/** Whether one column never falls where the other rises, as two measures of one composition do. */
function riseTogether(a: Column, b: Column): boolean {
  const sign = (column: Column): number => ((column.heading.logBase ?? 1) < 1 ? -1 : 1);
  const pairs = rowsOf(a)
    .map((row) => [sign(a) * valueAt(a, row), sign(b) * valueAt(b, row)])
    .filter((pair) => !pair.some(Number.isNaN));
  pairs.sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  const agrees = pairs.every(
    ([first, second], i) =>
      i === 0 || (first === pairs[i - 1][0] ? second === pairs[i - 1][1] : second >= pairs[i - 1][1]),
  );
  return agrees && pairs.length > 1 && pairs[0][1] < pairs[pairs.length - 1][1];
}

/** Two concentrations in one unit that rise together are a dilution series of two solutes, unless they are equal. */
function measureTheSame(a: Column, b: Column): boolean {
  const [first, second] = [a, b].map(({ heading: { kind, unit, scale, logBase } }) =>
    [kind, unit, scale, logBase].join(),
  );
  return first === second ? a.cells.join() === b.cells.join() : riseTogether(a, b);
}

/** Of several columns for one component, the one that needs the fewest assumptions. */
function preferred(columns: readonly Column[]): Column {
  const rank = ({ heading: { kind = 'any', unit, logBase }, isNamed }: Column): number =>
    KINDS_BY_PREFERENCE.indexOf(kind) +
    (logBase ? 10 : 0) +
    (kind === 'any' && !unit ? 20 : 0) -
    (isNamed ? 100 : 0);
  return columns.toSorted((a, b) => rank(a) - rank(b))[0];
}

function isTotalOf(total: Column, parts: readonly Column[]): boolean {
  const misfit = (row: number): number =>
    Math.abs(sum(parts.map((part) => valueAt(part, row))) - valueAt(total, row));
  return parts.length > 1 && rowsOf(total).every((row) => !(misfit(row) > 0.02 * valueAt(total, row)));
}

/** One column for each component: totals and second measures of the same composition are left out. */
function onePerComponent(columns: readonly Column[], naming: Naming, scope: Scope): Column[] {
  const nameOf = ({ heading: { subject } }: Column): string => scope.find(subject)?.name ?? subject;
  const chosen = [...groupBy(columns, nameOf).values()].map((group) => {
    const best = preferred(group);
    const other = group.find((column) => column !== best && !measureTheSame(best, column));
    if (other && !best.heading.subject) {
      scope.refuse(
        `Both ${describe(best)} and ${describe(other)} give a composition. Name each one's solute, as in ${columnFlag(other, `c(NAME) [${statedUnit(other) ?? 'mol/L'}]`)}, or leave one out with ${columnFlag(other, 'ignore')}.`,
      );
    }
    return best;
  });
  const unnamed = chosen.find(({ heading }) => heading.subject === '');
  const named = chosen.filter((column) => column !== unnamed);
  if (!unnamed || named.length === 0 || naming.hasSoluteColumn) return chosen;
  if (isTotalOf(unnamed, named)) return named;
  if (naming.solutes.some((solute) => !named.map(nameOf).includes(scope.find(solute)?.name ?? solute)))
    return chosen;
  if (named.length === 1 && measureTheSame(named[0], unnamed)) return named;
  scope.refuse(
    `It is not clear whose composition ${describe(unnamed)} gives. Name that solute with ${scope.proposeSolutes(1)}, or leave the column out with ${columnFlag(unnamed, 'ignore')}.`,
  );
  return chosen;
}

/** Two solutes from the first one's share of their total concentration. */
function splitTotal(share: Column, total: Column, naming: Naming, scope: Scope): ComponentReader[] {
  const whole = amountReader(total, scope);
  const part = columnReader(
    share,
    statedUnit(share) ?? '',
    (value, unit) => scaled(value, unit === '' ? 1 : unit.includes('%') ? 0.01 : undefined),
    scope,
  );
  const first = isNumber(share.heading.subject) ? '' : share.heading.subject;
  const isFirst = (name: string): boolean =>
    name === first || (scope.find(name) ?? name) === scope.find(first);
  if (naming.solutes.filter((name) => !isFirst(name)).length !== (first ? 1 : 2) && !naming.isNumbered) {
    scope.refuse(
      `The table gives a share, ${describe(share)}, of a total concentration. Name both solutes, the one with that share first: ${scope.proposeSolutes(2)}.`,
    );
  }
  if (whole.basis.startsWith('mass')) scope.warn('The share is read as a share by mass, as the total is.');
  const amount = (name: string, ofShare: (share: number) => number): ComponentReader => ({
    ...whole,
    name,
    at(row) {
      const [value, all] = [part.at(row), whole.at(row)];
      if (all === 0 || value === undefined || all === undefined) return all && undefined;
      if (value >= 0 && value <= 1) return tidy(ofShare(value) * all);
      throw new Refusal(`The share ${quoted(share.cells[row])} does not lie between 0 and 1.`);
    },
  });
  return [amount(first, (value) => value), amount('', (value) => 1 - value)];
}

export const sigmaAtEnds = (
  amount: ColumnReader,
  sigma: ColumnReader,
  rows = rowsOf(amount.column),
): SeriesEnds => endsOf(rows.map((row) => [tolerantly(amount, row), tolerantly(sigma, row)]));

/** Fractions that add up to one include the solvent's: the named one, or else the most like water. */
function withoutSolvent(
  amounts: ComponentReader[],
  sigma: ColumnReader,
  naming: Naming,
  scope: Scope,
): CompositionPlan {
  if (amounts.length < 2) return { amounts };
  const { basis, column } = amounts[0];
  const totals = rowsOf(column).map((row) => sum(amounts.map((amount) => tolerantly(amount, row))));
  const whole = totals.filter((total) => Math.abs(total - 1) < 0.005).length;
  const isComplete =
    isFraction(basis) && amounts.every((amount) => amount.basis === basis) && whole > totals.length * 0.75;
  const solvent = scope.find(naming.solvent ?? 'water')?.name ?? naming.solvent;
  const own = amounts.find(({ name }) => (scope.find(name)?.name ?? name) === solvent);
  if (!isComplete || (naming.solvent !== undefined && !own && !amounts.some(({ name }) => isNumber(name))))
    return { amounts };
  const fromWater = (amount: ComponentReader): number =>
    Math.abs(sigmaAtEnds(amount, sigma).rich - waterTension(ROOM_TEMPERATURE_K)) || 0;
  const left = own ?? amounts.toSorted((a, b) => fromWater(a) - fromWater(b))[0];
  const [first, ...others] = amounts.filter((amount) => amount !== left);
  const at: ColumnReader['at'] = (row) => {
    if (!(Math.abs(totals[row] - 1) >= 0.005)) return first.at(row);
    throw new Refusal(`The fractions add up to ${tidy(totals[row])}, not to 1.`);
  };
  return { amounts: [{ ...first, at }, ...others], remainder: left.name };
}

/** Journals give x₁ for either component, and only σ tells whether that is water. */
function checkFirstIsSolute(
  amount: ComponentReader,
  sigma: ColumnReader,
  series: readonly number[][],
  naming: Naming,
  scope: Scope,
): void {
  const solvent = scope.find(naming.solvent ?? 'water');
  const ends = sigmaAtEnds(amount, sigma);
  const directions = new Set(
    series.map((rows) => approaches(solvent, sigmaAtEnds(amount, sigma, rows))).filter(Boolean),
  );
  const direction = directions.size > 1 ? NaN : ([...directions].at(0) ?? approaches(solvent, ends));
  if (solvent?.class === 'water' && direction < 0)
    return scope.warn(
      'Component 1 is read as the solute, because σ is nearest to that of water where there is least of it.',
    );
  const { column } = amount;
  const meaning = (subject: string): string =>
    columnFlag(
      column,
      `${column.heading.kind === 'w' ? 'w' : 'x'}${subject}${column.heading.unit ? ` [${column.heading.unit}]` : ''}`,
    );
  // Even a fifth of ethanol leaves water more than 40 mN/m.
  const mayBeSolvents =
    !directions.has(-1) &&
    !(direction < 0) &&
    (naming.solvent !== undefined || (ends.rich > 40 && naming.mentioned < 2));
  const choices = [
    ...(mayBeSolvents ? [`${meaning(`(${naming.solvent ?? 'water'})`)} if it is the solvent's`] : []),
    ...(direction > 0 || naming.mentioned > 1 ? [] : [`${meaning('')} if it is the solute's`]),
  ];
  const remedy =
    choices.length > 0
      ? choices.join(', or ')
      : `whose it is and what the other is: ${meaning('(NAME)')} --solvent NAME`;
  scope.refuse(
    `It is not clear whether ${describe(column)} is the solvent's fraction or the solute's. Say ${remedy}.`,
  );
}

/** Where one of several solutes is often left empty and never 0, empty means absent. */
function withBlanksAsZero(amount: ComponentReader, scope: Scope): ComponentReader {
  const { column } = amount;
  if (column.cells.filter((cell) => cell === '').length < 3 || numbersOf(column).includes(0)) return amount;
  scope.warn(`Empty cells of ${describe(column)} are read as 0.`);
  return { ...amount, at: (row) => (column.cells[row] === '' ? 0 : amount.at(row)) };
}

/** Which columns give the composition, and whose. */
export function planComposition(
  columns: readonly Column[],
  sigma: ColumnReader,
  naming: Naming,
  scope: Scope,
): CompositionPlan {
  const candidates = columns.filter(({ heading }) => heading.role === 'amount');
  const total = candidates.find(({ heading, title }) => heading.subject === '' && /tot|gesamt/i.test(title));
  const isShare = (column: Column): boolean =>
    column.heading.role === 'share' ||
    (total !== undefined && column !== total && column.heading.kind === 'x' && candidates.length === 2);
  const share = columns.find(isShare);
  const chosen = onePerComponent(
    candidates.filter((column) => column !== share),
    naming,
    scope,
  );
  if (share && chosen.length === 1 && chosen[0].heading.subject === '')
    return { amounts: splitTotal(share, chosen[0], naming, scope) };
  if (chosen.length >= LIMITS.components)
    scope.refuse(`The table has more than the limit of ${LIMITS.components} components.`);

  const amounts = chosen
    .map((column) => ({ ...amountReader(column, scope), name: column.heading.subject }))
    .map((amount) =>
      chosen.length === 1 && KIND_OF_SOLUTE.test(amount.name) ? { ...amount, name: '' } : amount,
    )
    .map((amount) => (chosen.length > 1 ? withBlanksAsZero(amount, scope) : amount));
  const [first] = amounts;
  if (amounts.length === 1 && first.name === '1' && isFraction(first.basis) && !naming.isNumbered)
    checkFirstIsSolute(first, sigma, seriesIn(columns), naming, scope);
  const [, solute, solvent = ''] = /^(.+) in (.+)$/i.exec(first.name) ?? [];
  if (amounts.length === 1 && solvent) return { amounts: [{ ...first, name: solute }], remainder: solvent };
  const mixture = withoutSolvent(amounts, sigma, naming, scope);
  const nameless = mixture.amounts.filter(({ name }) => isNumber(name)).length;
  if (nameless > 1 && !naming.isNumbered && naming.solutes.length < nameless) {
    scope.refuse(
      `The solutes are numbered but not named. Name them in the order of their columns: ${Array.from({ length: nameless }, () => flag('solute', 'NAME')).join(' ')}.`,
    );
  }
  return mixture;
}
