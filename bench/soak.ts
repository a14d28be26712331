// Kills workers, runs and Redis at random, fails Redis over and keeps saving a data file, in runs that are started by
// hand and by a schedule in turn. Each must end with the bytes of an undisturbed run on the data that it says it read.
//     npm run soak -- [--kills 200] [--seed 1] [--datasets 80]
import { Redis } from 'ioredis';
import assert from 'node:assert/strict';
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { hashFile } from '../src/pipeline/hashing.js';
import { readRunRecord } from '../src/pipeline/output/run-record.js';
import { withRedis } from '../src/pipeline/redis/connection.js';
import { addSchedule, removeSchedule } from '../src/pipeline/redis/schedules.js';
import { firstValue } from '../src/pipeline/store/database.js';
import { pastRuns } from '../src/pipeline/store/history.js';
import { Store } from '../src/pipeline/store/store.js';
import { packageFile } from '../src/support/package-file.js';
import { RedisPair } from './redis-pair.js';
import { seededRandom, simulatedTable } from './simulated-table.js';

const VICTIMS = [
  'worker',
  'worker',
  'coordinator',
  'coordinator',
  'Redis',
  'Redis and its data',
  'failover',
] as const;
const LONGEST_STANDSTILL_MILLISECONDS = 300_000;
const SAVE_MILLISECONDS = 10;
const NOT_RESULTS = /^(diagnostics|changes)\./;
/** How a scheduled run may end here: done, killed by us, or given up since we killed its worker too often. */
const EXPECTED_ENDING = /^\d+ fits, \d+ computed(, a regression.*)?$|ended with SIGKILL|was given up/;

const { values } = parseArgs({
  options: {
    kills: { type: 'string', default: '200' },
    seed: { type: 'string', default: '1' },
    datasets: { type: 'string', default: '80' },
  },
});
const random = seededRandom(Number(values.seed));
const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
const folder = mkdtempSync(join(tmpdir(), 'menisca-soak-'));
const [campaignFile, changingFile, out] = ['soak.yaml', 'data/changing.csv', 'out'].map((name) =>
  join(folder, name),
);
const editions = [2, 3].map((seed) => simulatedTable(2, seed).replaceAll('sim-', 'changing-'));
const redis = await RedisPair.start(folder, ['--appendonly', 'yes']);
const killed = new Map<string, number>();
const running = new Set<Supervised>();
let [kills, saves] = [0, 0];

/** A command that is started again when it is killed, or finds Redis away at its start. */
class Supervised {
  child: ChildProcess | undefined;
  messages = '';
  readonly done: Promise<void>;
  private wanted = true;

  constructor(private readonly args: string[]) {
    running.add(this);
    this.done = this.keepRunning().finally(() => running.delete(this));
  }

  async stop(): Promise<void> {
    this.wanted = false;
    this.child?.kill('SIGTERM');
    await this.done.catch(() => undefined);
  }

