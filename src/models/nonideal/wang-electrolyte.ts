import type { IonSpecies } from '../../activity/activity-model.js';
import { isPartlyDissociated, speciation, type Species } from '../../activity/speciation.js';
import type { Substance } from '../../chemistry/substance.js';
import { allMembers, type Members, type MixtureForm, type Pair } from '../mixture-form.js';
import { FIRST_PARAMETER, NotApplicable, SIGMA1, WANG_2011, type Equation, type Model } from '../model.js';
import { linearParameter, LN_RATIO_LIMIT } from '../parameter.js';
import { wang, WANG_MIXTURE } from '../wang.js';
import { IonAdsorption, unlikePairs, type IonPair } from './ion-adsorption.js';
import {
  activityNotes,
  isElectrolyte,
  liquidContext,
  liquidOf,
  type LiquidContext,
  type LiquidSystem,
} from './liquid.js';
import { liquidFor } from './mixed-liquid.js';
import { langmuirConstant } from './on-activities.js';

/** Supplied activities already hold whatever association there is. */
const hasUndissociatedPart = ({ components, supplied }: LiquidContext): boolean =>
  isPartlyDissociated(components[1]) && !supplied;

const known = new WeakMap<LiquidSystem, Species[]>();

function speciesOf(system: LiquidSystem): Species[] {
  const cached = known.get(system);
  if (cached) return cached;
  const { context } = system;
  if (!isElectrolyte(context)) throw new NotApplicable(notAnElectrolyte(context));
  const [solvent, solute] = context.components;
  const dissolved = hasUndissociatedPart(context) ? solute : { ...solute, dissociationConstant: undefined };
  const speciesAt = speciation([solvent, dissolved], liquidOf(system).model);
  if ('reason' in speciesAt) throw new NotApplicable(speciesAt.reason);
  const species = Array.from(system.x, (x2) => speciesAt([1 - x2, x2]));
  known.set(system, species);
  return species;
}

function notAnElectrolyte({ components }: Pick<LiquidContext, 'components'>): string {
  return `the model is for electrolytes, and no ions are known of "${components[1].name}"`;
}

/** Adds the ions' term to σ, and fills the columns of `gamma` and `K`, which are the coordinates from `first`. */
function ionTerm(system: LiquidSystem, first: number): Equation['evaluate'] {
  const species = speciesOf(system);
  const n = species.length;
  const { ions } = liquidOf(system).model;
  const pairs = unlikePairs(ions, 0);
  const adsorption = new IonAdsorption(pairs, ions, system.temperatureK);
  const [values, gradient] = [0, 1].map(() => ({
    gamma: new Float64Array(pairs.length),
    lnK: new Float64Array(pairs.length),
  }));
  return (u, sigma, jacobian) => {
    values.gamma.fill(u[first]);
    values.lnK.fill(u[first + 1]);
    for (let i = 0; i < n; i++) {
      sigma[i] += adsorption.excess(species[i], values, jacobian ? gradient : undefined);
      if (!jacobian) continue;
      jacobian[first * n + i] = jacobian[(first + 1) * n + i] = 0;
      for (let p = 0; p < pairs.length; p++) {
        jacobian[first * n + i] += gradient.gamma[p];
        jacobian[(first + 1) * n + i] += gradient.lnK[p];
      }
    }
  };
}

const BISULFATE = ['H+', 'HSO4-', 'SO4--'];

/** Two solvents mix by Wang's solvent model, and so does an acid with all but water. Two salts have no parameters. */
function describedPairs(components: readonly Substance[]): (Members & { binary: Model })[] {
  return allMembers(components.length).flatMap((members) => {
    const isInOrder = !components[members.first].ions;
    const { first, second } = isInOrder ? members : { first: members.second, second: members.first };
    const [solvent, solute] = [components[first], components[second]];
    if (solvent.ions) return [];
    const isSolvent = !solute.ions || (isPartlyDissociated(solute) && solvent.class !== 'water');
    return [{ first, second, binary: isSolvent ? wang : wangElectrolyte }];
  });
}

/** The ions that the electrolyte gives by itself. */
function ionsOf({ ions = [] }: Substance, all: readonly IonSpecies[]): IonSpecies[] {
  const names = ions.map(({ name }) => name);
  const hasBisulfate = names.includes('HSO4-') || (names.includes('H+') && names.includes('SO4--'));
  return all.filter(({ name }) => names.includes(name) || (hasBisulfate && BISULFATE.includes(name)));
}

const placeOf = ({ binary }: Pair, symbol: string): number =>
  binary.parameters.findIndex((parameter) => parameter.symbol === symbol);

