// What the gate knows of a run: its result files, whichever they are, and the fields that their records share.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Dataset } from '../../chemistry/dataset.js';
import type { FitRecord, FitStatus } from '../../fitting/records.js';
import { JOURNAL_FILE } from '../../support/atomic-file.js';
import { UsageError } from '../../support/errors.js';
import { readRecords } from '../result-files.js';
import { FITS } from './changes.js';

const DATASETS = 'datasets.jsonl';
const NOT_RESULTS = [DATASETS, 'diagnostics.jsonl'];

export const SEVERITY: Record<FitStatus, number> = {
  converged: 0,
  'at-bound': 1,
  unidentifiable: 1,
  'not-converged': 2,
  'not-applicable': 3,
  failed: 4,
};

/** A line of any result file. It is about a `dataset` or a `system`. */
export type ResultRecord = Record<string, unknown> & {
  dataset?: string;
  system?: string;
  /** All that it rests on, if those are several. */
  datasets?: string[];
  model?: string;
  kind?: string;
  status?: FitStatus;
  reason?: string;
};

/** Each of the lists can be read more than once. */
export interface RunResults {
  files: Map<string, Iterable<ResultRecord>>;
  datasets?: Iterable<Dataset>;
  /** One file that was named by itself, and so says nothing of the others. */
  isLoneFile?: boolean;
  /** Set for a folder without a `run.json`, whose files may be anything, even the other side. */
  unlistedFolder?: string;
}

export function whyNotAFit({ dataset, model, status, rmse }: Partial<FitRecord>): string | undefined {
  if (typeof dataset !== 'string' || typeof model !== 'string') return 'it names no dataset and model';
  if (!status || !Object.hasOwn(SEVERITY, status)) return 'it has no known status';
  return typeof (rmse ?? 0) === 'number' ? undefined : 'its rmse is not a number';
}

function whyNotAResult({
  dataset,
  system,
  model,
  kind,
  status,
  rmse,
}: Partial<ResultRecord>): string | undefined {
  if (typeof (dataset ?? system) !== 'string') return 'it names no dataset or system';
  if ([model, kind, status].some((text) => typeof (text ?? '') !== 'string'))
    return 'its model, kind or status is not a text';
  return typeof (rmse ?? 0) === 'number' ? undefined : 'its rmse is not a number';
}

const whyNotADataset = ({ id, components, points }: Partial<Dataset>): string | undefined =>
  typeof id === 'string' && Array.isArray(components) && Array.isArray(points)
    ? undefined
    : 'it has no id, components or points';

const linesOf = <T>(path: string, whyInvalid: (record: Partial<T>) => string | undefined): Iterable<T> => ({
  [Symbol.iterator]: () => readRecords(path, whyInvalid),
});

function recordsOf(path: string, name: string): Iterable<ResultRecord> {
  return linesOf<ResultRecord>(path, (record) =>
    name === FITS ? whyNotAFit(record) : whyNotAResult(record),
  );
}

export function firstOf<T>(records: Iterable<T>): T | undefined {
  const [first] = records;
  return first;
}

export const holdsResults = ({ files }: RunResults): boolean => [...files.values()].some(firstOf);

/** The files that the folder's run says it wrote. Others are the user's own. */
function outputsOf(folder: string): string[] | undefined {
  try {
    const { outputs } = JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8')) as { outputs: object };
    return Object.keys(outputs);
  } catch {
    return undefined;
  }
}

export function resultFilesIn(folder: string): string[] {
  const outputs = outputsOf(folder);
  return readdirSync(folder)
    .filter((name) => /^[^.].*\.jsonl$/.test(name) && !NOT_RESULTS.includes(name))
    .filter((name) => outputs?.includes(name) ?? true)
    .sort((a, b) => Number(b === FITS) - Number(a === FITS) || (a < b ? -1 : 1));
}

export function openFolder(folder: string): RunResults {
  if (existsSync(join(folder, JOURNAL_FILE)))
    throw new UsageError(
      `${folder} may hold files of two runs: one is writing to it, or was killed. Run it again.`,
    );
  const datasets = join(folder, DATASETS);
  return {
    files: new Map(resultFilesIn(folder).map((name) => [name, recordsOf(join(folder, name), name)])),
    unlistedFolder: outputsOf(folder) ? undefined : folder,
    datasets: existsSync(datasets) ? linesOf(datasets, whyNotADataset) : undefined,
  };
}

/** A lone file may have any name. It stands for the other side's file of that name, or else of the same fields. */
export function openLoneFile(path: string, other?: RunResults): RunResults {
  const first = firstOf(linesOf(path, whyNotAResult)) ?? {};
  const likeness = (records: Iterable<ResultRecord>): number => {
    const fields = [Object.keys(first), Object.keys(firstOf(records) ?? {})];
    return fields[0].filter((field) => fields[1].includes(field)).length / new Set(fields.flat()).size;
  };
  const ownName = basename(path);
  const alike = [...(other?.files ?? [])]
    .filter(([name]) => name !== ownName)
    .map(([name, records]) => ({ name, likeness: likeness(records) }))
    .filter(({ likeness }) => likeness > 0.5)
    .sort((a, b) => b.likeness - a.likeness);
  const isFit = whyNotAFit(first) === undefined && !first.kind;
  const isItself = other?.unlistedFolder && resolve(other.unlistedFolder, ownName) === resolve(path);
  const isNamesake = other?.files.has(ownName) && !(isItself && alike.length > 0);
  const name = isNamesake ? ownName : isFit ? FITS : (alike.at(0)?.name ?? ownName);
  return { files: new Map([[name, recordsOf(path, name)]]), isLoneFile: true };
}

export function isFolder(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats)
    throw new UsageError(`${path} does not exist. Name an output folder or a result file such as ${FITS}.`);
  return stats.isDirectory();
}
