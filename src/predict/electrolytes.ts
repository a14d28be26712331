import { fractionsOf } from '../chemistry/dataset.js';
import { loadSubstanceTable } from '../chemistry/substance-table.js';
import { NotApplicable } from '../models/model.js';
import { electrolyteTension, type TemperatureTerms } from '../models/nonideal/ion-adsorption.js';
import { UsageError } from '../support/errors.js';
import { sum } from '../support/statistics.js';

export interface ElectrolyteOptions {
  /** Names, the main solvent first. */
  components: readonly string[];
  temperatureK: number;
  /** Mole fractions of the other components, salts undissociated. */
  x: readonly number[];
  /** σ of the salt-free solvents in mN/m, which `predict` can give. */
  solventSigma: number;
  pairs: readonly {
    /** Like or unlike, written as `Na+` or `SO4--`. */
    ions: readonly [string, string];
    /** One solvent twice, or two for their cross term. The main solvent by default. */
    solvents?: readonly [string, string];
    /** µmol/m². Each of the two is a number, or the terms of c₁ + c₂/T + c₃T. */
    gamma: TemperatureTerms;
    K: TemperatureTerms;
  }[];
  /** Substance files that add to or override the built-in table. */
  substances?: readonly string[];
}

/** σ in mN/m by Wang's electrolyte model with any terms, also those that Menisca does not fit. */
export function predictElectrolytes(options: ElectrolyteOptions): number {
  const { components: names, temperatureK, x, solventSigma } = options;
  if (x.length !== names.length - 1 || !x.every((fraction) => fraction >= 0) || !(sum(x) < 1)) {
    throw new UsageError(
      `x must hold the mole fractions of ${names.slice(1).join(', ')}, adding up to less than 1.`,
    );
  }
  const table = loadSubstanceTable(options.substances);
  const components = names.map((name) => table.resolve({ names: [name] }));
  const placeOf = (solvent: string): number => {
    if (names.includes(solvent)) return names.indexOf(solvent);
    throw new UsageError(`The solvent "${solvent}" is not among the components.`);
  };
  const pairs = options.pairs.map(({ solvents: [first, second] = [names[0], names[0]], ...pair }) => ({
    ...pair,
    solvents: [placeOf(first), placeOf(second)] as const,
  }));
  try {
    const sigma = electrolyteTension({ components, temperatureK, pairs, solventTension: () => solventSigma })(
      fractionsOf(x),
    );
    if (sigma > 0 && sigma < Infinity) return sigma;
    throw new UsageError('These parameters give no positive σ at this composition.');
  } catch (error) {
    throw error instanceof NotApplicable || error instanceof RangeError
      ? new UsageError(error.message)
      : error;
  }
}
