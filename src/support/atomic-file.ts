import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { messageOf, UnavailableError } from './errors.js';

/** Present in an output folder while its files are being replaced, and so may belong to two runs. */
export const JOURNAL_FILE = '.replacing/journal.json';

const BUFFER_BYTES = 1 << 18;
const MOST_BYTES_PER_UNIT = 3;

/** A file written piece by piece beside its destination, which it replaces only on `commit`. */
export class AtomicFile {
  private readonly temporary: string;
  private descriptor: number | undefined;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private filled = 0;
  private isPending = false;

  constructor(private readonly path: string) {
    this.temporary = `${path}.partial`;
    this.guard(() => (this.descriptor = openSync(this.temporary, 'w')));
    this.isPending = true;
  }

  /** Each piece is encoded by itself: joined, one σ would widen all of them to two bytes a character. */
  write(text: string): void {
    const mostBytes = text.length * MOST_BYTES_PER_UNIT;
    if (this.filled + mostBytes > BUFFER_BYTES) this.guard(() => this.flush());
    if (mostBytes > BUFFER_BYTES) this.guard(() => this.send(text));
    else this.filled += this.buffer.write(text, this.filled);
  }

  commit(): void {
    this.guard(() => {
      this.flush();
      if (this.descriptor !== undefined) fsyncSync(this.descriptor);
      this.close();
      renameSync(this.temporary, this.path);
      this.isPending = false;
    });
  }

  discard(): void {
    if (!this.isPending) return;
    this.isPending = false;
    this.close();
    rmSync(this.temporary, { force: true });
  }

  private flush(): void {
    this.send(this.buffer.subarray(0, this.filled));
    this.filled = 0;
  }

  private send(data: string | Buffer): void {
    if (this.descriptor !== undefined) writeFileSync(this.descriptor, data);
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw new UnavailableError(`Cannot write ${this.path}: ${messageOf(error)}. Earlier results are kept.`);
    }
  }
}

export function writeFileAtomically(path: string, pieces: string | Iterable<string>): void {
  const file = new AtomicFile(path);
  try {
    for (const piece of typeof pieces === 'string' ? [pieces] : pieces) file.write(piece);
    file.commit();
  } finally {
    file.discard();
  }
}
