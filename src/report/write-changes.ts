import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../support/atomic-file.js';
import { type Changes, FITS, noChanges } from './changes/changes.js';
import { compareRuns } from './changes/compare-runs.js';
import { changesAsMarkdown } from './changes/format-changes.js';
import { openFolder, resultFilesIn } from './changes/run-results.js';

function write(changes: Changes, folder: string): void {
  writeFileAtomically(join(folder, 'changes.json'), `${JSON.stringify(changes)}\n`);
  writeFileAtomically(join(folder, 'changes.md'), changesAsMarkdown(changes));
}

function countLines(path: string): number {
  const buffer = Buffer.allocUnsafe(1 << 20);
  const descriptor = openSync(path, 'r');
  let count = 0;
  try {
    for (let size; (size = readSync(descriptor, buffer)) > 0;) {
      const bytes = buffer.subarray(0, size);
      for (let at = -1; (at = bytes.indexOf(0x0a, at + 1)) >= 0;) count++;
    }
  } finally {
    closeSync(descriptor);
  }
  return count;
}

/** Writes how a folder's results differ from those in an earlier one, and returns whether that is a regression. */
export function writeChanges(oldFolder: string, folder: string): boolean {
  const changes = compareRuns(openFolder(oldFolder), openFolder(folder));
  write(changes, folder);
  return changes.regression;
}

/** Writes what `writeChanges` would for results that are known to be as before, without parsing them. */
export function writeNoChanges(oldFolder: string, folder: string): void {
  const counts = resultFilesIn(oldFolder).map((file): [string, number] => [
    file,
    countLines(join(oldFolder, file)),
  ]);
  const comparedByFile = Object.fromEntries(counts);
  write({ ...noChanges(), compared: comparedByFile[FITS] ?? 0, comparedByFile }, folder);
}
