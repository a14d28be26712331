import type { Substance } from '../../chemistry/substance.js';
import {
  layoutOf,
  nameIn,
  slotsOf,
  stateOf,
  usesPureValue,
  withNamedInteractions,
  type Layout,
} from '../../models/mixtures/layout.js';
import type { MixtureModel, Pair } from '../../models/mixtures/mixture-model.js';
import { requireMixtureModel } from '../../models/mixtures/registry.js';
import { UsageError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { fractionsOf } from '../binary-edges.js';
import { valuesOf, type CurveRequest } from '../curve.js';
import { bindLayout, isTension, unknownNames, type Estimate } from './estimate.js';
import type { MixtureRecord } from './mixture-record.js';

type Values = CurveRequest['values'];

function constantsOf(
  model: MixtureModel,
  count: number,
  { values, components }: CurveRequest,
): Record<string, number> {
  const constants: Record<string, number> = {};
  for (let second = 1; second < count; second++) {
    for (const constant of model.binary.constants ?? []) {
      const name = nameIn(model, { first: 0, second }, constant.name);
      const known = components ? constant.from([components[0], components[second]]) : constant.fallback;
      constants[name] = values[name] ?? known ?? NaN;
    }
  }
  return constants;
}

/** The names under which a pair is given: as in S23 or, where the model is symmetric, as in S32. */
function namesOf({ model }: Layout, pair: Pair, values: Values): { names: string[]; isReversed: boolean } {
  const [forwards, backwards] = [pair, { first: pair.second, second: pair.first }].map((members) =>
    pair.binary.parameters.map(({ name }) => nameIn(model, members, name)),
  );
  const isGiven = (name: string): boolean => Object.hasOwn(values, name);
  const isReversed =
    model.reversed !== undefined && backwards.filter(isGiven).length > forwards.filter(isGiven).length;
  return { names: isReversed ? backwards : forwards, isReversed };
}

/** Fills an estimate from printed values, and keeps track of the names that it has used. */
class Reader {
  readonly estimate: Estimate;
  readonly used: string[] = [];

  constructor(
    layout: Layout,
    private readonly values: Values,
  ) {
    const u = layout.slots.map(() => 0);
    this.estimate = { layout, u, origins: u.map(() => undefined), deviations: [], doubts: [], warnings: [] };
    for (let i = 0; i < layout.count; i++) if (usesPureValue(layout, i)) this.read(i);
    for (const pair of layout.pairs) this.readPair(pair);
    for (const { at } of layout.interactions) {
      this.estimate.origins.fill({ origin: 'ideal' }, at, at + 2);
      for (const k of [at, at + 1]) this.read(k);
    }
  }

  private read(k: number, slot = this.estimate.layout.slots[k]): void {
    const { layout, u, origins } = this.estimate;
    this.used.push(slot.name);
    if (!Object.hasOwn(this.values, slot.name)) return;
    const printed = this.values[slot.name];
    u[k] = slot.scale.fromValue(printed, stateOf(layout, slot, u));
    origins[k] = { origin: 'given', printed };
    if (!Number.isFinite(u[k]) || (k < layout.count && u[k] <= 0))
      throw new UsageError(`${slot.name} = ${printed} is outside the domain of ${layout.model.id}.`);
  }

  private readPair(pair: Pair): void {
    const { layout, u, origins } = this.estimate;
    const { names, isReversed } = namesOf(layout, pair, this.values);
    const members = isReversed ? { first: pair.second, second: pair.first } : {};
    const slots = slotsOf(pair);
    slots.forEach((k, j) => this.read(k, { ...layout.slots[k], ...members, name: names[j] }));
    const isAbsent = slots.every((k) => !origins[k]);
    const own = isAbsent
      ? layout.model.ideal?.(pair)
      : isReversed && layout.model.reversed?.(slots.map((k) => u[k]));
    if (!own) return;
    u.splice(pair.at, own.length, ...own);
    if (isAbsent) origins.fill({ origin: 'ideal' }, pair.at, pair.at + own.length);
  }
}

/** A mixture model at printed values. A pair of which nothing is given is ideal. Throws a UsageError for any other lack. */
export function estimateFromValues(model: MixtureModel, count: number, request: CurveRequest): Estimate {
  const { values } = request;
  const constants = constantsOf(model, count, request);
  const layout = withNamedInteractions(
    layoutOf(model, { ...request, count, constants }),
    Object.keys(values),
  );
  const { estimate, used } = new Reader(layout, values);
  const names = [...used, ...Object.keys(constants)];
  const unknown = Object.keys(values).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(
      `${model.id}${model.isBinary ? '' : ` with ${count} components`} has no parameter "${unknown}".${didYouMean(unknown, names)} It takes ${names.join(', ')}.`,
    );
  }
  const missing = [
    ...unknownNames(estimate),
    ...Object.keys(constants).filter((name) => !(constants[name] >= 0)),
  ];
  if (missing.length > 0) throw new UsageError(`${model.id} needs a value for ${missing.join(', ')}.`);
  return estimate;
}

/**
 * A record that has numbers, at any mole fractions of its solutes; null where it gives no positive σ. Models with
 * activity coefficients need the dataset's `components` and the run's `activity` setting.
 */
export function mixtureCurve(
  record: Pick<MixtureRecord, 'model' | 'components' | 'temperatureK' | 'parameters'>,
  x: readonly (readonly number[])[],
  { components, activity }: { components?: Substance[]; activity?: CurveRequest['activity'] } = {},
): (number | null)[] {
  const request = {
    temperatureK: record.temperatureK,
    values: valuesOf(record.parameters),
    components,
    activity,
  };
  const { layout, u } = estimateFromValues(
    requireMixtureModel(record.model),
    record.components.length,
    request,
  );
  return Array.from(bindLayout(layout, x.map(fractionsOf)).sigmaAt(u), (sigma) =>
    isTension(sigma) ? sigma : null,
  );
}