  private async keepRunning(): Promise<void> {
    while (this.wanted) {
      const child = spawn(process.execPath, [packageFile('dist/cli.js'), ...this.args], {
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      this.child = child;
      const start = this.messages.length;
      child.stderr.on('data', (text: Buffer) => (this.messages += text.toString()));
      const [status, signal] = (await once(child, 'close')) as [number | null, string | null];
      if (status === 0) return;
      const messages = this.messages.slice(start);
      const expected = signal !== null || (status === 3 && messages.includes('Cannot use Redis'));
      assert(expected, `menisca ${this.args[0]} ended with status ${status}:\n${messages}`);
    }
  }
}

function save(edition: string): void {
  writeFileSync(join(folder, 'saving'), edition);
  renameSync(join(folder, 'saving'), changingFile);
  saves++;
}

/** The hash of each result file, and of the edition of the changing file that the run says it read. */
function resultsInOut(): { edition: string; results: Record<string, string> } {
  const { outputs = {}, files = [] } = readRunRecord(out) ?? {};
  const names = Object.keys(outputs).filter((name) => !NOT_RESULTS.test(name));
  assert(names.includes('fits.jsonl'));
  return {
    edition: files.find(({ path }) => path === changingFile)?.sha256 ?? '',
    results: Object.fromEntries(names.map((name) => [name, hashFile(join(out, name))])),
  };
}

async function runLocally(edition: string): Promise<ReturnType<typeof resultsInOut>> {
  save(edition);
  await new Supervised(['run', campaignFile, '--no-redis', '--workers', '1']).done;
  return resultsInOut();
}

function readStore<T>(work: (store: Store) => T): T | undefined {
  if (!existsSync(join(out, 'store.db'))) return undefined;
  const store = new Store(join(out, 'store.db'), 'read');
  try {
    return work(store);
  } finally {
    store.close();
  }
}

const storedResults = (): unknown =>
  readStore((store) => store.use((db) => firstValue(db, 'SELECT count(*) FROM results'))) ?? 0;

/** As every `docker compose up` does, and an operator who is told that the schedule is gone. */
const schedule = (): Promise<void> =>
  withRedis(redis.url, (client) => addSchedule(client, 'soak', '*/2 * * * * *', 'UTC'));

/** A worker that runs a schedule has two children: the run, and the process that computes. */
function killCoordinator({ child }: Supervised): string | undefined {
  if (!child?.pid) return undefined;
  const children = spawnSync('pgrep', ['-P', String(child.pid)], { encoding: 'utf8' }).stdout.match(/\d+/g);
  if (!child.spawnargs.includes('--run-schedule')) return child.kill('SIGKILL') ? 'run' : undefined;
  if (!children || random() < 0.5) return child.kill('SIGKILL') ? "schedule's worker" : undefined;
  return spawnSync('sh', ['-c', `kill -9 ${pick(children)}`]).status === 0
    ? "child of a schedule's worker"
    : undefined;
}

async function killOne(coordinator: Supervised, workers: Supervised[]): Promise<void> {
  let victim: string | undefined = pick(VICTIMS);
  if (victim === 'failover') await redis.failOver();
  else if (victim === 'coordinator') victim = killCoordinator(coordinator);
  else if (victim === 'worker') victim = pick(workers).child?.kill('SIGKILL') ? victim : undefined;
  else {
    await redis.primary.kill();
    if (victim !== 'Redis')
      rmSync(join(redis.primary.folder, 'appendonlydir'), { recursive: true, force: true });
    // Now and then for longer than a lock lasts.
    await setTimeout(random() < 0.15 ? 8000 : 1500 * random());
    await redis.primary.start();
  }
  if (!victim) return;
  killed.set(victim, (killed.get(victim) ?? 0) + 1);
  kills++;
}

/** Most blows wait until results are arriving again, so that on a slow machine they do not all hit start-ups. */
async function disturb(coordinator: Supervised, workers: Supervised[], isScheduled: boolean): Promise<void> {
  let hasEnded = false;
  const ended = Promise.race([coordinator, ...workers].map(({ done }) => done)).finally(
    () => (hasEnded = true),
  );
  ended.catch(() => undefined);
  const isOver = (): boolean => hasEnded || (isScheduled && readRunRecord(out) !== undefined);
  while (!isOver()) {
    if (isScheduled) await schedule();
    const [stored, since, waitsForResults] = [storedResults(), Date.now(), random() < 0.75];
    await setTimeout(waitsForResults ? 0 : 1500 * random());
    while (waitsForResults && !isOver() && storedResults() === stored) {
      assert(
        Date.now() - since < LONGEST_STANDSTILL_MILLISECONDS,
        `The campaign hangs:\n${[coordinator, ...workers].map(({ messages }) => messages.slice(-1000)).join('\n')}`,
      );
      await setTimeout(100);
    }
    if (!isOver() && kills < Number(values.kills)) await killOne(coordinator, workers);
  }
  if (hasEnded) await ended;
}

async function endSchedule(coordinator: Supervised): Promise<void> {
  await coordinator.stop();
  await schedule();
  await withRedis(redis.url, (client) => removeSchedule(client, 'soak'));
  for (const [, ending] of coordinator.messages.matchAll(/The scheduled run .* ended: (.*)/g))
    assert.match(ending, EXPECTED_ENDING);
  const nights = (readStore((store) => pastRuns(store, 1000)) ?? [])
    .filter(({ outcome }) => outcome === 'finished' || outcome === 'unchanged')
    .map(({ scheduledFor }) => scheduledFor);
  assert.deepEqual(nights, [...new Set(nights)], 'A night was run twice.');
}

/** A killed coordinator's keys are cleared once its announcement has expired. Failures are meant to stay. */
async function expectNoKeys(): Promise<void> {
  const client = new Redis(redis.url);
  const keys = async (): Promise<string[]> =>
    (await client.keys('*')).filter((key) => !key.endsWith(':failures'));
  try {
    for (let second = 0; second < 60 && (await keys()).length > 0; second++) await setTimeout(1000);
    assert.deepEqual(await keys(), [], 'Keys are left in Redis.');
  } finally {
    client.disconnect();
  }
}

let saver: NodeJS.Timeout | undefined;
try {
  mkdirSync(join(folder, 'data'));
  writeFileSync(join(folder, 'data/simulated.csv'), simulatedTable(Number(values.datasets)));
  writeFileSync(campaignFile, 'inputs: [data]\nout: out\nsteps: [fit, validate]\n');
  const expected: Awaited<ReturnType<typeof runLocally>>[] = [];
  for (const edition of editions) {
    expected.push(await runLocally(edition));
    rmSync(out, { recursive: true });
  }

  const worker = ['worker', '--redis', redis.url, '--workers', '1'];
  const workers = [1, 2].map(() => new Supervised(worker));
  let campaigns = 0;
  while (kills < Number(values.kills)) {
    const isScheduled = ++campaigns % 2 === 0;
    saver = setInterval(() => save(editions[saves % 2]), SAVE_MILLISECONDS);
    const coordinator = new Supervised(
      isScheduled
        ? [...worker, '--campaign', campaignFile, '--run-schedule']
        : ['run', campaignFile, '--redis', redis.url],
    );
    await disturb(coordinator, workers, isScheduled);
    if (isScheduled) await endSchedule(coordinator);
    clearInterval(saver);

    const found = resultsInOut();
    assert.deepEqual(
      found,
      expected.find(({ edition }) => edition === found.edition),
    );
    const fits = readRunRecord(out)?.counts.fits;
    // Whatever was read and stored meanwhile must not mislead later runs.
    for (const [i, edition] of editions.entries()) assert.deepEqual(await runLocally(edition), expected[i]);
    console.log(
      `campaign ${campaigns}${isScheduled ? ', scheduled' : ''}: ${fits} fits, identical; ${kills} kills so far`,
    );
    rmSync(out, { recursive: true });
  }
  await expectNoKeys();
  const tally = [...killed].map(([victim, count]) => `${victim} ${count}`).join(', ');
  console.log(
    `${campaigns} campaigns survived ${kills} kills (${tally}) and ${saves} saves of a file. No key is left.`,
  );
} finally {
  clearInterval(saver);
  await Promise.all([...running].map((command) => command.stop()));
  await redis.kill();
  rmSync(folder, { recursive: true, force: true });
}
