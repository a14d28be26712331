import type { ActivityChoice } from '../activity/activity-model.js';

export const SOLVERS = ['default', 'ml'] as const;
export const PURE_RULES = ['auto', 'fit', 'lowest'] as const;
export const WEIGHTINGS = ['none', 'uncertainty'] as const;
export const LOSSES = ['squared', 'huber'] as const;

/** Every setting that can change a number. */
export interface FitSettings {
  solver: (typeof SOLVERS)[number];
  /** Where σ of a solute comes from when it is neither given nor measured. */
  pure: (typeof PURE_RULES)[number];
  /** Parameters held at a value, by name, in every model that has them. */
  fix: Record<string, number>;
  weights: (typeof WEIGHTINGS)[number];
  loss: (typeof LOSSES)[number];
  /** Parameters that get a profile-likelihood interval, by name, or `all`. */
  profile: string[];
  activity: ActivityChoice;
  /** Keep every solver iteration, for the debug log. */
  trace: boolean;
}

export const DEFAULT_SETTINGS: Readonly<FitSettings> = {
  solver: 'default',
  pure: 'auto',
  fix: {},
  weights: 'none',
  loss: 'squared',
  profile: [],
  activity: 'auto',
  trace: false,
};

/** What a job needs of the settings, whatever it fits. */
export interface FitOptions extends Pick<FitSettings, 'solver' | 'loss'> {
  /** Cross-validate each fit. */
  validate?: true;
}
