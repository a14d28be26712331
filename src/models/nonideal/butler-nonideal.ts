import { fractionAt } from '../../activity/activity-table.js';
import type { BinaryActivities, BinaryLiquid } from '../../activity/binary-liquid.js';
import { GAS_CONSTANT } from '../../chemistry/constants.js';
import { extent, rounded } from '../../support/statistics.js';
import { butler, BUTLER_MIXTURE, reducedAreas } from '../butler.js';
import type { MixtureForm } from '../mixture-form.js';
import { FIRST_PARAMETER, NotApplicable, SIGMA1, SIGMA2, type Equation, type Model } from '../model.js';
import { evenGrid, type Parameter } from '../parameter.js';
import {
  activityNotes,
  asSentence,
  liquidContext,
  liquidOf,
  type LiquidContext,
  type LiquidSystem,
} from './liquid.js';
import { liquidFor, lowestPhase, nearlyPureStarts, stableActivities, type Phase } from './mixed-liquid.js';

/**
 * doi:10.1039/d3cp00322a    σ = σᵢ + (1000 RT / Aᵢ) ln(aᵢˢ / aᵢ) for both components.
 * The surface is a stable liquid, so of several roots this is the lowest σ. If the bulk activities have `slopes` by a
 * further coordinate, the Jacobian gets that column too.
 */
export function butlerEquation(
  system: LiquidSystem,
  bulk: BinaryActivities,
  slopes?: BinaryActivities,
): Equation {
  const liquid = liquidOf(system);
  const { lnSolvent, lnSolute } = bulk;
  const n = lnSolute.length;
  const RT = 1000 * GAS_CONSTANT * system.temperatureK;
  const w1 = RT / system.constants.A1;
  const surfaceAt = (i: number, delta: number, w2: number): ReturnType<BinaryLiquid['settle']> =>
    liquid.settle(w1, w2, delta + w2 * lnSolute[i] - w1 * lnSolvent[i]);
  return {
    evaluate(u, sigma, jacobian) {
      const w2 = RT * Math.exp(-u[FIRST_PARAMETER]);
      for (let i = 0; i < n; i++) {
        const surface = surfaceAt(i, u[SIGMA1] - u[SIGMA2], w2);
        // The solute's share of the area. Weighted by it, an error in the root cancels between the two equations.
        const falling = Math.max(0, -w1 * surface.solventSlope);
        const share = falling / (falling + Math.max(0, w2 * surface.soluteSlope)) || 0;
        const soluteTerm = w2 * (surface.lnSolute - lnSolute[i]);
        const bySolvent = u[SIGMA1] + w1 * (surface.lnSolvent - lnSolvent[i]);
        sigma[i] = (1 - share) * bySolvent + share * (u[SIGMA2] + soluteTerm);
        if (!jacobian) continue;
        jacobian[i] = 1 - share;
        jacobian[n + i] = share;
        jacobian[2 * n + i] = -share * soluteTerm;
        if (slopes)
          jacobian[3 * n + i] = -(1 - share) * w1 * slopes.lnSolvent[i] - share * w2 * slopes.lnSolute[i];
      }
    },
    surface: (u) =>
      Array.from(lnSolute, (_, i) =>
        fractionAt(surfaceAt(i, u[SIGMA1] - u[SIGMA2], RT * Math.exp(-u[FIRST_PARAMETER])).u),
      ),
  };
}

function whyUnstable({ model, highestFraction }: BinaryLiquid): string {
  const limit = rounded(highestFraction, 3);
  return `the activities (${model.name}) are not those of a stable liquid above x = ${limit}`;
}

/** The ideal form's area, for this liquid. */
function areaFor(area: Parameter): Parameter<LiquidContext> {
  return {
    ...area,
    domain(system) {
      const liquid = liquidOf(system);
      if (extent(system.x)[1] > liquid.highestFraction) throw new NotApplicable(whyUnstable(liquid));
      return area.domain(system);
    },
    // σ has a kink wherever one point's surface jumps a phase gap, and minima can lie close together between them.
    grid(system) {
      const nodes = area.grid(system);
      if (liquidOf(system).gaps.length === 0) return nodes;
      return [nodes[0], ...evenGrid(nodes[1], nodes[nodes.length - 3], 0.04), ...nodes.slice(-2)];
    },
  };
}

/** Butler with one activity model for the bulk and the surface. Of several roots, the lowest σ is the stable one. */
const mixture: MixtureForm = {
  ...BUTLER_MIXTURE,
  onlyPredicts: true,
  bind(system, x) {
    const liquid = liquidFor(system, x);
    const { model, components } = liquid;
    const { lnActivity, warnings } = stableActivities(liquid, x);
    const starts = x.map((fractions) => nearlyPureStarts(fractions, (i) => !components[i].ions));
    const phasesAt = (u: ArrayLike<number>): (Phase | undefined)[] => {
      const alpha = reducedAreas(system, u);
      const pure = alpha.map((_, i) => u[i]);
      return x.map((_, row) => lowestPhase({ model, lnActivity: lnActivity[row], pure, alpha }, starts[row]));
    };
    return {
      evaluate: (u, sigma) => sigma.set(phasesAt(u).map((phase) => phase?.sigma ?? NaN)),
      surface: (u) => phasesAt(u).map((phase) => Array.from(phase?.x ?? [])),
      warnings: [...liquid.warnings, ...warnings],
      activityModel: model.name,
    };
  },
};

export const butlerNonideal: Model<LiquidContext> = {
  id: 'butler-nonideal',
  title: 'Butler, non-ideal',
  reference: butler.reference,
  byDefault: true,
  parameters: butler.parameters.map(areaFor),
  constants: butler.constants,
  cost: 0.3,
  usesActivities: true,
  context: liquidContext,
  mixture,
  binary(system) {
    const liquid = liquidOf(system);
    const notes = activityNotes(system);
    if (liquid.model.name === 'user') {
      notes.warnings.push(
        'The surface activities are interpolated between the supplied ones, and extended ideally beyond them.',
      );
    }
    // A curve that is drawn past the stable range has no value there. A fit is refused instead.
    const { lnSolvent, lnSolute } = liquid.activitiesAt(system.x);
    const stable = lnSolute.map((lnA, i) => (system.x[i] > liquid.highestFraction ? NaN : lnA));
    if (stable.includes(NaN)) notes.warnings.push(asSentence(whyUnstable(liquid)));
    return { ...butlerEquation(system, { lnSolvent, lnSolute: stable }), ...notes };
  },
};
