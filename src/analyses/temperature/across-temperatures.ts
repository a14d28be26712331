import { NotApplicable, OWN, type Model, type SpecialCase } from '../../models/model.js';
import { valueAt } from '../../models/nonideal/electrolyte-tension.js';
import { valuesOf } from '../curve.js';
import { hasNumbers, type FitResult } from '../../fitting/records.js';
import { errorStatistics } from '../../fitting/statistics.js';
import { variantFor, type Isotherm, type ModelRequest } from '../fit/fit-input.js';
import { fitModel } from '../fit/fit-model.js';
import { Optimiser } from '../fit/optimiser.js';
import { jointModel, pooled } from './joint-model.js';
import { errorsOf, partOf, type Part } from './parts.js';
import { countTemperatures, otherTemperatures, type Series } from './series.js';
import type { TemperatureKind, TemperatureResult } from './temperature-record.js';
import { parameterTrends, PURE_NAMES, pureTrends, termCounts, withCoefficients } from './trends.js';

/** The models whose parameters hardly depend on temperature, or say how they do. */
export const CARRYING_MODELS = [
  'eberhart',
  'shereshefsky',
  'connors-wright',
  'nrtl',
  'wang',
  'wang-k',
  'wang-electrolyte',
];

/** Each temperature term must lower AICc by more than this. */
const AICC_MARGIN = 2;

export interface TemperatureRequest {
  kind: TemperatureKind;
  /** One for each isotherm. */
  requests: ModelRequest[];
}

export function scoredPositions(
  series: Series<Pick<Isotherm, 'temperatureK'>>,
  kind: TemperatureKind,
): number[] {
  return kind === 'fitted' ? series.isotherms.map((_, j) => j) : otherTemperatures(series);
}

export function withoutNumbers(
  series: Series,
  kind: TemperatureKind,
  status: FitResult['status'],
  reason: string | undefined,
): TemperatureResult {
  const n = scoredPositions(series, kind).reduce((sum, j) => sum + series.isotherms[j].x.length, 0);
  return {
    n,
    status,
    reason,
    rmse: null,
    aadPercent: null,
    maxError: null,
    rmseByDataset: [],
    warnings: [],
    parameters: {},
  };
}

/** The printed values at one isotherm: its own pure values where it has them, and every trend applied. */
function valuesAt(
  isotherm: Isotherm,
  fitted: Record<string, number>,
  referenceK: number,
): Record<string, number> {
  const { temperatureK } = isotherm;
  const values = { ...fitted };
  for (const name of Object.keys(fitted).filter((key) => `${key}_1` in fitted)) {
    values[name] = valueAt([fitted[`${name}_1`], fitted[`${name}_2`], fitted[`${name}_3`]], temperatureK);
  }
  for (const name of PURE_NAMES) {
    values[name] =
      isotherm[name]?.value ?? fitted[name] + (fitted[`${name}Slope`] ?? 0) * (temperatureK - referenceK);
  }
  return values;
}

/** Fits and predictions on one series. Models share the fits of their special cases. */
export class SeriesAnalysis {
  private readonly referenceK: number;
  private readonly onReference: Optimiser;
  private readonly onAll: Optimiser;
  private readonly bound = new Map<Model, Series<Part>>();
  private readonly joint = new Map<Model, Model>();

  constructor(private readonly series: Series) {
    this.referenceK = series.isotherms[series.reference].temperatureK;
    this.onReference = new Optimiser(series.isotherms[series.reference]);
    this.onAll = new Optimiser(pooled(series));
  }

  run(general: Model, { kind, requests }: TemperatureRequest): TemperatureResult {
    const request = requests[this.series.reference];
    const model = variantFor(general, request);
    try {
      const fit =
        kind === 'fitted' ? this.fitAll(model, requests) : fitModel(this.onReference, general, request);
      if (!hasNumbers(fit)) return withoutNumbers(this.series, kind, fit.status, fit.reason);
      return this.score(model, fit, { kind, requests });
    } catch (error) {
      if (error instanceof NotApplicable)
        return withoutNumbers(this.series, kind, 'not-applicable', error.message);
      throw error;
    }
  }

