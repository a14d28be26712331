import { crossValidate } from '../../fitting/cross-validation.js';
import { bindLayout, isTension } from '../../fitting/evaluate.js';
import { unlessNotApplicable, withoutNumbers, type FitStatus } from '../../fitting/records.js';
import { errorStatistics } from '../../fitting/statistics.js';
import { NotApplicable } from '../../models/model.js';
import { requireMixtureForm, type Form } from '../../models/registry.js';
import { rounded } from '../../support/statistics.js';
import {
  estimateWarnings,
  idealPairNames,
  mixtureParameters,
  rangeWarnings,
  whyIncomplete,
  worstStatus,
  type MixtureEstimate,
} from './estimate.js';
import { TernaryFitter, type TernaryFit } from './fit-ternary.js';
import { estimateFromBinaries } from './from-binaries.js';
import { pointsAt, scoredRows, type Mixture, type MixtureRequest, type Ternary } from './input.js';
import type { MixtureResult } from './record.js';

type Kind = MixtureResult['kind'];

export function emptyMixtureResult(
  { x }: Mixture,
  kind: Kind,
  status: FitStatus,
  reason: string,
): MixtureResult {
  return { kind, ...withoutNumbers(scoredRows(x).length, status, reason), idealPairs: [], calculated: [] };
}

/** The estimate with what one ternary adds to it. Its σ are first carried to the mixture's temperature by the model. */
function withTernary(mixture: Mixture, estimate: MixtureEstimate, ternary: Ternary): MixtureEstimate {
  const { u, layout } = estimate;
  const { sigmaAt } = bindLayout(layout, ternary.x);
  const [here, there] = [u, u.map((value, k) => value - (ternary.shift[k] ?? 0))].map(sigmaAt);
  const sigma = ternary.sigma.map((value, row) => value + (here[row] - there[row] || 0));
  const fitter = new TernaryFitter(mixture, estimate, ternary, { ...ternary, sigma });
  const origin = { origin: 'ternary', dataset: ternary.dataset } as const;
  const fitted = unlessNotApplicable(
    () => fitter.fit(origin)?.estimate,
    () => undefined,
  );
  if (ternary.shift.some((shift) => shift !== 0))
    fitted?.warnings.push(`"${ternary.dataset}" was measured at another temperature.`);
  return fitted ?? estimate;
}

/** Stages 1, 2 and 5: all that is known of a mixture without its scored points. May throw NotApplicable. */
export function estimateFromParts(form: Form, mixture: Mixture, request: MixtureRequest): MixtureEstimate {
  return (request.ternaries ?? []).reduce(
    (estimate, ternary) => withTernary(mixture, estimate, ternary),
    estimateFromBinaries(form, mixture, request),
  );
}

/** Throws NotApplicable. */
function score(
  kind: Kind,
  mixture: Mixture,
  request: MixtureRequest,
  { estimate, result, effect }: TernaryFit,
  curve = bindLayout(estimate.layout, mixture.x),
): MixtureResult {
  const model = { estimate, names: mixture.names, request };
  const lack = whyIncomplete(model);
  if (lack) throw new NotApplicable(lack);

  const sigma = curve.sigmaAt(estimate.u);
  const rows = scoredRows(mixture.x);
  const { x, sigma: measured } = pointsAt(mixture, rows);
  const statistics = errorStatistics(
    rows.map((row) => sigma[row] - mixture.sigma[row]),
    measured,
  );
  const lost = `${rows.filter((row) => !isTension(sigma[row])).length} of the ${rows.length} points`;
  if (!Number.isFinite(statistics.rmse)) throw new NotApplicable(`the model gives no σ at ${lost}`);
  // Its errors are kept: without its worst cases, a model would rank too well.
  const negative = rows.some((row) => sigma[row] <= 0)
    ? [{ status: 'at-bound' as const, reason: `σ falls below zero at ${lost}` }]
    : [];
  return {
    kind,
    n: rows.length,
    ...worstStatus([...negative, ...estimate.statuses]),
    ...statistics,
    warnings: [...new Set([...estimateWarnings(model, curve), ...rangeWarnings(model, x)])],
    parameters: mixtureParameters(model),
    idealPairs: idealPairNames(model),
    effect,
    calculated: Array.from(sigma, (value) => (isTension(value) ? rounded(value, 8) : null)),
    ...(result && mixture.validate && crossValidate(result)),
  };
}

/** The prediction and, for a ternary that has something left to fit, the fit. */
export function analyseMixture(mixture: Mixture, request: MixtureRequest): MixtureResult[] {
  const attempt = (kind: Kind, results: () => MixtureResult[]): MixtureResult[] =>
    unlessNotApplicable(results, (reason) => [emptyMixtureResult(mixture, kind, 'not-applicable', reason)]);
  return attempt('predicted', () => {
    if (request.notApplicable) throw new NotApplicable(request.notApplicable);
    if (scoredRows(mixture.x).length === 0)
      throw new NotApplicable('no point holds more than two components');
    const form = requireMixtureForm(request.model);
    const estimate = estimateFromParts(form, mixture, request);
    const curve = bindLayout(estimate.layout, mixture.x);
    const predicted = attempt('predicted', () => [score('predicted', mixture, request, { estimate }, curve)]);
    if (mixture.names.length > 3 || form.mixture.onlyPredicts) return predicted;

    const fitted = attempt('fitted', () => {
      const fitter = new TernaryFitter(mixture, estimate, { first: 1, second: 2 }, mixture);
      const found = fitter.fit({ origin: 'fitted' }, request.profile);
      return found ? [score('fitted', mixture, request, found)] : [];
    });
    return [...predicted, ...fitted];
  });
}
