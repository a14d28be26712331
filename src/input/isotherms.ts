// The one rule by which every reader groups measurements into isotherms.

import { ROOM_TEMPERATURE_K } from '../chemistry/constants.js';
import { groupBy } from '../support/collections.js';
import { least, mean, most, tidy } from '../support/statistics.js';

/** Readings this close are one temperature. A thermostat holds its set point as well as this. */
const NOISE_K = 0.2;
/** Up to this step, one composition that recurs is a replicate. */
const SMALL_STEP_K = 0.95;
/** The largest step between readings of one isotherm, and its largest span, where the temperature was varied on purpose. */
const THERMOSTAT = { stepK: 1, spanK: 2 };
/** The same where all readings lie within this span, as those of a room do. */
const ROOM = { stepK: 1.95, spanK: 3 };
/** A smaller drift changes σ by less than 0.1 mN/m. */
const NOTABLE_DRIFT_K = 0.5;
/** So many compositions at exactly one temperature are a series of their own. */
const STEADY_SERIES = 5;
const ROUNDING_K = 1e-9;

interface Cluster<T> {
  low: number;
  high: number;
  members: T[];
  compositions: Set<string>;
}

/** A step in temperature repeats the compositions; drift does not. */
function areSetPoints<T>(a: Cluster<T>, b: Cluster<T>): boolean {
  if ([a, b].some(({ low, high }) => high - low - ROUNDING_K > NOISE_K)) return false;
  if ([a, b].every(({ low, high, compositions }) => low === high && compositions.size >= STEADY_SERIES))
    return true;
  const repeated = [...a.compositions].filter((composition) => b.compositions.has(composition)).length;
  const larger = Math.max(a.compositions.size, b.compositions.size);
  return b.low - a.high < SMALL_STEP_K
    ? repeated >= Math.max(2, larger / 2)
    : repeated >= Math.min(2, larger);
}

function belongTogether<T>(a: Cluster<T>, b: Cluster<T>, { stepK, spanK }: typeof ROOM): boolean {
  const step = b.low - a.high - ROUNDING_K;
  if (step > stepK || b.high - a.low - ROUNDING_K > spanK) return false;
  return step <= NOISE_K || !areSetPoints(a, b);
}

/** Single-linkage clustering by temperature: the nearest are joined first. Each isotherm keeps the order of its members. */
export function groupIntoIsotherms<T>(
  measurements: readonly T[],
  temperatureOf: (measurement: T) => number,
  compositionOf: (measurement: T) => readonly number[],
): T[][] {
  const byTemperature = groupBy(measurements, temperatureOf);
  if (byTemperature.size <= 1) return [...byTemperature.values()];
  const clusters = [...byTemperature]
    .map(([kelvin, members]): Cluster<T> => {
      const compositions = new Set(members.map((member) => compositionOf(member).join()));
      return { low: kelvin, high: kelvin, members, compositions };
    })
    .sort((a, b) => a.low - b.low);
  const limits = clusters[clusters.length - 1].high - clusters[0].low <= ROOM.spanK ? ROOM : THERMOSTAT;
  const gaps = clusters.slice(1).map(({ low }, i) => ({ below: clusters[i].high, above: low }));
  const endingAt = new Map(clusters.map((cluster) => [cluster.high, cluster]));
  const startingAt = new Map(endingAt);
  for (const { below, above } of gaps.sort((a, b) => a.above - a.below - (b.above - b.below))) {
    const [a, b] = [endingAt.get(below), startingAt.get(above)];
    if (!a || !b || !belongTogether(a, b, limits)) continue;
    a.high = b.high;
    for (const member of b.members) a.members.push(member);
    for (const composition of b.compositions) a.compositions.add(composition);
    endingAt.set(a.high, a);
    startingAt.delete(above);
  }
  const position = new Map(measurements.map((measurement, i) => [measurement, i]));
  return [...startingAt.values()].map(({ members }) =>
    members.sort((a, b) => (position.get(a) ?? 0) - (position.get(b) ?? 0)),
  );
}

/** The mean of an isotherm's readings. `remedy` follows the warning that there are none. */
export function isothermTemperature(
  readings: readonly (number | undefined)[],
  remedy = '',
): { temperatureK: number; warnings: string[] } {
  const stated = readings.filter((kelvin) => kelvin !== undefined);
  if (stated.length === 0) {
    const warning = `No temperature is stated; ${ROOM_TEMPERATURE_K} K is assumed.${remedy}`;
    return { temperatureK: ROOM_TEMPERATURE_K, warnings: [warning] };
  }
  const [low, high] = [least(stated), most(stated)];
  const warnings = [];
  if (high - low > NOTABLE_DRIFT_K)
    warnings.push(`The temperature drifts from ${tidy(low)} to ${tidy(high)} K; its mean is used.`);
  if (stated.length < readings.length)
    warnings.push('Rows without a temperature are taken to have that of the others.');
  return { temperatureK: low === high ? low : mean(stated), warnings };
}
