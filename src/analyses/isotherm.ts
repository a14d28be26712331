// What a job is told of one binary isotherm, and of each model to fit to it.

import { FEWEST_COMPOSITIONS, isMixed, type Dataset, type Point } from '../chemistry/dataset.js';
import type { Substance } from '../chemistry/substance.js';
import { valuesOf } from '../fitting/evaluate.js';
import { uncertaintiesOf } from '../fitting/problem.js';
import type { Origin } from '../fitting/records.js';
import type { FitOptions, FitSettings } from '../fitting/settings.js';
import { layoutWith, type Layout } from '../models/layout.js';
import { PURE_NAMES, type Constant, type Model } from '../models/model.js';
import { printedName } from '../models/parameter.js';
import { binaryForm } from '../models/registry.js';
import { fixedValue, nameInSettings, pureValuesOf, type PureValue } from './pure-values.js';

/** A binary isotherm as the fits see it: numbers only, in one canonical order, so that equal data hash alike. */
export interface Isotherm extends FitOptions {
  temperatureK: number;
  /** Ascending. */
  x: number[];
  sigma: number[];
  /** Only where the settings ask for weights and every mixed point has an uncertainty. */
  uncertainty?: number[];
  /** Only where some point has them. */
  extras?: Pick<Point, 'molarity' | 'activities'>[];
  /** Null where it is to be fitted. */
  sigma1: PureValue | null;
  sigma2: PureValue | null;

  trace?: true;
  warnings?: string[];
}

/** What one model needs beyond the isotherm. It holds nothing that cannot change this model's result. */
export interface ModelRequest {
  model: string;
  codeHash?: string;
  notApplicable?: string;
  constants?: Record<string, { value: number; origin: Origin }>;
  context?: unknown;
  fixed?: Record<string, number>;
  profile?: string[];
}

function comparePoints(a: Point, b: Point): number {
  return a.x[0] - b.x[0] || a.sigma - b.sigma || (a.uncertainty ?? 0) - (b.uncertainty ?? 0);
}

export function isothermOf(dataset: Dataset, settings: FitSettings): Isotherm {
  const points = dataset.points.toSorted(comparePoints);
  const [sigma1, sigma2] = pureValuesOf(dataset, settings);
  const isotherm: Isotherm = {
    temperatureK: dataset.temperatureK,
    x: points.map(({ x }) => x[0]),
    sigma: points.map(({ sigma }) => sigma),
    sigma1,
    sigma2,
    solver: settings.solver,
    loss: settings.loss,
    ...uncertaintiesOf(points, settings),
  };
  if (points.some(({ molarity, activities }) => molarity ?? activities)) {
    isotherm.extras = points.map(({ molarity, activities }) => ({ molarity, activities }));
  }
  if (settings.trace) isotherm.trace = true;
  return isotherm;
}

export function whyTooShort(x: readonly number[]): string | undefined {
  const count = new Set(x.filter(isMixed)).size;
  return count < FEWEST_COMPOSITIONS
    ? `a fit needs ${FEWEST_COMPOSITIONS} different mixed compositions, and there are ${count}`
    : undefined;
}

/** `name` is the constant's among the user's settings. */
export function whyMissing({ unit, property }: Constant, name: string, substance: Substance): string {
  return `needs the ${property} of "${substance.name}": give it in a substance file (--substances), or set --fix ${name}=VALUE in ${unit}`;
}

/** The form of a model that a request calls for. */
export function variantFor(model: Model, { context }: ModelRequest): Model {
  return model.variant?.(context) ?? model;
}

export function requestFor(model: Model, dataset: Dataset, settings: FitSettings): ModelRequest {
  const request: ModelRequest = { model: model.id };
  if (model.codeHash) request.codeHash = model.codeHash;
  const notApplicable = model.whyNot?.(dataset);
  if (notApplicable) return { ...request, notApplicable };
  if (model.context) request.context = model.context(dataset, settings);

  const { constants = [], parameters } = variantFor(model, request);
  for (const constant of constants) {
    const given = fixedValue(dataset, settings.fix, constant);
    const value = given ?? constant.from(dataset.components);
    if (value === undefined) {
      const reason = whyMissing(
        constant,
        nameInSettings(dataset, constant),
        dataset.components[constant.components[0]],
      );
      return { model: model.id, notApplicable: reason };
    }
    (request.constants ??= {})[printedName(constant)] = {
      value,
      origin: given === undefined ? 'table' : 'given',
    };
  }
  for (const parameter of parameters) {
    const given = fixedValue(dataset, settings.fix, parameter);
    if (given !== undefined) (request.fixed ??= {})[printedName(parameter)] = given;
  }
  if (settings.profile.length > 0) {
    const names = [...PURE_NAMES, ...parameters.map(printedName)];
    const profile = names.filter(
      (name) => settings.profile.includes(name) || settings.profile.includes('all'),
    );
    if (profile.length > 0) request.profile = profile;
  }
  return request;
}

export function binaryLayout(
  model: Model,
  temperatureK: number,
  { context, constants }: ModelRequest,
): Layout {
  const pair = { first: 0, second: 1, binary: model, context, constants: valuesOf(constants) };
  return layoutWith(binaryForm(model), { temperatureK, count: 2 }, [pair]);
}
