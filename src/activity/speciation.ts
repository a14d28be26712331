import type { Substance } from '../chemistry/substance.js';
import { findRoot } from '../numerics/root.js';
import { WATER_MOLAR_MASS, type ActivityModel, type ActivityState } from './activity-model.js';
import { fractionAt } from './activity-table.js';
import type { NoActivities } from './choose-model.js';

// Of ln(dissociated/undissociated).
const LOGIT_LIMIT = 100;
const SWEEP_TOLERANCE = 1e-10;
const MOST_SWEEPS = 200;

/** What a solution of electrolytes holds at one composition. */
export interface Species {
  /** By component: its salt-free mole fraction as a solvent. An acid's undissociated part counts; a salt has 0. */
  solventFractions: Float64Array;
  /** By ion of the activity model: on the mole fraction basis, referred to infinite dilution in water. */
  lnIonActivity: Float64Array;
}

interface Acid {
  component: number;
  lnK: number;
  /** The amount of water that weighs as much as one mole of it. */
  asWater: number;
  proton: number;
  anion: number;
}

export function isPartlyDissociated({ ions, dissociationConstant }: Substance): boolean {
  return dissociationConstant !== undefined && ions !== undefined;
}

function acidAt(
  components: readonly Substance[],
  component: number,
  model: ActivityModel,
): Acid | NoActivities {
  const { name, ions = [], molarMass, dissociationConstant = NaN } = components[component];
  const position = (ion: string | undefined): number => model.ions.findIndex((other) => other.name === ion);
  const anion = ions.find(({ charge }) => charge < 0)?.name;
  if (ions.length !== 2 || !ions.some((ion) => ion.name === 'H+') || molarMass === undefined) {
    return {
      reason: `${name} has a dissociation constant, so it needs a molar mass, and H+ as its only cation`,
    };
  }
  return {
    component,
    lnK: Math.log(dissociationConstant),
    asWater: molarMass / 1000 / WATER_MOLAR_MASS,
    proton: position('H+'),
    anion: position(anion === 'SO4--' && position('HSO4-') >= 0 ? 'HSO4-' : anion),
  };
}

const lnActivityOf = (state: ActivityState, ion: number): number =>
  state.ionLnGamma[ion] + Math.log(state.ionMolality[ion]);

/**
 * HA + H₂O ⇌ H₃O⁺ + A⁻ for each acid, with K = a(H⁺) a(A⁻) / (m(HA) x′(H₂O)), so that the pure acid holds no ions.
 * The activity model has no groups for HA, and sees it as the same mass of water.
 */
class Dissociation {
  /** By component: what is a solvent, and what the activity model is given. */
  readonly solvents: Float64Array;
  private readonly seen: Float64Array;

  constructor(
    private readonly x: ArrayLike<number>,
    components: readonly Substance[],
    private readonly model: ActivityModel,
    private readonly acids: readonly Acid[],
    private readonly water: number,
  ) {
    this.solvents = Float64Array.from(x, (amount, j) => (components[j].ions ? 0 : amount));
    this.seen = Float64Array.from(x);
  }

  /** The acids share their protons, so each is solved in turn until none moves. */
  settle(): ActivityState {
    const present = this.acids.filter(({ component }) => this.x[component] > 0);
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      const moves = present.map((acid) => this.solve(acid));
      if (present.length < 2 || Math.max(...moves) < SWEEP_TOLERANCE) break;
    }
    return this.model.at(this.seen);
  }

  private solve(acid: Acid): number {
    const before = this.seen[acid.component];
    const imbalance = (logit: number): number => this.imbalance(acid, logit);
    this.split(acid, this.x[this.water] > 0 ? findRoot(imbalance, -LOGIT_LIMIT, LOGIT_LIMIT) : -Infinity);
    return Math.abs(this.seen[acid.component] - before) / this.x[acid.component];
  }

  private split({ component }: Acid, logit: number): void {
    const { x, solvents, seen, water } = this;
    seen[component] = x[component] * fractionAt(logit);
    solvents[component] = x[component] * fractionAt(-logit);
    seen[water] = this.acids.reduce((sum, acid) => sum + acid.asWater * solvents[acid.component], x[water]);
  }

  private imbalance(acid: Acid, logit: number): number {
    this.split(acid, logit);
    const state = this.model.at(this.seen);
    const lnIonMolality = state.lnActivity[acid.component] - state.lnGamma[acid.component];
    const lnUndissociated = lnIonMolality - logit;
    const waterShare = this.x[this.water] / this.solvents.reduce((a, b) => a + b);
    const ions = lnActivityOf(state, acid.proton) + lnActivityOf(state, acid.anion);
    return ions - lnUndissociated - Math.log(waterShare) - acid.lnK;
  }
}

/** The species at any composition (all components, salts undissociated). An acid with no constant is all ions. */
export function speciation(
  components: readonly Substance[],
  model: ActivityModel,
): ((x: ArrayLike<number>) => Species) | NoActivities {
  const water = components.findIndex((substance) => substance.class === 'water');
  const acids: Acid[] = [];
  for (const [component, substance] of components.entries()) {
    if (!isPartlyDissociated(substance)) continue;
    if (water < 0) return { reason: `the dissociation constant of ${substance.name} holds only with water` };
    const acid = acidAt(components, component, model);
    if ('reason' in acid) return acid;
    acids.push(acid);
  }
  const toMoleFraction = Math.log(WATER_MOLAR_MASS);
  return (x) => {
    const dissociation = new Dissociation(x, components, model, acids, water);
    const state = dissociation.settle();
    const total = dissociation.solvents.reduce((a, b) => a + b);
    return {
      solventFractions: dissociation.solvents.map((amount) => amount / total),
      lnIonActivity: state.ionMolality.map((_, ion) => lnActivityOf(state, ion) + toMoleFraction),
    };
  };
}
