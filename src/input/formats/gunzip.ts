import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { messageOf } from '../../support/errors.js';
import type { FileSnapshot } from '../file-snapshot.js';
import { megabytes } from '../limits.js';
import { Refusal } from '../refusal.js';

const CHUNK_BYTES = 1 << 18;

/** Browsers unpack some downloads and keep their names, so the content decides. */
function isGzipped(snapshot: FileSnapshot): boolean {
  const [first] = snapshot.blocks();
  return first?.toString('hex', 0, 2) === '1f8b';
}

/** A file's content piece by piece, unpacked if it is gzipped, up to a limit. */
export async function* unpackedChunks(snapshot: FileSnapshot, limit: number): AsyncGenerator<Buffer> {
  if (!isGzipped(snapshot)) {
    // A turn of the event loop for each block, so that Ctrl-C is heard during a long file.
    for (const block of snapshot.blocks()) yield await setImmediate(block);
    return;
  }
  const file = Readable.from(snapshot.blocks(), { highWaterMark: 2 });
  let size = 0;
  try {
    // A failure of either stream surfaces in the loop, so the callback has nothing to do.
    for await (const chunk of pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined)) {
      size += (chunk as Buffer).length;
      if (size > limit) break;
      yield chunk as Buffer;
    }
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) throw error;
    throw new Refusal(`The gzip file is damaged or cut short (${messageOf(error)}).`);
  }
  if (size > limit) throw new Refusal(`The file unpacks to more than its limit of ${megabytes(limit)}.`);
}
