import { crossValidate } from '../../fitting/cross-validation.js';
import {
  asMixtureEquation,
  placeValues,
  valuesOf,
  withPureLiquids,
  type Values,
} from '../../fitting/evaluate.js';
import { aiccOf } from '../../fitting/fit.js';
import {
  unlessNotApplicable,
  withoutNumbers,
  type CrossValidation,
  type FitStatus,
  type GoodnessOfFit,
  type ParameterEstimate,
} from '../../fitting/records.js';
import { errorStatistics } from '../../fitting/statistics.js';
import { fitWarnings } from '../../fitting/uncertainty.js';
import { coefficientNames, pureSlopeName } from '../../models/layout.js';
import {
  FIRST_PARAMETER,
  NotApplicable,
  PURE_NAMES,
  type Model,
  type SpecialCase,
} from '../../models/model.js';
import { valueAt } from '../../models/nonideal/ion-adsorption.js';
import { sum } from '../../support/statistics.js';
import { BinaryFitter, bindModel } from '../binary-fitter.js';
import { inputWarnings, parametersOf, type BinaryFit } from '../binary.js';
import { variantFor, type Isotherm, type ModelRequest } from '../isotherm.js';
import { jointModel, pooledIsotherm, type BoundIsotherm } from './joint-model.js';
import { countTemperatures, otherTemperatures, type Series } from './series.js';
import { parameterTrends, pureTrends, termCounts, withCoefficients } from './trends.js';

/** Each temperature term must lower AICc by more than this. */
const AICC_MARGIN = 2;

/** `fitted`: one parameter set on all isotherms. `predicted`: the reference isotherm's parameters on the others. */
export const TEMPERATURE_KINDS = ['fitted', 'predicted'] as const;
export type TemperatureKind = (typeof TEMPERATURE_KINDS)[number];

/** It holds no name of a dataset, so it can be cached by content. */
export interface TemperatureResult extends GoodnessOfFit, Partial<CrossValidation> {
  /** The points of the isotherms that the errors are taken over. */
  n: number;
  /** For a prediction, that of the fit to the reference isotherm. */
  status: FitStatus;
  /** In the order of `datasets`. */
  rmseByDataset: number[];
  warnings: string[];
  /** The pure values, and any parameter that varies with temperature, are those at the reference temperature. */
  parameters: Record<string, ParameterEstimate>;
}

export interface TemperatureLabel {
  /** The reference isotherm: the one nearest 298.15 K. */
  dataset: string;
  model: string;
  components: string[];
  kind: TemperatureKind;
  referenceTemperatureK: number;
  /** The isotherms that the errors are taken over, by rising temperature. A prediction leaves out the reference. */
  datasets: string[];
  temperaturesK: number[];
}

/** One line of `temperatures.jsonl`. */
export type TemperatureRecord = TemperatureLabel & TemperatureResult;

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

export function emptyTemperatureResult(
  series: Series,
  kind: TemperatureKind,
  status: FitStatus,
  reason: string | undefined,
): TemperatureResult {
  const n = sum(scoredPositions(series, kind).map((j) => series.isotherms[j].x.length));
  return { ...withoutNumbers(n, status, reason), rmseByDataset: [] };
}

/** The printed values at one isotherm: its own pure values where it has them, and every trend applied. */
function valuesAt(isotherm: Isotherm, fitted: Values, referenceK: number): Record<string, number> {
  const { temperatureK } = isotherm;
  const values = { ...fitted };
  for (const name of Object.keys(fitted)) {
    const [c1, c2, c3] = coefficientNames(name).map((coefficient): number | undefined => fitted[coefficient]);
    if (c1 !== undefined) values[name] = valueAt([c1, c2, c3], temperatureK);
  }
  PURE_NAMES.forEach((name, i) => {
    values[name] =
      isotherm[name]?.value ?? fitted[name] + (fitted[pureSlopeName(i)] ?? 0) * (temperatureK - referenceK);
  });
  return values;
}

/** Model less measurement at every point. */
function errorsOf({ isotherm: { x, sigma }, layout, equation }: BoundIsotherm, values: Values): number[] {
  const u = layout.slots.map(() => 0);
  placeValues(layout, values, u);
  const curve = withPureLiquids(
    layout,
    x.map((x2) => [1 - x2, x2]),
    asMixtureEquation(equation),
  );
  return Array.from(curve.sigmaAt(u), (value, i) => value - sigma[i]);
}

/** Fits and predictions on one series. Models share the fits of their special cases. */
export class SeriesFitter {
  private readonly fitters: Record<TemperatureKind, BinaryFitter>;
  private readonly bound = new Map<Model, Series<BoundIsotherm>>();
  private readonly joint = new Map<Model, Model>();

