import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { FitRecord } from '../../fitting/records.js';
import { UsageError } from '../../support/errors.js';
import { readRecords } from '../result-files.js';
import type { Changes, Thresholds } from './changes.js';
import { compareFits, whyNotAFit } from './compare-fits.js';

/** Streams the fits of an output folder, or of a `fits.jsonl` under any name. */
export function readFits(path: string): Iterable<FitRecord> {
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, 'fits.jsonl') : path;
  if (!statSync(file, { throwIfNoEntry: false })) {
    throw new UsageError(`${file} does not exist. Name an output folder or a fits.jsonl file.`);
  }
  return readRecords(file, whyNotAFit);
}

/** How the fits of one run differ from an earlier one's. Each is an output folder or a `fits.jsonl`. */
export function diffRuns(oldPath: string, newPath: string, thresholds: Partial<Thresholds> = {}): Changes {
  return compareFits(readFits(oldPath), readFits(newPath), thresholds);
}
