import type { FitStatus, Interval } from '../../fitting/records.js';
import { UsageError } from '../../support/errors.js';

export const FITS = 'fits.jsonl';

export const CHANGE_KINDS = [
  'worse',
  'status',
  'estimates',
  'removed',
  'parameters',
  'ranking',
  'other',
] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Thresholds {
  /** An RMSE has changed once it has moved by more than both of these. */
  rmsePercent: number;
  /** mN/m */
  rmseAbsolute: number;
  /** What counts as a regression. `status` means a change for the worse; `removed`, a result that is gone. */
  failOn: ChangeKind[];
}

export const DEFAULT_THRESHOLDS: Readonly<Thresholds> = {
  rmsePercent: 5,
  rmseAbsolute: 0.001,
  failOn: ['worse', 'status', 'estimates'],
};

export interface ResultLabel {
  /** Such as `fits.jsonl`. */
  file: string;
  /** Or the system. It is the new id, unless the result is gone. */
  dataset: string;
  /** Empty for a result that is not one model's. */
  model: string;
  kind?: string;
}

interface FitChange<T> extends ResultLabel {
  old: T;
  new: T;
}

/** How the results of one run differ from those of another. This is `changes.json`. */
export interface Changes {
  regression: boolean;
  thresholds: Thresholds;
  /** Binary fits that both runs have. */
  compared: number;
  /** Results that both runs have, for each file. */
  comparedByFile: Record<string, number>;
  /** Why the comparison cannot vouch for the new run. Each is a regression, unless `failOn` is empty. */
  gaps: string[];
  /** Result files that only the old run has. */
  removedFiles: string[];
  /** Result files for which the other side has nothing to compare with. */
  uncomparedFiles: string[];
  /** Datasets that were paired under different ids. */
  renamedDatasets: { old: string; new: string }[];
  addedDatasets: string[];
  removedDatasets: string[];
  addedModels: string[];
  removedModels: string[];
  /** Results that are gone although their dataset and their model remain. */
  removedFits: ResultLabel[];
  /** By RMSE. `part` names the model or source within a record that has no RMSE of its own. */
  worse: (FitChange<number> & { part?: string })[];
  better: (FitChange<number> & { part?: string })[];
  statusChanges: (FitChange<FitStatus> & { isWorse: boolean; reason?: string })[];
  /** Fitted parameters that left their old 95 % interval. */
  movedParameters: (FitChange<number> & { parameter: string; oldCi95: [number, number] })[];
  /** Estimates that left their old 95 % interval, moved by more than `rmsePercent` if they had none, or are gone. */
  movedEstimates: (ResultLabel & {
    quantity: string;
    old: number;
    new: number | null;
    oldCi95: Interval | null;
  })[];
  /** Results that differ, but in none of the ways above. */
  otherChanges: (ResultLabel & { fields: string[] })[];
  /** Ranks in the widest comparison; null where a model was not part of it. */
  rankingChanges: { model: string; old: number | null; new: number | null }[];
}

export function noChanges(limits: Partial<Thresholds> = {}): Changes {
  const { rmsePercent, rmseAbsolute, failOn } = DEFAULT_THRESHOLDS;
  // A limit that is undefined or not a number would let every change pass.
  const thresholds = {
    rmsePercent: limits.rmsePercent ?? rmsePercent,
    rmseAbsolute: limits.rmseAbsolute ?? rmseAbsolute,
    failOn: limits.failOn ?? failOn,
  };
  if (!(thresholds.rmsePercent >= 0 && thresholds.rmseAbsolute >= 0))
    throw new UsageError('rmsePercent and rmseAbsolute must be numbers, 0 or more.');
  const unknown = thresholds.failOn.find((kind) => !CHANGE_KINDS.includes(kind));
  if (unknown !== undefined)
    throw new UsageError(`failOn has no kind "${unknown}". Choose from ${CHANGE_KINDS.join(', ')}.`);
  return {
    regression: false,
    thresholds,
    compared: 0,
    comparedByFile: {},
    gaps: [],
    removedFiles: [],
    uncomparedFiles: [],
    renamedDatasets: [],
    addedDatasets: [],
    removedDatasets: [],
    addedModels: [],
    removedModels: [],
    removedFits: [],
    worse: [],
    better: [],
    statusChanges: [],
    movedParameters: [],
    movedEstimates: [],
    otherChanges: [],
    rankingChanges: [],
  };
}

export function isRegression(changes: Changes): boolean {
  const { removedDatasets, removedModels, removedFits, removedFiles, gaps, thresholds } = changes;
  const found: Record<ChangeKind, unknown[]> = {
    worse: changes.worse,
    status: changes.statusChanges.filter(({ isWorse }) => isWorse),
    estimates: changes.movedEstimates,
    removed: [...removedDatasets, ...removedModels, ...removedFits, ...removedFiles],
    parameters: changes.movedParameters,
    ranking: changes.rankingChanges,
    other: changes.otherChanges,
  };
  return thresholds.failOn.some((kind) => found[kind].length + gaps.length > 0);
}

/** Names a result within its dataset: by its model, and unless it is a binary fit also by its file and kind. */
export function resultName({
  file = FITS,
  model,
  kind,
  part,
}: Partial<ResultLabel> & { part?: string }): string {
  return [file !== FITS && file.replace(/\.jsonl$/, ':'), model, kind, part].filter(Boolean).join(' ');
}
