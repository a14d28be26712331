// Compares two records of any result file, by the fields that they have.
import type { Interval } from '../../fitting/records.js';
import type { Changes, ResultLabel, Thresholds } from './changes.js';
import { type ResultRecord, SEVERITY } from './run-results.js';

// An exact fit has an interval of no width, which rounding alone would leave.
const ROUNDING = 1e-7;
const LAST_DIGITS = 1e-6;
/** Fields that hold names which may change with a file's, or that tell how a result was reached. */
const NO_RESULT = ['dataset', 'datasets', 'system', 'source', 'reason', 'warnings', 'diagnostics'];
const CONDITIONS = /^(n|temperatureK|referenceTemperatureK)$/;

type Fields = Record<string, unknown>;

interface Quantity {
  value: number;
  ci95: Interval | null;
}

const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;
const intervalOf = (value: unknown): Interval | null =>
  Array.isArray(value) && value.length === 2 ? (value as Interval) : null;

function quantityOf(field: unknown): Quantity | undefined {
  if (!isObject(field) || typeof field.value !== 'number') return undefined;
  return { value: field.value, ci95: intervalOf(field.ci95) };
}

function hasLeft({ value, ci95 }: Quantity, now: number): boolean {
  const slack = ROUNDING * Math.min(Math.abs(value), Math.abs(1 - value));
  return ci95 !== null && (now < (ci95[0] ?? -Infinity) - slack || now > (ci95[1] ?? Infinity) + slack);
}

/** The record's own RMSE under the name '', or else those of its parts, such as models or sources. */
function errorsOf(record: ResultRecord): Map<string, number> {
  if (typeof record.rmse === 'number') return new Map([['', record.rmse]]);
  const errors = new Map<string, number>();
  for (const [field, parts] of Object.entries(record)) {
    for (const [key, part] of isObject(parts) && !NO_RESULT.includes(field) ? Object.entries(parts) : []) {
      if (!isObject(part) || typeof part.rmse !== 'number') continue;
      const name = [part.source, part.dataset, part.model].find((text) => typeof text === 'string') ?? key;
      errors.set(`${field}.${name}`, part.rmse);
    }
  }
  return errors;
}

/** Its numbers that have an interval; and all of them, if it has neither an `rmse` nor an `estimate` to be judged by. */
function estimatesOf(record: ResultRecord): Map<string, Quantity> {
  const hasMeasure = 'rmse' in record || 'estimate' in record;
  const estimates = new Map<string, Quantity>();
  for (const [name, value] of Object.entries(record)) {
    const isMain = name === 'estimate' || name === 'value';
    const ci95 = intervalOf(record[isMain ? 'ci95' : `${name}Ci95`]);
    const quantity = typeof value === 'number' ? { value, ci95 } : quantityOf(value);
    if (quantity && !CONDITIONS.test(name) && (quantity.ci95 || isMain || !hasMeasure))
      estimates.set(name, quantity);
  }
  return estimates;
}

/** Fields that only one side has are left out, since a later release may add some. */
function differs(a: unknown, b: unknown): boolean {
  if (a === b) return false;
  if (typeof a === 'number' && typeof b === 'number')
    return Math.abs(a - b) > Math.max(LAST_DIGITS * Math.abs(a), 1e-12);
  if (!isObject(a) || !isObject(b)) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length !== b.length || a.some((item, i) => differs(item, b[i]));
  return differingFields(a, b).length > 0;
}

const differingFields = (a: Fields, b: Fields): string[] =>
  Object.keys(a).filter((name) => name in b && !NO_RESULT.includes(name) && differs(a[name], b[name]));

type Comparison = (before: ResultRecord, after: ResultRecord, label: ResultLabel, changes: Changes) => void;

const compareStatus: Comparison = (before, after, label, changes) => {
  // A result that has a status only when it fails is sound without one.
  const [old, now] = [before.status ?? 'converged', after.status ?? 'converged'];
  if (old === now) return;
  // A status of a later kind of result cannot be ranked, so a change to it is taken for the worse.
  const isWorse = now !== 'converged' && !(SEVERITY[now] <= SEVERITY[old]);
  changes.statusChanges.push({ ...label, old, new: now, isWorse, reason: after.reason });
};

const compareErrors: Comparison = (before, after, label, changes) => {
  const { rmsePercent, rmseAbsolute } = changes.thresholds;
  const errors = errorsOf(after);
  for (const [part, old] of errorsOf(before)) {
    const now = errors.get(part);
    if (now === undefined || Math.abs(now - old) <= Math.max(rmseAbsolute, (old * rmsePercent) / 100, 1e-12))
      continue;
    changes[now > old ? 'worse' : 'better'].push({ ...label, ...(part && { part }), old, new: now });
  }
};

const compareParameters: Comparison = ({ parameters: before }, { parameters: after }, label, changes) => {
  if (!isObject(before) || !isObject(after)) return;
  for (const parameter in before) {
    const [old, now] = [quantityOf(before[parameter]), quantityOf(after[parameter])];
    if (!old?.ci95 || !now || !hasLeft(old, now.value)) continue;
    const oldCi95 = old.ci95 as [number, number];
    changes.movedParameters.push({ ...label, parameter, old: old.value, new: now.value, oldCi95 });
  }
};

function hasMoved(old: Quantity, now: number, { rmsePercent }: Thresholds): boolean {
  if (old.ci95) return hasLeft(old, now);
  return Math.abs(now - old.value) > Math.abs(old.value) * Math.max(rmsePercent / 100, ROUNDING);
}

const compareEstimates: Comparison = (before, after, label, changes) => {
  const estimates = estimatesOf(before);
  if (typeof before.rmse === 'number' && typeof after.rmse !== 'number')
    estimates.set('rmse', { value: before.rmse, ci95: null });
  for (const [quantity, old] of estimates) {
    const field = after[quantity];
    const now = typeof field === 'number' ? field : (quantityOf(field)?.value ?? null);
    // A change of status says why a number is gone.
    if (now === null ? before.status === after.status : hasMoved(old, now, changes.thresholds))
      changes.movedEstimates.push({ ...label, quantity, old: old.value, new: now, oldCi95: old.ci95 });
  }
};

const listed = ({ statusChanges, worse, better, movedParameters, movedEstimates }: Changes): number =>
  statusChanges.length + worse.length + better.length + movedParameters.length + movedEstimates.length;

/** Adds to `changes` how one result has changed. */
export const compareRecords: Comparison = (before, after, label, changes) => {
  const count = listed(changes);
  for (const compare of [compareStatus, compareErrors, compareParameters, compareEstimates])
    compare(before, after, label, changes);
  const fields = listed(changes) === count ? differingFields(before, after) : [];
  if (fields.length > 0) changes.otherChanges.push({ ...label, fields });
};