/** Each cation with each anion of an electrolyte, in each solvent, and where its gamma stands in `u`. */
function ionPairsOf(
  pairs: readonly Pair[],
  components: readonly Substance[],
  ions: readonly IonSpecies[],
): (IonPair & { at: number })[] {
  const all = pairs
    .filter((pair) => placeOf(pair, 'gamma') >= 0)
    .flatMap((pair) =>
      unlikePairs(ionsOf(components[pair.second], ions), pair.first).map((ionPair) => {
        return { ...ionPair, at: pair.at + placeOf(pair, 'gamma') };
      }),
    );
  const keyOf = (pair: IonPair): string => [...pair.ions, ...pair.solvents].join();
  return all.filter((pair, p) => all.findIndex((other) => keyOf(other) === keyOf(pair)) === p);
}

const mixture: MixtureForm = {
  pairs: 'all',
  pairsOf: describedPairs,
  ideal: ({ binary }) => binary.parameters.map(({ symbol }) => (symbol === 'K' ? -LN_RATIO_LIMIT : 0)),
  // An electrolyte is never a binary's solvent, so only pairs of solvents come the other way round.
  reversed: (own) => own.toReversed(),
  whyNot: (components) =>
    components.some(({ ions }) => ions)
      ? undefined
      : 'the model is for electrolytes, and the mixture has none',
  bind(system, x) {
    const { components, model, warnings } = liquidFor(system, x);
    const speciesAt = speciation(components, model);
    if ('reason' in speciesAt) throw new NotApplicable(speciesAt.reason);
    const species = x.map((fractions) => speciesAt(fractions));
    const solvents = WANG_MIXTURE.bind(
      { ...system, pairs: system.pairs.filter((pair) => placeOf(pair, 'tau') >= 0) },
      species.map(({ solventFractions }) => Array.from(solventFractions)),
    );
    const ionPairs = ionPairsOf(system.pairs, components, model.ions);
    const adsorption = new IonAdsorption(ionPairs, model.ions, system.temperatureK);
    const unknown = unlikePairs(model.ions, 0)
      .map(({ ions }) => ions.join(' with '))
      .filter((name) => ionPairs.every(({ ions }) => ions.join(' with ') !== name));
    if (unknown.length > 0) warnings.push(`No adsorption is known of ${unknown.join(', ')}.`);
    return {
      evaluate(u, sigma) {
        solvents.evaluate(u, sigma);
        const [gamma, lnK] = [0, 1].map((k) => Float64Array.from(ionPairs, ({ at }) => u[at + k]));
        species.forEach((state, row) => (sigma[row] += adsorption.excess(state, { gamma, lnK })));
      },
      warnings,
      activityModel: model.name,
    };
  },
};

const ION_PARAMETERS = [
  linearParameter('gamma', 'µmol/m²'),
  langmuirConstant('K', (system) => speciesOf(system).flatMap(({ lnIonActivity }) => [...lnIonActivity])),
];

const COMMON = {
  id: 'wang-electrolyte',
  reference: WANG_2011,
  byDefault: true,
  usesActivities: true,
  context: liquidContext,
  temperature: {
    varying: [
      { symbol: 'gamma', isRelative: false },
      { symbol: 'K', isRelative: true },
    ],
  },
  whyNot: (dataset) => (isElectrolyte(dataset) ? undefined : notAnElectrolyte(dataset)),
} satisfies Partial<Model<LiquidContext>>;

/** The acid's undissociated part mixes with the solvent by Wang's solvent model. The ions adsorb from the solvent's share. */
const forAcids: Model<LiquidContext> = {
  ...COMMON,
  title: 'Wang, for a partly dissociated acid',
  parameters: [
    ...wang.parameters.map((tau) => ({ ...tau, grid: () => [-6, -3, -1.5, 0, 1.5, 3, 6] })),
    ...ION_PARAMETERS,
  ],
  cost: 10,
  binary(system) {
    // Short of the pure acid, which no equation is given.
    const x = Float64Array.from(speciesOf(system), ({ solventFractions }) =>
      Math.min(solventFractions[1], 1 - 1e-15),
    );
    const solvents = wang.binary({ ...system, x });
    const addIons = ionTerm(system, FIRST_PARAMETER + wang.parameters.length);
    return {
      ...activityNotes(system),
      evaluate(u, sigma, jacobian) {
        solvents.evaluate(u, sigma, jacobian);
        addIons(u, sigma, jacobian);
      },
    };
  },
};

export const wangElectrolyte: Model<LiquidContext> = {
  ...COMMON,
  title: 'Wang, electrolytes',
  lacksSigma2: true,
  parameters: ION_PARAMETERS,
  variants: [forAcids],
  mixture,
  variant: (context) => (hasUndissociatedPart(context) ? forAcids : wangElectrolyte),
  cost: 0.3,
  binary(system) {
    const addIons = ionTerm(system, FIRST_PARAMETER);
    const n = system.x.length;
    return {
      ...activityNotes(system),
      evaluate(u, sigma, jacobian) {
        sigma.fill(u[SIGMA1], 0, n);
        jacobian?.fill(1, 0, n).fill(0, n, 2 * n);
        addIons(u, sigma, jacobian);
      },
    };
  },
};
