import { SIGMA1, SIGMA2 } from '../../models/model.js';
import { studentT95 } from '../../numerics/student-t.js';
import type { DerivedValue, FitResult, ParameterEstimate } from '../../fitting/records.js';
import type { Isotherm, ModelRequest } from './fit-input.js';
import { byPureValue, type Objective } from './objective.js';
import type { Optimum } from './optimiser.js';
import type { Verdict } from './verdict.js';

const DERIVED_STEP = 1e-6;

function covarianceOf(a: readonly number[], b: readonly number[], covariance: readonly number[][]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) sum += a[i] * covariance[i][j] * b[j];
  return sum;
}

/** The derivatives of a slot's printed value by the fitted coordinates. */
function printedGradient(objective: Objective, u: readonly number[], slot: number): number[] {
  const { scale } = objective.slots[slot];
  const state = objective.stateAt(u);
  return objective.free.map((other) => {
    if (other === slot) return scale.slope(u[slot], state);
    const isPure = other === SIGMA1 || other === SIGMA2;
    return isPure && scale.usesPureValues
      ? byPureValue((shifted) => scale.toValue(u[slot], shifted), state, other)
      : 0;
  });
}

/** Each parameter as printed, with its origin and, by the delta method, its interval. */
export function estimatesOf(
  { model, objective, best }: Optimum,
  { covariance, bounded }: Verdict,
  {
    isotherm,
    request,
    degreesOfFreedom,
  }: { isotherm: Isotherm; request: ModelRequest; degreesOfFreedom: number },
): Pick<FitResult, 'parameters' | 'correlation'> {
  const u = objective.coordinatesAt(best.parameters);
  const state = objective.stateAt(u);
  const parameters: Record<string, ParameterEstimate> = {};
  const uncertain: { gradient: number[]; stderr: number }[] = [];

  objective.slots.forEach(({ name, scale, held }, slot) => {
    if (slot === SIGMA2 && model.lacksSigma2) return;
    if (held !== undefined) {
      const origin = [isotherm.sigma1, isotherm.sigma2][slot]?.origin ?? 'given';
      parameters[name] = { value: held, origin, stderr: null, ci95: null };
      return;
    }
    const value = scale.toValue(u[slot], state);
    parameters[name] = { value, origin: 'fitted', stderr: null, ci95: null };
    if (!covariance || bounded.includes(objective.free.indexOf(slot))) return;
    const gradient = printedGradient(objective, u, slot);
    const stderr = Math.sqrt(covarianceOf(gradient, gradient, covariance));
    if (!Number.isFinite(stderr)) return;
    const halfWidth = studentT95(degreesOfFreedom) * stderr;
    parameters[name] = { value, origin: 'fitted', stderr, ci95: [value - halfWidth, value + halfWidth] };
    uncertain.push({ gradient, stderr });
  });
  for (const name in request.constants)
    parameters[name] = { ...request.constants[name], stderr: null, ci95: null };

  if (!covariance || uncertain.length < 2) return { parameters };
  const correlation = uncertain.flatMap((a, i) =>
    uncertain
      .slice(i + 1)
      .map((b) => covarianceOf(a.gradient, b.gradient, covariance) / (a.stderr * b.stderr) || 0),
  );
  return { parameters, correlation };
}

/** The equation's derived quantities. They are positive and often span decades, so their intervals are taken in logarithms. */
export function derivedOf(
  { objective, best }: Optimum,
  { covariance }: Verdict,
  degreesOfFreedom: number,
): Record<string, DerivedValue> | undefined {
  const { equation } = objective;
  if (!equation.derived) return undefined;
  const valuesAt = (parameters: number[]): Record<string, number> =>
    equation.derived?.(objective.coordinatesAt(parameters)) ?? {};
  const entries = Object.entries(valuesAt(best.parameters)).filter(([, value]) => Number.isFinite(value));
  if (entries.length === 0) return undefined;

  const shifted = best.parameters.map((coordinate, j) =>
    valuesAt(best.parameters.with(j, coordinate + DERIVED_STEP)),
  );
  const derived: Record<string, DerivedValue> = {};
  for (const [name, value] of entries) {
    const gradient = shifted.map((values) => Math.log(values[name] / value) / DERIVED_STEP);
    const factor = covariance
      ? Math.exp(studentT95(degreesOfFreedom) * Math.sqrt(covarianceOf(gradient, gradient, covariance)))
      : NaN;
    derived[name] = Number.isFinite(value * factor)
      ? { value, ci95: [value / factor, value * factor] }
      : { value };
  }
  return derived;
}
