import type { Substance } from '../chemistry/substance.js';
import { rounded } from '../support/statistics.js';
import {
  emptyState,
  NotCovered,
  temperatureWarning,
  WATER_MOLAR_MASS,
  type ActivityModel,
  type ActivityState,
  type IonSpecies,
} from './activity-model.js';
import { bisulfateEquilibrium, withBisulfate, type Equilibrium } from './bisulfate.js';
import { groupsOf, groupWarnings } from './groups/groups-of.js';
import { longRange, type LongRange } from './long-range.js';
import { MiddleRange } from './middle-range.js';
import { AIOMFAC, sumOver, type Subgroup } from './schemes.js';
import { combinatorial, ION_MAIN_GROUP, ShortRange } from './short-range.js';
import { lazyTable } from './tables.js';

const WATER_R = 0.92;
const WATER_Q = 1.4;
// Far beyond saturation for nearly every salt, so no measurement stands behind the parameters there.
const HIGHEST_IONIC_STRENGTH = 40;

const ionSizes = lazyTable<Subgroup>('ions', (row) => [
  row.name,
  {
    id: +row.id,
    mainGroup: ION_MAIN_GROUP,
    mainGroupName: 'ions',
    R: +row.R,
    Q: +row.Q,
    mass: +row.molar_mass_g_per_mol / 1000,
    formula: row.name,
  },
]);

function sizeOf({ name }: IonSpecies): Subgroup {
  const size = ionSizes().get(name);
  if (!size) throw new NotCovered(`AIOMFAC has no ion ${name}`);
  return size;
}

/** AIOMFAC for a mixture with electrolytes: Zuend et al., doi:10.5194/acp-8-4559-2008. */
export class Aiomfac implements ActivityModel {
  readonly name = 'aiomfac';
  readonly ions: IonSpecies[];

  /** The positions of the neutral components, and of the electrolytes with their ions. */
  private readonly solvents: number[];
  private readonly salts: { component: number; ions: { ion: number; count: number }[] }[];
  private readonly molarMass: number[];
  private readonly ionReference: number[];
  private readonly shortRange: ShortRange;
  private readonly middleRange: MiddleRange;
  private readonly longRange: LongRange;
  private readonly equilibrium: Equilibrium | undefined;
  private readonly state: ActivityState;
  private readonly solventMolality: Float64Array;
  /** By ion, before the equilibrium. */
  private readonly nominal: Float64Array;
  /** By species: the solvents, then the ions. */
  private readonly fractions: Float64Array;
  private readonly shortTerm: Float64Array;

  constructor(
    private readonly components: readonly Substance[],
    private readonly temperatureK: number,
  ) {
    const listed = components.flatMap(({ ions = [] }) => ions.map(({ name, charge }) => ({ name, charge })));
    this.ions = withBisulfate([...new Map(listed.map((ion) => [ion.name, ion])).values()]);
    const position = (name: string): number => this.ions.findIndex((ion) => ion.name === name);
    this.solvents = components.flatMap(({ ions }, j) => (ions ? [] : [j]));
    if (this.solvents.length === 0) throw new NotCovered('AIOMFAC needs a neutral solvent');
    this.salts = components.flatMap(({ ions }, component) =>
      ions ? [{ component, ions: ions.map(({ name, count }) => ({ ion: position(name), count })) }] : [],
    );
    const sizes = this.ions.map(sizeOf);
    const molecules = this.solvents.map((j) => groupsOf(components[j], AIOMFAC, { withIons: true }));
    const species = [...molecules, ...sizes.map((subgroup) => [{ subgroup, count: 1 }])];
    this.molarMass = molecules.map((groups) => sumOver(groups, ({ mass }) => mass));
    this.ionReference = sizes.map(({ R, Q }) => combinatorial(R / WATER_R, Q / WATER_Q, Q));
    this.shortRange = new ShortRange(AIOMFAC, species, temperatureK);
    this.middleRange = new MiddleRange(molecules, this.ions);
    this.longRange = longRange(temperatureK);
    this.equilibrium = bisulfateEquilibrium(this.ions, temperatureK);
    this.state = emptyState(components.length, this.ions.length);
    this.solventMolality = new Float64Array(molecules.length);
    this.nominal = new Float64Array(this.ions.length);
    this.fractions = new Float64Array(species.length);
    this.shortTerm = new Float64Array(species.length);
  }

