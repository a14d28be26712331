import type { Dataset, Point } from '../../chemistry/dataset.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { groupBy } from '../../support/collections.js';
import { brief, least, median, most, sum } from '../../support/statistics.js';
import { comparePoints, countMixedCompositions, replicatesOf } from './points.js';
import type { PureMean } from './pure-values.js';

/** In mN/m. Smaller departures do little harm to a fit. */
const SMALLEST_DEPARTURE = 1.5;
/** A departure must be this many times the series' typical scatter. */
const TIMES_SCATTER = 6;
const MOST_REPORTED = 5;

/** How far a value lies outside the range of two others. */
const outside = (value: number, a: number, b: number): number =>
  Math.max(value - Math.max(a, b), Math.min(a, b) - value, 0);

function amongReplicates(groups: readonly Point[][]): Point[] {
  const departures = groups
    .filter((group) => group.length >= 3)
    .flatMap((group) => {
      const centre = median(group.map(({ sigma }) => sigma));
      return group.map((point) => ({ point, size: Math.abs(point.sigma - centre) }));
    });
  const scatter = median(departures.map(({ size }) => size).filter((size) => size > 0)) || 0;
  const threshold = Math.max(2 * SMALLEST_DEPARTURE, TIMES_SCATTER * scatter);
  return departures.filter(({ size }) => size > threshold).map(({ point }) => point);
}

/** The composition that breaks the curve most. A real minimum or maximum is broad, and a spike is not. */
function worstSpike(curve: readonly number[]): number {
  const sizes = curve.map((sigma, i) => outside(sigma, curve[i - 1] ?? sigma, curve[i + 1] ?? sigma));
  if (sizes.every((size) => size <= SMALLEST_DEPARTURE)) return -1;
  const threshold = Math.max(SMALLEST_DEPARTURE, TIMES_SCATTER * median(sizes));
  const spikes = sizes.map((size, i) => {
    if (size <= threshold) return 0;
    const around = [curve[i - 2], curve[i - 1], curve[i + 1], curve[i + 2]].filter(
      (sigma) => sigma !== undefined,
    );
    const turn = Math.max(...around.slice(1, -1).map((sigma, k) => outside(sigma, around[k], around[k + 2])));
    const offset = curve[i] - (curve[i - 1] + curve[i + 1]) / 2;
    const isBroad = [-1, 1].every(
      (side) => Math.sign(offset) * (curve[i + side] - curve[i + 2 * side]) > size / 3,
    );
    return turn < size / 3 && !isBroad ? Math.abs(offset) : 0;
  });
  const worst = spikes.reduce((best, size, i) => (size > spikes[best] ? i : best), 0);
  return spikes[worst] > 0 ? worst : -1;
}

/** Points far from their replicates or, in a binary, from both their neighbours. No model is involved. */
function likelyOutliers(points: readonly Point[]): Point[] {
  const groups = replicatesOf(points);
  const outliers = amongReplicates(groups);
  const curve = groups.map(
    (group) => (group[(group.length - 1) >> 1].sigma + group[group.length >> 1].sigma) / 2,
  );
  while (points[0].x.length === 1 && curve.length >= 5 && outliers.length < MOST_REPORTED) {
    const spike = worstSpike(curve);
    if (spike < 0) break;
    curve.splice(spike, 1);
    const [group] = groups.splice(spike, 1);
    if (group.length < 3) outliers.push(group[0]);
  }
  return outliers.slice(0, MOST_REPORTED);
}

/** In mN/m, for any liquid but a molten metal or one near its critical point. */
const POSSIBLE_SIGMA = [1, 250];
const POSSIBLE_KELVIN = { aqueous: [230, 500], other: [60, 2000] };
/** No surfactant or hydrocarbon dissolves to this mole fraction, but a wrong unit or solvent gets here. */
const RICHEST = 0.1;
/** Laboratories agree on a pure liquid within the larger of these: mN/m, and a share of its σ. */
const PURE_TOLERANCE = { absolute: 1.5, relative: 0.05 };
/** Other sources count within a band this wide, in K, and are corrected by a typical slope in mN/(m K). */
const [BAND_K, TYPICAL_SLOPE] = [10, -0.1];

const isFar = (sigma: number, reference: number): boolean =>
  Math.abs(sigma - reference) > Math.max(PURE_TOLERANCE.absolute, PURE_TOLERANCE.relative * reference);

