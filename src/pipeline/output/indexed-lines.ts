import { closeSync, openSync, readSync } from 'node:fs';
import { AtomicFile } from '../../support/atomic-file.js';

/** A JSON Lines file that, once written, gives back any dataset's lines while only their places are in memory. */
export class IndexedLines {
  private readonly file: AtomicFile;
  private readonly places = new Map<string, { start: number; end: number }[]>();
  private size = 0;
  private reader: number | undefined;

  constructor(readonly path: string) {
    this.file = new AtomicFile(path);
  }

  append(dataset: string, line: string): void {
    this.file.write(`${line}\n`);
    const [start, end] = [this.size, (this.size += Buffer.byteLength(line) + 1)];
    const places = this.places.get(dataset) ?? [];
    const last = places.at(-1);
    if (last?.end === start) last.end = end;
    else this.places.set(dataset, [...places, { start, end }]);
  }

  commit(): void {
    this.file.commit();
  }

  linesOf(dataset: string): string[] {
    return (this.places.get(dataset) ?? []).flatMap(({ start, end }) => {
      const bytes = Buffer.allocUnsafe(end - start - 1);
      readSync((this.reader ??= openSync(this.path, 'r')), bytes, 0, bytes.length, start);
      return bytes.toString().split('\n');
    });
  }

  close(): void {
    this.file.discard();
    if (this.reader !== undefined) closeSync(this.reader);
    this.reader = undefined;
  }
}
