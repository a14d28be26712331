import { GAS_CONSTANT } from '../../chemistry/constants.js';
import { adsorptionOf, liLu, liLuFall, liLuRules, type Adsorption } from '../li-lu.js';
import type { Pair } from '../mixture-form.js';
import { FIRST_PARAMETER, SIGMA1, type Model } from '../model.js';
import { linearParameter, LN_RATIO_LIMIT } from '../parameter.js';
import { softPlus } from './ion-adsorption.js';
import { activityNotes, type LiquidContext } from './liquid.js';
import { liquidFor, stableActivities } from './mixed-liquid.js';
import { langmuirConstant, lnActivities, onActivities, SALT_FORM, withSaltForm } from './on-activities.js';

// σ = σ₁ − (RT·gammaMax/1000) ln(1 + KL a)
export const liLuForSalts: Model<LiquidContext> = {
  ...SALT_FORM,
  id: 'li-lu-nonideal',
  title: 'Li & Lu, non-ideal, for an electrolyte',
  parameters: [linearParameter('gammaMax', 'µmol/m²'), langmuirConstant('KL', lnActivities)],
  binary(system) {
    const lnA = lnActivities(system);
    const n = lnA.length;
    const perGamma = (GAS_CONSTANT * system.temperatureK) / 1000;
    return {
      ...activityNotes(system),
      evaluate(u, sigma, jacobian) {
        for (let i = 0; i < n; i++) {
          const logarithm = softPlus(u[FIRST_PARAMETER + 1] + lnA[i]);
          sigma[i] = u[SIGMA1] - perGamma * u[FIRST_PARAMETER] * logarithm;
          if (!jacobian) continue;
          jacobian[i] = 1;
          jacobian[n + i] = 0;
          jacobian[2 * n + i] = -perGamma * logarithm;
          jacobian[3 * n + i] = perGamma * u[FIRST_PARAMETER] * Math.expm1(-logarithm);
        }
      },
    };
  },
};

// An electrolyte's form has no σ₂, and its coordinates are gammaMax and ln KL.
function adsorptionAt({ binary, second, at }: Pair, u: ArrayLike<number>, temperatureK: number): Adsorption {
  return binary.lacksSigma2
    ? { g: (GAS_CONSTANT * temperatureK * u[at]) / 1000, KL: Math.exp(u[at + 1]) }
    : adsorptionOf(u[0] - u[second], u[at]);
}

export const liLuNonideal: Model<LiquidContext> = {
  ...withSaltForm(onActivities(liLu), liLuForSalts),
  mixture: liLuRules((rule) => ({
    pairs: 'solvent',
    ideal: (pair) => (pair.binary.lacksSigma2 ? [0, -LN_RATIO_LIMIT] : [0]),
    bind(system, x) {
      const liquid = liquidFor(system, x);
      const { lnActivity, warnings } = stableActivities(liquid, x);
      const activities = lnActivity.map((row) => Array.from(row, Math.exp));
      return {
        evaluate(u, sigma) {
          const solutes = system.pairs.map((pair) => adsorptionAt(pair, u, system.temperatureK));
          activities.forEach((a, row) => (sigma[row] = u[0] - liLuFall(rule, solutes, a)));
        },
        warnings: [...liquid.warnings, ...warnings],
        activityModel: liquid.model.name,
      };
    },
  })),
};
