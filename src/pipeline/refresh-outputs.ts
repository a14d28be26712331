import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { withBinaryEdges } from '../analyses/binary-edges.js';
import { readInputs, type Inputs } from '../input/read-inputs.js';
import { writeChanges, writeNoChanges } from '../report/write-changes.js';
import { UsageError } from '../support/errors.js';
import type { Campaign } from './campaign/campaign.js';
import type { Emit } from './events.js';
import type { Executor } from './executor.js';
import { writeDatasets, writeProblems } from './output/input-files.js';
import { FITS_FILE, type OutputFolder } from './output/output-folder.js';
import {
  countsOf,
  signatureOf,
  timesOf,
  unchangedRun,
  type RunDescription,
  type RunRecord,
} from './output/run-record.js';
import { runSteps, type StepsDone } from './run-steps.js';
import { readingCache, resultCache } from './store/caches.js';
import { basisOf } from './store/history.js';
import type { Store } from './store/store.js';
import { unlessAborted } from './waiting.js';

export interface RunRequest {
  id: string;
  campaign: Campaign;
  executor: Executor;
  force: boolean;
  wait?: boolean;
  signal?: AbortSignal;
  emit: Emit;
}

interface Run extends RunRequest {
  provenance: RunDescription;
  store: Store;
  /** In the store's history. */
  number: number;
  folder: OutputFolder;
}

async function read({ campaign, store, number, force, signal, emit, folder }: Run): Promise<Inputs> {
  const reading = readInputs(campaign.inputs, campaign.inputOptions, readingCache(store, number, force));
  const { datasets, problems, files } = await unlessAborted(reading, signal);
  const parsed = files.filter((file) => file.parsed).length;
  emit({ type: 'read', files: files.length, parsed, datasets: datasets.length, problems });
  if (datasets.length > 0) return { datasets: withBinaryEdges(datasets), problems, files };
  writeProblems(folder.path, problems);
  throw new UsageError(`The input holds no usable dataset. ${join(folder.path, 'problems.csv')} says why.`);
}

/** Stages the changes from the folder's present fits to the staged ones, and returns whether they hold a regression. */
function stageChanges({ folder, emit }: Run): boolean | null {
  const before = join(folder.path, FITS_FILE);
  if (!existsSync(before)) return null;
  try {
    return writeChanges(folder.path, folder.staging);
  } catch (error) {
    // Damaged old results must not keep the run from replacing them.
    if (!(error instanceof UsageError)) throw error;
    emit({ type: 'notice', message: `Cannot compare with the last run: ${error.message}` });
    return null;
  }
}

/** Stages the results and their tables. */
function compute(run: Run, { datasets }: Inputs): Promise<StepsDone> {
  const { campaign, provenance, folder, executor, emit, signal } = run;
  const cache = resultCache(run.store, run.number, run.force);
  const services = { executor, cache, fingerprint: provenance.fingerprints.numerical, emit, signal };
  return runSteps(campaign, datasets, folder.staging, services);
}

async function recompute(run: Run, inputs: Inputs, signature: string): Promise<RunRecord> {
  const { campaign, provenance, folder } = run;
  const done = await compute(run, inputs);
  const problems = [...inputs.problems, ...done.problems];
  writeDatasets(folder.staging, inputs.datasets);
  writeProblems(folder.staging, problems);
  const record: RunRecord = {
    ...provenance,
    ...timesOf(provenance),
    ...countsOf(inputs.datasets.length, done.counts, problems),
    regression: stageChanges(run),
    unchanged: false,
    summary: done.summary,
    signature: done.incomplete ? null : signature,
    outputs: {},
    files: inputs.files,
  };
  // The report is made from the folder's files, this one among them.
  folder.stageRecord(record);
  if (campaign.steps.includes('report')) {
    await (await import('../report/write-report.js')).writeReport(folder.staging);
  }
  return { ...record, ...timesOf(provenance), outputs: folder.hashStaged() };
}

function confirm({ folder, provenance }: Run, last: RunRecord, { files }: Inputs): RunRecord {
  writeNoChanges(folder.path, folder.staging);
  return { ...unchangedRun(last, provenance), outputs: { ...last.outputs, ...folder.hashStaged() }, files };
}

/** Brings the output folder up to date with the inputs. `basis` is the earlier run whose results were found current. */
export async function refreshOutputs(run: Run): Promise<{ record: RunRecord; basis?: number }> {
  const inputs = await read(run);
  const signature = signatureOf(run.provenance, inputs);
  const last = run.force ? undefined : run.folder.currentRun(signature);
  const basis = last && basisOf(run.store, last.id);
  const record = last && basis ? confirm(run, last, inputs) : await recompute(run, inputs, signature);
  // Lets a signal that came during the writing be heard.
  await setImmediate();
  run.signal?.throwIfAborted();
  run.folder.publish(record);
  return { record, basis };
}
