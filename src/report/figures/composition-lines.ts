import { fractionsOf, type Dataset, type Point } from '../../chemistry/dataset.js';
import { sum } from '../../support/statistics.js';
import type { AxisTitle } from './axes.js';
import { significant } from './numbers.js';
import { shortened } from './svg.js';

/** Files round their compositions, so values this close, relatively, count as one. */
const SAME = 0.025;
const FEWEST_COMPOSITIONS = 3;
/** In pixels: a panel's heading must keep room for its number. */
const LONGEST_NAME = 150;

/** Measurements along which one thing varies and the rest is held. */
export interface CompositionLine {
  held: string;
  /** Places among the dataset's points, in the order of `position`. */
  members: number[];
  /** How many different compositions they have. */
  stops: number;
}

export interface LineFamily {
  title: AxisTitle;
  position(x: readonly number[]): number;
  lines: CompositionLine[];
}

/** A way in which people design such a series. */
interface Design extends Omit<LineFamily, 'lines'> {
  /** What stays the same along a line; NaN where a point is on none. */
  held(point: Point): number[];
  describe(held: number[]): string;
}

const shares = (values: number[]): number[] => values.map((value) => value / sum(values));

/** Component `k` is added to a mixture of the others. */
function addition(names: string[], k: number): Design {
  const others = <T>(values: T[]): T[] => values.filter((_, i) => i !== k);
  return {
    title: { name: `Mole fraction of ${k === 0 ? 'all solutes' : names[k]}`, symbol: 'x' },
    position: (x) => (k === 0 ? sum(x) : x[k - 1]),
    held: ({ x }) => shares(others(fractionsOf(x))),
    describe(held) {
      const present = others(names).flatMap((name, i) => (held[i] > 0 ? [{ name, share: held[i] }] : []));
      if (present.length === 1) return `${names[k]} + ${present[0].name} only`;
      if (k !== 0 && held[0] > 0.9) {
        const ratios = present
          .slice(1)
          .map(({ name, share }) => `${name} : ${names[0]} = ${significant(share / held[0], 2)}`);
        return ratios.join(', ');
      }
      const ratio = present.map(({ share }) => significant(share, 2)).join(' : ');
      return `${ratio} (${present.map(({ name }) => name).join(' : ')})`;
    },
  };
}

/** Component `j` replaces `i`, while the others keep their amounts on some basis. */
function exchange(
  names: string[],
  [i, j]: number[],
  symbol: string,
  amounts: (point: Point) => number[],
): Design {
  const others = <T>(values: T[]): T[] => values.filter((_, k) => k !== i && k !== j);
  const unit = symbol === 'c' ? ' mol/L' : '';
  return {
    title: { name: `Mole fraction of ${names[j]}`, symbol: 'x' },
    position: (x) => x[j - 1],
    held: (point) => others(amounts(point)),
    describe: (held) =>
      others(names)
        .map(
          (name, k) =>
            `${symbol}(${name}) = ${significant(held[k], held[k] > 0.99 && held[k] < 1 ? 5 : 3)}${unit}`,
        )
        .join(', '),
  };
}

function designsOf({ components }: Dataset): Design[] {
  const names = components.map(({ name }) => shortened(name, LONGEST_NAME));
  const pairs = names.flatMap((_, j) => names.slice(0, j).map((__, i) => [i, j]));
  const bases: Record<string, (point: Point) => number[]> = {
    c: ({ molarity }) => names.map((_, k) => molarity?.[k - 1] ?? NaN),
    x: ({ x }) => fractionsOf(x),
    w: ({ x }) => shares(fractionsOf(x).map((share, k) => share * (components[k].molarMass ?? NaN))),
  };
  return [
    ...Object.entries(bases).flatMap(([symbol, amounts]) =>
      pairs.map((pair) => exchange(names, pair, symbol, amounts)),
    ),
    ...names.map((_, k) => addition(names, k)),
  ];
}

function isSame(a: number, b: number): boolean {
  // Near 1 it is the remainder that tells two fractions apart.
  const size = Math.min(Math.max(a, b), a <= 1 && b <= 1 ? 1 - Math.min(a, b) : Infinity);
  return Math.abs(a - b) <= SAME * size;
}

function linesOf(design: Design, points: readonly Point[]): CompositionLine[] {
  const groups: { held: number[]; members: number[] }[] = [];
  points.forEach((point, place) => {
    const held = design.held(point);
    if (!held.every(Number.isFinite)) return;
    const group = groups.find((other) => other.held.every((value, k) => isSame(value, held[k])));
    if (group) group.members.push(place);
    else groups.push({ held, members: [place] });
  });
  const positionOf = (place: number): number => design.position(points[place].x);
  const stopsOf = (members: number[]): number =>
    members.filter((place, i) => i === 0 || !isSame(positionOf(place), positionOf(members[i - 1]))).length;
  for (const { members } of groups) members.sort((a, b) => positionOf(a) - positionOf(b));
  return groups

    .sort((a, b) => (a.held.at(-1) ?? 0) - (b.held.at(-1) ?? 0))
    .map(({ held, members }) => ({ held: design.describe(held), members, stops: stopsOf(members) }))
    .filter(({ stops }) => stops >= FEWEST_COMPOSITIONS);
}

/** The design that puts most compositions on fewest lines. Nothing if the compositions are scattered. */
export function compositionLines(dataset: Dataset): LineFamily | undefined {
  let best: { family: LineFamily; score: number } | undefined;
  for (const design of designsOf(dataset)) {
    const lines = linesOf(design, dataset.points);
    const score = sum(lines.map(({ stops }) => stops - 1));
    if (score > (best?.score ?? 0)) best = { family: { ...design, lines }, score };
  }
  return best?.family;
}
