import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ExtrapolationRecord } from '../../analyses/extrapolation/extrapolation-record.js';
import type { MixtureRecord } from '../../analyses/mixtures/record.js';
import { recommendModel } from '../../analyses/ranking/recommend.js';
import type { TemperatureRecord } from '../../analyses/temperature/across-temperatures.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { FitRecord } from '../../fitting/records.js';
import { groupBy } from '../../support/collections.js';
import { UsageError } from '../../support/errors.js';
import type { Problem } from '../../support/problem.js';
import type { DatasetResults, ShownTemperature } from '../figures/dataset-results.js';
import { byDataset, readDatasets, readRecords, resultsIn } from '../result-files.js';
import { readRunFacts } from './run-notes.js';

const LAST = Number.MAX_VALUE;

type Labelled = { dataset: string; warnings: string[] };
type Unlabelled<T> = Omit<T, 'dataset' | 'components' | 'temperatureK'>;

const whyNotResult = ({ dataset, warnings }: Partial<Labelled>): string | undefined =>
  typeof dataset === 'string' && Array.isArray(warnings) ? undefined : 'it lacks "dataset" or "warnings"';

/** Reads a result file in step with the datasets, whose order it shares. A step that did not run has no file. */
class Follower<T extends Labelled> {
  private readonly groups: Generator<T[]>;
  private waiting: T[] | undefined;

  constructor(private readonly path: string) {
    this.groups = byDataset(existsSync(path) ? readRecords<T>(path, whyNotResult) : []);
  }

  take({ id }: Dataset): T[] {
    const group = this.peek();
    if (group?.[0].dataset !== id) return [];
    this.waiting = undefined;
    return group;
  }

  /** Results that found no dataset must not vanish from the report without a word. */
  checkEnd(): void {
    const left = this.peek()?.[0].dataset;
    if (left === undefined) return;
    throw new UsageError(
      `${this.path} has results for "${left}" that datasets.jsonl does not have at that place. Run the campaign again.`,
    );
  }

  close(): void {
    this.groups.return(undefined);
  }

  private peek(): T[] | undefined {
    return (this.waiting ??= this.groups.next().value as T[] | undefined);
  }
}

/** Without what the dataset already says. */
function unlabelled<T extends Labelled>(record: T, { warnings }: Dataset): Unlabelled<T> {
  const own = record.warnings.filter((warning) => !warnings.includes(warning));
  return { ...record, dataset: undefined, components: undefined, temperatureK: undefined, warnings: own };
}

function bestFirst(fits: FitRecord[], recommended: string | undefined): FitRecord[] {
  return fits.toSorted(
    (a, b) =>
      Number(b.model === recommended) - Number(a.model === recommended) ||
      (a.cvRmse ?? LAST) - (b.cvRmse ?? LAST) ||
      (a.rmse ?? LAST) - (b.rmse ?? LAST),
  );
}

const predictionsFirst = (a: MixtureRecord, b: MixtureRecord): number =>
  Number(a.rmse === null) - Number(b.rmse === null) ||
  Number(a.kind === 'fitted') - Number(b.kind === 'fitted') ||
  (a.rmse ?? 0) - (b.rmse ?? 0);

/** The results across temperatures, by dataset. Their file has an order of its own, so they are held, as compact text. */
function readTemperatures(
  folder: string,
): (id: string) => Pick<DatasetResults, 'temperatures' | 'referenceIsotherm'> {
  const [records, references] = [new Map<string, string[]>(), new Map<string, string>()];
  for (const record of resultsIn<TemperatureRecord>(folder, 'temperatures.jsonl')) {
    const { dataset, datasets, kind, parameters } = record;
    const label = {
      dataset: undefined,
      datasets: undefined,
      components: undefined,
      referenceTemperatureK: undefined,
    };
    // A prediction's parameters are those of the reference isotherm's own fit.
    const shown = { ...record, ...label, parameters: kind === 'fitted' ? parameters : {} };
    records.set(dataset, [...(records.get(dataset) ?? []), JSON.stringify(shown)]);
    for (const id of datasets) if (id !== dataset) references.set(id, dataset);
  }
  return (id) => ({
    temperatures: (records.get(id) ?? []).map((text) => JSON.parse(text) as ShownTemperature),
    referenceIsotherm: references.get(id),
  });
}

/** Everything about each dataset of an output folder, one dataset at a time. */
export function* readResults(folder: string, problems: readonly Problem[] = []): Generator<DatasetResults> {
  const datasets = readDatasets(folder);
  const fits = new Follower<FitRecord>(join(folder, 'fits.jsonl'));
  const extrapolations = new Follower<ExtrapolationRecord>(join(folder, 'extrapolations.jsonl'));
  const mixtures = new Follower<MixtureRecord>(join(folder, 'mixtures.jsonl'));
  const followers = [fits, extrapolations, mixtures];
  const problemsOf = groupBy(problems, ({ dataset }) => dataset);
  const temperaturesOf = readTemperatures(folder);
  const activity = readRunFacts(folder).settings?.activity;
  try {
    for (const dataset of datasets) {
      const own = <T extends Labelled>(records: T[]): Unlabelled<T>[] =>
        records.map((record) => unlabelled(record, dataset));
      const records = fits.take(dataset);
      const recommendation = recommendModel(records);
      yield {
        dataset,
        fits: own(bestFirst(records, recommendation?.model)),
        recommendation,
        extrapolation: own(extrapolations.take(dataset)).at(0),
        mixtures: own(mixtures.take(dataset).sort(predictionsFirst)),
        ...temperaturesOf(dataset.id),
        activity,
        problems: problemsOf.get(dataset.id) ?? [],
      };
    }
    for (const follower of followers) follower.checkEnd();
  } finally {
    for (const follower of followers) follower.close();
  }
}
