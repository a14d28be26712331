import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { FitRecord } from '../fitting/records.js';
import { identityOf } from '../analyses/mixtures/catalogue.js';
import type { RunResults } from '../analyses/prediction/from-run.js';
import { DEFAULT_SETTINGS } from '../fitting/settings.js';
import type { Dataset } from '../chemistry/dataset.js';
import type { Substance } from '../chemistry/substance.js';
import { readRunRecord } from '../pipeline/output/run-record.js';
import { readRecords } from '../report/result-files.js';
import { UsageError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';

export interface NamedSubstance {
  /** As the user wrote it. */
  name: string;
  substance: Substance;
}

const whyNoDataset = ({ components, points }: Partial<Dataset>): string | undefined =>
  Array.isArray(components) && Array.isArray(points) ? undefined : 'it has no components or points';

function resultFile(folder: string, name: string): string {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  throw new UsageError(`${folder} has no ${name}. Name the output folder of "menisca run", or "published".`);
}

/** What a run knows of some substances, and these as the run itself knew them. */
export function readRun(
  folder: string,
  wanted: readonly NamedSubstance[],
): { results: RunResults; components: Substance[] } {
  const placeOf = (component: Substance): number =>
    wanted.findIndex(
      ({ name, substance }) =>
        identityOf(substance) === identityOf(component) ||
        name.toLowerCase() === component.name.toLowerCase(),
    );
  const known = new Map<string, Substance>();
  const datasets: Dataset[] = [];
  for (const dataset of readRecords(resultFile(folder, 'datasets.jsonl'), whyNoDataset)) {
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
  for (const fit of readRecords<FitRecord>(resultFile(folder, 'fits.jsonl')))
    fits.get(fit.dataset)?.push(fit);
  const settings = { ...DEFAULT_SETTINGS, ...readRunRecord(folder)?.settings };
  return { results: { description: `the run in ${folder}`, datasets, fits, settings }, components };
}
