import { groupBy } from '../../support/collections.js';
import { median } from '../../support/statistics.js';
import type { Role } from '../headings/heading.js';
import { isUnit, sigmaFactor } from '../headings/units.js';
import { ABOUT_MEASUREMENT, fold, PURE_LIQUID } from '../headings/vocabulary.js';
import { evidentSigmaUnit } from './column-readers.js';
import { columnFlag, describe, distinctCells, isNumeric, numbersOf, type Column } from './columns.js';
import { looksNumeric } from './numbers.js';
import type { Scope } from './scope.js';

const QUANTITIES: Role[] = ['amount', 'share', 'temperature', 'density', 'activity', 'uncertainty'];

export const withRole = (columns: readonly Column[], ...roles: Role[]): Column[] =>
  columns.filter(({ heading }) => roles.includes(heading.role));

/** Beside another column of σ, γ may be an activity coefficient and Γ a surface excess. */
function roleOfGamma(column: Column, columns: readonly Column[], scope: Scope): Role {
  const { name, unit, subject } = column.heading;
  const others = withRole(columns, 'sigma').filter((other) => other !== column);
  if (name.startsWith('Γ') && others.length > 0) {
    return (unit === undefined ? evidentSigmaUnit(column) : sigmaFactor(unit)) ? 'sigma' : 'unknown';
  }
  const isGamma = (text: string): boolean => /^(γ|gamma)/i.test(text);
  if (unit !== undefined || !isGamma(name) || others.every(({ heading }) => isGamma(heading.name)))
    return 'sigma';
  const typical = median(numbersOf(column));
  return (typical > 0.12 && typical < 10) || scope.find(subject) ? 'activity coefficient' : 'sigma';
}

function roleInCompany(column: Column, columns: readonly Column[], scope: Scope): Role {
  const { role, name, unit, subject } = column.heading;
  // "Liquid 1" over numbers names no component.
  if (role === 'solute' && subject !== '' && column.cells.every((cell) => cell === '' || looksNumeric(cell)))
    return 'unknown';
  if (role === 'sigma') return roleOfGamma(column, columns, scope);
  if (QUANTITIES.includes(role) && !column.quantities.some(Boolean)) return 'unknown';
  // "Reference" over numbers holds literature values.
  if (role === 'source' && column.cells.every((cell) => /^(\d{1,3}[.,]\d+)?$/.test(cell))) return 'unknown';
  const isElement = ({ title }: Column): boolean => /^([CHNOSFPB]|Cl|Br)$/.test(title);
  // Beside H and O, C counts carbon atoms.
  if (isElement(column) && columns.filter(isElement).length > 2) return 'unknown';
  const amounts = withRole(columns, 'amount').length;
  if (role === 'temperature' && name === 't' && !unit && amounts === 0) return 'time';
  // Beside a real composition, "m drop" is something else that was weighed.
  const isLoose =
    role === 'amount' && !unit && /^[wmc] /i.test(name) && subject !== '' && !scope.find(subject);
  return isLoose && amounts > 1 ? 'unknown' : role;
}

/** Settles the headers that mean different things in different company. What the user named stays as it is. */
export function settleRoles(columns: readonly Column[], scope: Scope): void {
  for (const column of columns) {
    if (!column.isNamed) column.heading = { ...column.heading, role: roleInCompany(column, columns, scope) };
    else if (column.heading.role === 'unknown') {
      scope.refuse(
        `The meaning given to ${describe(column)} is not understood. Write it like a header, as in ${columnFlag(column, 'sigma [mN/m]')}.`,
      );
    }
  }
}

/** A column of numbers under a substance's name is a composition, and must not be passed over. */
export function claimSubstanceColumns(columns: readonly Column[], scope: Scope): void {
  for (const column of withRole(columns, 'unknown')) {
    const { subject, unit } = column.heading;
    const isOtherQuantity = unit !== undefined && isUnit(unit) && !/%|g\W*m/i.test(unit);
    if (scope.find(subject) && isNumeric(column) && !isOtherQuantity)
      column.heading = { ...column.heading, role: 'amount', kind: 'any' };
  }
}

/** The rows of each temperature and each name. A trend in σ means something only within one of them. */
export function seriesIn(columns: readonly Column[]): number[][] {
  const names = columns.filter(
    (column) =>
      !isNumeric(column) &&
      !ABOUT_MEASUREMENT.test(fold(column.title)) &&
      (['solute', 'smiles'].includes(column.heading.role) ||
        PURE_LIQUID.test(fold(column.title)) ||
        distinctCells(column).length < column.cells.length),
  );
  const temperatures = withRole(columns, 'temperature');
  const keyOf = (row: number): string =>
    [
      ...names.map(({ cells }) => cells[row]),
      ...temperatures.map(({ quantities }) => Math.round((quantities[row]?.value ?? 0) / 3)),
    ].join('\0');
  return [...groupBy(columns[0].cells.keys(), keyOf).values()];
}
