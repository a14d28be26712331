import type { Dataset, Point } from '../../chemistry/dataset.js';
import { groupBy } from '../../support/collections.js';
import { brief, mean, median } from '../../support/statistics.js';
import { compareText } from '../../support/text.js';
import { ABOUT_MEASUREMENT, ABOUT_SUBSTANCE, fold, REPLICATE } from '../headings/vocabulary.js';
import { quoted, Refusal } from '../refusal.js';
import { columnFlag, describe, distinctCells, isNumeric, type Column } from './columns.js';
import { UNNAMED } from './identity.js';
import { proposeRole } from './labels.js';
import type { SeriesPlan } from './layout.js';
import { isMissing } from './numbers.js';
import type { MeasuredRow } from './read-rows.js';
import type { Scope } from './scope.js';
import { mentionedIn, type FindSubstance } from './substance-names.js';

/** What must be remembered of a column that is not read, once its table is gone. */
export interface UnreadColumn {
  name: string;
  /** `remarks` tell how or when a row was measured; `names` may tell what was. */
  kind: 'numbers' | 'remarks' | 'names';
  isReplicate: boolean;
  /** The flag that fits its values apart. */
  remedy: string;
}

interface LabelledPoint {
  point: Point;
  cell: string;
}

/** Replicate series are not offset by more than this, in mN/m. */
const LARGEST_OFFSET = 2;
const FEWEST_SHARED = 3;
const MOST_LEVELS = 50;
/** Words that say nothing of which substance a row is about. */
const NEUTRAL = new RegExp(
  `${REPLICATE.source}|\\b(ratio|mix|blank|pure|wt|vol|mol|[mµu]?m|ppm|[ap]m|the date)\\b`,
  'g',
);

export const mayTellSeriesApart = (column: Column): boolean =>
  distinctCells(column).length > 1 || !isNumeric(column);

export function describeUnread(column: Column, plan: SeriesPlan, { find, notes }: Scope): UnreadColumn {
  const title = fold(column.title);
  const isRemark = column.heading.role === 'time' || ABOUT_MEASUREMENT.test(title);
  const kind = ABOUT_SUBSTANCE.test(title)
    ? 'names'
    : isNumeric(column)
      ? 'numbers'
      : isRemark
        ? 'remarks'
        : 'names';
  const lacksSolute = plan.labels.lacksSolute && notes.solute === undefined;
  const remedy =
    kind !== 'names' || isNumeric(column)
      ? columnFlag(column, 'series')
      : proposeRole(column, plan, lacksSolute, find);
  return { name: describe(column), kind, isReplicate: REPLICATE.test(title), remedy };
}

/** The largest typical difference in σ, at equal compositions, between two values of a column. */
function offsetAlong(measurements: readonly LabelledPoint[]): number | undefined {
  const levels = [...groupBy(measurements, ({ cell }) => cell)].sort(([a], [b]) => compareText(a, b));
  if (levels.length > Math.min(MOST_LEVELS, measurements.length / FEWEST_SHARED)) return undefined;
  const curves = levels.map(
    ([, members]) =>
      new Map(
        [...groupBy(members, ({ point }) => point.x.join())].map(([x, same]) => [
          x,
          mean(same.map(({ point }) => point.sigma)),
        ]),
      ),
  );
  const offsets = curves.flatMap((curve, i) =>
    curves.slice(0, i).flatMap((other) => {
      const differences = [...curve]
        .map(([x, sigma]) => sigma - (other.get(x) ?? NaN))
        .filter(Number.isFinite);
      return differences.length >= FEWEST_SHARED ? [Math.abs(median(differences))] : [];
    }),
  );
  return offsets.length > 0 ? Math.max(...offsets) : undefined;
}

/** Whether a column's labels may stand for different substances. Dates, replicates' numbers and the codes of single samples do not. */
function mayNameSubstances(
  { kind }: UnreadColumn,
  labelled: readonly LabelledPoint[],
  { components }: Dataset,
  find: FindSubstance,
): boolean {
  const labels = [...groupBy(labelled, ({ cell }) => cell)].filter(([cell]) => !isMissing(cell));
  if (kind === 'numbers' || labels.length < 2) return false;
  const isComponent = (word: string): boolean => components.some(({ name }) => name === find(word)?.name);
  // A remark on one row, such as "rinsed with acetone", names no series.
  const mentions = labels.map(([cell, rows]) =>
    kind === 'names' || rows.length > 1 ? mentionedIn(cell, find) : [],
  );
  const strangers = mentions.map((words) =>
    words
      .filter((word) => !isComponent(word))
      .map((word) => find(word)?.name)
      .join(),
  );
  if (new Set(strangers).size > 1) return true;
  if (kind === 'remarks') return false;

  const stems = labels.map(([cell], i) =>
    mentions[i]
      .reduce((text, word) => text.replaceAll(fold(word), ' '), fold(cell))
      .replace(NEUTRAL, ' ')
      .replace(/(?<=\d)t(?=\d)|\P{L}+/gu, ''),
  );
  const isNumbered = labels.every(([cell]) => /^\d+$/.test(cell));
  if (stems.every((stem) => stem === '') && !isNumbered) return false;
  const isOneSample = ([, rows]: (typeof labels)[number]): boolean =>
    new Set(rows.map(({ point }) => point.x.join())).size === 1;
  const namesSolutes = components.every(({ name }) => name !== UNNAMED.name);
  const areCodes =
    new Set(stems.filter((stem) => stem.length > 2)).size <= 1 ||
    (namesSolutes && labels.every(([cell]) => /\d/.test(cell)));
  return !(areCodes && labels.every(isOneSample));
}

/**
 * A column that is not read may still separate two series, such as two pH values or two solutes.
 * Throws a Refusal where its text or σ points to that, and returns warnings where σ only might.
 */
export function checkUnreadColumns(
  rows: readonly MeasuredRow[],
  dataset: Dataset,
  find: FindSubstance,
): string[] {
  const columns = new Map<string, { column: UnreadColumn; labelled: LabelledPoint[] }>();
  for (const { point, unread } of rows) {
    unread?.columns.forEach((column, i) => {
      const entry = columns.get(column.name) ?? { column, labelled: [] };
      columns.set(column.name, entry);
      entry.labelled.push({ point, cell: unread.cells[i] });
    });
  }
  const together = 'Only if they are one series, give that column the meaning "ignore".';
  return [...columns.values()].flatMap(({ column, labelled }) => {
    const { name, kind, remedy } = column;
    if (mayNameSubstances(column, labelled, dataset, find)) {
      const examples = [...new Set(labelled.map(({ cell }) => cell).filter(Boolean))].slice(0, 3).map(quoted);
      throw new Refusal(
        `The cells of ${name} differ (${examples.join(', ')}) and may name several substances. Keep them apart with ${remedy}. ${together}`,
      );
    }
    const offset = column.isReplicate ? undefined : offsetAlong(labelled);
    if (offset === undefined || (kind === 'numbers' && offset < LARGEST_OFFSET / 4)) return [];
    if (offset <= LARGEST_OFFSET)
      return [`Rows that differ in ${name} are read as replicates. To fit them apart, say ${remedy}.`];
    throw new Refusal(
      `At equal compositions σ differs by ${brief(offset)} mN/m between the values of ${name}. Fit them apart with ${remedy}. ${together}`,
    );
  });
}
