import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { FitRecord } from '../../fitting/records.js';
import { UsageError } from '../../support/errors.js';
import { readRecords } from '../result-files.js';
import { type Changes, FITS, isRegression, type Thresholds } from './changes.js';
import { compareRuns } from './compare-runs.js';
import {
  holdsResults,
  isFolder,
  openFolder,
  openLoneFile,
  type RunResults,
  whyNotAFit,
} from './run-results.js';

/** Streams the fits of an output folder, or of a `fits.jsonl` under any name. */
export function readFits(path: string): Iterable<FitRecord> {
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, FITS) : path;
  if (!statSync(file, { throwIfNoEntry: false })) {
    throw new UsageError(`${file} does not exist. Name an output folder or a fits.jsonl file.`);
  }
  return readRecords(file, whyNotAFit);
}

function openBoth(oldPath: string, newPath: string): [RunResults, RunResults] {
  if (isFolder(oldPath)) {
    const old = openFolder(oldPath);
    return [old, isFolder(newPath) ? openFolder(newPath) : openLoneFile(newPath, old)];
  }
  const now = isFolder(newPath) ? openFolder(newPath) : openLoneFile(newPath);
  return [openLoneFile(oldPath, now), now];
}

/** How the results of one run differ from an earlier one's. Each is an output folder or one of its `.jsonl` files. */
export function diffRuns(oldPath: string, newPath: string, thresholds: Partial<Thresholds> = {}): Changes {
  const [old, now] = openBoth(oldPath, newPath);
  const empty = holdsResults(old) ? (holdsResults(now) ? undefined : newPath) : oldPath;
  if (empty !== undefined) throw new UsageError(`${empty} holds no result, so there is nothing to compare.`);
  const changes = compareRuns(old, now, thresholds);
  if (changes.gaps.length === 0 && Object.values(changes.comparedByFile).every((count) => count === 0))
    changes.gaps.push('The two runs have no result in common.');
  return { ...changes, regression: isRegression(changes) };
}
