import type { ActivityChoice, IonSpecies } from '../../activity/activity-model.js';
import { activityModel } from '../../activity/choose-model.js';
import { speciation, type Species } from '../../activity/speciation.js';
import { GAS_CONSTANT } from '../../chemistry/constants.js';
import type { Substance } from '../../chemistry/substance.js';
import { NotApplicable } from '../model.js';

/** Two dissolved ions, of like or unlike charge, that adsorb together. Order does not matter in either list. */
export interface IonPair {
  ions: readonly [string, string];
  /** Positions among the components: one solvent twice, or two different ones for their cross term. */
  solvents: readonly [number, number];
}

/** Γ in µmol/m² and ln K, by pair. */
export interface PairValues {
  gamma: Float64Array;
  lnK: Float64Array;
}

/** ln(1 + eᵗ), which does not overflow. */
export function softPlus(t: number): number {
  return t > 36 ? t : Math.log1p(Math.exp(t));
}

const isSameSet = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.every((item) => b.includes(item)) && b.every((item) => a.includes(item));

/**
 * Wang, Anderko and Young (2011), for any solvents and electrolytes:
 *
 *     σ − σ_ms = (RT/1000) Σₘ Σₙ √(x′ₘx′ₙ) · ½ Σᵢ Σₖ Γᵢₖ,ₘₙ ln[1 − Kᵢₖ,ₘₙ aᵢₖ / (1 + Σⱼ Kⱼₖ,ₘₙ aⱼₖ)],   aᵢₖ = √(aᵢaₖ)
 *
 * Each pair is listed once. One that is not listed has Γ = K = 0.
 */
export class IonAdsorption {
  private readonly perGamma: number;
  private readonly pairs: { first: number; second: number; m: number; n: number; rivalsByIon: number[][] }[];
  /** ln(K a), by pair. */
  private readonly lnUptake: Float64Array;

  /** `ions` are those of the activity model, in the order of `Species.lnIonActivity`. */
  constructor(pairs: readonly IonPair[], ions: readonly IonSpecies[], temperatureK: number) {
    this.perGamma = (GAS_CONSTANT * temperatureK) / 1000;
    this.lnUptake = new Float64Array(pairs.length);
    this.pairs = pairs.map((pair, p) => {
      const [first, second] = pair.ions.map((name) => ions.findIndex((ion) => ion.name === name));
      if (first < 0 || second < 0) throw new RangeError(`The mixture has no pair ${pair.ions.join(' ')}.`);
      const rivalsByIon = [...new Set(pair.ions)].map((name) =>
        pairs.flatMap((other, q) =>
          q !== p && other.ions.includes(name) && isSameSet(other.solvents, pair.solvents) ? [q] : [],
        ),
      );
      return { first, second, m: pair.solvents[0], n: pair.solvents[1], rivalsByIon };
    });
  }

  /** σ − σ_ms in mN/m. `gradient`, if given, gets its derivatives by each Γ and ln K. */
  excess(
    { solventFractions, lnIonActivity }: Species,
    { gamma, lnK }: PairValues,
    gradient?: PairValues,
  ): number {
    const { pairs, lnUptake } = this;
    for (let p = 0; p < pairs.length; p++) {
      lnUptake[p] = lnK[p] + (lnIonActivity[pairs[p].first] + lnIonActivity[pairs[p].second]) / 2;
      if (gradient) gradient.gamma[p] = gradient.lnK[p] = 0;
    }
    let sum = 0;
    for (let p = 0; p < pairs.length; p++) {
      const { m, n, rivalsByIon } = pairs[p];
      const weight =
        this.perGamma * (m === n ? 0.5 : 1) * Math.sqrt(solventFractions[m] * solventFractions[n]);
      for (const rivals of rivalsByIon) {
        let lnRest = 0;
        for (const q of rivals) lnRest += softPlus(lnUptake[q] - lnRest);
        const fall = softPlus(lnUptake[p] - lnRest);
        sum -= weight * gamma[p] * fall;
        if (!gradient) continue;
        const byUptake = weight * gamma[p] * Math.expm1(-fall);
        gradient.gamma[p] -= weight * fall;
        gradient.lnK[p] += byUptake;
        for (const q of rivals) gradient.lnK[q] -= byUptake * Math.exp(lnUptake[q] - lnRest);
      }
    }
    return sum;
  }
}

/** Every cation with every anion, in one solvent. For one electrolyte these pairs share its `gamma` and `K`. */
export function unlikePairs(ions: readonly IonSpecies[], solvent: number): IonPair[] {
  const anions = ions.filter(({ charge }) => charge < 0);
  return ions
    .filter(({ charge }) => charge > 0)
    .flatMap((cation) =>
      anions.map((anion): IonPair => ({ ions: [cation.name, anion.name], solvents: [solvent, solvent] })),
    );
}

/** A constant, or the terms of c₁ + c₂/T + c₃T. */
export type TemperatureTerms = number | readonly [c1: number, c2?: number, c3?: number];

export function valueAt(terms: TemperatureTerms, temperatureK: number): number {
  if (typeof terms === 'number') return terms;
  const [c1, c2 = 0, c3 = 0] = terms;
  return c1 + c2 / temperatureK + c3 * temperatureK;
}

export interface IonPairParameters extends IonPair {
  /** µmol/m² */
  gamma: TemperatureTerms;
  K: TemperatureTerms;
}

export interface ElectrolyteMixture {
  components: readonly Substance[];
  temperatureK: number;
  pairs: readonly IonPairParameters[];
  /** σ_ms, from each component's salt-free mole fraction as a solvent. A salt's is 0. */
  solventTension: (solventFractions: Float64Array) => number;
  activity?: ActivityChoice;
}

/**
 * Wang's σ for any solvents, salts and acids, as a function of every component's mole fraction (salts undissociated).
 * To fit parameters, keep the `speciation` of each point and call `IonAdsorption.excess`. Throws NotApplicable.
 */
export function electrolyteTension(mixture: ElectrolyteMixture): (x: ArrayLike<number>) => number {
  const { components, temperatureK, pairs } = mixture;
  const model = activityModel(components, temperatureK, mixture.activity);
  if ('reason' in model) throw new NotApplicable(model.reason);
  const speciesAt = speciation(components, model);
  if ('reason' in speciesAt) throw new NotApplicable(speciesAt.reason);
  const values = {
    gamma: Float64Array.from(pairs, ({ gamma }) => valueAt(gamma, temperatureK)),
    lnK: Float64Array.from(pairs, ({ K }) => Math.log(valueAt(K, temperatureK))),
  };
  const negative = pairs.find((_, p) => Number.isNaN(values.lnK[p]));
  if (negative)
    throw new NotApplicable(`K of ${negative.ions.join(' with ')} is negative at ${temperatureK} K`);
  const adsorption = new IonAdsorption(pairs, model.ions, temperatureK);
  return (x) => {
    const species = speciesAt(x);
    return mixture.solventTension(species.solventFractions) + adsorption.excess(species, values);
  };
}
