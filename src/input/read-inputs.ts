import { realpathSync } from 'node:fs';
import { FEWEST_COMPOSITIONS, type Dataset } from '../chemistry/dataset.js';
import { loadSubstanceTable, type SubstanceTable } from '../chemistry/substance-table.js';
import { fingerprints } from '../support/build-info.js';
import type { Problem } from '../support/problem.js';
import { compareText } from '../support/text.js';
import { checkData } from './combine/data-checks.js';
import { withDistinctIds } from './combine/distinct-ids.js';
import { comparePoints, countMixedCompositions } from './combine/points.js';
import { poolDatasets, windowOf, type Window } from './combine/pool.js';
import { pureMeansOf, sharePureValuesBySource, shareTabulatedPureValues } from './combine/pure-values.js';
import { findFiles } from './find-files.js';
import { tableOptionsOf, type InputOptions } from './options.js';
import { readFile, type FileRecord, type FileRequest, type ReadingCache } from './read-file.js';
import type { Reading } from './reading.js';
import { withoutOlderEditions } from './thermoml/editions.js';

function tooShort(dataset: Dataset): Problem[] {
  const count = countMixedCompositions(dataset);
  if (count >= FEWEST_COMPOSITIONS) return [];
  const cause = `Too short to fit: it has ${count} of the ${FEWEST_COMPOSITIONS} different mixed compositions that a fit needs.`;
  return [{ severity: 'skipped', file: dataset.file ?? '', dataset: dataset.id, cause }];
}

/** All that takes more than one file to know: ids, borrowed pure values, data checks and pools. */
export function combineReadings(files: readonly { reading: Reading; window?: Window }[]): {
  datasets: Dataset[];
  problems: Problem[];
} {
  const readings = withoutOlderEditions(files.map(({ reading }) => reading));
  const problems = readings.flatMap((reading) => reading.problems);
  const datasets = withDistinctIds(
    readings.flatMap((reading) => reading.datasets),
    problems,
  );
  const pure = [...readings.flatMap((reading) => reading.pure), ...datasets.flatMap(pureMeansOf)];
  sharePureValuesBySource(datasets, pure);
  shareTabulatedPureValues(datasets, pure);
  checkData(datasets, pure);
  const windows = new Map(
    files.flatMap(({ reading, window }) => reading.datasets.map((one) => [one, window] as const)),
  );
  const isPooled = files.some(({ window }) => window);
  const final = isPooled ? withDistinctIds(poolDatasets(datasets, windows), problems) : datasets;
  return { datasets: final, problems: [...problems, ...final.flatMap(tooShort)] };
}

export type { ReadingCache };

/** A file or folder, with the options that hold for it alone. */
export type InputEntry = string | ({ path: string } & InputOptions);

export interface Inputs {
  /** Sorted by id, each id once, also those too short to fit. */
  datasets: Dataset[];
  problems: Problem[];
  files: FileRecord[];
}

interface Request extends FileRequest {
  window?: Window;
}

/** Each file once, sorted by path. Of the entries that hold a file, the one that names it most closely counts. */
function requestsFor(entries: readonly InputEntry[], options: InputOptions, problems: Problem[]): Request[] {
  const tables = new Map<string, SubstanceTable>();
  const substanceFiles = new Set<string>();
  const requests = new Map<string, Request>();
  const closestLast = entries
    .map((entry) => (typeof entry === 'string' ? { path: entry } : entry))
    .sort((a, b) => a.path.length - b.path.length || compareText(JSON.stringify(b), JSON.stringify(a)));

  for (const entry of closestLast) {
    const files = [...(options.substances ?? []), ...(entry.substances ?? [])];
    const substances = tables.get(files.join('\0')) ?? loadSubstanceTable(files);
    tables.set(files.join('\0'), substances);
    for (const file of files) substanceFiles.add(realpathSync(file));
    const shared = {
      substances,
      options: tableOptionsOf(options, entry),
      window: windowOf({ ...options, ...entry }),
    };
    for (const file of findFiles(entry.path, problems)) {
      const isNamedElsewhere = requests.get(file.realPath)?.isInFolder === false;
      if (!(file.isInFolder && isNamedElsewhere)) requests.set(file.realPath, { ...file, ...shared });
    }
  }
  return [...requests.values()]
    .filter(({ realPath }) => !substanceFiles.has(realPath))
    .sort((a, b) => compareText(a.path, b.path));
}

/** A reading holds only for the code and tables that made it. */
function forThisBuild(cache: ReadingCache): ReadingCache {
  const { reading } = fingerprints();
  return {
    get: (key) => cache.get(`${reading}-${key}`),
    set: (key, value) => cache.set(`${reading}-${key}`, value),
  };
}

/** As `readInputs`, but points keep the order of their rows, for comparing them with the file. */
export async function readInputsInRowOrder(
  entries: readonly InputEntry[],
  options: InputOptions = {},
  cache?: ReadingCache,
): Promise<Inputs> {
  const problems: Problem[] = [];
  const readingCache = cache && forThisBuild(cache);
  const results = [];
  for (const request of requestsFor(entries, options, problems)) {
    results.push({ ...(await readFile(request, readingCache)), window: request.window });
  }
  const combined = combineReadings(results);
  return {
    datasets: combined.datasets,
    problems: [...problems, ...combined.problems].sort((a, b) => compareText(a.file, b.file)),
    files: results.flatMap(({ record }) => record ?? []),
  };
}

/**
 * Reads files and folders into datasets. A bad file or row becomes a problem, and the rest is still read.
 * The datasets depend neither on the order of entries and rows nor on the cache.
 */
export async function readInputs(
  entries: readonly InputEntry[],
  options: InputOptions = {},
  cache?: ReadingCache,
): Promise<Inputs> {
  const inputs = await readInputsInRowOrder(entries, options, cache);
  for (const { points } of inputs.datasets) points.sort(comparePoints);
  return inputs;
}
