// The file is attached, as `store`, to an empty database in memory. libsql cannot finalise a statement, so a file that
// it opens directly stays open after `close` until the garbage collector comes; an attached one can be detached.
import Database from 'libsql';
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UnavailableError } from '../../support/errors.js';

export type Connection = Database.Database;

const APPLICATION_ID = 0x4d4e5343; // "MNSC"
const BUSY_MILLISECONDS = 60_000;
const RETRY_MILLISECONDS = 10;
const IN_MEMORY = ':memory:';

/** Entry n takes a store from version n to n + 1. Add to the end; never edit an entry that was released. */
const MIGRATIONS = [
  `CREATE TABLE store.runs (id INTEGER PRIMARY KEY AUTOINCREMENT, uid TEXT NOT NULL UNIQUE, started TEXT NOT NULL,
     folder TEXT NOT NULL, outcome TEXT NOT NULL, basis INTEGER, record TEXT NOT NULL);
   CREATE TABLE store.results (key TEXT PRIMARY KEY, made INTEGER NOT NULL, used INTEGER NOT NULL, json TEXT NOT NULL);
   CREATE TABLE store.readings (key TEXT PRIMARY KEY, used INTEGER NOT NULL, json TEXT NOT NULL);`,
];

export function firstValue(db: Connection, sql: string, ...parameters: unknown[]): unknown {
  return (db.prepare(sql).raw().all(parameters) as unknown[][]).at(0)?.[0];
}

/** libsql's own helper rolls back even when SQLite already has, and that error hides the cause, such as a full disk. */
export function inTransaction(db: Connection, work: () => void): void {
  db.exec('BEGIN IMMEDIATE');
  try {
    work();
    db.exec('COMMIT');
  } finally {
    if (db.inTransaction) db.exec('ROLLBACK');
  }
}

function checkedVersion(db: Connection, path: string, newest: number): number {
  const [version, application, tables] = [
    'PRAGMA store.user_version',
    'PRAGMA store.application_id',
    'SELECT count(*) FROM store.sqlite_schema',
  ].map((sql) => firstValue(db, sql) as number);
  if (version > newest) {
    throw new UnavailableError(
      `The store ${path} has schema version ${version}, from a newer Menisca; this one knows up to ${newest}. ` +
        'Upgrade Menisca, or name another file with --store.',
    );
  }
  if (application !== APPLICATION_ID && tables > 0) {
    throw new UnavailableError(`${path} is a database of another program. Name another file with --store.`);
  }
  return version;
}

/** In one transaction, since another process may be creating the store just now. */
function versionOf(db: Connection, path: string, newest: number): number {
  db.exec('BEGIN');
  try {
    return checkedVersion(db, path, newest);
  } finally {
    if (db.inTransaction) db.exec('ROLLBACK');
  }
}

function migrate(db: Connection, path: string, migrations: readonly string[]): void {
  inTransaction(db, () => {
    // Read again under the lock: another run may just have migrated it.
    for (const sql of migrations.slice(checkedVersion(db, path, migrations.length))) db.exec(sql);
    if (firstValue(db, 'SELECT count(*) FROM main.sqlite_schema') !== 0)
      throw new Error('a migration has created a table without the prefix "store."');
    db.exec(
      `PRAGMA store.application_id = ${APPLICATION_ID}; PRAGMA store.user_version = ${migrations.length}`,
    );
  });
}

/** SQLite does not wait for the lock that this change needs, whatever the busy timeout. */
function useWriteAheadLog(db: Connection): void {
  for (let waited = 0; ; waited += RETRY_MILLISECONDS) {
    try {
      return void db.exec('PRAGMA store.journal_mode = WAL');
    } catch (error) {
      if ((error as { code?: string }).code !== 'SQLITE_BUSY' || waited >= BUSY_MILLISECONDS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

function attach(location: string, prepare: (db: Connection) => void): Connection {
  const db = new Database(IN_MEMORY);
  try {
    db.exec(`PRAGMA busy_timeout = ${BUSY_MILLISECONDS}`);
    db.prepare('ATTACH ? AS store').run([location]);
    prepare(db);
    return db;
  } catch (error) {
    closeDatabase(db);
    throw error;
  }
}

export function closeDatabase(db: Connection): void {
  try {
    db.exec('DETACH store');
  } catch {
    // It could not be attached in the first place.
  }
  db.close();
}

/** Opens a store, creating it or bringing its schema up to date. */
export function openDatabase(path: string, migrations: readonly string[] = MIGRATIONS): Connection {
  return attach(path === IN_MEMORY ? path : pathToFileURL(path).href, (db) => {
    if (versionOf(db, path, migrations.length) < migrations.length) migrate(db, path, migrations);
    useWriteAheadLog(db);
    db.exec('PRAGMA store.synchronous = NORMAL; PRAGMA wal_autocheckpoint = 8000');
  });
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Opens a store for a user who may have no right to change it, or to make files beside it. */
export function openDatabaseToRead(path: string): Connection {
  if (isWritable(path) && isWritable(dirname(path))) return openDatabase(path);
  // Without a log no run is writing. SQLite would have to make one even to read, unless it is told that.
  const mode = existsSync(`${path}-wal`) ? 'mode=ro' : 'immutable=1';
  return attach(`${pathToFileURL(path).href}?${mode}`, (db) => {
    if (versionOf(db, path, MIGRATIONS.length) < MIGRATIONS.length)
      throw new Error('it must be brought up to date by a user who may write to it');
  });
}
