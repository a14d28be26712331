// Tests a binary fit on points that it has not seen, and beyond the data.

import { isMixed } from '../chemistry/dataset.js';
import { crossValidate, NOT_VALIDATED } from '../fitting/cross-validation.js';
import { bindLayout } from '../fitting/evaluate.js';
import type { Validation } from '../fitting/records.js';
import { isUsed } from '../models/layout.js';
import { NotApplicable, SIGMA1, SIGMA2 } from '../models/model.js';
import { messageOf } from '../support/errors.js';
import { extent } from '../support/statistics.js';
import type { BinaryFit } from './binary.js';
import type { Isotherm } from './isotherm.js';

const PROBES = 16;
/** A real isotherm can pass its pure values a little: by this share of its whole range, plus this in mN/m. */
const OVERSHOOT = { share: 0.1, absolute: 0.5 };
/** mN/m: far below any liquid at ambient pressure. */
const LEAST_TENSION = 5;

/** Evenly spaced in ln[x/(1 − x)], so that both a dilute gap and the approach to x = 1 are seen. */
function probesAbove(highest: number): number[] {
  const from = Math.log(highest / (1 - highest));
  const to = Math.max(from, 0) + 4;
  return Array.from(
    { length: PROBES },
    (_, i) => 1 / (1 + Math.exp(-from - ((to - from) * (i + 1)) / PROBES)),
  );
}

/** Why the fitted curve is unphysical between the last mixed point and x = 1, if it is. */
function whyUnphysical({ layout, system, u }: BinaryFit, isotherm: Isotherm): string | undefined {
  const [least, greatest] = extent([...isotherm.sigma, u[SIGMA1], u[SIGMA2]]);
  if (isotherm.sigma2 === null && u[SIGMA2] < Math.min(LEAST_TENSION, extent(isotherm.sigma)[0] / 2)) {
    return `Beyond the data the curve is unphysical: it falls to ${u[SIGMA2].toPrecision(3)} mN/m at x = 1.`;
  }
  const x = probesAbove(system.x[system.x.length - 1]).filter(isMixed);
  const sigma = bindLayout(
    layout,
    x.map((x2) => [1 - x2, x2]),
  ).sigmaAt(u);
  const margin = OVERSHOOT.share * (greatest - least) + OVERSHOOT.absolute;
  const excess = sigma.map((value) =>
    Number.isFinite(value)
      ? Math.max(Math.max(least - margin, 0) - value, value - greatest - margin)
      : Infinity,
  );
  const worst = excess.indexOf(extent(excess)[1]);
  if (!(excess[worst] > 0)) return undefined;
  const reached = Number.isFinite(sigma[worst])
    ? `reaches ${sigma[worst].toPrecision(3)} mN/m`
    : 'has no value';
  return `Beyond the data the curve is unphysical: it ${reached} at x = ${x[worst].toPrecision(2)}, outside the range of the data and the pure liquids.`;
}

/** It never costs the fit its result: a user's model may throw where it has not been tried before. */
export function validateBinary(result: BinaryFit, isotherm: Isotherm): Validation & { warning?: string } {
  let validation = NOT_VALIDATED;
  try {
    validation = crossValidate(result, { scansAtEnds: true });
    if (!isUsed(result.layout, SIGMA2)) return validation;
    const warning = whyUnphysical(result, isotherm);
    return { ...validation, isPhysical: warning === undefined, warning };
  } catch (error) {
    // Activities that the user supplied exist only at the measured points.
    if (error instanceof NotApplicable) return validation;
    return { ...validation, warning: `The validation failed: ${messageOf(error)}` };
  }
}
