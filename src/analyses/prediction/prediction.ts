import { strengthOf } from '../../models/mixtures/local-composition.js';
import type { Fractions } from '../../models/mixtures/mixture-model.js';
import type { Interval } from '../../fitting/records.js';
import { cautionsAt, idealPairNames, RANGE_SLACK, rangeWarnings } from '../mixtures/cautions.js';
import { bindLayout, isTension, spreadOf, type Estimate } from '../mixtures/estimate.js';
import type { MixtureRequest } from '../mixtures/mixture-input.js';
import type { MixtureParameter } from '../mixtures/mixture-record.js';
import { allParameters } from '../mixtures/stages.js';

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

/** A model with all its parameters, and what they rest on. */
export interface Basis {
  estimate: Estimate;
  names: string[];
  request: Pick<MixtureRequest, 'binaries' | 'ternaries' | 'constants'>;
}

/** What was fitted to a ternary holds only as far as that was measured. */
function ternaryWarnings({ estimate, names, request }: Basis, x: Fractions): string[] {
  return (request.ternaries ?? []).flatMap(({ dataset, first, second, x: measured }) => {
    const isUsed = estimate.origins.some((from) => from?.origin === 'ternary' && from.dataset === dataset);
    if (!isUsed || x[first] === 0 || x[second] === 0) return [];
    const mixed = measured.filter((fractions) => fractions[first] > 0 && fractions[second] > 0);
    return [first, second].flatMap((i) => {
      const most = mixed.reduce((highest, fractions) => Math.max(highest, fractions[i]), 0);
      const text = `Outside the measured range: "${dataset}" covers mole fractions of ${names[i]} up to ${Number(most.toPrecision(3))}.`;
      return x[i] > most * (1 + RANGE_SLACK) ? [text] : [];
    });
  });
}

/** σ can stay positive where A has already driven a solute's own σ below zero. */
function interactionWarnings({ estimate: { layout, u }, names }: Basis, x: Fractions): string[] {
  return layout.interactions
    .filter((one) => x[one.first] > 0 && strengthOf(one, x) * u[one.at] >= one.reach)
    .map(
      ({ at, first }) =>
        `${layout.slots[at].name} does not hold here: it leaves ${names[first]} no positive σ of its own.`,
    );
}

function whyRefused(sigma: number, { estimate }: Basis): string {
  if (!Number.isFinite(sigma)) return `${estimate.layout.model.id} has no finite σ at this composition`;
  return `${estimate.layout.model.id} gives no positive σ here: its parameters do not hold at this composition`;
}

/** May throw NotApplicable. */
export function predictionAt(basis: Basis, x: readonly Fractions[]): Prediction {
  const { estimate, names, request } = basis;
  const { layout, u, doubts } = estimate;
  const bound = bindLayout(layout, x);
  const surfaces = bound.surfaceAt(u);
  const spreads = spreadOf(estimate, bound.sigmaAt);
  const points = Array.from(bound.sigmaAt(u), (sigma, row): PredictedPoint => {
    const solutes = x[row].slice(1);
    const warnings = [
      ...rangeWarnings(basis, request, [x[row]]),
      ...ternaryWarnings(basis, x[row]),
      ...interactionWarnings(basis, x[row]),
    ];
    if (!isTension(sigma)) return { x: solutes, sigma: null, reason: whyRefused(sigma, basis), warnings };
    const spread = spreads.at(row);
    const ci95: Interval | undefined = spread && [
      sigma > spread.halfWidth ? sigma - spread.halfWidth : null,
      sigma + spread.halfWidth,
    ];
    const isComposition = surfaces?.[row].every((fraction) => fraction > -1e-9 && fraction < 1 + 1e-9);
    const surface = isComposition ? surfaces?.[row].slice(1) : undefined;
    return { x: solutes, sigma, stderr: spread?.stderr, ci95, surface, warnings };
  });
  const doubtful = doubts.map(
    ({ reason }) => `A fit is doubtful, and the interval may be too narrow: ${reason}.`,
  );
  return {
    model: layout.model.id,
    components: names,
    temperatureK: layout.temperatureK,
    parameters: allParameters(estimate, request),
    idealPairs: idealPairNames(names, estimate),
    warnings: [...new Set([...doubtful, ...cautionsAt(basis, request, estimate, bound)])],
    points,
  };
}
