import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { writeFileAtomically } from '../../support/atomic-file.js';
import { UsageError } from '../../support/errors.js';
import { hashFile, hashIfFile } from '../hashing.js';
import { linkOrCopy, replaceFiles, type Replacements, rollBack } from './replace-files.js';
import { readRunRecord, RUN_FILE, type RunRecord, runRecordText } from './run-record.js';

export const FITS_FILE = 'fits.jsonl';
/** `menisca report` may have added this since the last run. */
const REPORT_FILE = 'report.html';
const PREVIOUS = 'previous';

/** Results and datasets, which are what `menisca diff` reads. */
const holdsRecords = (name: string): boolean => name.endsWith('.jsonl') && name !== 'diagnostics.jsonl';

/** All files are made in a staging folder and moved in together, so that a run that fails leaves the last one whole. */
export class OutputFolder {
  readonly staging: string;
  readonly lastRun: RunRecord | undefined;

  constructor(readonly path: string) {
    this.staging = join(path, '.staging');
    rollBack(path);
    this.lastRun = readRunRecord(path);
    this.discardStaged();
    mkdirSync(this.staging);
  }

  /** The last run, if it had this signature and its files are as it left them. */
  currentRun(signature: string): RunRecord | undefined {
    if (this.lastRun?.signature !== signature) return undefined;
    const outputs = Object.entries(this.lastRun.outputs);
    const intact = outputs.every(([name, sha256]) => hashIfFile(join(this.path, name)) === sha256);
    return intact ? this.lastRun : undefined;
  }

  stageRecord(record: RunRecord): void {
    writeFileAtomically(join(this.staging, RUN_FILE), runRecordText(record));
  }

  hashStaged(): Record<string, string> {
    return Object.fromEntries(this.stagedNames().map((name) => [name, hashFile(join(this.staging, name))]));
  }

  /** Moves the staged files in, and removes the last run's files that are not among `record.outputs`. */
  publish(record: RunRecord): void {
    const staged = this.stagedNames();
    const earlier = this.lastRun ? [...Object.keys(this.lastRun.outputs), REPORT_FILE] : [];
    const stale = earlier.filter((name) => name === basename(name) && !Object.hasOwn(record.outputs, name));
    this.protectInputs(record, [...staged, ...stale]);
    this.stageRecord(record);
    const replacements: Replacements = new Map();
    if (!record.unchanged) {
      this.keepPrevious(record, [...staged, ...stale], replacements);
      for (const name of stale) replacements.set(name, null);
    }
    if (record.scheduledFor) this.keepDatedChanges(record, staged, replacements);
    // run.json goes last: whoever waits for it finds the other files in place.
    for (const name of [...staged, RUN_FILE]) replacements.set(name, join(this.staging, name));
    replaceFiles(this.path, replacements);
  }

  discardStaged(): void {
    rmSync(this.staging, { recursive: true, force: true });
  }

  private stagedNames(): string[] {
    return readdirSync(this.staging)
      .filter((name) => name !== RUN_FILE && !name.startsWith('.'))
      .sort();
  }

  private protectInputs({ files }: RunRecord, names: string[]): void {
    const targets = new Set(names.map((name) => resolve(this.path, name)));
    const clash = files.find(({ path }) => targets.has(resolve(path)));
    if (clash)
      throw new UsageError(`The results would replace the input ${clash.path}. Choose another --out.`);
  }

  private keepPrevious({ outputs }: RunRecord, names: string[], replacements: Replacements): void {
    const records = names.filter(holdsRecords);
    const isSame = (name: string): boolean => hashIfFile(join(this.path, name)) === outputs[name];
    const results = records.filter((name) => name !== 'datasets.jsonl');
    if (!existsSync(join(this.path, FITS_FILE)) || results.every(isSame)) return;
    const older = Object.keys(readRunRecord(join(this.path, PREVIOUS))?.outputs ?? {}).filter(holdsRecords);
    for (const name of older) replacements.set(join(PREVIOUS, basename(name)), null);
    for (const name of [...records, RUN_FILE]) {
      const [path, copy] = [join(this.path, name), join(this.staging, `.previous-${name}`)];
      const isThere = statSync(path, { throwIfNoEntry: false })?.isFile();
      if (isThere) linkOrCopy(path, copy);
      replacements.set(join(PREVIOUS, name), isThere ? copy : null);
    }
  }

  private keepDatedChanges({ startedAt }: RunRecord, staged: string[], replacements: Replacements): void {
    const date = startedAt.replace(/:|\.\d+/g, '');
    for (const name of staged.filter((file) => file.startsWith('changes.'))) {
      const copy = join(this.staging, `.dated-${name}`);
      copyFileSync(join(this.staging, name), copy);
      replacements.set(join('changes', date + extname(name)), copy);
    }
  }
}
