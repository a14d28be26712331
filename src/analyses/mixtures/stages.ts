import { requireMixtureModel } from '../../models/mixtures/registry.js';
import type { MixtureModel } from '../../models/mixtures/mixture-model.js';
import { NotApplicable } from '../../models/model.js';
import { errorStatistics } from '../../fitting/statistics.js';
import { cautionsAt, idealPairNames, rangeWarnings, verdictOn } from './cautions.js';
import { bindLayout, isTension, parametersOf, unknownNames, type Estimate } from './estimate.js';
import { TernaryFitter, type TernaryFit } from './fit-ternary.js';
import { estimateFromBinaries } from './from-binaries.js';
import { pointsAt, scoredRows, type Mixture, type MixtureRequest, type Ternary } from './mixture-input.js';
import type { MixtureParameter, MixtureResult } from './mixture-record.js';

type Kind = MixtureResult['kind'];

export function mixtureResultWithoutNumbers(
  { x }: Mixture,
  { kind, status, reason }: { kind: Kind; status: 'failed' | 'not-applicable'; reason: string },
): MixtureResult {
  const statistics = { rmse: null, aadPercent: null, maxError: null };
  const n = scoredRows(x).length;
  return {
    kind,
    n,
    status,
    reason,
    ...statistics,
    warnings: [],
    parameters: {},
    idealPairs: [],
    calculated: [],
  };
}

/** The estimate with what one ternary adds to it. Its σ are first carried to the mixture's temperature by the model. */
function withTernary(mixture: Mixture, estimate: Estimate, ternary: Ternary): Estimate {
  const { u, layout } = estimate;
  const { sigmaAt } = bindLayout(layout, ternary.x);
  const [here, there] = [u, u.map((value, k) => value - (ternary.shift[k] ?? 0))].map(sigmaAt);
  const sigma = ternary.sigma.map((value, row) => value + (here[row] - there[row] || 0));
  const fitter = new TernaryFitter(mixture, estimate, ternary, { ...ternary, sigma });
  try {
    const fitted = fitter.fit({ origin: 'ternary', dataset: ternary.dataset })?.estimate;
    if (!fitted) return estimate;
    if (ternary.shift.some((shift) => shift !== 0))
      fitted.warnings.push(`"${ternary.dataset}" was measured at another temperature.`);
    return fitted;
  } catch (error) {
    if (error instanceof NotApplicable) return estimate;
    throw error;
  }
}

/** Stages 1, 2 and 5: all that is known of a mixture without its scored points. May throw NotApplicable. */
export function estimateFromParts(model: MixtureModel, mixture: Mixture, request: MixtureRequest): Estimate {
  return (request.ternaries ?? []).reduce(
    (estimate, ternary) => withTernary(mixture, estimate, ternary),
    estimateFromBinaries(model, mixture, request),
  );
}

/** Names the parameters that have no value. */
export function whyIncomplete({ names }: Mixture, estimate: Estimate): string | undefined {
  const unknown = unknownNames(estimate).map((name) => {
    const component = /^sigma(\d+)$/.exec(name)?.[1];
    return component ? `${name} (${names[Number(component) - 1]})` : name;
  });
  return unknown.length > 0 ? `no binary data or table value gives ${unknown.join(', ')}` : undefined;
}

export function allParameters(
  estimate: Estimate,
  { constants }: Pick<MixtureRequest, 'constants'>,
): Record<string, MixtureParameter> {
  const parameters = parametersOf(estimate);
  for (const name in constants) parameters[name] = { ...constants[name], stderr: null, ci95: null };
  return parameters;
}

function scored(
  kind: Kind,
  mixture: Mixture,
  request: MixtureRequest,
  { estimate, effect }: TernaryFit,
): MixtureResult {
  const bound = bindLayout(estimate.layout, mixture.x);
  const lack = whyIncomplete(mixture, estimate);
  if (lack) return mixtureResultWithoutNumbers(mixture, { kind, status: 'not-applicable', reason: lack });
  const sigma = bound.sigmaAt(estimate.u);
  const rows = scoredRows(mixture.x);
  const measured = rows.map((row) => mixture.sigma[row]);
  const statistics = errorStatistics(
    rows.map((row) => sigma[row] - mixture.sigma[row]),
    measured,
  );
  const lost = `${rows.filter((row) => !isTension(sigma[row])).length} of the ${rows.length} points`;
  if (!Number.isFinite(statistics.rmse))
    return mixtureResultWithoutNumbers(mixture, {
      kind,
      status: 'not-applicable',
      reason: `the model gives no σ at ${lost}`,
    });
  // Its errors are kept: without its worst cases, a model would rank too well.
  const negative = rows.some((row) => sigma[row] <= 0)
    ? [{ status: 'at-bound' as const, reason: `σ falls below zero at ${lost}` }]
    : [];
  const { x } = pointsAt(mixture, rows);
  return {
    kind,
    n: rows.length,
    ...verdictOn([...negative, ...estimate.doubts]),
    ...statistics,
    warnings: [
      ...new Set([...cautionsAt(mixture, request, estimate, bound), ...rangeWarnings(mixture, request, x)]),
    ],
    parameters: allParameters(estimate, request),
    idealPairs: idealPairNames(mixture.names, estimate),
    effect,
    calculated: Array.from(sigma, (value) => (isTension(value) ? Number(value.toPrecision(8)) : null)),
  };
}

function orWhyNot(mixture: Mixture, kind: Kind, results: () => MixtureResult[]): MixtureResult[] {
  try {
    return results();
  } catch (error) {
    if (!(error instanceof NotApplicable)) throw error;
    return [mixtureResultWithoutNumbers(mixture, { kind, status: 'not-applicable', reason: error.message })];
  }
}

/** The prediction and, for a ternary that has something left to fit, the fit. */
export function analyseMixture(mixture: Mixture, request: MixtureRequest): MixtureResult[] {
  return orWhyNot(mixture, 'predicted', () => {
    if (request.notApplicable) throw new NotApplicable(request.notApplicable);
    if (scoredRows(mixture.x).length === 0)
      throw new NotApplicable('no point holds more than two components');
    const model = requireMixtureModel(request.model);
    const estimate = estimateFromParts(model, mixture, request);
    const predicted = scored('predicted', mixture, request, { estimate });
    if (mixture.names.length > 3 || model.onlyPredicts) return [predicted];
    const fitted = orWhyNot(mixture, 'fitted', () => {
      const fitter = new TernaryFitter(mixture, estimate, { first: 1, second: 2 }, mixture);
      const fit = fitter.fit({ origin: 'fitted' });
      return fit ? [scored('fitted', mixture, request, fit)] : [];
    });
    return [predicted, ...fitted];
  });
}
