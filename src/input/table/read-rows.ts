import {
  CompositionError,
  toMoleFractions,
  type Composition,
  type Share,
} from '../../chemistry/composition.js';
import type { Point } from '../../chemistry/dataset.js';
import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Substance } from '../../chemistry/substance.js';
import type { Problem } from '../../support/problem.js';
import { LIMITS } from '../limits.js';
import { quoted, Refusal } from '../refusal.js';
import { sum, tidy } from '../../support/statistics.js';
import { describe, type Column } from './columns.js';
import { type Components, identityAt, type SeriesIdentity } from './identity.js';
import type { BodyRow } from './find-tables.js';
import { describeUnread, mayTellSeriesApart, type UnreadColumn } from './hidden-series.js';
import { labelColumns } from './labels.js';
import type { SeriesPlan } from './layout.js';
import type { ColumnReader } from './column-readers.js';
import type { Notes } from './notes.js';
import type { Scope } from './scope.js';

export interface MeasuredRow {
  point: Point;
  temperatureK?: number;
  identity: SeriesIdentity;
  line: number;
  /** The columns that are not read, and the row's cells in them. */
  unread?: { columns: readonly UnreadColumn[]; cells: string[] };
}

export type Report = (severity: Problem['severity'], line: number | undefined, cause: string) => void;

/** A cell that is needed is empty. */
class Gap extends Refusal {}

function required(measure: ColumnReader, row: number): number {
  const value = measure.at(row);
  if (value === undefined) throw new Gap(`The row has no value in ${describe(measure.column)}.`);
  return value;
}

function ownerOf({ heading: { subject } }: Column, components: readonly Substance[], scope: Scope): number {
  if (/^(|solute)$/i.test(subject)) return components.length === 2 ? 1 : -1;
  if (/^(\d|solvent)$/i.test(subject)) return (Number(subject) || 1) - 1;
  return components.findIndex(({ name }) => name === (scope.find(subject)?.name ?? subject));
}

/** A coefficient multiplies the mole fraction or, for an electrolyte, the molality. */
function activitiesAt(
  row: number,
  { activities }: SeriesPlan,
  components: readonly Substance[],
  x: number[],
  scope: Scope,
): Point['activities'] {
  const fractions = [1 - sum(x), ...x];
  const values = components.map((): number | null => null);
  for (const measure of activities) {
    const [i, value] = [ownerOf(measure.column, components, scope), measure.at(row)];
    if (value === undefined || !components[i]) continue;
    if (value < 0) throw new Refusal(`The ${measure.column.heading.role} ${value} is negative.`);
    const amount = components[i].ions
      ? (1000 * fractions[i]) / (fractions[0] * (components[0].molarMass ?? NaN))
      : fractions[i];
    const activity = measure.column.heading.role === 'activity' ? value : tidy(value * amount);
    if (Number.isFinite(activity)) values[i] = activity;
  }
  return values.some((value) => value !== null) ? values : undefined;
}

/** A binary's blank or mole fraction needs no conversion, and most rows are one of the two. */
function compositionOf(
  { all, isBlank }: Components,
  shares: readonly Share[],
  density: number | undefined,
): Omit<Composition, 'all'> {
  const { component, basis, value } = shares[0];
  const isGiven = isBlank
    ? value === 0
    : basis === 'mole-fraction' && density === undefined && value >= 0 && value <= 1;
  return all.length === 2 && component === 1 && isGiven
    ? { x: [value], warnings: [] }
    : toMoleFractions(all, shares, density);
}

function pointAt(row: number, series: SeriesPlan, { components }: SeriesIdentity, scope: Scope): Point {
  const shares = series.mixture.amounts.map((amount, i) => ({
    component: components.ofAmount[i],
    basis: amount.basis,
    value: required(amount, row),
  }));
  const sigma = required(series.sigma, row);
  if (sigma <= 0)
    throw new Refusal(`The surface tension ${quoted(series.sigma.column.cells[row])} is not positive.`);
  if (
    components.isBlank &&
    shares.some(({ component, value }) => value > 0 && components.all[component].class === 'unknown')
  ) {
    throw new Refusal(
      'The row names no solute other than its solvent. Name the solute, or another solvent with --solvent NAME.',
    );
  }
  const { x, molarity, warnings } = compositionOf(components, shares, series.density?.at(row));
  for (const warning of warnings) scope.warn(warning);

  const point: Point = { x, sigma };
  const uncertainty = series.sigma.uncertaintyAt(row);
  if (uncertainty !== undefined && uncertainty > 0) point.uncertainty = uncertainty;
  if (molarity) point.molarity = molarity;
  const activities = series.activities.length > 0 && activitiesAt(row, series, components.all, x, scope);
  if (activities) point.activities = activities;
  return point;
}