function impossibleValues({ points, components, temperatureK }: Dataset): string[] {
  const warnings = [];
  const odd = points
    .map(({ sigma }) => sigma)
    .filter((sigma) => sigma < POSSIBLE_SIGMA[0] || sigma > POSSIBLE_SIGMA[1]);
  if (odd.length > 0) {
    const values = odd.length === 1 ? brief(odd[0]) : `${brief(least(odd))} to ${brief(most(odd))}`;
    warnings.push(
      `A surface tension of ${values} mN/m is impossible for an ordinary liquid. Check its unit${most(odd) < 0.25 ? ': it may be N/m' : ''}.`,
    );
  }
  const [coldest, hottest] = POSSIBLE_KELVIN[components[0].class === 'water' ? 'aqueous' : 'other'];
  if (temperatureK < coldest || temperatureK > hottest) {
    warnings.push(
      `A temperature of ${brief(temperatureK)} K is implausible for this liquid. Check its unit: K and °C may be swapped.`,
    );
  }
  components.slice(1).forEach(({ name, class: kind }, i) => {
    const isInsoluble = kind === 'hydrocarbon' && components.length === 2 && components[0].class === 'water';
    if (kind !== 'surfactant' && !isInsoluble) return;
    const richest = most(points.map(({ x }) => x[i]).filter((x) => x < 0.99));
    if (richest > RICHEST && isInsoluble)
      warnings.push(`Water does not dissolve this much ${name}. Name the solvent with --solvent.`);
    else if (richest > RICHEST)
      warnings.push(
        `A mole fraction of ${brief(richest)} is implausible for the surfactant ${name}. Check its unit.`,
      );
  });
  return warnings;
}

const outlierWarnings = ({ points }: Dataset): string[] =>
  likelyOutliers(points).map(
    ({ x, sigma }) =>
      `σ = ${brief(sigma)} mN/m at x = ${x.map(brief).join(', ')} is a likely outlier. It is kept.`,
  );

type Consensus = (value: PureMean) => number | undefined;

/** The median over sources, each counted once, where at least three measured a liquid near a temperature. */
function consensusOf(values: readonly PureMean[]): Consensus {
  const keyOf = ({ substance, temperatureK }: PureMean): string =>
    `${Math.round(temperatureK / BAND_K)} ${substance.name}`;
  const medians = new Map<string, number>();
  for (const [key, band] of groupBy(values, keyOf)) {
    const sources = [...groupBy(band, ({ source, dataset }) => source ?? dataset?.id).values()];
    const atZero = sources.map((same) =>
      median(same.map(({ sigma, temperatureK }) => sigma - TYPICAL_SLOPE * temperatureK)),
    );
    if (sources.length >= 3) medians.set(key, median(atZero));
  }
  return (value) => {
    const atZero = medians.get(keyOf(value));
    return atZero && atZero + TYPICAL_SLOPE * value.temperatureK;
  };
}

function doubtfulPureValues(dataset: Dataset, own: readonly PureMean[], consensus: Consensus): string[] {
  const { components, temperatureK, pureInSource = [] } = dataset;
  const borrowed = pureInSource.flatMap((sigma, i) =>
    sigma === null ? [] : { substance: components[i], temperatureK, sigma },
  );
  return [...own, ...borrowed].flatMap((value) => {
    const { substance, sigma } = value;
    const table = tabulatedTension(substance, temperatureK);
    const [reference, where] =
      table && !table.warning ? [table.value, 'the table'] : [consensus(value), 'other sources'];
    if (reference === undefined || !isFar(sigma, reference)) return [];
    const advice =
      substance.class === 'water' && isFar(sigma, (sigma + reference) / 2)
        ? ' If the solvent is not water, name it with --solvent.'
        : '';
    return [
      `Pure ${substance.name} has σ = ${brief(sigma)} mN/m here, far from the ${reference.toFixed(1)} of ${where}.${advice}`,
    ];
  });
}

/** The same numbers twice are a copy, whatever substances and temperature they are filed under. */
function warnOfDuplicates(datasets: readonly Dataset[]): void {
  const checksumOf = ({ points }: Dataset): number =>
    sum(points.map(({ sigma }) => Math.round(sigma * 1000)));
  const pointsOf = ({ points }: Dataset): string =>
    points
      .toSorted(comparePoints)
      .map(({ x, sigma }) => `${x.map((value) => value.toPrecision(3)).join()} ${sigma.toFixed(3)}`)
      .join();
  const suspects = [...groupBy(datasets, checksumOf).values()].filter((group) => group.length > 1).flat();
  for (const copies of groupBy(
    suspects.filter((dataset) => countMixedCompositions(dataset) >= 3),
    pointsOf,
  ).values()) {
    if (copies.length < 2) continue;
    copies.forEach((dataset, i) =>
      dataset.warnings.push(`Its points duplicate those of dataset "${copies[i === 0 ? 1 : 0].id}".`),
    );
  }
}

/** Adds warnings to the datasets, which are sorted by id. Their data stay as they are. */
export function checkData(datasets: readonly Dataset[], pure: readonly PureMean[]): void {
  const consensus = consensusOf(pure);
  const own = groupBy(pure, ({ dataset }) => dataset);
  for (const dataset of datasets) {
    dataset.warnings.push(
      ...impossibleValues(dataset),
      ...doubtfulPureValues(dataset, own.get(dataset) ?? [], consensus),
      ...outlierWarnings(dataset),
    );
  }
  warnOfDuplicates(datasets);
}
