import { extent } from '../../support/statistics.js';
import { powerOfTen, withMinus } from './numbers.js';

export type Range = [number, number];

/** Printed as "name, symbol / factor (unit)", with the symbol in italics. */
export interface AxisTitle {
  name: string;
  symbol?: string;
  /** The power of ten by which the numbers are divided. */
  factor?: string;
  unit?: string;
}

export interface AxisScale {
  type: 'linear' | 'log';
  domain: Range;
  /** A tick without a label is a minor one. */
  ticks: { value: number; label: string }[];
}

export interface Axis {
  title?: AxisTitle;
  /** For an axis of this length in pixels. */
  scale(length: number): AxisScale;
  /** The names along an axis of rows. */
  rows?: string[];
}

export const TENSION: AxisTitle = { name: 'Surface tension', symbol: 'σ', unit: 'mN/m' };

const PIXELS_PER_TICK = 60;

/** The span of the finite values, with a margin. It is never empty. */
export function padded(values: readonly number[], margin = 0.06): Range {
  const [least, greatest] = extent(values.filter(Number.isFinite));
  if (least > greatest) return [0, 1];
  const pad = margin * (greatest - least) || 0.01 * Math.abs(least) || 1;
  return [least - pad, greatest + pad];
}

function roundStep(span: number, count: number): number {
  const power = 10 ** Math.floor(Math.log10(span / count));
  return power * ([1, 2, 5].find((factor) => factor * power * 1.35 >= span / count) ?? 10);
}

function multiplesWithin([low, high]: Range, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** Very small fractions are shown in units of a power of ten, which the title names. */
export function linearAxis(title: AxisTitle, domain: Range): Axis {
  const size = Math.floor(Math.log10(Math.max(...domain.map(Math.abs))));
  const exponent = !title.unit && size < -2 ? size : 0;

  return {
    title: exponent === 0 ? title : { ...title, factor: powerOfTen(exponent) },
    scale(length) {
      const step = roundStep(domain[1] - domain[0], Math.max(4.5, length / PIXELS_PER_TICK));
      const decimals = Math.min(12, Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-9)));
      const label = (value: number): string => withMinus((value / 10 ** exponent).toFixed(decimals));
      return {
        type: 'linear',
        domain,
        ticks: multiplesWithin(domain, step).map((value) => ({ value, label: label(value) })),
      };
    },
  };
}

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

export function logAxis(title: AxisTitle, domain: Range): Axis {
  const [low, high] = domain.map(Math.log10);
  const isPlain = low > -3.5 && high < 4.5;
  const label = (factor: number, power: number): string =>
    isPlain || power === 0
      ? `${Number(`${factor}e${power}`)}`
      : `${factor > 1 ? `${factor}×` : ''}${powerOfTen(power)}`;
  return {
    title,
    scale(length) {
      const perDecade = length / (high - low);
      const stride = Math.ceil(42 / perDecade);
      const labelled = perDecade < 150 ? [1] : perDecade < 500 ? [1, 2, 5] : [1, 2, 3, 4, 6, 8];
      const ticks = multiplesWithin([Math.floor(low), high], perDecade > 8 ? 1 : stride).flatMap((power) =>
        (perDecade > 50 ? DIGITS : [1]).map((factor) => ({
          value: Number(`${factor}e${power}`),
          label: labelled.includes(factor) && power % stride === 0 ? label(factor, power) : '',
        })),
      );
      return {
        type: 'log',
        domain,
        ticks: ticks.filter(({ value }) => value >= domain[0] && value <= domain[1]),
      };
    },
  };
}

/** The span of the positive values with a margin, for a logarithmic axis. */
export function decadesAround(values: readonly number[]): Range {
  const [least, greatest] = extent(values.filter((value) => value > 0 && value < Infinity));
  return least > greatest ? [0.1, 1] : [least / 2.5, 1.5 * greatest];
}

/** Logarithmic if the values are positive and span more than a factor of `ratio`. */
export function fittingAxis(title: AxisTitle, values: readonly number[], ratio: number): Axis {
  const [least, greatest] = extent(values.filter(Number.isFinite));
  return least > 0 && greatest > ratio * least
    ? logAxis(title, [least / 1.25, greatest * 1.25])
    : linearAxis(title, padded(values));
}

/** Rows by position, from the top, so that two may share a name. */
export function rowAxis(rows: string[]): Axis {
  const ticks = rows.map((label, value) => ({ value, label }));
  return { rows, scale: () => ({ type: 'linear', domain: [rows.length - 0.3, -0.7], ticks }) };
}
