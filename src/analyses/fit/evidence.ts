import { NotApplicable } from '../../models/model.js';
import { isMixed, type Isotherm } from './fit-input.js';
import type { Optimiser, Optimum } from './optimiser.js';

/** How much the data say about a fit, the pure points included. */
export interface Evidence {
  /** Model less measurement at every point of the isotherm. */
  errors: number[];
  /** The points less the lone ones that supplied a pure value. */
  m: number;
  degreesOfFreedom: number;
  /** The pure points' weighted squares. No fitted parameter changes them. */
  pureCost: number;
  /** All points' squares, with the stated weights but not the robust ones. */
  ssr: number;
}

function lonePoints({ sigma1, sigma2 }: Isotherm, usesSigma2: boolean): number {
  return Number(sigma1?.isFromLonePoint ?? 0) + Number((usesSigma2 && sigma2?.isFromLonePoint) ?? 0);
}

/** Throws NotApplicable where the fit has no degree of freedom. */
export function evidenceFor({ isotherm, mixed }: Optimiser, { model, objective, best }: Optimum): Evidence {
  const m = isotherm.x.length - lonePoints(isotherm, !model.lacksSigma2);
  const k = objective.free.length;
  if (m <= k)
    throw new NotApplicable(`${k} fitted parameters need more than the ${m} points that are left for them`);

  const mixedErrors = objective.errorsAt(best.parameters);
  let [row, pureCost, mixedCost] = [0, 0, 0];
  const errors = isotherm.x.map((x, i) => {
    if (isMixed(x)) {
      mixedCost += (mixedErrors[row] * mixed.weights[row]) ** 2;
      return mixedErrors[row++];
    }
    const error = ((x === 0 ? isotherm.sigma1 : isotherm.sigma2)?.value ?? NaN) - isotherm.sigma[i];
    pureCost += (error * mixed.weightOf(isotherm.uncertainty?.[i])) ** 2;
    return error;
  });
  return { errors, m, degreesOfFreedom: m - k, pureCost, ssr: mixedCost + pureCost };
}
