import { FEWEST_COMPOSITIONS, type Dataset, type Point } from '../../chemistry/dataset.js';
import type { Constant, Model } from '../../models/model.js';
import type { Origin } from '../../fitting/records.js';
import { fixedValue, pureValuesOf, type PureValue } from '../pure-values.js';
import type { FitSettings } from '../../fitting/settings.js';

/** A binary isotherm as the fits see it: numbers only, in one canonical order, so that equal data hash alike. */
export interface Isotherm {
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
  solver: FitSettings['solver'];
  loss: FitSettings['loss'];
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

export const isMixed = (x: number): boolean => x > 0 && x < 1;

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
  };
  if (points.some(({ molarity, activities }) => molarity ?? activities)) {
    isotherm.extras = points.map(({ molarity, activities }) => ({ molarity, activities }));
  }
  if (settings.weights === 'uncertainty') {
    const uncertainty = points.map((point) => point.uncertainty ?? 0);
    if (uncertainty.every((u, i) => u > 0 || !isMixed(isotherm.x[i]))) isotherm.uncertainty = uncertainty;
    else isotherm.warnings = ['The fit is unweighted, because not every point states an uncertainty.'];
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

function whyMissing({ name, unit, needs }: Constant, dataset: Dataset): string {
  const number = dataset.numbersInMixture?.[needs.component];
  const flag = number ? name.replace(/\d$/, String(number)) : name;
  const substance = dataset.components[needs.component].name;
  return `needs the ${needs.property} of "${substance}": give it in a substance file (--substances), or set --fix ${flag}=VALUE in ${unit}`;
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
    const given = fixedValue(dataset, settings.fix, constant.name);
    const value = given ?? constant.from(dataset.components);
    if (value === undefined) return { model: model.id, notApplicable: whyMissing(constant, dataset) };
    (request.constants ??= {})[constant.name] = { value, origin: given === undefined ? 'table' : 'given' };
  }
  for (const { name } of parameters) {
    const given = fixedValue(dataset, settings.fix, name);
    if (given !== undefined) (request.fixed ??= {})[name] = given;
  }
  if (settings.profile.length > 0) {
    const names = ['sigma1', 'sigma2', ...parameters.map(({ name }) => name)];
    const profile = names.filter(
      (name) => settings.profile.includes(name) || settings.profile.includes('all'),
    );
    if (profile.length > 0) request.profile = profile;
  }
  return request;
}
