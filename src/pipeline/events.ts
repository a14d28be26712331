import type { StepName } from '../../jobs/registry.js';
import type { Problem } from '../support/problem.js';

/** `computed` and `cached` add up to `total`; `failed` is part of it. */
export interface StepCounts {
  total: number;
  computed: number;
  cached: number;
  failed: number;
}

export interface Progress {
  step: StepName;
  done: number;
  /** Unknown at first: a plan is counted only once its step has taken a while. */
  total?: number;
  secondsLeft?: number;
}

export type RunEvent =
  | { type: 'read'; files: number; parsed: number; datasets: number; problems: readonly Problem[] }
  | ({ type: 'progress' } & Progress)
  | { type: 'step-finished'; step: StepName; counts: StepCounts }
  | { type: 'job-failed'; step: StepName; dataset: string; model?: string; reason: string }
  /** Something that the run is waiting for, or has recovered from. */
  | { type: 'notice'; message: string };

export type Emit = (event: RunEvent) => void;
