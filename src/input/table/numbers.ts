import { memoise } from '../../support/collections.js';
import { isUnit, normalise } from '../headings/units.js';

export type DecimalMark = 'point' | 'comma';

/** What a numeric cell holds. */
export interface Quantity {
  value: number;
  uncertainty?: number;
  unit?: string;
}

const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?$/;
const DIGITS = String.raw`(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|[.,]?\d[\d.,]*)`;
const EXPONENT = String.raw`(?:[ed]([-+]?\d+)| ?[×x*·] ?10(?:\^|(?=-))\(?([-+]?\d+)\)?)?`;
const WRITTEN = new RegExp(
  String.raw`^\(?([-+]? ?${DIGITS})${EXPONENT}(?: ?(?:±|\+/?-) ?(${DIGITS})${EXPONENT}(?!\d)( ?%)?| ?\((${DIGITS})\))?\)? ?(.*)$`,
  'i',
);
/** 1,234 and 1.234 may each be a decimal or a thousand. */
const GROUPED = {
  comma: /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  point: /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};
const MISSING = /^(|-+|[–—−?.]|n\.?\/?[adm]\.?|#n\/a|nan|null|none|nil|missing|\\N)$/i;
const LONGEST = 80;

export const isMissing = (cell: string): boolean => MISSING.test(cell);

const partsOf = memoise((cell): RegExpExecArray | undefined => {
  if (cell.length > LONGEST || !/^[='"(]*[-+−–]? ?[.,]?[\d０-９]/.test(cell)) return undefined;
  // Spreadsheets guard numbers as ="1.5" or '1.5, and people add footnote marks and remarks.
  const bare = normalise(cell)
    .replace(/^="(.*)"$|^'([^']*)'?$/, '$1$2')
    .replace(/ ?[*†‡]+$| #.*/, '');
  const parts = WRITTEN.exec(bare);
  const isDate = parts && /^\d{1,4}\.\d{1,2}\.\d+/.test(parts[1]);
  return parts && !isDate && (parts[9] === '' || isUnit(parts[9])) ? parts : undefined;
});

export const looksNumeric = (cell: string): boolean => PLAIN.test(cell) || partsOf(cell) !== undefined;

function toNumber(digits: string, mark: DecimalMark, exponent = '0'): number {
  const compact = digits.replace(/[ '’]/g, '');
  const grouping = mark === 'point' ? 'comma' : 'point';
  const isGrouped =
    GROUPED[grouping].test(compact) || /([.,]).*\1/.test(compact) || /,.*\.|\..*,/.test(compact);
  if (!isGrouped) return Number(`${compact.replace(',', '.')}e${exponent}`);
  if (GROUPED.comma.test(compact)) return Number(`${compact.replaceAll(',', '')}e${exponent}`);
  return GROUPED.point.test(compact)
    ? Number(`${compact.replaceAll('.', '').replace(',', '.')}e${exponent}`)
    : NaN;
}

/** Reads `72.1`, `72,1`, `1.2×10⁻³`, `72.1 ± 0.2`, `72.1(2)` and `0.02 mol/L`. */
export function parseQuantity(cell: string, mark: DecimalMark): Quantity | undefined {
  if (mark === 'point' && PLAIN.test(cell)) return Number.isFinite(+cell) ? { value: +cell } : undefined;
  const parts = partsOf(cell);
  if (!parts) return undefined;
  const [, digits, e, power, spread, spreadE, spreadPower, percent, concise, unit] = parts;
  const value = toNumber(digits, mark, e ?? power);
  if (!Number.isFinite(value)) return undefined;
  let uncertainty: number | undefined;
  if (spread) uncertainty = toNumber(spread, mark, spreadE ?? spreadPower) * (percent ? value / 100 : 1);
  if (concise) {
    const decimals = /[.,]/.test(concise) ? 0 : (/[.,](\d*)$/.exec(digits)?.[1].length ?? 0);
    uncertainty = toNumber(concise, mark, String(Number(e ?? power ?? 0) - decimals));
  }
  return { value, uncertainty, unit: unit || undefined };
}

export interface DecimalMarks {
  /** Marks that can only be decimal marks. */
  certain: Set<DecimalMark>;
  /** The decimal mark of a number such as 12,500.5, which shows that thousands are grouped. */
  ofGrouped?: DecimalMark;
  /** The first cell that is a decimal with one mark and a thousand with the other. */
  doubtful?: { index: number; mark: DecimalMark };
}

export function decimalMarksIn(cells: readonly string[]): DecimalMarks {
  // Most columns are settled by one plain decimal and the absence of commas.
  const isPlainDecimal = (cell: string): boolean =>
    PLAIN.test(cell) && cell.includes('.') && !GROUPED.point.test(cell);
  if (cells.some(isPlainDecimal) && !cells.some((cell) => cell.includes(',')))
    return { certain: new Set(['point']) };
  const evidence: DecimalMarks = { certain: new Set() };
  cells.forEach((cell, index) => {
    const digits = PLAIN.test(cell) ? cell : partsOf(cell)?.[1];
    const last = digits && /[.,](?=[^.,]*$)/.exec(digits)?.[0];
    if (!last) return;
    const mark = last === ',' ? 'comma' : 'point';
    if (/[.,].*[.,]/.test(digits))
      evidence.ofGrouped = GROUPED.comma.test(digits)
        ? 'point'
        : GROUPED.point.test(digits)
          ? 'comma'
          : evidence.ofGrouped;
    else if (GROUPED[mark].test(digits)) evidence.doubtful ??= { index, mark };
    else evidence.certain.add(mark);
  });
  return evidence;
}