  private partsOf(model: Model, requests: ModelRequest[]): Series<Part> {
    const { isotherms, reference } = this.series;
    const parts = this.bound.get(model) ?? {
      reference,
      isotherms: isotherms.map((isotherm, j) => partOf(model, isotherm, requests[j])),
    };
    this.bound.set(model, parts);
    return parts;
  }

  /** With constant parameters. */
  private jointOf(model: Model, requests: ModelRequest[]): Model {
    const lifted = (special: SpecialCase): SpecialCase => ({
      model: this.jointOf(special.model, requests),
      embed: (u, temperatureK) =>
        special.embed(u, temperatureK)?.concat(u.slice(OWN + special.model.parameters.length)),
    });
    const joint =
      this.joint.get(model) ??
      jointModel(
        model,
        this.partsOf(model, requests),
        pureTrends(model, this.series),
        model.specialCases?.map(lifted),
      );
    this.joint.set(model, joint);
    return joint;
  }

  /** Every number of temperature terms is tried, and the data must pay for each. */
  private fitAll(model: Model, requests: ModelRequest[]): FitResult {
    const request = requests[this.series.reference];
    const constant = fitModel(this.onAll, this.jointOf(model, requests), request);
    let best = { fit: constant, score: constant.aicc ?? -Infinity };
    for (const terms of termCounts(model, countTemperatures(this.series.isotherms), request.fixed)) {
      const trends = [...pureTrends(model, this.series), ...parameterTrends(model, terms)];
      const fit = fitModel(this.onAll, jointModel(model, this.partsOf(model, requests), trends, []), request);
      const score = (fit.aicc ?? Infinity) + AICC_MARGIN * terms.reduce((a, b) => a + b);
      const isSound = fit.status === 'converged' || fit.status === constant.status;
      if (isSound && score < best.score) best = { fit, score };
    }
    const fitted = Object.values(best.fit.parameters).filter(({ origin }) => origin === 'fitted').length;
    return {
      ...best.fit,
      parameters: withCoefficients(model, best.fit, this.referenceK, best.fit.n - fitted),
    };
  }

  private score(model: Model, fit: FitResult, { kind, requests }: TemperatureRequest): TemperatureResult {
    const { isotherms } = this.partsOf(model, requests);
    const parts = scoredPositions(this.series, kind).map((j) => isotherms[j]);
    const fitted = valuesOf(fit.parameters);
    const warnings = [...fit.warnings];
    const errors = parts.map((part) => {
      const { isotherm, equation } = part;
      const values = valuesAt(isotherm, fitted, this.referenceK);
      warnings.push(...(equation.warnings ?? []), isotherm.sigma1?.warning ?? '');
      if (!model.lacksSigma2) warnings.push(isotherm.sigma2?.warning ?? '');
      if (kind === 'predicted') warnings.push(...fillPureValues(model, isotherm, values, fitted));
      return errorsOf(model, part, values);
    });
    const measured = parts.map(({ isotherm }) => isotherm.sigma);
    const statistics = errorStatistics(errors.flat(), measured.flat());
    if (!Number.isFinite(statistics.rmse))
      return withoutNumbers(
        this.series,
        kind,
        'failed',
        'the parameters give no finite σ at one of the temperatures',
      );
    return {
      n: measured.flat().length,
      status: fit.status,
      reason: fit.reason,
      ...statistics,
      rmseByDataset: errors.map((own, j) => errorStatistics(own, measured[j]).rmse),
      warnings: [...new Set(warnings)].filter(Boolean),
      parameters: fit.parameters,
    };
  }
}

/** One isotherm says nothing of how a pure value changes, so a missing σ₂ follows σ₁. Returns the warnings. */
function fillPureValues(
  model: Model,
  isotherm: Isotherm,
  values: Record<string, number>,
  fitted: Record<string, number>,
): string[] {
  if (!isotherm.sigma1) throw new NotApplicable(`a prediction needs sigma1 at ${isotherm.temperatureK} K`);
  if (isotherm.sigma2 || model.lacksSigma2) return [];
  values.sigma2 = fitted.sigma2 + values.sigma1 - fitted.sigma1;
  return ['Where sigma2 is not known, it is taken to change with temperature by as much as sigma1.'];
}
