import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { SubstanceTable } from '../chemistry/substance-table.js';
import { FileSnapshot } from './file-snapshot.js';
import { describeFileError, nistJsonIn, type FoundFile } from './find-files.js';
import { LIMITS } from './limits.js';
import { tableOptionsOf, type TableOptions } from './options.js';
import type { Reading } from './reading.js';
import { Refusal } from './refusal.js';
import { parseSideFile, readSideFile } from './side-file.js';

/** Keeps readings between runs. A key covers all that can change the reading. */
export interface ReadingCache {
  get(key: string): string | undefined;
  set(key: string, value: string): void;
}

export interface FileRecord {
  path: string;
  sha256: string;
  bytes: number;
  parsed: boolean;
}

export interface FileRequest extends FoundFile {
  options: TableOptions;
  substances: SubstanceTable;
}

const isPacked = (path: string): boolean => /\.gz$/i.test(path);
const isThermoml = (path: string): boolean => /\.(xml|xml\.gz|tar|tar\.gz|tgz)$/i.test(path);
/** Each dataset repeats its substances, so the JSON of many more would outgrow the longest string. */
const MOST_CACHED_DATASETS = 50_000;
const READ_ATTEMPTS = 5;
const RETRY_MILLISECONDS = 200;

function refused(error: unknown, file: string): Reading {
  const { message: cause, line } = error instanceof Refusal ? error : new Refusal(describeFileError(error));
  return { datasets: [], pure: [], problems: [{ severity: 'error', file, line, cause }] };
}

async function parseThermoml({ path, substances }: FileRequest, file: FileSnapshot): Promise<Reading> {
  const limit = Math.max(LIMITS.tableBytes, file.bytes * LIMITS.unpackedRatio);
  const { unpackedChunks } = await import('./formats/gunzip.js');
  if (/\.xml(\.gz)?$/i.test(path)) {
    const { readThermoml } = await import('./thermoml/read-thermoml.js');
    return readThermoml(unpackedChunks(file, limit), basename(path), substances);
  }
  const { readThermomlArchive } = await import('./thermoml/read-archive.js');
  const members = await readThermomlArchive(unpackedChunks(file, limit), basename(path), substances);
  return {
    datasets: members.flatMap(({ datasets }) => datasets),
    pure: members.flatMap(({ pure }) => pure),
    problems: members.flatMap(({ problems }) => problems),
  };
}

async function tableBytes(path: string, file: FileSnapshot): Promise<Buffer> {
  if (!isPacked(path)) return Buffer.concat([...file.blocks()]);
  const { unpackedChunks } = await import('./formats/gunzip.js');
  const chunks: Buffer[] = [];
  for await (const chunk of unpackedChunks(file, LIMITS.tableBytes)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** The reading names the file by its base name alone, so that it holds wherever the file is moved. */
async function parse(
  request: FileRequest,
  file: FileSnapshot,
  sideFile: Buffer | undefined,
): Promise<Reading> {
  const { path, substances, isInFolder } = request;
  if (isThermoml(path)) return parseThermoml(request, file);
  const [name, bytes] = [basename(path), await tableBytes(path, file)];
  const json = nistJsonIn(bytes);
  if (json) {
    const { readNistJson } = await import('./thermoml/read-json.js');
    return readNistJson(json, name, substances);
  }
  const options = tableOptionsOf(request.options, sideFile ? await parseSideFile(sideFile, path) : {});
  const { readTableFile } = await import('./table/read-table-file.js');
  return readTableFile(bytes, { name, isInFolder, options, substances });
}

function locate({ datasets, pure, problems }: Reading, path: string): Reading {
  const name = basename(path);
  const located = (file = name): string => (file.startsWith(name) ? path + file.slice(name.length) : file);
  for (const item of [...datasets, ...problems]) item.file = located(item.file);
  return { datasets, pure, problems };
}

function keyOf(request: FileRequest, { sha256 }: FileRecord, sideFile: Buffer | undefined): string {
  const { path, options, isInFolder, substances } = request;
  const forTables = isThermoml(path) ? [] : [options, isInFolder, sideFile?.toString('base64')];
  const parts = [sha256, basename(path), substances.contentHash, ...forTables];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}

interface FileReading {
  reading: Reading;
  record?: FileRecord;
}

/** Undefined if the file was saved while it was read. */
async function tryToRead(request: FileRequest, cache?: ReadingCache): Promise<FileReading | undefined> {
  const { path } = request;
  let file: FileSnapshot;
  let sideFile: Buffer | undefined;
  try {
    file = isThermoml(path)
      ? new FileSnapshot(path, LIMITS.thermomlBytes)
      : new FileSnapshot(path, LIMITS.tableBytes, !isPacked(path));
    sideFile = readSideFile(path);
  } catch (error) {
    return { reading: refused(error, path) };
  }
  if (file.isTorn) return undefined;

  const record = { path, sha256: file.sha256, bytes: file.bytes, parsed: false };
  const key = keyOf(request, record, sideFile);
  const cached = cache?.get(key);
  if (cached !== undefined) return { reading: locate(JSON.parse(cached) as Reading, path), record };

  record.parsed = true;
  let reading: Reading;
  let isLasting = true;
  try {
    reading = await parse(request, file, sideFile);
  } catch (error) {
    reading = refused(error, basename(path));
    // Any other failure may be the disk's, and may pass.
    isLasting = error instanceof Refusal;
  }
  if (file.isTorn) return undefined;
  if (isLasting && reading.datasets.length <= MOST_CACHED_DATASETS) cache?.set(key, JSON.stringify(reading));
  return { reading: locate(reading, path), record };
}

/** What one file holds, from the cache if it is unchanged. A file that cannot be read gives a problem. */
export async function readFile(request: FileRequest, cache?: ReadingCache): Promise<FileReading> {
  for (let attempt = 1; attempt <= READ_ATTEMPTS; attempt++) {
    const result = await tryToRead(request, cache);
    if (result) return result;
    await setTimeout(RETRY_MILLISECONDS);
  }
  const refusal = new Refusal('The file kept changing while it was read. Run again once it is saved.');
  return { reading: refused(refusal, request.path) };
}
