import { ADDITIVE } from './mixture-form.js';
import { KLEINHEINS_2023, SIGMA1, SIGMA2, type Model } from './model.js';

/** σ = (1−x)σ₁ + xσ₂: the yardstick that any model should beat. */
export const linear: Model = {
  id: 'linear',
  title: 'Linear rule',
  reference: KLEINHEINS_2023,
  byDefault: false,
  parameters: [],
  binary: ({ x }) => ({
    evaluate(u, sigma, jacobian) {
      for (let i = 0; i < x.length; i++) {
        sigma[i] = (1 - x[i]) * u[SIGMA1] + x[i] * u[SIGMA2];
        if (!jacobian) continue;
        jacobian[i] = 1 - x[i];
        jacobian[x.length + i] = x[i];
      }
    },
    surface: () => Array.from(x),
  }),
  mixture: { ...ADDITIVE, onlyPredicts: true },
};
