import type { FitStatus } from '../../fitting/records.js';

export const CHANGE_KINDS = ['worse', 'status', 'removed', 'parameters', 'ranking'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Thresholds {
  /** An RMSE has changed once it has moved by more than both of these. */
  rmsePercent: number;
  /** mN/m */
  rmseAbsolute: number;
  /** What counts as a regression. `status` means a change for the worse; `removed`, a fit that is gone. */
  failOn: ChangeKind[];
}

export const DEFAULT_THRESHOLDS: Readonly<Thresholds> = {
  rmsePercent: 5,
  rmseAbsolute: 0.001,
  failOn: ['worse', 'status'],
};

interface FitChange<T> {
  dataset: string;
  model: string;
  old: T;
  new: T;
}

/** How the fits of one run differ from those of another. This is `changes.json`. */
export interface Changes {
  regression: boolean;
  thresholds: Thresholds;
  /** Fits that both runs have. */
  compared: number;
  addedDatasets: string[];
  removedDatasets: string[];
  addedModels: string[];
  removedModels: string[];
  /** Fits that are gone although their dataset and their model remain. */
  removedFits: { dataset: string; model: string }[];
  /** By RMSE. */
  worse: FitChange<number>[];
  better: FitChange<number>[];
  statusChanges: (FitChange<FitStatus> & { isWorse: boolean; reason?: string })[];
  /** Fitted parameters that left their old 95 % interval. */
  movedParameters: (FitChange<number> & { parameter: string; oldCi95: [number, number] })[];
  /** Ranks in the widest comparison; null where a model was not part of it. */
  rankingChanges: { model: string; old: number | null; new: number | null }[];
}
