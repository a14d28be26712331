import { ROOM_TEMPERATURE_K } from '../../chemistry/constants.js';
import type { Dataset } from '../../chemistry/dataset.js';
import { least } from '../../support/statistics.js';
import { whyTooShort, type Isotherm } from '../isotherm.js';

/** Isotherms closer than this are repeats at one temperature, or a drifting thermostat. */
const LEAST_STEP_K = 1;

/** The isotherms of one system from one source, by rising temperature. */
export interface Series<T = Isotherm> {
  isotherms: T[];
  /** The position of the one nearest room temperature. */
  reference: number;
}

type AtTemperature = Pick<Isotherm, 'temperatureK'>;

/** The number of different temperatures among isotherms in rising order. */
export function countTemperatures(isotherms: readonly AtTemperature[]): number {
  let [count, last] = [0, -Infinity];
  for (const { temperatureK } of isotherms) {
    if (temperatureK - last >= LEAST_STEP_K) [count, last] = [count + 1, temperatureK];
  }
  return count;
}

/** What a prediction is tested on: the positions of the isotherms at other temperatures than the reference. */
export function otherTemperatures({ isotherms, reference }: Series<AtTemperature>): number[] {
  const { temperatureK } = isotherms[reference];
  return isotherms.flatMap((other, j) =>
    Math.abs(other.temperatureK - temperatureK) >= LEAST_STEP_K ? [j] : [],
  );
}

/** With no stated source, only the parts into which one table's dataset was split by temperature belong together. */
function seriesKey({ source, doi, id, components }: Dataset): string {
  const origin = doi ?? source ?? [id.replace(/@[\d.]+/, '')];
  return JSON.stringify([origin, components.map(({ name }) => name)]);
}

function seriesOf(datasets: Dataset[]): Series<Dataset> {
  const isotherms = datasets.toSorted((a, b) => a.temperatureK - b.temperatureK);
  const distances = isotherms.map(({ temperatureK }) =>
    Math.round(1e6 * Math.abs(temperatureK - ROOM_TEMPERATURE_K)),
  );
  return { isotherms, reference: distances.indexOf(least(distances)) };
}

/** Every binary system that one source measured at several temperatures. */
export function temperatureSeries(datasets: readonly Dataset[]): Series<Dataset>[] {
  const systems = new Map<string, Dataset[]>();
  for (const dataset of datasets) {
    if (dataset.components.length !== 2 || whyTooShort(dataset.points.map(({ x }) => x[0]))) continue;
    const key = seriesKey(dataset);
    const system = systems.get(key);
    if (system) system.push(dataset);
    else systems.set(key, [dataset]);
  }
  return [...systems.values()].map(seriesOf).filter((series) => otherTemperatures(series).length > 0);
}
