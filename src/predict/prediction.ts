// σ with its uncertainty and warnings, from a model whose parameters are known.

import {
  estimateWarnings,
  idealPairNames,
  mixtureParameters,
  RANGE_SLACK,
  rangeWarnings,
  type ParameterisedModel,
} from '../analyses/mixtures/estimate.js';
import type { MixtureParameter } from '../analyses/mixtures/record.js';
import type { Fractions } from '../chemistry/dataset.js';
import { bindLayout, isTension } from '../fitting/evaluate.js';
import type { Interval } from '../fitting/records.js';
import { propagate } from '../fitting/uncertainty.js';
import { strengthOf } from '../models/eberhart.js';
import { rounded } from '../support/statistics.js';

export interface PredictedPoint {
  /** Mole fractions of the solutes. */
  x: number[];
  /** mN/m. Null where the point is refused, and then `reason` says why. */
  sigma: number | null;
  reason?: string;
  /** From the uncertainty of the parameters alone, where they have one. An end at or below zero is null. */
  stderr?: number;
  ci95?: Interval;
  /** Surface mole fractions of the solutes, where the model defines them. */
  surface?: number[];
  warnings: string[];
}

export interface Prediction {
  model: string;
  /** The solvent first. */
  components: string[];
  temperatureK: number;
  parameters: Record<string, MixtureParameter>;
  idealPairs: [string, string][];
  /** Those that hold for every point. */
  warnings: string[];
  points: PredictedPoint[];
}

/** What was fitted to a ternary holds only as far as that was measured. */
function ternaryWarnings({ estimate, names, request }: ParameterisedModel, x: Fractions): string[] {
  return (request.ternaries ?? []).flatMap(({ dataset, first, second, x: measured }) => {
    const isUsed = estimate.origins.some((from) => from?.origin === 'ternary' && from.dataset === dataset);
    if (!isUsed || x[first] === 0 || x[second] === 0) return [];
    const mixed = measured.filter((fractions) => fractions[first] > 0 && fractions[second] > 0);
    return [first, second].flatMap((i) => {
      const most = mixed.reduce((highest, fractions) => Math.max(highest, fractions[i]), 0);
      const text = `Outside the measured range: "${dataset}" covers mole fractions of ${names[i]} up to ${rounded(most, 3)}.`;
      return x[i] > most * (1 + RANGE_SLACK) ? [text] : [];
    });
  });
}

/** σ can stay positive where A has already driven a solute's own σ below zero. */
function interactionWarnings({ estimate: { layout, u }, names }: ParameterisedModel, x: Fractions): string[] {
  return layout.interactions
    .filter((one) => x[one.first] > 0 && strengthOf(one, x) * u[one.at] >= one.reach)
    .map(
      ({ at, first }) =>
        `${layout.slots[at].name} does not hold here: it leaves ${names[first]} no positive σ of its own.`,
    );
}

function whyRefused(sigma: number, { estimate }: ParameterisedModel): string {
  if (!Number.isFinite(sigma)) return `${estimate.layout.form.id} has no finite σ at this composition`;
  return `${estimate.layout.form.id} gives no positive σ here: its parameters do not hold at this composition`;
}

/** May throw NotApplicable. */
export function predictionAt(model: ParameterisedModel, x: readonly Fractions[]): Prediction {
  const { estimate, names } = model;
  const { layout, u, statuses } = estimate;
  const curve = bindLayout(layout, x);
  const surfaces = curve.surfaceAt(u);
  const uncertainties = propagate(estimate, curve.sigmaAt);
  const points = Array.from(curve.sigmaAt(u), (sigma, row): PredictedPoint => {
    const solutes = x[row].slice(1);
    const warnings = [
      ...rangeWarnings(model, [x[row]]),
      ...ternaryWarnings(model, x[row]),
      ...interactionWarnings(model, x[row]),
    ];
    if (!isTension(sigma)) return { x: solutes, sigma: null, reason: whyRefused(sigma, model), warnings };
    const uncertainty = uncertainties.at(row)?.stderr ? uncertainties[row] : undefined;
    const ci95: Interval | undefined = uncertainty && [
      sigma > uncertainty.halfWidth ? sigma - uncertainty.halfWidth : null,
      sigma + uncertainty.halfWidth,
    ];
    const isComposition = surfaces?.[row].every((fraction) => fraction > -1e-9 && fraction < 1 + 1e-9);
    const surface = isComposition ? surfaces?.[row].slice(1) : undefined;
    return { x: solutes, sigma, stderr: uncertainty?.stderr, ci95, surface, warnings };
  });
  const doubtful = statuses.map(
    ({ reason }) => `A fit is doubtful, and the interval may be too narrow: ${reason}.`,
  );
  return {
    model: layout.form.id,
    components: names,
    temperatureK: layout.temperatureK,
    parameters: mixtureParameters(model),
    idealPairs: idealPairNames(model),
    warnings: [...new Set([...doubtful, ...estimateWarnings(model, curve)])],
    points,
  };
}
