// The one way from printed values to σ, for any model and any number of components.

import { fractionsOf, type Fractions } from '../chemistry/dataset.js';
import {
  inPair,
  isUsed,
  layoutOf,
  pairsOf,
  slotOf,
  slotsOf,
  stateOf,
  withNamedInteractions,
  type Conditions,
  type Layout,
  type Slot,
} from '../models/layout.js';
import type { MixtureEquation, Pair } from '../models/mixture-form.js';
import { NotApplicable, type Equation, type System } from '../models/model.js';
import { printedName } from '../models/parameter.js';
import { requireForm, type Form } from '../models/registry.js';
import { UsageError } from '../support/errors.js';
import { didYouMean } from '../support/text.js';

export type Values = Readonly<Record<string, number>>;

export function valuesOf(
  parameters: Readonly<Record<string, { value: number }>> = {},
): Record<string, number> {
  const values: Record<string, number> = {};
  for (const name in parameters) values[name] = parameters[name].value;
  return values;
}

/**
 * Writes the coordinates of the slots that `values` names into `u`, and returns the name under which each was found.
 * A symmetric model's pair may be named either way round, as S23 or S32. Throws NotApplicable outside the domain.
 */
export function placeValues(layout: Layout, values: Values, u: number[]): Map<number, string> {
  const { form } = layout;
  const found = new Map<number, string>();
  const isGiven = ({ name }: Slot): boolean => Object.hasOwn(values, name);
  const place = (k: number, slot = layout.slots[k]): void => {
    if (!isGiven(slot)) return;
    u[k] = slot.scale.fromValue(values[slot.name], stateOf(layout, slot, u));
    if (!Number.isFinite(u[k]))
      throw new NotApplicable(`${slot.name} = ${values[slot.name]} is outside the domain of ${form.id}`);
    found.set(k, slot.name);
  };
  for (let i = 0; i < layout.count; i++) if (isUsed(layout, i)) place(i);
  for (const pair of layout.pairs) {
    const slots = slotsOf(pair);
    const exchanged = { first: pair.second, second: pair.first };
    const backwards = form.mixture?.reversed
      ? pair.binary.parameters.map((one) => slotOf(form, exchanged, one))
      : [];
    const isReversed =
      backwards.filter(isGiven).length > slots.filter((k) => isGiven(layout.slots[k])).length;
    const turn = (): unknown =>
      u.splice(pair.at, slots.length, ...(form.mixture?.reversed?.(slots.map((k) => u[k])) ?? []));
    if (isReversed) turn();
    slots.forEach((k, j) => place(k, isReversed ? backwards[j] : undefined));
    if (isReversed) turn();
  }
  for (const { at } of layout.interactions) for (const k of [at, at + 1]) place(k);
  return found;
}

/** The constants of a form: those among the values, else the substances', else those for unnamed substances. */
function constantsOf(form: Form, values: Values, conditions: Conditions): Record<string, number> {
  const { components } = conditions;
  const constants: Record<string, number> = {};
  for (const pair of pairsOf(form, conditions)) {
    for (const constant of pair.binary.constants ?? []) {
      const name = printedName(inPair(form, pair, constant));
      const known = components
        ? constant.from([components[pair.first], components[pair.second]])
        : constant.fallback;
      constants[name] = values[name] ?? known ?? NaN;
    }
  }
  return constants;
}

/**
 * The coordinates for a complete set of printed values, and the slots that were given. In a mixture, a pair of which
 * nothing is given is ideal. Throws a UsageError for any other lack, and may throw NotApplicable.
 */
export function readValues(
  form: Form,
  values: Values,
  conditions: Conditions,
): { layout: Layout; u: number[]; given: Map<number, string> } {
  const constants = constantsOf(form, values, conditions);
  const layout = withNamedInteractions(layoutOf(form, conditions, constants), Object.keys(values));
  const u = layout.slots.map(() => 0);
  const given = placeValues(layout, values, u);

  const optional = layout.interactions.flatMap(({ at }) => [at, at + 1]);
  for (const pair of layout.pairs) {
    const ideal = slotsOf(pair).every((k) => !given.has(k)) && form.mixture?.ideal?.(pair);
    if (!ideal) continue;
    u.splice(pair.at, ideal.length, ...ideal);
    optional.push(...slotsOf(pair));
  }

  const used = [...layout.slots.keys()].filter((k) => isUsed(layout, k));
  const names = [...used.map((k) => given.get(k) ?? layout.slots[k].name), ...Object.keys(constants)];
  const unknown = Object.keys(values).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const subject = form.mixture ? `${form.id} with ${layout.count} components` : form.id;
    throw new UsageError(
      `${subject} has no parameter "${unknown}".${didYouMean(unknown, names)} It takes ${names.join(', ')}.`,
    );
  }
  const missing = [
    ...used.filter((k) => !given.has(k) && !optional.includes(k)).map((k) => layout.slots[k].name),
    ...Object.keys(constants).filter((name) => !(constants[name] >= 0)),
  ];
  if (missing.length > 0) throw new UsageError(`${form.id} needs a value for ${missing.join(', ')}.`);
  const negative = used.find((k) => k < layout.count && u[k] <= 0);
  if (negative !== undefined)
    throw new UsageError(
      `${layout.slots[negative].name} = ${u[negative]} is outside the domain of ${form.id}.`,
    );
  return { layout, u, given };
}

