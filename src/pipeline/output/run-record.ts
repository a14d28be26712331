import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StepName } from '../../../jobs/registry.js';
import type { FitSettings } from '../../fitting/settings.js';
import type { InputOptions } from '../../input/options.js';
import type { InputEntry, Inputs } from '../../input/read-inputs.js';
import type { HashedFile, ModelModule } from '../../models/load-modules.js';
import { fingerprints, version, type Fingerprints } from '../../support/build-info.js';
import { packageFile } from '../../support/package-file.js';
import type { Problem } from '../../support/problem.js';
import type { Campaign } from '../campaign/campaign.js';
import type { StepCounts } from '../events.js';
import { shortHash } from '../hashing.js';

export const RUN_FILE = 'run.json';
const FORMAT_VERSION = 1;

/** What a run was asked to do, and with which code. */
export interface RunDescription {
  formatVersion: number;
  id: string;
  name: string;
  version: string;
  fingerprints: Fingerprints;
  node: string;
  startedAt: string;
  executor: 'local' | 'redis';
  workers: number;
  settings: FitSettings & { models: string[] | null; steps: StepName[]; logLevel: string };
  inputs: InputEntry[];
  inputOptions: InputOptions;
  /** Release 0.1.0 recorded only `path` and `sha256`. */
  modelModules: (HashedFile & Partial<ModelModule>)[];
  /** Whether everything was read and computed again. */
  forced?: boolean;
  /** When a scheduled run was due. */
  scheduledFor?: string;
}

/** `run.json` */
export interface RunRecord extends RunDescription {
  finishedAt: string;
  seconds: number;
  files: Inputs['files'];
  /** `computed`, `cached` and `failed` count fits. */
  counts: { datasets: number; fits: number; computed: number; cached: number; failed: number };
  steps: Partial<Record<StepName, StepCounts>>;
  /** Lines of `problems.csv`, by severity. */
  problems: { error: number; skipped: number; warning: number };
  /** Whether the changes since the run before hold a regression; null without such a run. */
  regression: boolean | null;
  /** The output folder was found current, and its results were left as they were. */
  unchanged: boolean;
  summary: string;
  /** A hash of all that the outputs depend on; null when a job failed and must be tried again. */
  signature: string | null;
  /** The SHA-256 of each file that the run left in the folder. */
  outputs: Record<string, string>;
}

export function describeRun(
  campaign: Campaign,
  particulars: Pick<RunDescription, 'id' | 'modelModules' | 'forced' | 'scheduledFor'>,
): RunDescription {
  const { id, modelModules, forced, scheduledFor } = particulars;
  const { name, models = null, steps, logLevel, workers, inputs, inputOptions } = campaign;
  return {
    formatVersion: FORMAT_VERSION,
    id,
    name,
    version: version(),
    fingerprints: fingerprints(),
    node: process.version,
    startedAt: new Date().toISOString(),
    executor: campaign.redis ? 'redis' : 'local',
    workers,
    settings: { ...campaign.settings, models, steps, logLevel },
    inputs,
    inputOptions,
    modelModules,
    forced,
    scheduledFor,
  };
}

export function signatureOf(provenance: RunDescription, { datasets, problems }: Inputs): string {
  // The names of the bundle's chunks carry hashes of their content, which cover planning and writing too.
  const code = [provenance.version, provenance.fingerprints, readdirSync(packageFile('dist/chunks')).sort()];
  const modules = provenance.modelModules.map(({ codeHash }) => codeHash);
  const data = datasets.map((dataset) => shortHash(JSON.stringify(dataset)));
  return shortHash(JSON.stringify([code, modules, provenance.settings, data, problems]));
}

export function timesOf({ startedAt }: RunDescription): Pick<RunRecord, 'finishedAt' | 'seconds'> {
  const now = new Date();
  return { finishedAt: now.toISOString(), seconds: (now.getTime() - Date.parse(startedAt)) / 1000 };
}

export function countsOf(
  datasets: number,
  steps: RunRecord['steps'],
  problems: readonly Problem[],
): Pick<RunRecord, 'counts' | 'steps' | 'problems'> {
  const { total: fits = 0, computed = 0, cached = 0, failed = 0 } = steps.fit ?? {};
  const bySeverity = { error: 0, skipped: 0, warning: 0 };
  for (const { severity } of problems) bySeverity[severity]++;
  return { counts: { datasets, fits, computed, cached, failed }, steps, problems: bySeverity };
}

/** The record of a run that found the results of `last` current. */
export function unchangedRun(last: RunRecord, provenance: RunDescription): RunRecord {
  const steps = Object.entries(last.steps).map(([step, counts]): [string, StepCounts] => [
    step,
    { ...counts, computed: 0, cached: counts.total },
  ]);
  return {
    ...last,
    ...provenance,
    ...timesOf(provenance),
    counts: { ...last.counts, computed: 0, cached: last.counts.fits },
    steps: Object.fromEntries(steps),
    regression: false,
    unchanged: true,
  };
}

export const runRecordText = (record: RunRecord): string => `${JSON.stringify(record, null, 2)}\n`;

/** Undefined when the folder holds none that this version can read. */
export function readRunRecord(folder: string): RunRecord | undefined {
  try {
    const record = JSON.parse(readFileSync(join(folder, RUN_FILE), 'utf8')) as RunRecord;
    return record.formatVersion === FORMAT_VERSION && record.outputs ? record : undefined;
  } catch {
    return undefined;
  }
}
