import { SIGMA1, SIGMA2 } from '../../models/model.js';
import { extent } from '../../models/parameter.js';
import type { ModelRequest } from './fit-input.js';
import type { Optimiser, Optimum } from './optimiser.js';
import { systemOf } from './set-up.js';

const PROBES = 16;
/** A real isotherm can pass its pure values a little: by this share of its whole range, plus this in mN/m. */
const OVERSHOOT = { share: 0.1, absolute: 0.5 };
/** mN/m: far below any liquid at ambient pressure. */
const LEAST_TENSION = 5;

/** Evenly spaced in ln[x/(1 − x)], so that both a dilute gap and the approach to x = 1 are seen. */
function probesAbove(highest: number): Float64Array {
  const from = Math.log(highest / (1 - highest));
  const to = Math.max(from, 0) + 4;
  return Float64Array.from(
    { length: PROBES },
    (_, i) => 1 / (1 + Math.exp(-from - ((to - from) * (i + 1)) / PROBES)),
  );
}

/** Why the fitted curve is unphysical between the last mixed point and x = 1, if it is. */
export function whyUnphysical(
  { isotherm, mixed }: Optimiser,
  { model, objective, best }: Optimum,
  request: ModelRequest,
): string | undefined {
  const u = objective.coordinatesAt(best.parameters);
  const [least, greatest] = extent([...isotherm.sigma, u[SIGMA1], u[SIGMA2]]);
  if (isotherm.sigma2 === null && u[SIGMA2] < Math.min(LEAST_TENSION, extent(isotherm.sigma)[0] / 2)) {
    return `Beyond the data the curve is unphysical: it falls to ${u[SIGMA2].toPrecision(3)} mN/m at x = 1.`;
  }
  const x = probesAbove(mixed.x[mixed.x.length - 1]).filter((probe) => probe < 1);
  const sigma = new Float64Array(x.length);
  model
    .bind(systemOf({ temperatureK: mixed.temperatureK, x, points: [] }, request))
    .evaluate(new Float64Array(u), sigma, null);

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
