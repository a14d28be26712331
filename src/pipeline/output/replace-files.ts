// Replaces several files of a folder together or not at all, by a rollback journal: the old files and a list of them.
import { copyFileSync, existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { JOURNAL_FILE, writeFileAtomically } from '../../support/atomic-file.js';
import { messageOf, UnavailableError } from '../../support/errors.js';
import { hashIfFile } from '../hashing.js';

/** For each name in the folder, in order, the file that is moved there, or null to remove it. */
export type Replacements = Map<string, string | null>;

type Journal = [name: string, existed: boolean][];

const backupOf = (folder: string, index: number): string =>
  join(folder, dirname(JOURNAL_FILE), String(index));

export function linkOrCopy(source: string, target: string): void {
  try {
    linkSync(source, target);
  } catch {
    // Not every file system has hard links.
    copyFileSync(source, target);
  }
}

function dropJournal(folder: string): void {
  rmSync(join(folder, JOURNAL_FILE), { force: true });
  rmSync(join(folder, dirname(JOURNAL_FILE)), { recursive: true, force: true });
}

/** Puts back the files of a replacement that failed or was killed, if there was one. */
export function rollBack(folder: string): void {
  const path = join(folder, JOURNAL_FILE);
  const journal = existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as Journal) : [];
  journal.forEach(([name, existed], index) => {
    const [target, backup] = [join(folder, name), backupOf(folder, index)];
    if (relative(folder, target).startsWith('..')) return;
    try {
      if (!existed) rmSync(target, { force: true });
      else if (existsSync(backup) && hashIfFile(backup) !== hashIfFile(target)) renameSync(backup, target);
    } catch (error) {
      throw new UnavailableError(
        `Cannot put back ${target}: ${messageOf(error)}. The folder holds files of two runs until a run can repair it.`,
      );
    }
  });
  dropJournal(folder);
}

export function replaceFiles(folder: string, replacements: Replacements): void {
  const journal: Journal = [];
  let target = folder;
  try {
    mkdirSync(join(folder, dirname(JOURNAL_FILE)));
    for (const name of replacements.keys()) {
      target = join(folder, name);
      const existed = existsSync(target);
      if (existed) linkOrCopy(target, backupOf(folder, journal.length));
      journal.push([name, existed]);
    }
    writeFileAtomically(join(folder, JOURNAL_FILE), JSON.stringify(journal));
    for (const [name, source] of replacements) {
      target = join(folder, name);
      if (source === null) rmSync(target, { force: true });
      else {
        mkdirSync(dirname(target), { recursive: true });
        renameSync(source, target);
      }
    }
  } catch (error) {
    rollBack(folder);
    if (error instanceof UnavailableError) throw error;
    throw new UnavailableError(
      `Cannot replace ${target}: ${messageOf(error)}. If another program has it open, close it and run again. ` +
        'Earlier results are kept.',
    );
  }
  dropJournal(folder);
}
