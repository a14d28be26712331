export const ascending = (values: readonly number[]): number[] => values.toSorted((a, b) => a - b);

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** To so many significant digits. */
export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** Drops the last digits, which hold only the rounding of a conversion. */
export const tidy = (value: number): number => rounded(value, 13);

/** The same to the last bit in any order of the values. */
export const mean = (values: readonly number[]): number =>
  values.length === 1 ? values[0] : tidy(sum(ascending(values)) / values.length);

export function median(values: readonly number[]): number {
  const sorted = ascending(values);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const least = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

export const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** For messages. */
export const brief = (value: number): string => String(rounded(value, 4));

export function extent(values: Iterable<number>): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}
