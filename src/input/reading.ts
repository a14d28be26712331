import type { Dataset } from '../chemistry/dataset.js';
import type { SubstanceTable } from '../chemistry/substance-table.js';
import type { Substance } from '../chemistry/substance.js';
import type { Problem } from '../support/problem.js';
import { quoted } from './refusal.js';

/** σ of a pure liquid, which other datasets of the same stated source may use. */
export interface PureMeasurement {
  substance: Substance;
  source?: string;
  temperatureK: number;
  sigma: number;
  /** It comes from a table of pure liquids, which serves every dataset of the campaign. */
  isForAll?: true;
}

/** What one file holds, as plain JSON, before files are compared with each other. */
export interface Reading {
  datasets: Dataset[];
  pure: PureMeasurement[];
  problems: Problem[];
}

export function unknownSubstanceWarnings(components: readonly Substance[], table: SubstanceTable): string[] {
  return components
    .filter(({ name, class: kind }) => kind === 'unknown' && !table.find(name))
    .map(
      ({ name }) =>
        `${quoted(name)} is an unknown substance. Check its spelling, or describe it with --substances.`,
    );
}