  constructor(private readonly series: Series) {
    this.fitters = {
      predicted: new BinaryFitter(series.isotherms[series.reference]),
      fitted: new BinaryFitter(pooledIsotherm(series)),
    };
  }

  run(general: Model, { kind, requests }: TemperatureRequest): TemperatureResult {
    const request = requests[this.series.reference];
    const model = variantFor(general, request);
    return unlessNotApplicable(
      () => {
        const result =
          kind === 'fitted' ? this.fitAll(model, requests) : this.fitters.predicted.fit(model, request);
        if (result.status === 'failed')
          return emptyTemperatureResult(this.series, kind, 'failed', result.reason);
        return this.score(model, result, { kind, requests });
      },
      (reason) => emptyTemperatureResult(this.series, kind, 'not-applicable', reason),
    );
  }

  private bind(model: Model, requests: ModelRequest[]): Series<BoundIsotherm> {
    const { isotherms, reference } = this.series;
    const bound = this.bound.get(model) ?? {
      reference,
      isotherms: isotherms.map((isotherm, j) => ({ isotherm, ...bindModel(model, isotherm, requests[j]) })),
    };
    this.bound.set(model, bound);
    return bound;
  }

  /** With constant parameters. */
  private jointOf(model: Model, requests: ModelRequest[]): Model {
    const lifted = (special: SpecialCase): SpecialCase => ({
      model: this.jointOf(special.model, requests),
      embed: (u, temperatureK) =>
        special.embed(u, temperatureK)?.concat(u.slice(FIRST_PARAMETER + special.model.parameters.length)),
    });
    const joint =
      this.joint.get(model) ??
      jointModel(
        model,
        this.bind(model, requests),
        pureTrends(model, this.series),
        model.specialCases?.map(lifted),
      );
    this.joint.set(model, joint);
    return joint;
  }

  /** Best-subset selection of the temperature terms by AICc. */
  private fitAll(model: Model, requests: ModelRequest[]): BinaryFit {
    const request = requests[this.series.reference];
    const constant = this.fitters.fitted.fit(this.jointOf(model, requests), request);
    let best = { result: constant, score: aiccOf(constant) ?? -Infinity };
    for (const terms of termCounts(model, countTemperatures(this.series.isotherms), request.fixed)) {
      const trends = [...pureTrends(model, this.series), ...parameterTrends(model, terms)];
      const richer = jointModel(model, this.bind(model, requests), trends, []);
      const result = unlessNotApplicable(
        () => this.fitters.fitted.fit(richer, request),
        () => undefined,
      );
      if (!result || (result.status !== 'converged' && result.status !== constant.status)) continue;
      const score = (aiccOf(result) ?? Infinity) + AICC_MARGIN * sum(terms);
      if (score < best.score) best = { result, score };
    }
    return best.result;
  }

  private score(model: Model, result: BinaryFit, { kind, requests }: TemperatureRequest): TemperatureResult {
    const { isotherms, reference } = this.bind(model, requests);
    const { isotherm: fittedTo } = this.fitters[kind];
    const parameters = withCoefficients(
      model,
      result,
      parametersOf(result, fittedTo, requests[reference]).parameters,
    );
    const fitted = valuesOf(parameters);
    const warnings = [
      ...(fittedTo.warnings ?? []),
      ...inputWarnings(fittedTo, result),
      ...fitWarnings(result),
    ];
    const scored = scoredPositions(this.series, kind).map((j) => isotherms[j]);
    const errors = scored.map((bound) => {
      const values = valuesAt(bound.isotherm, fitted, fittedTo.temperatureK);
      warnings.push(...inputWarnings(bound.isotherm, bound));
      if (kind === 'predicted') warnings.push(...fillPureValues(model, bound.isotherm, values, fitted));
      return errorsOf(bound, values);
    });
    const measured = scored.map(({ isotherm }) => isotherm.sigma);
    const statistics = errorStatistics(errors.flat(), measured.flat());
    if (!Number.isFinite(statistics.rmse))
      return emptyTemperatureResult(
        this.series,
        kind,
        'failed',
        'the parameters give no finite σ at one of the temperatures',
      );
    return {
      n: measured.flat().length,
      status: result.status,
      reason: result.reason,
      ...statistics,
      rmseByDataset: errors.map((own, j) => errorStatistics(own, measured[j]).rmse),
      warnings: [...new Set(warnings)],
      parameters,
      ...(kind === 'fitted' && isotherms[reference].isotherm.validate && crossValidate(result)),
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
