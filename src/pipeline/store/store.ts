import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, UnavailableError } from '../../support/errors.js';
import { closeDatabase, type Connection, openDatabase, openDatabaseToRead } from './database.js';

const ADVICE: [RegExp, string][] = [
  [/full|I\/O|ENOSPC/, ' Earlier results are kept. If the disk is full, make room and run again.'],
  [/not a database|malformed/, ' If it is damaged, move it away; the next run computes everything again.'],
];

export type StoreAccess = 'read' | 'write';

/** The SQLite file of results, readings and past runs. Whatever goes wrong with it is an `UnavailableError`. */
export class Store {
  private db: Connection | undefined;

  constructor(
    readonly path: string,
    access: StoreAccess = 'write',
  ) {
    this.db = this.explained(() => {
      if (access === 'read') return openDatabaseToRead(path);
      mkdirSync(dirname(path), { recursive: true });
      return openDatabase(path);
    });
  }

  use<T>(work: (db: Connection) => T): T {
    return this.explained(() => {
      if (!this.db) throw new Error('it is closed');
      return work(this.db);
    });
  }

  close(): void {
    try {
      // Leaves everything in the one file, so that it can be copied or cached alone.
      this.db?.exec('PRAGMA busy_timeout = 0; PRAGMA store.wal_checkpoint(TRUNCATE)');
    } catch {
      // Another run is using it, the disk is full, or we may only read. The write-ahead log keeps the results either way.
    }
    if (this.db) closeDatabase(this.db);
    this.db = undefined;
  }

  private explained<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof UnavailableError) throw error;
      const cause = messageOf(error);
      const advice = ADVICE.find(([pattern]) => pattern.test(cause))?.[1] ?? '';
      throw new UnavailableError(`Cannot use the store ${this.path}: ${cause}.${advice}`);
    }
  }
}
