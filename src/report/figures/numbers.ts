import type { Interval } from '../../fitting/records.js';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
export const MISSING = '–';

/** A number as it is printed: `digits` × 10^`exponent`. */
export interface Notation {
  digits: string;
  exponent: number;
}

export function notationOf(value: number, significant: number): Notation {
  const [digits, power] = value.toExponential(significant - 1).split('e');
  const exponent = Number(power);
  if (exponent < -3 || exponent > 5) return { digits, exponent };
  const decimals = Math.max(0, significant - 1 - exponent);
  return { digits: Number(`${digits}e${power}`).toFixed(decimals), exponent: 0 };
}

export const withMinus = (text: string): string => text.replace('-', '−');

export function powerOfTen(exponent: number): string {
  const raised = String(exponent).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${raised.replace('-', '⁻')}`;
}

export function significant(value: number | null | undefined, count = 3): string {
  if (typeof value !== 'number') return MISSING;
  if (value === 0) return '0';
  const { digits, exponent } = notationOf(value, count);
  return withMinus(digits) + (exponent === 0 ? '' : `\u00a0×\u00a0${powerOfTen(exponent)}`);
}

/** With fixed decimals, so that a column lines up. */
export function fixed(value: number | null | undefined, decimals = 3): string {
  if (typeof value !== 'number') return MISSING;
  return Math.abs(value) >= 1e5 ? significant(value) : withMinus(value.toFixed(decimals));
}

/** The significant digits that show an interval's width to two figures. */
export function digitsOfInterval([low, high]: Interval): number {
  if (low === null || high === null || low === high) return 4;
  const size = Math.max(Math.abs(low), Math.abs(high));
  const lost = Math.floor(Math.log10(size)) - Math.floor(Math.log10(Math.abs(high - low)));
  return Math.min(17, Math.max(3, lost + 2));
}

export function intervalText(interval: Interval | null | undefined): string {
  if (!interval) return MISSING;
  const digits = digitsOfInterval(interval);
  const [low, high] = interval.map((end) => significant(end, digits));
  if (interval[0] === null) return interval[1] === null ? 'open at both ends' : `up to ${high}`;
  return interval[1] === null ? `${low} or more` : `${low} to ${high}`;
}

export const kelvin = (temperatureK: number): string => `${Number(temperatureK.toFixed(2))}\u00a0K`;
