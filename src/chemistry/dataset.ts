import { sum } from '../support/statistics.js';
import type { Substance } from './substance.js';

/** The different mixed compositions that a fit needs. */
export const FEWEST_COMPOSITIONS = 3;

export interface Point {
  /** Mole fractions of the solutes, x₂, x₃…; a salt counts as undissociated. The solvent is the rest. */
  x: number[];
  /** mN/m */
  sigma: number;
  /** Standard uncertainty of σ in mN/m, where stated. */
  uncertainty?: number;
  /** mol/L of each solute, where the file gave molarities or a density. */
  molarity?: number[];
  /** Activities that the user supplied, solvent first; null where a column is missing. */
  activities?: (number | null)[];
  /** Only in a dataset that pools several sources. */
  source?: string;
}

/** One isotherm of one system, as plain JSON. */
export interface Dataset {
  id: string;
  /** The stated citation or DOI. */
  source?: string;
  doi?: string;
  method?: string;
  /** The date of the ThermoML document, which tells the editions of one paper apart. */
  edition?: string;
  /** The solvent first. */
  components: Substance[];
  temperatureK: number;
  points: Point[];
  /** σ of each pure component, where the same stated source measured it elsewhere at this temperature, or a table of pure liquids gives it. */
  pureInSource?: (number | null)[];
  /** σ of each pure component at other temperatures, from the user's own data. */
  pureAtOtherTemperatures?: { temperatureK: number; sigma: number }[][];
  /** For the binary rows of a larger mixture: the numbers, from 1, that their two components have in it. */
  numbersInMixture?: [number, number];
  warnings: string[];
  /** The file that it was read from, for messages. It never enters a result. */
  file?: string;
}

/** The mole fractions of all components, the solvent first. */
export type Fractions = readonly number[];

// Fractions that a file rounds may miss 1 by this much when the solvent is absent.
const NO_SOLVENT = 1e-9;

/** From those of the solutes. */
export function fractionsOf(x: readonly number[]): number[] {
  const solvent = 1 - sum(x);
  return [solvent < NO_SOLVENT ? 0 : solvent, ...x];
}

export const isMixed = (x: number): boolean => x > 0 && x < 1;
