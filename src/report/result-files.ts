import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { Dataset } from '../chemistry/dataset.js';
import { messageOf, UsageError } from '../support/errors.js';

const CHUNK_BYTES = 1 << 18;
const NEWLINE = 0x0a;

function* linesOf(path: string): Generator<string> {
  const descriptor = openSync(path, 'r');
  try {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    let rest = Buffer.alloc(0);
    for (let size; (size = readSync(descriptor, chunk)) > 0;) {
      const bytes = Buffer.concat([rest, chunk.subarray(0, size)]);
      let start = 0;
      // Decoded line by line, most lines stay at one byte a character, which parses faster.
      for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1)
        yield bytes.toString('utf8', start, end);
      rest = bytes.subarray(start);
    }
    yield rest.toString();
  } finally {
    closeSync(descriptor);
  }
}

/** Streams a JSON Lines file. `whyInvalid` vets each record of a file that Menisca may not have written. */
export function* readRecords<T>(
  path: string,
  whyInvalid?: (record: Partial<T>) => string | undefined,
): Generator<T> {
  let number = 0;
  for (const line of linesOf(path)) {
    number++;
    // Trimming also drops a byte-order mark and the carriage returns of a Windows checkout.
    const text = line.trim();
    if (text === '') continue;
    let record: T;
    try {
      record = JSON.parse(text) as T;
      const fault =
        typeof record === 'object' && record !== null ? whyInvalid?.(record) : 'it is not an object';
      if (fault) throw new Error(fault);
    } catch (error) {
      throw new UsageError(`${path}, line ${number}: not a result record: ${messageOf(error)}`);
    }
    yield record;
  }
}

/** The records of one file of an output folder; none if its step did not run. */
export function resultsIn<T>(folder: string, file: string): Iterable<T> {
  const path = join(folder, file);
  return existsSync(path) ? readRecords<T>(path) : [];
}

/** Each dataset's records together, as result files hold them. */
export function* byDataset<T extends { dataset: string }>(records: Iterable<T>): Generator<T[]> {
  let group: T[] = [];
  for (const record of records) {
    if (group.length > 0 && group[0].dataset !== record.dataset) {
      yield group;
      group = [];
    }
    group.push(record);
  }
  if (group.length > 0) yield group;
}

/** The datasets of an output folder, one at a time. */
export function readDatasets(folder: string): Generator<Dataset> {
  const path = join(folder, 'datasets.jsonl');
  if (!existsSync(path))
    throw new UsageError(`${folder} is not the output folder of a run: it has no datasets.jsonl.`);
  return readRecords<Dataset>(path, ({ id, components, points, warnings }) =>
    typeof id === 'string' && [components, points, warnings].every(Array.isArray)
      ? undefined
      : 'it is no dataset',
  );
}
