import { readFileSync } from 'node:fs';
import { shippedRows } from '../support/csv.js';
import { packageFile } from '../support/package-file.js';

/** A table of `data/activity/` by key, read when it is first needed. */
export function lazyTable<T>(
  name: string,
  entry: (row: Record<string, string>) => [key: string, value: T],
): () => ReadonlyMap<string, T> {
  let table: Map<string, T> | undefined;
  const text = (): string => readFileSync(packageFile(`data/activity/${name}.csv`), 'utf8');
  return () => (table ??= new Map(shippedRows(text(), ',').map(entry)));
}
