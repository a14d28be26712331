import { BOLTZMANN } from '../chemistry/constants.js';
import { adsorptionEquation, betaDelta, nonZeroDelta } from './adsorption.js';
import { eberhart } from './eberhart.js';
import { liLu } from './li-lu.js';
import { FIRST_PARAMETER, KLEINHEINS_2023, type Model } from './model.js';
import {
  enrichmentRatio,
  LN_RATIO_LIMIT,
  LOG_COMPLEMENT,
  proportional,
  type Parameter,
} from './parameter.js';

/** m² of one water molecule at the surface. */
const WATER_SITE_AREA = 1e-19;

/** r/β, from 1/β = 1000 k_B T / (r S_w). */
export function sitesPerBeta(temperatureK: number): number {
  return (1000 * BOLTZMANN * temperatureK) / WATER_SITE_AREA;
}

const R_SCALE = proportional(
  ({ sigma1, sigma2, temperatureK }) => sitesPerBeta(temperatureK) / nonZeroDelta(sigma1, sigma2),
  true,
);
const K = enrichmentRatio('K', LOG_COMPLEMENT, 1.3);
// Moderate negative βΔ are the twins of the positive ones, so only the far ones need a scan.
const r = betaDelta('r', undefined, R_SCALE, [-150, -30, -10, 1, 3, 6, 12, 30, 150]);

export const statistical: Model = {
  id: 'statistical',
  title: 'Statistical, ideal',
  reference: KLEINHEINS_2023,
  byDefault: true,
  parameters: [r, K],
  specialCases: [
    {
      model: eberhart,
      embed: (u) => [0, u[FIRST_PARAMETER]],
      edgeReason: 'r is 0, where the model has reduced to Eberhart',
    },
    { model: liLu, embed: (u) => [u[FIRST_PARAMETER], 0] },
  ],
  // (β, 1−K) and (−β, (1−K)e^{βΔ}) give one curve; βΔ ≥ 0 is the physical sign of r.
  twin: (u) => ({
    coordinates: [-u[FIRST_PARAMETER], u[FIRST_PARAMETER + 1] + u[FIRST_PARAMETER]],
    isPreferred: u[FIRST_PARAMETER] < 0,
  }),
  binary: ({ x }) => adsorptionEquation(x, true),
};

const physicalK: Parameter = {
  ...K,
  domain: () => [-LN_RATIO_LIMIT, 0],
  grid: (system) => [...K.grid(system).filter((u) => u < -0.3), 0],
};

export const statisticalPhysical: Model = {
  ...statistical,
  id: 'statistical-physical',
  title: 'Statistical with 0 ≤ K < 1',
  byDefault: false,
  parameters: [r, physicalK],
};
