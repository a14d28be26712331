// What the writer embeds and the page reads. Each block is JSON, deflated, in base64.
import type { FitSettings } from '../../fitting/settings.js';
import type { Problem } from '../../support/problem.js';
import type { ErrorTable } from '../figures/error-table.js';
import type { Rankings } from '../figures/rankings.js';

export const OVERVIEW_BLOCK = 'overview';
/** Few enough to inflate in a moment, and enough for neighbours to compress one another. */
export const DATASETS_PER_BLOCK = 12;
export const detailsBlock = (place: number): string => `details-${Math.floor(place / DATASETS_PER_BLOCK)}`;

/** The start of a list that may be long. */
export interface Excerpt<T> {
  count: number;
  items: T[];
}

export interface ChangeGroup extends Excerpt<{ dataset?: string; text: string }> {
  title: string;
}

export interface RunFacts {
  name?: string;
  version?: string;
  startedAt?: string;
  settings?: Partial<FitSettings>;
}

export interface Overview {
  /** The reference isotherm of each system that was fitted across temperatures. */
  series: string[];
  run: RunFacts;
  /** The search that chose the datasets, if the report is of part of a run. */
  match?: string;
  binaries: ErrorTable;
  mixtures: ErrorTable;
  rankings: Rankings;
  problems: Record<Problem['severity'], Excerpt<Problem>>;
  changes?: { regression: boolean; compared: number; groups: ChangeGroup[] };
}
