// The parameters in the output folder of a run.

import { DatasetIndex, SAME_TEMPERATURE, systemKey } from '../analyses/mixtures/dataset-index.js';
import { MeasuredParts } from '../analyses/mixtures/measured-parts.js';
import { recommendModel } from '../analyses/ranking/recommend.js';
import { ROOM_TEMPERATURE_K } from '../chemistry/constants.js';
import { fractionsOf, type Dataset } from '../chemistry/dataset.js';
import { identityOf, type Substance } from '../chemistry/substance.js';
import { hasNumbers, type FitRecord } from '../fitting/records.js';
import { DEFAULT_SETTINGS, type FitSettings } from '../fitting/settings.js';
import { findModel } from '../models/registry.js';
import { studentT95 } from '../numerics/quantiles.js';
import { checkModulesOfRun } from '../pipeline/output/check-modules.js';
import { readRunRecord } from '../pipeline/output/run-record.js';
import { readDatasets, resultsIn } from '../report/result-files.js';
import { UsageError } from '../support/errors.js';
import { didYouMean } from '../support/text.js';
import {
  modelFromParts,
  withoutPoints,
  type ParameterOptions,
  type ParameterSource,
  type PartsOfMixture,
} from './source.js';

export interface NamedSubstance {
  /** As the user wrote it. */
  name: string;
  substance: Substance;
}

/** Release 0.1.0 kept only standard errors and correlations, and Student's t in the width of each interval. */
function withCovariance(fit: FitRecord): FitRecord {
  const uncertain = Object.values(fit.parameters).filter(({ stderr }) => stderr !== null);
  if (fit.covariance || uncertain.length === 0) return fit;
  const errors = uncertain.map(({ stderr }) => stderr ?? NaN);
  let entry = 0;
  const covariance = errors.flatMap((a, i) => [
    a * a,
    ...errors.slice(i + 1).map((b) => a * b * (fit.correlation?.[entry++] ?? 0)),
  ]);
  const [{ value, ci95 }] = uncertain;
  const miss = (degrees: number): number =>
    Math.abs(studentT95(degrees) * errors[0] - ((ci95?.[1] ?? NaN) - value));
  // Up to two points supplied a pure value.
  const most = fit.n - Object.values(fit.parameters).filter(({ origin }) => origin === 'fitted').length;
  const degreesOfFreedom = [most, most - 1, most - 2]
    .filter((degrees) => degrees > 0)
    .reduce((a, b) => (miss(b) < miss(a) ? b : a));
  return { ...fit, covariance, degreesOfFreedom };
}

/** What a run knows of some substances, and these as the run itself knew them. */
function readRun(
  folder: string,
  wanted: readonly NamedSubstance[],
): { results: RunResults; components: Substance[] } {
  checkModulesOfRun(folder);
  const placeOf = (component: Substance): number =>
    wanted.findIndex(
      ({ name, substance }) =>
        identityOf(substance) === identityOf(component) ||
        name.toLowerCase() === component.name.toLowerCase(),
    );
  const known = new Map<string, Substance>();
  const datasets: Dataset[] = [];
  for (const dataset of readDatasets(folder)) {
    for (const component of dataset.components)
      if (!known.has(component.name)) known.set(component.name, component);
    if (dataset.components.every((component) => placeOf(component) >= 0)) datasets.push(dataset);
  }
  const inRun = [...datasets.flatMap((dataset) => dataset.components), ...known.values()];
  const components = wanted.map(({ name, substance }, i) => {
    const found = inRun.find((component) => placeOf(component) === i);
    if (found || substance.class !== 'unknown') return found ?? substance;
    throw new UsageError(
      `Neither the run in ${folder} nor the substance table has "${name}".${didYouMean(name, known.keys())}`,
    );
  });
  // One source may know a substance by its structure, and another by its name alone.
  for (const dataset of datasets)
    dataset.components = dataset.components.map((one) => components[placeOf(one)]);

  const fits = new Map<string, FitRecord[]>(datasets.map(({ id }) => [id, []]));
  for (const fit of resultsIn<FitRecord>(folder, 'fits.jsonl'))
    fits.get(fit.dataset)?.push(withCovariance(fit));
  const settings = { ...DEFAULT_SETTINGS, ...readRunRecord(folder)?.settings };
  return { results: { description: `the run in ${folder}`, datasets, fits, settings }, components };
}

