import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Store, type StoreAccess } from '../pipeline/store/store.js';
import { UsageError } from '../support/errors.js';

/** Opens a store, given as its file or its output folder, for the length of `work`. It never creates one. */
export function withExistingStore<T>(place: string, access: StoreAccess, work: (store: Store) => T): T {
  const path = existsSync(place) && statSync(place).isDirectory() ? join(place, 'store.db') : place;
  if (!existsSync(path)) throw new UsageError(`There is no store at ${path}.`);
  const store = new Store(path, access);
  try {
    return work(store);
  } finally {
    store.close();
  }
}
