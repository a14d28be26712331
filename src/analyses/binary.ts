// The record of one model on one isotherm.

import { NOT_VALIDATED } from '../fitting/cross-validation.js';
import { aiccOf, type Fit } from '../fitting/fit.js';
import { requestedProfiles } from '../fitting/profile-interval.js';
import {
  unlessNotApplicable,
  withoutNumbers,
  type DerivedValue,
  type FitDiagnostics,
  type FitResult,
  type FitStatus,
  type ParameterEstimate,
  type Validation,
} from '../fitting/records.js';
import { errorStatistics } from '../fitting/statistics.js';
import {
  covarianceFields,
  fitWarnings,
  parameterUncertainties,
  propagate,
  withInterval,
  type Uncertainty,
} from '../fitting/uncertainty.js';
import { isUsed, printedValue } from '../models/layout.js';
import { SIGMA2, type Model } from '../models/model.js';
import { rounded } from '../support/statistics.js';
import type { BinaryFitter, BoundModel } from './binary-fitter.js';
import type { Isotherm, ModelRequest } from './isotherm.js';
import { validateBinary } from './validation.js';

export type BinaryFit = Fit & BoundModel;
type Result = FitResult & Partial<Validation>;

export function emptyFit({ x, validate }: Isotherm, status: FitStatus, reason: string | undefined): Result {
  return {
    ...withoutNumbers(x.length, status, reason),
    aicc: null,
    diagnostics: null,
    ...(validate && NOT_VALIDATED),
  };
}

/** Each parameter as printed, with its origin and its intervals. */
export function parametersOf(
  result: BinaryFit,
  isotherm: Isotherm,
  request: ModelRequest,
): Pick<FitResult, 'parameters' | 'correlation' | 'covariance'> {
  const { layout, problem, u, bounded } = result;
  const uncertainties = parameterUncertainties(layout, result);
  const profiles = request.profile && requestedProfiles(result, request.profile);
  const parameters: Record<string, ParameterEstimate> = {};
  const uncertain: Uncertainty[] = [];
  layout.slots.forEach(({ name }, slot) => {
    if (!isUsed(layout, slot)) return;
    const held = problem.definition.held?.[slot];
    if (held !== undefined) {
      const origin = [isotherm.sigma1, isotherm.sigma2][slot]?.origin ?? 'given';
      parameters[name] = { value: held, origin, stderr: null, ci95: null };
      return;
    }
    const value = printedValue(layout, slot, u);
    const uncertainty = bounded.some((j) => problem.variables[j].slot === slot)
      ? undefined
      : uncertainties.at(slot);
    parameters[name] = {
      value,
      origin: 'fitted',
      ...withInterval(value, uncertainty),
      profile95: profiles?.get(slot),
    };
    if (uncertainty) uncertain.push(uncertainty);
  });
  for (const name in request.constants)
    parameters[name] = { ...request.constants[name], stderr: null, ci95: null };
  return { parameters, ...covarianceFields(uncertain) };
}

/** The equation's derived quantities. They are positive and often span decades, so their intervals are taken in logarithms. */
function derivedOf(result: BinaryFit): Record<string, DerivedValue> | undefined {
  const { equation, u } = result;
  const entries = Object.entries(equation.derived?.(u) ?? {}).filter(([, value]) => Number.isFinite(value));
  if (entries.length === 0) return undefined;
  const uncertainties = propagate(result, (moved) => {
    const values = equation.derived?.(moved) ?? {};
    return entries.map(([name]) => Math.log(values[name]));
  });
  const derived: Record<string, DerivedValue> = {};
  entries.forEach(([name, value], i) => {
    const factor = Math.exp(uncertainties.at(i)?.halfWidth ?? NaN);
    derived[name] = Number.isFinite(value * factor)
      ? { value, ci95: [value / factor, value * factor] }
      : { value };
  });
  return derived;
}

function diagnosticsOf({ minima, curvature, pureCost }: Fit, n: number): FitDiagnostics {
  const { best, ends, startsAtBest } = minima;
  // Rounded: they are for the eye, and full doubles would make up much of the result file.
  const short = (value: number): number | null => (Number.isFinite(value) ? rounded(value, 6) : null);
  return {
    starts: ends.length,
    startsAtBest,
    iterations: best.iterations,
    termination: best.termination,
    condition: short(curvature.condition ?? NaN),
    startRmse: ends.map(({ cost }) => short(Math.sqrt((cost + pureCost) / n))),
  };
}

/** About the pure values and the equation, whatever the parameters. */
export function inputWarnings({ sigma1, sigma2 }: Isotherm, { layout, equation }: BoundModel): string[] {
  const pure = [sigma1?.warning, isUsed(layout, SIGMA2) ? sigma2?.warning : undefined];
  return [...pure.filter((warning) => warning !== undefined), ...(equation.warnings ?? [])];
}

function recordOf(fitter: BinaryFitter, result: BinaryFit, request: ModelRequest): Result {
  const { isotherm } = fitter;
  const { status, reason, degreesOfFreedom } = result;
  if (status === 'failed') return emptyFit(isotherm, status, reason);
  const { warning, ...validation } = isotherm.validate ? validateBinary(result, isotherm) : {};
  return {
    n: isotherm.x.length,
    status,
    reason,
    ...errorStatistics(fitter.allErrors(result.errors), isotherm.sigma),
    aicc: aiccOf(result),
    warnings: [
      ...(isotherm.warnings ?? []),
      ...inputWarnings(isotherm, result),
      ...fitWarnings(result),
      ...(warning ? [warning] : []),
    ],
    ...parametersOf(result, isotherm, request),
    degreesOfFreedom,
    derived: derivedOf(result),
    activity: result.equation.activity?.(result.u),
    diagnostics: diagnosticsOf(result, isotherm.x.length),
    trace: result.minima.trace,
    ...validation,
  };
}

/** Fits one model to the fitter's isotherm, and validates it if the isotherm asks for that. */
export function fitBinary(fitter: BinaryFitter, model: Model, request: ModelRequest): Result {
  const empty = (reason: string): Result => emptyFit(fitter.isotherm, 'not-applicable', reason);
  // A third of all requests end here, and an exception costs as much as a small fit.
  const reason = fitter.whyNot(request);
  return reason
    ? empty(reason)
    : unlessNotApplicable(() => recordOf(fitter, fitter.fit(model, request), request), empty);
}