/** A layout bound to compositions. */
export interface Curve {
  /** As the equation gives it, which can be negative or not finite. A pure liquid has exactly its own σ, if the model has one. */
  sigmaAt: (u: ArrayLike<number>) => Float64Array;
  /** The surface mole fractions of all components, where the model defines them. */
  surfaceAt: (u: ArrayLike<number>) => number[][] | undefined;
  warnings: string[];
  activityModel?: string;
}

/** The compositions of a binary as its equation takes them. */
export function systemOf(
  { temperatureK }: Pick<Layout, 'temperatureK'>,
  { constants, context }: Pair,
  x: Float64Array,
  points: System['points'] = [],
): System {
  return { temperatureK, x, points, constants, context };
}

/** A binary's equation in the shape of a mixture's. */
export function asMixtureEquation(equation: Equation): MixtureEquation {
  return {
    evaluate: (u, sigma) => equation.evaluate(new Float64Array(u), sigma, null),
    surface: equation.surface && ((u) => equation.surface?.(u).map((share) => [1 - share, share]) ?? []),
    warnings: equation.warnings,
  };
}

const pureComponentOf = (x: Fractions): number =>
  x[0] === 1 && x.some((other, i) => i > 0 && other > 0) ? -1 : x.indexOf(1);

/** The curve at any compositions, from an equation that is bound to the mixed ones among them. */
export function withPureLiquids(layout: Layout, x: readonly Fractions[], equation: MixtureEquation): Curve {
  const pure = x.map(pureComponentOf);
  const mixed = new Float64Array(pure.filter((i) => i < 0).length);
  return {
    sigmaAt(u) {
      equation.evaluate(u, mixed);
      const sigma = new Float64Array(x.length);
      let row = 0;
      pure.forEach((i, k) => (sigma[k] = i < 0 ? mixed[row++] : isUsed(layout, i) ? u[i] : NaN));
      return sigma;
    },
    surfaceAt(u) {
      const surfaces = equation.surface?.(u);
      let row = 0;
      return surfaces && pure.map((i, k) => (i < 0 ? surfaces[row++] : [...x[k]]));
    },
    warnings: equation.warnings ?? [],
    activityModel: equation.activityModel,
  };
}

/** `points` holds what else is known of each composition of a binary. May throw NotApplicable. */
export function bindLayout(layout: Layout, x: readonly Fractions[], points: System['points'] = []): Curve {
  const isMixedRow = (_: unknown, row: number): boolean => pureComponentOf(x[row]) < 0;
  const mixed = x.filter(isMixedRow);
  const { mixture } = layout.form;
  if (mixture) return withPureLiquids(layout, x, mixture.bind(layout, mixed));
  const [pair] = layout.pairs;
  const system = systemOf(
    layout,
    pair,
    new Float64Array(mixed.map((fractions) => fractions[1])),
    points.filter(isMixedRow),
  );
  return withPureLiquids(layout, x, asMixtureEquation(pair.binary.binary(system)));
}

export interface Compositions extends Omit<Conditions, 'count'> {
  /** At least one. Each is a binary's solute mole fraction, or those of all solutes. */
  x: readonly (number | readonly number[])[];
  /** `x` is that of `points`, whose molarities then count. */
  isAtPoints?: boolean;
}

/** σ and the surface mole fractions of the model with this id, at printed values. */
export function evaluate(
  id: string,
  values: Values,
  system: Compositions,
): { sigma: number[]; surface?: number[][] } {
  const x = system.x.map((solutes) => fractionsOf(typeof solutes === 'number' ? [solutes] : solutes));
  const count = x[0].length;
  const { layout, u } = readValues(requireForm(id, count), values, { ...system, count });
  const curve = bindLayout(layout, x, system.isAtPoints ? system.points : []);
  return {
    sigma: Array.from(curve.sigmaAt(u)),
    get surface() {
      return curve.surfaceAt(u);
    },
  };
}

export const isTension = (sigma: number): boolean => sigma > 0 && sigma < Infinity;