  at(x: ArrayLike<number>): ActivityState {
    const { state, solvents, nominal } = this;
    let mass = 0;
    for (let s = 0; s < solvents.length; s++) mass += x[solvents[s]] * this.molarMass[s];
    for (let s = 0; s < solvents.length; s++) this.solventMolality[s] = x[solvents[s]] / mass;
    nominal.fill(0);
    for (const { component, ions } of this.salts) {
      for (const { ion, count } of ions) nominal[ion] += (count * x[component]) / mass;
    }
    state.ionMolality.set(nominal);
    this.equilibrium?.(state.ionMolality, () => this.evaluateSpecies().ionLnGamma);
    this.evaluateSpecies();
    for (const { component, ions } of this.salts) {
      state.lnGamma[component] = this.meanLnGamma(ions);
      state.lnActivity[component] = state.lnGamma[component] + Math.log(x[component] / mass);
    }
    return state;
  }

  warnings(compositions: readonly ArrayLike<number>[]): string[] {
    const strongest = compositions.reduce((most, x) => Math.max(most, this.ionicStrength(this.at(x))), 0);
    const tooStrong = `the ionic strength reaches ${rounded(strongest, 3)} mol/kg; above ${HIGHEST_IONIC_STRENGTH}, AIOMFAC is an extrapolation`;
    return [
      ...temperatureWarning("AIOMFAC's ion parameters", this.temperatureK, 288, 309),
      ...(strongest > HIGHEST_IONIC_STRENGTH ? [tooStrong] : []),
      ...this.solvents.flatMap((j) => groupWarnings(this.components[j], AIOMFAC)),
    ];
  }

  private ionicStrength({ ionMolality }: ActivityState): number {
    let sum = 0;
    for (let i = 0; i < ionMolality.length; i++) sum += ionMolality[i] * this.ions[i].charge ** 2;
    return sum / 2;
  }

  /** The solvents and ions at the current molalities. */
  private evaluateSpecies(): ActivityState {
    const { state, solvents, solventMolality, fractions, shortTerm, middleRange } = this;
    fractions.set(solventMolality);
    fractions.set(state.ionMolality, solvents.length);
    let total = 0;
    for (const molality of fractions) total += molality;
    for (let j = 0; j < fractions.length; j++) fractions[j] /= total;
    const rootI = Math.sqrt(this.ionicStrength(state));
    this.shortRange.evaluate(fractions, shortTerm);
    middleRange.evaluate(solventMolality, state.ionMolality, rootI);

    const perMass = this.longRange.solvent(rootI);
    for (let s = 0; s < solvents.length; s++) {
      const lnGamma = shortTerm[s] + perMass * this.molarMass[s] + middleRange.solventTerm[s];
      state.lnGamma[solvents[s]] = lnGamma;
      state.lnActivity[solvents[s]] = lnGamma + Math.log(fractions[s]);
    }
    const perSquaredCharge = this.longRange.ion(rootI);
    const toMolal = Math.log(WATER_MOLAR_MASS * total);
    for (let i = 0; i < this.ions.length; i++) {
      const short = shortTerm[solvents.length + i] - this.ionReference[i];
      const long = perSquaredCharge * this.ions[i].charge ** 2;
      state.ionLnGamma[i] = short + long + middleRange.ionTerm[i] - toMolal;
    }
    return state;
  }

  /** Stoichiometric: an ion that the equilibrium binds lowers the coefficient, not the molality. */
  private meanLnGamma(ions: readonly { ion: number; count: number }[]): number {
    let sum = 0;
    let total = 0;
    for (const { ion, count } of ions) {
      const freeShare = this.nominal[ion] > 0 ? this.state.ionMolality[ion] / this.nominal[ion] : 1;
      sum += count * (this.state.ionLnGamma[ion] + Math.log(freeShare));
      total += count;
    }
    return sum / total;
  }
}
