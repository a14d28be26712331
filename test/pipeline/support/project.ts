import Database from 'libsql';
import { spawn } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, vi } from 'vitest';
import { simulatedTable } from '../../../bench/simulated-table.js';
import { CLI, parseLines, readLines, scratchFolder } from '../../support/cli.js';

export const DATASETS = 40;
/** The dataset on which the faulty model misbehaves. */
const BAD_DATASET = 'sim-20';

export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 50 });

const children = [];
afterAll(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));

/** A folder with simulated data, a user's model that fails on demand, and a campaign of both. */
export class Project {
  folder = scratchFolder();

  constructor(fault = '') {
    this.write('data.csv', simulatedTable(DATASETS));
    this.write(
      'campaign.yaml',
      'inputs: [data.csv]\nout: out\nsteps: [fit]\nmodels: [eberhart, faulty]\nmodelModules: [model.mjs]\n',
    );
    cpSync(join(import.meta.dirname, 'faulty-model.mjs'), this.path('model.mjs'));
    if (fault) this.write('fault', fault);
  }

  path = (...names) => join(this.folder, ...names);
  has = (name) => existsSync(this.path(name));
  read = (name) => readFileSync(this.path(name), 'utf8');
  write = (name, text) => writeFileSync(this.path(name), text);
  edit = (name, change) => this.write(name, change(this.read(name)));
  mend = () => rmSync(this.path('fault'));
  record = (out = 'out') => JSON.parse(this.read(`${out}/run.json`));
  fits = () => readLines(this.path('out/fits.jsonl'));

  /** The process of each visit to the fault. */
  visits = () =>
    this.has('visits') ? this.read('visits').trim().split('\n').filter(Boolean).map(Number) : [];
  reachFault = (count = 1) => until(() => this.visits().length >= count);

  /** Waits until the running campaign has stored a result. */
  async storeSomething() {
    const db = new Database(this.path('out/store.db'));
    await until(() => db.prepare('SELECT key FROM results').all().length > 0);
    db.close();
  }

  /** The text of every file that must not depend on how it was computed. */
  results(out = 'out') {
    const names = Object.keys(this.record(out).outputs).filter(
      (name) => !/^(diagnostics|changes|report)\./.test(name),
    );
    return Object.fromEntries(names.map((name) => [name, this.read(`${out}/${name}`)]));
  }

  /** The command of a copy of the package, in the folder `other-build`. */
  copyOfBuild() {
    cpSync('dist', this.path('other-build/dist'), { recursive: true });
    cpSync('package.json', this.path('other-build/package.json'));
    symlinkSync(resolve('data'), this.path('other-build/data'));
    // One level up, so that the copy can have a library of its own.
    symlinkSync(resolve('node_modules'), this.path('node_modules'));
    return [process.execPath, this.path('other-build/dist/cli.js')];
  }

  changeCopyOfBuild() {
    this.edit('other-build/dist/fingerprints.json', (text) =>
      JSON.stringify({ ...JSON.parse(text), numerical: 'other' }),
    );
  }

  /** The command of a copy of the package whose numerical code has another fingerprint. */
  otherBuild() {
    const command = this.copyOfBuild();
    this.changeCopyOfBuild();
    return command;
  }

  start(args, { env = {}, command = [process.execPath, CLI] } = {}) {
    const child = spawn(command[0], [...command.slice(1), ...args], {
      cwd: this.folder,
      env: { ...process.env, MENISCA_REDIS_URL: undefined, ...env },
    });
    children.push(child);
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
    const ended = new Promise((done) => child.on('close', (status) => done({ status, ...output })));
    const says = (pattern) => until(() => pattern.test(output.stderr));
    const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
    return { child, output, ended, says, stop };
  }

  menisca = (...args) => this.start(args).ended;
  run = (...flags) => this.menisca('run', 'campaign.yaml', '--workers', '1', ...flags);
  startRun = (redis, ...flags) => this.start(['run', 'campaign.yaml', '--redis', redis.url, ...flags]);
  startWorker = (redis, ...flags) =>
    this.start(['worker', '--redis', redis.url, '--workers', '1', '--campaign', 'campaign.yaml', ...flags]);
}

let reference;

/** The results of a local run that nothing disturbed. */
export function undisturbed() {
  const run = async (project) => {
    const { status, stderr } = await project.run();
    if (status !== 0) throw new Error(stderr);
    return project.results();
  };
  return (reference ??= run(new Project()));
}

/** Checks that the one bad fit failed with this reason, and that every other is as in an undisturbed run. */
export async function expectOneFailure(expect, project, reason) {
  const isBad = ({ dataset, model }) => dataset === BAD_DATASET && model === 'faulty';
  const expected = parseLines((await undisturbed())['fits.jsonl']);
  expect(project.fits()).toEqual(
    expected.map((fit) =>
      isBad(fit)
        ? expect.objectContaining({ status: 'failed', rmse: null, reason: expect.stringMatching(reason) })
        : fit,
    ),
  );
  expect(project.record().counts.failed).toBe(1);
  expect(project.read('out/problems.csv')).toMatch(reason);
}
