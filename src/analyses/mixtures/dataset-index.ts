import { isMixed, type Dataset } from '../../chemistry/dataset.js';
import { identityOf, type Substance } from '../../chemistry/substance.js';
import { extent } from '../../support/statistics.js';
import { compareText } from '../../support/text.js';

/** K. Within this, 298 K and 25 °C are one temperature. */
export const SAME_TEMPERATURE = 0.5;
/** K. Parameters hardly depend on temperature, and are taken from this far. */
const TEMPERATURE_REACH = 30;
// For each system, source and kelvin. A look-up must not grow with the campaign.
const KEPT = 3;
// Data that come this near to a pure liquid of known σ cover the rest of the way.
const NEAR_PURE = 0.3;
const ENOUGH_COMPOSITIONS = 5;

export function systemKey(components: readonly Substance[]): string {
  return JSON.stringify(components.map(identityOf).sort());
}

/** The solute mole fractions that a binary's data cover, given whether σ of the pure solute is known. */
export function rangeOf({ points }: Dataset, knowsSolute: boolean): [number, number] {
  const x = points.map((point) => point.x[0]).filter(isMixed);
  const [least, greatest] = x.length > 0 ? extent(x) : [1, 0];
  return [least <= NEAR_PURE ? 0 : least, knowsSolute && greatest >= 1 - NEAR_PURE ? 1 : greatest];
}

interface Entry {
  dataset: Dataset;
  compositions: number;
  /** In tenths of the whole range. */
  span: number;
}

function entryOf(dataset: Dataset): Entry {
  const [low, high] = dataset.components.length === 2 ? rangeOf(dataset, true) : [0, 1];
  const compositions = new Set(dataset.points.map(({ x }) => x.join())).size;
  return { dataset, compositions, span: Math.round(10 * (high - low)) };
}

const isShort = ({ compositions }: Entry): number => Number(compositions < ENOUGH_COMPOSITIONS);

function byQuality(a: Entry, b: Entry): number {
  return (
    isShort(a) - isShort(b) ||
    b.span - a.span ||
    b.compositions - a.compositions ||
    compareText(a.dataset.id, b.dataset.id)
  );
}

/** Finds the binaries and ternaries of a campaign by their components. The choice never depends on any σ. */
export class DatasetIndex {
  private readonly byId = new Map<string, Dataset>();
  private readonly buckets = new Map<string, Map<number, Entry[]>>();

  constructor(datasets: Iterable<Dataset>) {
    for (const dataset of datasets) {
      if (dataset.components.length > 3) continue;
      this.byId.set(dataset.id, dataset);
      const [key, entry] = [systemKey(dataset.components), entryOf(dataset)];
      this.insert(key, entry);
      if (dataset.source) this.insert(key + dataset.source, entry);
    }
  }

  /**
   * The datasets of these components, the most fitting first: those with these `ids`, those at this temperature, then
   * the nearest. In each group the same source comes first, then the widest range, then the most compositions.
   */
  find(
    components: readonly Substance[],
    { ids, source, temperatureK }: { ids: readonly string[]; source?: string; temperatureK: number },
  ): Dataset[] {
    const key = systemKey(components);
    const distance = ({ dataset }: Entry): number => Math.abs(dataset.temperatureK - temperatureK);
    const isElsewhere = (entry: Entry): number => Number(distance(entry) > SAME_TEMPERATURE);
    const isForeign = ({ dataset }: Entry): number => Number(!source || dataset.source !== source);
    const near = [key, ...(source ? [key + source] : [])]
      .flatMap((bucket) => [...(this.buckets.get(bucket)?.values() ?? [])].flat())
      .filter((entry) => distance(entry) <= TEMPERATURE_REACH)
      .sort(
        (a, b) =>
          isElsewhere(a) - isElsewhere(b) ||
          isForeign(a) - isForeign(b) ||
          Math.round(distance(a)) * isElsewhere(a) - Math.round(distance(b)) * isElsewhere(b) ||
          byQuality(a, b),
      );
    const first = ids
      .flatMap((id) => this.byId.get(id) ?? [])
      .filter((own) => systemKey(own.components) === key);
    return [...new Set([...first, ...near.map(({ dataset }) => dataset)])];
  }

  private insert(key: string, entry: Entry): void {
    const bucket = this.buckets.get(key) ?? new Map<number, Entry[]>();
    const kelvin = Math.round(entry.dataset.temperatureK);
    bucket.set(kelvin, [...(bucket.get(kelvin) ?? []), entry].sort(byQuality).slice(0, KEPT));
    this.buckets.set(key, bucket);
  }
}
