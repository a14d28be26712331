import type { Dataset } from '../../chemistry/dataset.js';
import { groupBy } from '../../support/collections.js';
import { brief, mean, tidy } from '../../support/statistics.js';
import type { PureMeasurement } from '../reading.js';
import { pureComponent } from './points.js';

/** 298 K and 298.15 K are one temperature; σ differs by about 0.02 mN/m between them. */
export const SAME_TEMPERATURE_K = 0.2;

export interface PureMean extends PureMeasurement {
  /** The dataset that holds it as points. */
  dataset?: Dataset;
}

/** The mean of each component's pure points in a dataset. */
export function pureMeansOf(dataset: Dataset): PureMean[] {
  const { components, source, temperatureK, points } = dataset;
  return [
    ...groupBy(
      points.filter((point) => pureComponent(point) >= 0),
      pureComponent,
    ),
  ]
    .sort(([a], [b]) => a - b)
    .map(([component, pure]) => {
      const sigma = mean(pure.map((point) => point.sigma));
      return { substance: components[component], source, temperatureK, sigma, dataset };
    });
}

type Curve = { temperatureK: number; sigma: number }[];

/** One value for each temperature, under each key. */
function curvesOf(values: readonly PureMean[], keyOf: (value: PureMean) => string): Map<string, Curve> {
  const curveOf = (group: PureMean[]): Curve =>
    [...groupBy(group, ({ temperatureK }) => temperatureK)]
      .map(([temperatureK, same]) => ({ temperatureK, sigma: mean(same.map(({ sigma }) => sigma)) }))
      .sort((a, b) => a.temperatureK - b.temperatureK);
  return new Map([...groupBy(values, keyOf)].map(([key, group]) => [key, curveOf(group)]));
}

/** Nothing is lent where the dataset has its own, so that an edit to one dataset does not refit its neighbours. */
function attachPureValues(dataset: Dataset, curveOf: (substance: string) => Curve | undefined): void {
  const own = new Set(dataset.points.map(pureComponent));
  const curves = dataset.components.map(({ name }, i) => (own.has(i) ? [] : (curveOf(name) ?? [])));
  const isHere = ({ temperatureK }: Curve[number]): boolean =>
    Math.abs(temperatureK - dataset.temperatureK) <= SAME_TEMPERATURE_K;
  const here = curves.map((curve) => curve.filter(isHere).map(({ sigma }) => sigma));
  const elsewhere = curves.map((curve) => curve.filter((value) => !isHere(value)));
  if (here.some((sigmas) => sigmas.length > 0)) {
    dataset.pureInSource = here.map((sigmas) => (sigmas.length > 0 ? mean(sigmas) : null));
  }
  if (elsewhere.some((curve) => curve.length > 0)) dataset.pureAtOtherTemperatures = elsewhere;
}

/** Gives the isotherms of one series each other's pure values. */
export function sharePureValuesInSeries(isotherms: readonly Dataset[], values: readonly PureMean[]): void {
  const curves = curvesOf(values, ({ substance }) => substance.name);
  for (const dataset of isotherms) attachPureValues(dataset, (name) => curves.get(name));
}

/** Gives each dataset the pure values that its stated source measured, at its own temperature and at others. */
export function sharePureValuesBySource(datasets: readonly Dataset[], values: readonly PureMean[]): void {
  const stated = values.filter(({ source }) => source !== undefined);
  const curves = curvesOf(stated, ({ source, substance }) => `${source}\0${substance.name}`);
  for (const dataset of datasets) {
    if (dataset.source !== undefined)
      attachPureValues(dataset, (name) => curves.get(`${dataset.source}\0${name}`));
  }
}

/** σ is so nearly linear in T that a chord over this many K stays within the scatter of measurements. */
const WIDEST_GAP_K = 25;

function valueAt(curve: Curve, temperatureK: number): { sigma: number; isInterpolated: boolean } | undefined {
  const here = curve.filter((value) => Math.abs(value.temperatureK - temperatureK) <= SAME_TEMPERATURE_K);
  if (here.length > 0) return { sigma: mean(here.map(({ sigma }) => sigma)), isInterpolated: false };
  const above = curve.findIndex((value) => value.temperatureK > temperatureK);
  if (above < 1) return undefined;
  const [low, high] = [curve[above - 1], curve[above]];
  const gap = high.temperatureK - low.temperatureK;
  const sigma = tidy(low.sigma + ((high.sigma - low.sigma) * (temperatureK - low.temperatureK)) / gap);
  return gap <= WIDEST_GAP_K ? { sigma, isInterpolated: true } : undefined;
}

/** Gives the values of tables of pure liquids to each dataset that has none from its own source. */
export function shareTabulatedPureValues(datasets: readonly Dataset[], values: readonly PureMean[]): void {
  const curves = curvesOf(
    values.filter(({ isForAll }) => isForAll),
    ({ substance }) => substance.name,
  );
  for (const dataset of curves.size > 0 ? datasets : []) {
    const { components, temperatureK, points } = dataset;
    components.forEach(({ name }, i) => {
      const curve = curves.get(name);
      if (!curve || dataset.pureInSource?.[i] || points.some((point) => pureComponent(point) === i)) return;
      const found = valueAt(curve, temperatureK);
      if (found) {
        (dataset.pureInSource ??= components.map(() => null))[i] = found.sigma;
        dataset.warnings.push(
          `σ of pure ${name}, ${brief(found.sigma)} mN/m, is ${found.isInterpolated ? 'interpolated in' : 'taken from'} the table of pure liquids among the inputs.`,
        );
      }
    });
  }
}
