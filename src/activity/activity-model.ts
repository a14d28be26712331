/** kg/mol. A molal activity times this is on the mole fraction basis, referred to infinite dilution. */
export const WATER_MOLAR_MASS = 0.01801528;

export interface IonSpecies {
  name: string;
  charge: number;
}

/** One liquid phase. Activities are logarithms, since those of a concentrated salt overflow. */
export interface ActivityState {
  /**
   * By component. A neutral one is referred to its pure liquid, on the basis of mole fractions that count each ion.
   * An electrolyte has its stoichiometric mean molal γ±.
   */
  lnGamma: Float64Array;
  /** By component; for an electrolyte, a = γ± m. */
  lnActivity: Float64Array;
  /** By ion, in mol per kg of all neutral components, after the bisulfate equilibrium. */
  ionMolality: Float64Array;
  /** By ion, molal, and referred to infinite dilution in water. */
  ionLnGamma: Float64Array;
}

/** The activities of one set of components at one temperature. */
export interface ActivityModel {
  name: 'aiomfac' | 'unifac' | 'pitzer' | 'user';
  ions: readonly IonSpecies[];
  /**
   * `x` holds the mole fraction of every component, the solvent included, with salts undissociated; something neutral
   * must be present. The next call overwrites the result.
   */
  at(x: ArrayLike<number>): ActivityState;
  /** Warnings about using the model at these compositions. */
  warnings(compositions: readonly ArrayLike<number>[]): string[];
}

/** The model lacks a substance or a parameter. The message names it. */
export class NotCovered extends Error {
  override name = 'NotCovered';
}

/** The model has every group of a mixture, but no interaction for one pair of them. */
export class MissingPair extends NotCovered {
  constructor(model: string, first: string, second: string) {
    super(`${model} has no interaction parameter between ${first} and ${second}`);
  }
}

export function emptyState(components: number, ions: number): ActivityState {
  return {
    lnGamma: new Float64Array(components),
    lnActivity: new Float64Array(components),
    ionMolality: new Float64Array(ions),
    ionLnGamma: new Float64Array(ions),
  };
}

export function temperatureWarning(what: string, temperatureK: number, low: number, high: number): string[] {
  if (temperatureK >= low && temperatureK <= high) return [];
  return [`${what} hold for about ${low}–${high} K, not ${Number(temperatureK.toFixed(2))} K`];
}

export const ACTIVITY_CHOICES = ['auto', 'aiomfac', 'unifac', 'pitzer'] as const;
export type ActivityChoice = (typeof ACTIVITY_CHOICES)[number];
