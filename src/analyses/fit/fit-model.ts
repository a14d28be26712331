import { NotApplicable, type Model } from '../../models/model.js';
import type { FitDiagnostics, FitResult } from '../../fitting/records.js';
import { aicc, errorStatistics } from '../../fitting/statistics.js';
import { doubtsAbout } from './doubts.js';
import { derivedOf, estimatesOf } from './estimates.js';
import { evidenceFor, type Evidence } from './evidence.js';
import { whyTooShort, type Isotherm, type ModelRequest } from './fit-input.js';
import type { Optimiser, Optimum } from './optimiser.js';
import { profileOf } from './profile-interval.js';
import { optimumUnderLoss } from './robust-loss.js';
import { verdictOn, type Verdict } from './verdict.js';

// A point that keeps less of its weight than this was treated as an outlier.
const OUTLIER_WEIGHT = 0.7;

export function resultWithoutNumbers(
  { x }: Isotherm,
  status: 'failed' | 'not-applicable',
  reason: string,
): FitResult {
  return {
    n: x.length,
    status,
    reason,
    rmse: null,
    aadPercent: null,
    maxError: null,
    aicc: null,
    warnings: [],
    parameters: {},
    diagnostics: null,
  };
}

export interface Assessment {
  optimum: Optimum;
  evidence: Evidence;
  verdict: Verdict;
}

/** A model's optimum with what the data say about it, or the result that tells why there is none. */
export function assess(optimiser: Optimiser, model: Model, request: ModelRequest): Assessment | FitResult {
  const { isotherm } = optimiser;
  const reason = whyTooShort(isotherm.x) ?? request.notApplicable;
  if (reason) return resultWithoutNumbers(isotherm, 'not-applicable', reason);
  try {
    const optimum = optimumUnderLoss(optimiser, model, request);
    if (optimum.best.cost === Infinity) {
      return resultWithoutNumbers(isotherm, 'failed', 'the model gives no finite σ at any start');
    }
    const evidence = evidenceFor(optimiser, optimum);
    return { optimum, evidence, verdict: verdictOn(optimum, evidence) };
  } catch (error) {
    if (error instanceof NotApplicable)
      return resultWithoutNumbers(isotherm, 'not-applicable', error.message);
    throw error;
  }
}

function diagnosticsOf({ optimum, evidence, verdict }: Assessment): FitDiagnostics {
  const { best, ends, startsAtBest } = optimum;
  // Rounded: they are for the eye, and full doubles would make up much of the result file.
  const rounded = (value: number): number | null =>
    Number.isFinite(value) ? Number(value.toPrecision(6)) : null;
  return {
    starts: ends.length,
    startsAtBest,
    iterations: best.iterations,
    termination: best.termination,
    condition: rounded(verdict.condition ?? NaN),
    startRmse: ends.map(({ cost }) =>
      rounded(Math.sqrt((cost + evidence.pureCost) / evidence.errors.length)),
    ),
  };
}

function warningsOf({ isotherm, mixed }: Optimiser, { optimum, evidence, verdict }: Assessment): string[] {
  const { equation, observations } = optimum.objective;
  const outliers =
    observations.weights === mixed.weights
      ? []
      : mixed.x.filter((_, i) => observations.weights[i] < OUTLIER_WEIGHT * mixed.weights[i]);
  return [
    ...(isotherm.warnings ?? []),
    isotherm.sigma1?.warning,
    optimum.model.lacksSigma2 ? undefined : isotherm.sigma2?.warning,
    ...(equation.warnings ?? []),
    outliers.length > 0
      ? `The robust loss gave little weight to ${outliers.length} of the points, at x = ${Array.from(outliers, (x) => x.toPrecision(3)).join(', ')}.`
      : undefined,
    ...doubtsAbout(optimum, verdict, evidence),
  ].filter((warning) => warning !== undefined);
}

/** Fits one model to the optimiser's isotherm. */
export function fitModel(optimiser: Optimiser, model: Model, request: ModelRequest): FitResult {
  const assessment = assess(optimiser, model, request);
  if (!('optimum' in assessment)) return assessment;
  const { optimum, evidence, verdict } = assessment;
  const { isotherm, solver } = optimiser;
  const { objective, best } = optimum;
  const { degreesOfFreedom } = evidence;

  const { parameters, correlation } = estimatesOf(optimum, verdict, { isotherm, request, degreesOfFreedom });
  for (const slot of objective.free) {
    const { name } = objective.slots[slot];
    if (request.profile?.includes(name))
      parameters[name].profile95 = profileOf(optimum, slot, { evidence, verdict, solver }).interval;
  }
  const { rmse, aadPercent, maxError } = errorStatistics(evidence.errors, isotherm.sigma);
  return {
    n: isotherm.x.length,
    status: verdict.status,
    reason: verdict.reason,
    rmse,
    aadPercent,
    maxError,
    aicc: aicc(evidence.ssr, evidence.m, objective.free.length),
    warnings: warningsOf(optimiser, assessment),
    parameters,
    correlation,
    derived: derivedOf(optimum, verdict, degreesOfFreedom),
    activity: objective.equation.activity?.(objective.coordinatesAt(best.parameters)),
    diagnostics: diagnosticsOf(assessment),
    trace: optimum.trace,
  };
}
