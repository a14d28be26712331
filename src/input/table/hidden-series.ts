import { compareText } from '../../support/text.js';
import { groupBy } from '../group-by.js';
import { Refusal } from '../refusal.js';
import { brief, mean, median } from '../../support/statistics.js';
import { columnFlag, describe, isNumeric, type Column } from './columns.js';
import { fold, REPLICATE } from '../headings/vocabulary.js';
import type { MeasuredRow } from './read-rows.js';

/** Replicate series are not offset by more than this, in mN/m. */
const LARGEST_OFFSET = 2;
const FEWEST_SHARED = 3;
const MOST_LEVELS = 50;

/** The largest typical difference in σ, at equal compositions, between two values of a column. */
function offsetAlong(column: Column, measurements: readonly MeasuredRow[]): number | undefined {
  const levels = [...groupBy(measurements, ({ row }) => column.cells[row])].sort(([a], [b]) =>
    compareText(a, b),
  );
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

/**
 * A column that is not read may still separate two series, such as two pH values or two solutes.
 * Throws a Refusal where σ follows it, and returns warnings where it only might.
 */
export function checkUnreadColumns(measurements: readonly MeasuredRow[]): string[] {
  if (measurements.every(({ series }) => series.unread.length === 0)) return [];
  return [...groupBy(measurements, ({ series }) => series)].flatMap(([{ unread }, members]) =>
    unread.flatMap((column) => {
      const offset = REPLICATE.test(fold(column.title)) ? undefined : offsetAlong(column, members);
      if (offset === undefined) return [];
      const split = columnFlag(column, 'series');
      if (offset <= LARGEST_OFFSET)
        return isNumeric(column) && offset < LARGEST_OFFSET / 4
          ? []
          : [
              `Rows that differ in ${describe(column)} are read as replicates. To fit them apart, say ${split}.`,
            ];
      throw new Refusal(
        `At equal compositions σ differs by ${brief(offset)} mN/m between the values of ${describe(column)}. Fit them apart with ${split}, or together with ${columnFlag(column, 'ignore')}.`,
        members[0].line,
      );
    }),
  );
}
