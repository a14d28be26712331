import { ROOM_TEMPERATURE_K } from '../../chemistry/constants.js';
import type { Dataset, Point } from '../../chemistry/dataset.js';
import { groupBy } from '../../support/collections.js';
import { UsageError } from '../../support/errors.js';
import { least, mean, most, sum, tidy } from '../../support/statistics.js';
import { compareText } from '../../support/text.js';
import { parseTemperature } from '../headings/temperatures.js';
import type { InputOptions } from '../options.js';
import { componentNames } from './points.js';
import { SAME_TEMPERATURE_K } from './pure-values.js';

/** A width, in which case there are as many windows as the data need, or the ends of the only one. */
export type Window = { widthK: number } | { lowK: number; highK: number };

/** Kleinheins et al. (2023) pool from 20 to 25 °C. */
const USUAL_WIDTH_K = 5;

export function windowOf({ pool, poolWindow }: InputOptions): Window | undefined {
  if (pool === false || (!pool && poolWindow === undefined)) return undefined;
  const text = String(poolWindow ?? USUAL_WIDTH_K).trim();
  const widthK = Number(text.replace(/ ?K$/i, ''));
  if (widthK > 0 && Number.isFinite(widthK)) return { widthK };
  const [, low = '', high = '', unit = ''] = /^(.+?) ?(?:\.\.|-|:|to) ?(-?[\d.]+)(\D*)$/.exec(text) ?? [];
  const [lowK, highK] = [
    parseTemperature(low + unit) ?? parseTemperature(low),
    parseTemperature(high + unit),
  ];
  if (lowK !== undefined && highK !== undefined && lowK <= highK) return { lowK, highK };
  throw new UsageError(
    `The pool window "${text}" is neither a width in K, such as 5, nor a range such as 20..25C.`,
  );
}

/** Runs of datasets that are no wider than the window, starting from the first. */
function runsOf(datasets: readonly Dataset[], widthK: number): Dataset[][] {
  const runs: Dataset[][] = [];
  for (const dataset of datasets) {
    const run = runs.at(-1);
    if (run && Math.abs(dataset.temperatureK - run[0].temperatureK) <= widthK + SAME_TEMPERATURE_K)
      run.push(dataset);
    else runs.push([dataset]);
  }
  return runs;
}

/** One window if it holds them all. Otherwise one ends at 25 °C, and the others spread out from it. */
function splitByWindow(system: readonly Dataset[], window: Window): Dataset[][] {
  const sorted = system.toSorted((a, b) => a.temperatureK - b.temperatureK);
  const isWidth = 'widthK' in window;
  if (isWidth && runsOf(sorted, window.widthK).length === 1) return [sorted];
  const [lowK, highK] = isWidth
    ? [ROOM_TEMPERATURE_K - window.widthK, ROOM_TEMPERATURE_K]
    : [window.lowK, window.highK];
  const sides = groupBy(sorted, ({ temperatureK }) =>
    temperatureK < lowK - SAME_TEMPERATURE_K ? -1 : Number(temperatureK > highK + SAME_TEMPERATURE_K),
  );
  const [below, inside, above] = [-1, 0, 1].map((side) => sides.get(side) ?? []);
  const outer = [below.reverse(), above].flatMap((side) =>
    isWidth ? runsOf(side, window.widthK) : side.map((one) => [one]),
  );
  return inside.length > 0 ? [inside, ...outer] : outer;
}

/** A dataset's points with its source, and with its components in the pool's order. */
function pointsFor(names: readonly string[], dataset: Dataset): Point[] {
  const source = dataset.source ?? dataset.id;
  const order = names.map((name) => componentNames(dataset).indexOf(name));
  return dataset.points.map(({ x, molarity, activities, ...rest }) => ({
    x: order.slice(1).map((i) => (i === 0 ? Math.max(0, tidy(1 - sum(x))) : x[i - 1])),
    ...rest,
    ...(molarity && order[0] === 0 && { molarity: order.slice(1).map((i) => molarity[i - 1]) }),
    ...(activities && { activities: order.map((i) => activities[i]) }),
    source,
  }));
}

function pooled(unsorted: readonly Dataset[]): Dataset {
  const members = unsorted.toSorted((a, b) => compareText(a.id, b.id));
  const { components, source, file } =
    members.find((member) => member.components[0].class === 'water') ?? members[0];
  const names = components.map(({ name }) => name);
  const kelvins = members.map(({ temperatureK }) => temperatureK);
  const [low, high] = [least(kelvins), most(kelvins)];
  const temperatureK = tidy((low + high) / 2);
  const pureInSource = names.map((name) => {
    const sigmas = members.flatMap(
      (member) => member.pureInSource?.[componentNames(member).indexOf(name)] ?? [],
    );
    return sigmas.length > 0 ? mean(sigmas) : null;
  });
  const span = [...new Set([low, high].map((kelvin) => Number(kelvin.toFixed(2))))].join(' to ');
  return {
    id: `pool:${names.join('+')}@${Number(temperatureK.toFixed(2))}`,
    ...(source !== undefined && members.every((member) => member.source === source) && { source }),
    components,
    temperatureK,
    points: members.flatMap((member) => pointsFor(names, member)),
    ...(pureInSource.some((sigma) => sigma !== null) && { pureInSource }),
    warnings: [
      `It pools ${members.length} datasets measured at ${span} K.`,
      ...members.flatMap(({ id, warnings }) => warnings.map((warning) => `${id}: ${warning}`)),
    ],
    file,
  };
}

/** Replaces the datasets of each system and window by one, at the middle temperature. */
export function poolDatasets(
  datasets: readonly Dataset[],
  windows: ReadonlyMap<Dataset, Window | undefined>,
): Dataset[] {
  const systems = groupBy(datasets, (dataset) =>
    JSON.stringify([windows.get(dataset), componentNames(dataset).sort(compareText)]),
  );
  return [...systems.values()].flatMap((system) => {
    const window = windows.get(system[0]);
    return window
      ? splitByWindow(system, window).map((members) => (members.length > 1 ? pooled(members) : members[0]))
      : system;
  });
}
