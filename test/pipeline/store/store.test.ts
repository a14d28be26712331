import Database from 'libsql';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { firstValue, openDatabase } from '../../../src/pipeline/store/database.js';
import { Store } from '../../../src/pipeline/store/store.js';
import { UnavailableError } from '../../../src/support/errors.js';
import { CLI, parseLines, scratchFolder } from '../../support/cli.js';
import { Project } from '../support/project.js';

const newPath = () => join(scratchFolder(), 'store.db');
const FIRST = "CREATE TABLE store.t (a); INSERT INTO t VALUES ('kept')";

test('an older store is migrated forward with its content', () => {
  const path = newPath();
  openDatabase(path, [FIRST]).close();
  const db = openDatabase(path, [FIRST, "ALTER TABLE t ADD COLUMN b DEFAULT ' and added'"]);
  expect(firstValue(db, 'SELECT a || b FROM t')).toBe('kept and added');
  expect(firstValue(db, 'PRAGMA store.user_version')).toBe(2);
});

test('a migration that fails leaves the store as it was', () => {
  const path = newPath();
  openDatabase(path, [FIRST]).close();
  expect(() => openDatabase(path, [FIRST, 'DELETE FROM t; nonsense'])).toThrow(/syntax/);
  expect(firstValue(openDatabase(path, [FIRST]), 'SELECT a FROM t')).toBe('kept');
});

test.for([
  [
    'a newer store',
    (path) => new Database(path).exec('PRAGMA user_version = 99'),
    /version 99, from a newer Menisca/,
  ],
  ["another program's database", (path) => new Database(path).exec('CREATE TABLE t (a)'), /another program/],
  ['a file that is no database', (path) => writeFileSync(path, 'x,sigma\n'.repeat(99)), /not a database/],
])('%s is refused and left alone', ([, make, message]) => {
  const path = newPath();
  make(path);
  const before = readFileSync(path);
  expect(() => new Store(path)).toThrow(UnavailableError);
  expect(() => new Store(path)).toThrow(message);
  expect(readFileSync(path)).toEqual(before);
});

test('a migration that forgets to name the store is refused', () => {
  expect(() => openDatabase(newPath(), ['CREATE TABLE t (a)'])).toThrow(/prefix "store."/);
});

test('a new store is waited for while another process holds it, before it has a write-ahead log', async () => {
  const path = newPath();
  new Store(path).close();
  const script = `const db = new (require('libsql'))(process.argv[1]);
    db.exec('PRAGMA journal_mode = DELETE; BEGIN IMMEDIATE');
    console.log('holding');
    setTimeout(() => db.exec('COMMIT'), 1000);`;
  await once(spawn(process.execPath, ['-e', script, path]).stdout, 'data');
  const store = new Store(path);
  expect(store.use((db) => firstValue(db, 'PRAGMA store.journal_mode'))).toBe('wal');
  store.close();
});

test('runCampaign leaves the store closed', async () => {
  const project = new Project();
  // SQLite removes the log and its index when the last connection closes.
  project.write(
    'main.mjs',
    `import { readdirSync } from 'node:fs';
     import { runCampaign } from '${pathToFileURL(resolve('dist/index.js'))}';
     await runCampaign({ campaign: 'campaign.yaml', workers: 1, models: ['linear'] });
     console.log(readdirSync('out').filter((name) => name.startsWith('store')).join());`,
  );
  expect((await project.start(['main.mjs'], { command: [process.execPath] }).ended).stdout).toBe(
    'store.db\n',
  );
});

test('a user who may not write can read the history, also during a run, and changes nothing', async () => {
  const project = new Project();
  await project.run();
  // Root may write anywhere, until it gives up that capability.
  const unprivileged = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
  async function asReader(...args) {
    const files = readdirSync(project.path('out'));
    const stores = files.filter((name) => name.startsWith('store'));
    const allow = (file, folder) => {
      for (const name of stores) chmodSync(project.path('out', name), file);
      chmodSync(project.path('out'), folder);
    };
    allow(0o444, 0o555);
    const result = await project.start(args, { command: [...unprivileged, process.execPath, CLI] }).ended;
    allow(0o644, 0o755);
    expect(readdirSync(project.path('out'))).toEqual(files);
    return result;
  }
  const outcomes = async () =>
    parseLines((await asReader('status', 'out', '--json')).stdout).map(({ outcome }) => outcome);
  expect(await outcomes()).toEqual(['finished']);
  expect((await asReader('prune', 'out', '--dry-run')).stdout).toContain('Would remove 0 results');
  expect(await asReader('prune', 'out')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('store.db'),
  });

  project.write('fault', 'hold');
  const run = project.run('--force');
  await project.reachFault();
  expect(await outcomes()).toEqual(['unfinished', 'finished']);
  project.mend();
  expect((await run).status).toBe(0);
});
