import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../support/errors.js';
import type { Problem } from '../support/problem.js';
import { compareText } from '../support/text.js';
import { LIMITS } from './limits.js';

export interface FoundFile {
  path: string;
  /** Tells whether two paths name the same file. */
  realPath: string;
  /** Found in a folder rather than named, so it may be something other than data. */
  isInFolder: boolean;
}

const DATA = /\.((csv|tsv|tab|txt|dat|asc|prn|jsonl|ndjson|xml)(\.gz)?|xls[xm]?|ods|tar(\.gz)?|tgz)$/i;
const NOT_DATA = /^([.~]|__MACOSX$|node_modules$|(readme|licen[cs]e|changelog|requirements)(\.\w+)?$)/i;

/** The files that a run has written to this folder, by its own account. A name alone never makes a file a result. */
function resultFilesIn(folder: string, names: readonly string[]): string[] {
  // A run that found no dataset leaves only its lock and its list of problems.
  const problems = names.includes('.lock') ? ['problems.csv'] : [];
  if (!names.includes('run.json')) return problems;
  try {
    const { fingerprints, outputs } = JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8')) as Record<
      string,
      object | undefined
    >;
    return fingerprints && outputs ? Object.keys(outputs) : problems;
  } catch {
    return problems;
  }
}

/** The text of ILThermo's JSON or of ThermoML's, which their keys tell. PowerShell saves downloads as UTF-16. */
export function nistJsonIn(content: Uint8Array): string | undefined {
  // The library's types reach this signature, and its users may lack Node's.
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const encoding = bytes.toString('hex', 0, 2) === 'fffe' ? 'utf16le' : 'utf8';
  const isNist =
    /^\s*[{[]/.test(bytes.toString(encoding, 0, 200)) &&
    ['"dhead"', '"PureOrMixtureData"', '"tml_elements"'].some((key) => bytes.includes(key, 0, encoding));
  return isNist ? bytes.toString(encoding).trimStart() : undefined;
}

/** Most JSON in a folder is no data, and NIST ships each ThermoML document in both forms. */
function isDataInJson(path: string): boolean {
  if (!/\.json$/i.test(path) || existsSync(path.replace(/json$/i, 'xml'))) return false;
  const stats = statSync(path);
  return stats.isFile() && stats.size <= LIMITS.tableBytes && nistJsonIn(readFileSync(path)) !== undefined;
}

export function describeFileError(error: unknown): string {
  const code = (error as NodeJS.ErrnoException).code;
  if (code === 'ENOENT') return 'There is no such file or folder.';
  return code === 'EACCES' ? 'Permission to read it is denied.' : `It cannot be read: ${messageOf(error)}.`;
}

/** The file itself, or the data files in a folder and below it. What cannot be opened joins `problems`. */
export function findFiles(root: string, problems: Problem[]): FoundFile[] {
  const files: FoundFile[] = [];
  const visited = new Set<string>();
  const refuse = (file: string, cause: string): void =>
    void problems.push({ severity: 'error', file, cause });

  function visitFolder(path: string, depth: number): void {
    const realPath = realpathSync(path);
    if (visited.has(realPath)) return;
    visited.add(realPath);
    if (depth > LIMITS.folderDepth) return refuse(path, `Folders nest more than ${LIMITS.folderDepth} deep.`);
    const names = readdirSync(path).sort(compareText);
    const results = resultFilesIn(path, names);
    for (const name of names) {
      if (!NOT_DATA.test(name) && !results.includes(name)) visit(join(path, name), depth + 1);
    }
  }

  function visit(path: string, depth: number): void {
    const isWanted = depth === 0 || DATA.test(path);
    try {
      const stats = statSync(path);
      if (stats.isDirectory()) visitFolder(path, depth);
      else if (isWanted && !stats.isFile()) refuse(path, 'It is not a regular file. Save the data to one.');
      else if (isWanted || isDataInJson(path))
        files.push({ path, realPath: realpathSync(path), isInFolder: depth > 0 });
    } catch (error) {
      if (isWanted || (error as NodeJS.ErrnoException).code !== 'ENOENT')
        refuse(path, describeFileError(error));
    }
  }

  const problemsBefore = problems.length;
  visit(root, 0);
  if (files.length === 0 && problems.length === problemsBefore) {
    problems.push({ severity: 'warning', file: root, cause: 'The folder holds no data file.' });
  }
  return files;
}
