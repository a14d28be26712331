import { createHash, type Hash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { megabytes } from './limits.js';
import { Refusal } from './refusal.js';

const BLOCK_BYTES = 1 << 18;
const KEPT_IN_MEMORY = 1 << 24;

function* blocksOf(descriptor: number, size: number): Generator<Buffer> {
  for (let start = 0; start < size; start += BLOCK_BYTES) {
    const block = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, size - start));
    let filled = 0;
    for (let count = 1; count > 0 && filled < block.length; filled += count)
      count = readSync(descriptor, block, filled, block.length - filled, start + filled);
    yield block.subarray(0, filled);
  }
}

const digestSoFar = (hash: Hash): string => hash.copy().digest('hex');

/**
 * A file's hash together with the very bytes that gave it. A small file is kept in memory. A large one is read again,
 * and each block is checked against the first reading before it is handed out.
 */
export class FileSnapshot {
  readonly sha256: string;
  readonly bytes: number;
  /** The file was saved meanwhile, so that nothing read from this snapshot may be used. */
  isTorn: boolean;
  private readonly isKept: boolean;
  private readonly kept: Buffer[] = [];
  private readonly digests: string[] = [];

  constructor(
    private readonly path: string,
    limit: number,
    /** It will be loaded whole anyway, so keeping it saves hashing it twice. */
    isLoadedWhole = false,
  ) {
    const descriptor = openSync(path, 'r');
    try {
      const before = fstatSync(descriptor);
      this.bytes = before.size;
      this.isKept = isLoadedWhole || this.bytes <= KEPT_IN_MEMORY;
      if (this.bytes > limit)
        throw new Refusal(
          `The file has ${megabytes(this.bytes)}; the limit is ${megabytes(limit)}. Split it.`,
        );
      const hash = createHash('sha256');
      for (const block of blocksOf(descriptor, this.bytes)) {
        hash.update(block);
        if (this.isKept) this.kept.push(block);
        else this.digests.push(digestSoFar(hash));
      }
      this.sha256 = hash.digest('hex');
      const after = fstatSync(descriptor);
      this.isTorn = after.size !== before.size || after.mtimeMs !== before.mtimeMs;
    } finally {
      closeSync(descriptor);
    }
  }

  /** Ends early, and sets `isTorn`, at the first block that has changed. */
  *blocks(): Generator<Buffer> {
    if (this.isKept) return yield* this.kept;
    const descriptor = openSync(this.path, 'r');
    try {
      const hash = createHash('sha256');
      let index = 0;
      for (const block of blocksOf(descriptor, this.bytes)) {
        this.isTorn ||= digestSoFar(hash.update(block)) !== this.digests[index++];
        if (this.isTorn) return;
        yield block;
      }
    } finally {
      closeSync(descriptor);
    }
  }
}
