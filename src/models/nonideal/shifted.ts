import { fractionAt, logit } from '../../activity/activity-table.js';
import type { BinaryActivities } from '../../activity/binary-liquid.js';
import type { PhaseGap } from '../../activity/phase-gaps.js';
import { extent } from '../../support/statistics.js';
import { adsorptionEquation } from '../adsorption.js';
import { eberhart } from '../eberhart.js';
import { liLu } from '../li-lu.js';
import { FIRST_PARAMETER, NotApplicable, type Equation, type Model, type SpecialCase } from '../model.js';
import { LOGARITHMIC, type Parameter } from '../parameter.js';
import { statistical } from '../statistical.js';
import { butlerEquation, butlerNonideal } from './butler-nonideal.js';
import { activityNotes, liquidOf, type LiquidContext, type LiquidSystem } from './liquid.js';
import { boundedActivity, onActivities, scannedOver } from './on-activities.js';

// Kleinheins et al. (2023) propose one more parameter, to move the onset of phase separation onto the measured CMC.
// Here the bulk has the activities that the model gives at x₂/x₁ divided by `shift`, so the pure liquids stay as they are.

function firstGap(system: LiquidSystem): PhaseGap {
  const [gap] = liquidOf(system).gaps;
  if (!gap)
    throw new NotApplicable('the activity model does not split this mixture, so there is no onset to shift');
  return gap;
}

/** The ln shift that puts the onset on each point, and none. */
function onsets(system: LiquidSystem): number[] {
  const { low } = firstGap(system);
  return [...new Set([0, ...system.x.map((x2) => logit(x2) - low)])].sort((a, b) => a - b);
}

const SHIFT: Parameter<LiquidContext> = {
  symbol: 'shift',
  scale: LOGARITHMIC,
  domain: (system) => extent(onsets(system)),
  grid: (system) => extent(onsets(system)),
  kinks: onsets,
};

/** The bulk's activities, and their derivatives by ln shift, rewritten by each `move`. */
function shiftedBulk(system: LiquidSystem): {
  bulk: BinaryActivities;
  slopes: BinaryActivities;
  move: (lnShift: number) => void;
} {
  const liquid = liquidOf(system);
  const { table } = liquid;
  const logits = system.x.map(logit);
  const [bulk, slopes] = [0, 1].map(() => ({ lnSolvent: logits.slice(), lnSolute: logits.slice() }));
  const move = (lnShift: number): void =>
    logits.forEach((u, i) => {
      const gap = liquid.gapAt(u - lnShift);
      if (!gap) table.moveTo(u - lnShift);
      bulk.lnSolvent[i] = (gap ?? table).lnSolvent;
      bulk.lnSolute[i] = (gap ?? table).lnSolute;
      slopes.lnSolvent[i] = gap ? 0 : -table.solventSlope;
      slopes.lnSolute[i] = gap ? 0 : -table.soluteSlope;
    });
  return { bulk, slopes, move };
}

function shiftedModel(
  base: Model<LiquidContext>,
  binary: (system: LiquidSystem) => Equation,
): Model<LiquidContext> {
  const slot = FIRST_PARAMETER + base.parameters.length;
  return {
    ...base,
    id: `${base.id}-shifted`,
    title: `${base.title}, with a fitted onset of phase separation`,
    byDefault: false,
    mixture: undefined,
    parameters: [...base.parameters, SHIFT],
    specialCases: [{ model: base, embed: (u) => [...u.slice(FIRST_PARAMETER), 0] }],
    cost: 3,
    binary(system) {
      const { low } = firstGap(system);
      return {
        ...binary(system),
        ...activityNotes(system, (u) => u[slot]),
        derived: (u) => ({ xCmc: fractionAt(low + u[slot]) }),
      };
    },
  };
}

/** `places` says where each own coordinate stands in the Statistical model's βΔ and ln(1 − K); the other is 0. */
function bindAdsorption(system: LiquidSystem, places: readonly number[]): Equation {
  const n = system.x.length;
  const { bulk, slopes, move } = shiftedBulk(system);
  const a = new Float64Array(n);
  const inner = adsorptionEquation(a, true);
  const [full, columns] = [
    new Float64Array(FIRST_PARAMETER + 2),
    new Float64Array((FIRST_PARAMETER + 2) * n),
  ];
  const slots = [0, 1, ...places.map((place) => FIRST_PARAMETER + place)];
  return {
    evaluate(u, sigma, jacobian) {
      move(u[slots.length]);
      for (let i = 0; i < n; i++) a[i] = boundedActivity(bulk.lnSolute[i]);
      slots.forEach((slot, own) => (full[slot] = u[own]));
      inner.evaluate(full, sigma, jacobian && columns);
      if (!jacobian) return;
      slots.forEach((slot, own) => jacobian.set(columns.subarray(slot * n, (slot + 1) * n), own * n));
      // θ depends on ln(1 − K) + ln(a / (1 − a)) alone, so one derivative serves for both.
      for (let i = 0; i < n; i++) {
        jacobian[slots.length * n + i] =
          (columns[(FIRST_PARAMETER + 1) * n + i] * slopes.lnSolute[i]) / (1 - a[i]);
      }
    },
  };
}

/** With the onset on the last point, the activities span the most. */
function widestActivities(system: LiquidSystem): Float64Array {
  const { bulk, move } = shiftedBulk(system);
  move(extent(onsets(system))[1]);
  return bulk.lnSolute.map(boundedActivity);
}

function shiftedAdsorption(ideal: Model, places: readonly number[]): Model<LiquidContext> {
  const model = shiftedModel(onActivities(ideal), (system) => bindAdsorption(system, places));
  return {
    ...model,
    parameters: [...ideal.parameters.map((parameter) => scannedOver(parameter, widestActivities)), SHIFT],
  };
}

export const liLuShifted = shiftedAdsorption(liLu, [0]);

const SIMPLER = new Map([
  [liLu, liLuShifted],
  [eberhart, shiftedAdsorption(eberhart, [1])],
]);

function withShift(special: SpecialCase): SpecialCase[] {
  const model = SIMPLER.get(special.model);
  const embed: SpecialCase['embed'] = (u, temperatureK) =>
    special.embed(u, temperatureK)?.concat(u[FIRST_PARAMETER + 1]);
  return model ? [{ ...special, model, embed }] : [];
}

const plainStatistical = shiftedAdsorption(statistical, [0, 1]);

export const statisticalShifted: Model<LiquidContext> = {
  ...plainStatistical,
  specialCases: [
    ...(plainStatistical.specialCases ?? []),
    ...(statistical.specialCases ?? []).flatMap(withShift),
  ],
  twin(u) {
    const twin = statistical.twin?.(u) ?? {
      coordinates: u.slice(FIRST_PARAMETER, FIRST_PARAMETER + 2),
      isPreferred: false,
    };
    return { ...twin, coordinates: [...twin.coordinates, u[FIRST_PARAMETER + 2]] };
  },
  cost: 20,
};

export const butlerShifted = shiftedModel(butlerNonideal, (system) => {
  const { bulk, slopes, move } = shiftedBulk(system);
  const inner = butlerEquation(system, bulk, slopes);
  return {
    evaluate(u, sigma, jacobian) {
      move(u[FIRST_PARAMETER + 1]);
      inner.evaluate(u, sigma, jacobian);
    },
    surface(u) {
      move(u[FIRST_PARAMETER + 1]);
      return inner.surface?.(u) ?? [];
    },
  };
});