function temperatureAt(
  row: number,
  { temperature: note }: Notes,
  { temperature }: SeriesPlan,
  scope: Scope,
): number | undefined {
  const kelvin = typeof temperature === 'object' ? temperature.at(row) : temperature;
  if (kelvin !== undefined && kelvin <= 0) throw new Refusal(`The temperature ${kelvin} K is not positive.`);
  if (kelvin !== undefined) return kelvin;
  if (note?.isFromTitle) scope.warn(`The temperature is taken from the title, ${quoted(note.text)}.`);
  if (note && note.kelvin === undefined && scope.options.temperature === undefined) {
    throw new Refusal(
      `The temperature ${quoted(note.text)} is not understood. Give it as in --temperature 298.15.`,
    );
  }
  return note?.kelvin;
}

/** Finds each row's identity, working it out once for all rows with the same labels. */
function identityFinder(
  series: SeriesPlan,
  scope: Scope,
  table: SubstanceTable,
): (row: number, notes: Notes) => SeriesIdentity | Refusal {
  const columns = labelColumns(series.labels);
  const known = new Map<Notes, Map<string, SeriesIdentity | Refusal>>();
  let last: { row: number; notes: Notes; identity: SeriesIdentity | Refusal } | undefined;
  const lookUp = (row: number, notes: Notes): SeriesIdentity | Refusal => {
    const key = columns.map(({ cells }) => cells[row]).join('\0');
    const identities = known.get(notes) ?? new Map<string, SeriesIdentity | Refusal>();
    let identity = identities.get(key);
    if (identity) return identity;
    try {
      identity = identityAt(row, notes, series, scope, table);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      identity = error;
    }
    known.set(notes, identities.set(key, identity));
    return identity;
  };
  return (row, notes) => {
    const before = last?.row ?? 0;
    if (last?.notes !== notes || columns.some(({ cells }) => cells[row] !== cells[before]))
      last = { row, notes, identity: lookUp(row, notes) };
    return last.identity;
  };
}

/** Reports each cause of a line once, and only counts them beyond the limit. */
export function limitedReport(report: Report): { add: Report; finish: () => void } {
  const listed = new Set<string>();
  let [unlisted, lastLine]: (number | undefined)[] = [];
  let worst: Problem['severity'] = 'skipped';
  return {
    add(severity, line, cause) {
      if (listed.has(`${line} ${cause}`)) return;
      if (listed.size < LIMITS.listedRows) {
        listed.add(`${line} ${cause}`);
        return report(severity, line, cause);
      }
      if (line !== lastLine) unlisted = (unlisted ?? 0) + 1;
      lastLine = line;
      if (severity === 'error') worst = severity;
    },
    finish() {
      if (unlisted) report(worst, undefined, `${unlisted} more rows were left out.`);
    },
  };
}

/** The measurements of a table. A bad row is reported, and the others are read. */
export function readRows(
  rows: readonly BodyRow[],
  all: readonly SeriesPlan[],
  context: { scope: Scope; table: SubstanceTable; report: Report },
): MeasuredRow[] {
  const { scope, table, report } = context;
  const measurements: MeasuredRow[] = [];
  const refusedIdentities = new Set<string>();
  for (const series of all) {
    const identityOf = identityFinder(series, scope, table);
    const unread = series.unread.filter(mayTellSeriesApart);
    const columns = unread.map((column) => describeUnread(column, series, scope));
    const own = { ...scope, warn: (text: string) => void (current?.includes(text) || current?.push(text)) };
    let current: string[] | undefined;
    rows.forEach(({ line, notes, fault }, row) => {
      if (fault) return report('error', line, fault);
      if (series.isOneOfSeveral && series.sigma.column.cells[row] === '') return;
      const identity = identityOf(row, notes);
      if (identity instanceof Refusal) {
        if (!refusedIdentities.has(identity.message)) report('error', line, identity.message);
        return void refusedIdentities.add(identity.message);
      }
      current = identity.warnings;
      try {
        const point = pointAt(row, series, identity, own);
        measurements.push({
          point,
          temperatureK: temperatureAt(row, notes, series, own),
          identity,
          line,
          unread: columns.length > 0 ? { columns, cells: unread.map(({ cells }) => cells[row]) } : undefined,
        });
      } catch (error) {
        if (!(error instanceof Refusal || error instanceof CompositionError)) throw error;
        report(error instanceof Gap ? 'skipped' : 'error', line, error.message);
      }
    });
  }
  return measurements;
}