/** The part of a run's results that is about some substances. */
interface RunResults {
  description: string;
  datasets: Dataset[];
  fits: Map<string, FitRecord[]>;
  settings: FitSettings;
}

/** The run's dataset of exactly these components: the one that is named, else the best near this temperature. */
function measuredSystem(
  { datasets, fits, description }: RunResults,
  components: readonly Substance[],
  { id, temperatureK }: { id?: string; temperatureK: number },
): Dataset | undefined {
  const same = datasets.filter((dataset) => systemKey(dataset.components) === systemKey(components));
  if (id !== undefined) {
    const named = same.find((dataset) => dataset.id === id);
    if (named) return named;
    const hint = didYouMean(
      id,
      same.map((dataset) => dataset.id),
    );
    throw new UsageError(`There is no dataset "${id}" of exactly these components in ${description}.${hint}`);
  }
  const usable = same.filter((dataset) => components.length > 2 || fits.get(dataset.id)?.some(hasNumbers));
  const distance = (dataset: Dataset): number => Math.abs(dataset.temperatureK - temperatureK);
  return (
    new DatasetIndex(usable).find(components, { ids: [], temperatureK }).at(0) ??
    usable.sort((a, b) => distance(a) - distance(b)).at(0)
  );
}

/** The measured mixture with its components in the order asked for. At another temperature, only its source counts. */
function rearranged(measured: Dataset, target: Dataset): Dataset {
  const { id, source, warnings } = measured;
  const isHere = Math.abs(measured.temperatureK - target.temperatureK) <= SAME_TEMPERATURE;
  if (!isHere || target.components.length === 2) return { ...target, id, source, warnings };
  const places = target.components.map((substance) =>
    measured.components.map(identityOf).indexOf(identityOf(substance)),
  );
  const points = measured.points.map(({ x, sigma, uncertainty }) => {
    return { x: places.slice(1).map((place) => fractionsOf(x)[place]), sigma, uncertainty };
  });
  return {
    ...target,
    id,
    source,
    warnings,
    points,
    pureInSource: places.map((place) => measured.pureInSource?.[place] ?? null),
  };
}

/** The pairs are chosen, and what is open is fitted, as in the run itself: a measured ternary gets its `fitted` result. */
function runParts(results: RunResults, asked: Dataset, measured: Dataset | undefined): PartsOfMixture {
  const { datasets, fits, description } = results;
  const target = measured ? rearranged(measured, asked) : asked;
  const isBinary = target.components.length === 2;
  // A binary's held values are in its fits. A mixture's are named by number, so they need the run's own order.
  const isInOrder = measured?.components.every(
    (one, i) => identityOf(one) === identityOf(target.components[i]),
  );
  const settings = { ...results.settings, fix: isInOrder && !isBinary ? results.settings.fix : {} };
  const losesFixed = measured && !isInOrder && !isBinary && Object.keys(results.settings.fix).length > 0;
  const index = new DatasetIndex(isBinary && measured ? [measured] : datasets);
  const fitsOf = (id: string): FitRecord[] => (fits.get(id) ?? []).filter(({ model }) => findModel(model));
  const recommended = isBinary && measured ? recommendModel(fitsOf(measured.id)) : undefined;
  return {
    target,
    parts: new MeasuredParts({ index, fitsOf, settings }, target, false),
    settings,
    description,
    preferred: [recommended?.model ?? 'eberhart'],
    extras: () => ({
      warnings: [
        ...(measured?.warnings ?? []).map((text) => `Of "${target.id}": ${text}`),
        ...(losesFixed
          ? [
              `The run's --fix values are not applied, because "${target.id}" numbers its components otherwise.`,
            ]
          : []),
      ],
    }),
  };
}

export function runSource(
  options: ParameterOptions,
  folder: string,
  wanted: readonly NamedSubstance[],
): ParameterSource {
  const { results, components } = readRun(folder, wanted);
  const measuredAt = (temperatureK: number): Dataset | undefined =>
    measuredSystem(results, components, { id: options.dataset, temperatureK });
  return {
    components,
    usualK: measuredAt(ROOM_TEMPERATURE_K)?.temperatureK ?? ROOM_TEMPERATURE_K,
    modelAt(temperatureK) {
      const measured = measuredAt(temperatureK);
      const order = measured && components.length === 2 ? measured.components : components;
      return modelFromParts(
        (asked) => runParts(results, withoutPoints(asked, temperatureK), measured),
        order,
        options,
      );
    },
  };
}
