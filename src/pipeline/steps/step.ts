import type { JobKind } from '../../../jobs/job-kind.js';
import type { FitRecord } from '../../fitting/records.js';
import type { FitSettings } from '../../fitting/settings.js';
import type { Dataset } from '../../chemistry/dataset.js';

export const STEP_NAMES = ['fit', 'validate', 'extrapolate', 'mixtures', 'temperature', 'report'] as const;
export type StepName = (typeof STEP_NAMES)[number];

export interface WorkItem<Spec = unknown> {
  /** Laid before the result in the output, where its `warnings` lead the result's. It is no part of the key. */
  label: { dataset: string; model?: string; warnings?: string[] };
  spec: Spec;
  /** A rough guess at the work in milliseconds, for batching and for the time left. */
  cost: number;
}

/** An item's key in the store is the hash of the job kind, the code's fingerprint, `shared` and its spec. */
export interface WorkGroup<Shared = unknown, Spec = unknown> {
  shared: Shared;
  items: WorkItem<Spec>[];
}

export interface PlanContext {
  /** Sorted by id. */
  datasets: readonly Dataset[];
  /** The ids that the user chose; undefined means every default model. */
  models: readonly string[] | undefined;
  settings: FitSettings;
  /** A dataset's finished fits. Only for steps with `needsFits`. */
  fitsOf(datasetId: string): FitRecord[];
}

export interface Step<Shared = unknown, Spec = unknown, Result = unknown> {
  name: StepName;
  job: JobKind<Shared, Spec, Result>;
  needsFits: boolean;
  /**
   * A JSON Lines file with one line per result, in the order of the plan (a result that is a list gives a line for
   * each element), or fields to add to the fit with the same dataset and model.
   */
  output: { file: string } | 'merge-into-fits';
  /** Pure and lazy: the same context gives the same groups in the same order. */
  plan(context: PlanContext): Iterable<WorkGroup<Shared, Spec>>;
}
