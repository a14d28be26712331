// What a model needs in order to describe any number of components.

import { isMixed, type Fractions } from '../chemistry/dataset.js';
import type { Substance } from '../chemistry/substance.js';
import { FIRST_PARAMETER, SIGMA1, SIGMA2, type ContextOptions, type Model } from './model.js';

/** Two components, by their places in the mixture. */
export interface Members {
  first: number;
  second: number;
}

export function allMembers(count: number): Members[] {
  const all = Array.from({ length: count }, (_, i) => i);
  return all.flatMap((first) => all.slice(first + 1).map((second) => ({ first, second })));
}

export interface Pair extends Members {
  /** Where its coordinates begin in `u`. They are the binary model's own, with `first` as the solvent. */
  at: number;
  binary: Model;
  context: unknown;
  /** By their names in the binary model. */
  constants: Readonly<Record<string, number>>;
}

/** Salting-out of the solute `first` by `second`, or mixed micelles of the two. */
export interface Interaction extends Members {
  kind: 'so' | 'mm';
  /** The coordinates at `at` are A·reach and ln(1 + B·reach), which are of order 1 where `reach` is the largest strength. */
  reach: number;
  at: number;
}

export interface MixtureSystem {
  temperatureK: number;
  count: number;
  pairs: readonly Pair[];
  interactions: readonly Interaction[];
  /** Models with activity coefficients need them. */
  components?: Substance[];
  activity?: ContextOptions['activity'];
}

/** A model bound to compositions. `u` holds each pure σ, then the coordinates of the pairs and the interactions. */
export interface MixtureEquation {
  evaluate(u: ArrayLike<number>, sigma: Float64Array): void;
  /** The surface mole fractions at each composition, where the model defines them. */
  surface?(u: ArrayLike<number>): number[][];
  warnings?: string[];
  activityModel?: string;
}

export interface MixtureForm {
  /** Follows the model's id, for a second mixing rule. */
  rule?: string;
  /** Whether every pair has parameters, or only the solvent with each solute. */
  pairs: 'all' | 'solvent';
  /** Where the pairs take different binary models: which describes which pair. */
  pairsOf?(components: readonly Substance[]): (Members & { binary: Model })[];
  hasInteractions?: true;
  /** Too slow to be fitted to a mixture's points: it only predicts. */
  onlyPredicts?: true;
  /** The coordinates of a pair of which nothing is known, where the model has such. */
  ideal?(pair: Pair): number[];
  /** A pair's coordinates with its two components exchanged, where the model is symmetric. */
  reversed?(own: readonly number[]): number[];
  /** Why a pair that suits its binary may mislead in a mixture. */
  warningAbout?(own: readonly number[]): string | undefined;
  whyNot?(components: readonly Substance[]): string | undefined;
  /** May throw NotApplicable. */
  bind(system: MixtureSystem, x: readonly Fractions[]): MixtureEquation;
}

/** σ at one composition. A model that defines surface mole fractions leaves them in `surface`. */
export type Tension = (x: Fractions, surface: Float64Array) => number;

/** The `bind` of a model that treats each composition by itself. */
export function pointwise(
  prepare: (system: MixtureSystem, u: ArrayLike<number>) => Tension,
  { hasSurface }: { hasSurface: boolean },
): MixtureForm['bind'] {
  return (system, x) => {
    const surface = new Float64Array(system.count);
    const evaluate: MixtureEquation['evaluate'] = (u, sigma) => {
      const tension = prepare(system, u);
      for (let row = 0; row < x.length; row++) sigma[row] = tension(x[row], surface);
    };
    const surfaces: MixtureEquation['surface'] = (u) => {
      const tension = prepare(system, u);
      return x.map((fractions) => {
        tension(fractions, surface);
        return Array.from(surface);
      });
    };
    return hasSurface ? { evaluate, surface: surfaces } : { evaluate };
  };
}

/** A square matrix, row by row, from each pair's entries above and below the diagonal. */
export function pairMatrix(
  { count, pairs }: MixtureSystem,
  diagonal: number,
  entries: (at: number) => [firstSecond: number, secondFirst: number],
): number[] {
  const matrix: number[] = [];
  for (let k = 0; k < count * count; k++) matrix.push(diagonal);
  for (const { first, second, at } of pairs) {
    const both = entries(at);
    matrix[first * count + second] = both[0];
    matrix[second * count + first] = both[1];
  }
  return matrix;
}

/** Σⱼ xⱼ vⱼ over the entries of `values` from `offset` on. */
export function weightedSum(x: ArrayLike<number>, values: ArrayLike<number>, offset = 0): number {
  let sum = 0;
  for (let j = 0; j < x.length; j++) sum += x[j] * values[offset + j];
  return sum;
}

/** Adds σ_binary − σ₁ of one solute to every row. */
function additiveTerm(pair: Pair, temperatureK: number, all: readonly Fractions[]): MixtureEquation {
  const { second, at, binary, constants, context } = pair;
  const rows = all.flatMap((x, row) => (isMixed(x[second]) ? [row] : []));
  const x = new Float64Array(rows.map((row) => all[row][second]));
  const equation = binary.binary({ temperatureK, x, points: [], constants, context });
  const own = new Float64Array(FIRST_PARAMETER + binary.parameters.length);
  const values = new Float64Array(rows.length);
  return {
    evaluate(u, sigma) {
      own[SIGMA1] = u[0];
      own[SIGMA2] = u[second];
      for (let k = FIRST_PARAMETER; k < own.length; k++) own[k] = u[at + k - FIRST_PARAMETER];
      equation.evaluate(own, values, null);
      for (let k = 0; k < rows.length; k++) sigma[rows[k]] += values[k] - u[0];
    },
    warnings: equation.warnings,
  };
}

/** The usual stand-in where no form is published: σ = σ₁ + Σᵢ (σ_binary,i − σ₁), each binary at its solute's mole fraction in the mixture. */
export const ADDITIVE: MixtureForm = {
  pairs: 'solvent',
  bind({ pairs, temperatureK }, x) {
    const terms = pairs.map((pair) => additiveTerm(pair, temperatureK, x));
    return {
      evaluate(u, sigma) {
        sigma.fill(u[0]);
        for (const term of terms) term.evaluate(u, sigma);
      },
      warnings: terms.flatMap(({ warnings = [] }) => warnings),
    };
  },
};
