// Where each parameter of a model stands among the coordinates `u`, and what it is called, for any number of components.

import type { Point } from '../chemistry/dataset.js';
import { allMembers, type Interaction, type Members, type MixtureSystem, type Pair } from './mixture-form.js';
import { NotApplicable, type Model } from './model.js';
import {
  PLAIN,
  printedName,
  proportional,
  type Parameter,
  type ParameterName,
  type PureState,
  type Scale,
} from './parameter.js';
import type { Form } from './registry.js';

export const MOST_COMPONENTS = 50;

/** One entry of `u`. Its scale may use the pure values of its two members. */
export interface Slot extends ParameterName, Members {
  name: string;
  unit?: string;
  scale: Scale;
}

/** `u` holds each pure σ, then the coordinates of each pair, then those of each interaction. */
export interface Layout extends MixtureSystem {
  form: Form;
  slots: readonly Slot[];
}

const named = <T extends ParameterName>(parameter: T): T & { name: string } => ({
  ...parameter,
  name: printedName(parameter),
});

export const pureName = (component: number): ParameterName => ({ symbol: 'sigma', components: [component] });

const knownPureSlots: Slot[] = [];
const pureSlot = (i: number): Slot =>
  (knownPureSlots[i] ??= named({ ...pureName(i), unit: 'mN/m', scale: PLAIN, first: i, second: i }));

function pureSlots(count: number): Slot[] {
  const slots: Slot[] = [];
  for (let i = 0; i < count; i++) slots.push(pureSlot(i));
  return slots;
}

/** A binary model's parameter for one pair of a mixture: S becomes S13, tau21 tau31, A2 A3 and q q3. */
export function inPair(
  { mixture }: Form,
  { first, second }: Members,
  { symbol, components }: ParameterName,
): ParameterName {
  if (components) return { symbol, components: components.map((side) => (side === 0 ? first : second)) };
  return { symbol, components: mixture && (mixture.pairs === 'all' ? [first, second] : [second]) };
}

export function slotOf(form: Form, members: Members, parameter: Parameter): Slot {
  const { symbol, components } = inPair(form, members, parameter);
  const { unit, scale } = parameter;
  return {
    symbol,
    components,
    name: printedName({ symbol, components }),
    unit,
    scale,
    first: members.first,
    second: members.second,
  };
}

/** The pairs that have parameters, those with the solvent first, and the model of each one's binary. */
export function pairsOf(
  { model, mixture }: Form,
  { count, components }: Pick<MixtureSystem, 'count' | 'components'>,
): (Members & { binary: Model })[] {
  if (mixture?.pairsOf && components) return mixture.pairsOf(components);
  return allMembers(count)
    .filter(({ first }) => mixture?.pairs === 'all' || first === 0)
    .map((members) => ({ ...members, binary: model }));
}

export function layoutWith(
  form: Form,
  { temperatureK, count, components, activity }: Omit<MixtureSystem, 'pairs' | 'interactions'>,
  unplaced: readonly Omit<Pair, 'at'>[],
): Layout {
  const slots = pureSlots(count);
  const pairs = unplaced.map(({ first, second, binary: general, context, constants }): Pair => {
    const binary = general.variant?.(context) ?? general;
    const pair = { first, second, at: slots.length, binary, context, constants };
    for (const parameter of binary.parameters) slots.push(slotOf(form, pair, parameter));
    return pair;
  });
  return { form, temperatureK, count, components, activity, pairs, interactions: [], slots };
}

export interface Conditions extends Omit<MixtureSystem, 'pairs' | 'interactions'> {
  /** A binary's measured points, which may bring their own activities. */
  points?: Point[];
}

/** `constants` go by their names in the form, and one that is missing is NaN. May throw NotApplicable. */
export function layoutOf(
  form: Form,
  conditions: Conditions,
  constants: Readonly<Record<string, number>>,
): Layout {
  const { components, points, activity = 'auto' } = conditions;
  if (form.model.usesActivities && !components)
    throw new NotApplicable(
      `${form.id} needs activities, and so the names of the substances: give them with --solute.`,
    );
  const pairs = pairsOf(form, conditions).map((pair) => {
    const two = components && [components[pair.first], components[pair.second]];
    const own = (pair.binary.constants ?? []).map((constant): [string, number] => [
      printedName(constant),
      constants[printedName(inPair(form, pair, constant))] ?? NaN,
    ]);
    const context = two && pair.binary.context?.({ components: two, points }, { activity });
    return { ...pair, context, constants: Object.fromEntries(own) };
  });
  return layoutWith(form, { ...conditions, activity }, pairs);
}

/** The A and B of an interaction. */
export function interactionSlots({ kind, first, second, reach }: Omit<Interaction, 'at'>): Slot[] {
  const B: Scale = {
    toValue: (u) => Math.expm1(u) / reach,
    fromValue: (value) => (value > -1 ? Math.log1p(value * reach) : NaN),
    slope: (u) => Math.exp(u) / reach,
  };
  return Object.entries({ A: proportional(() => 1 / reach), B }).map(([letter, scale]) =>
    named({ symbol: letter + kind, components: [first, second], scale, first, second }),
  );
}

export function withInteraction(layout: Layout, interaction: Omit<Interaction, 'at'>): Layout {
  return {
    ...layout,
    interactions: [...layout.interactions, { ...interaction, at: layout.slots.length }],
    slots: [...layout.slots, ...interactionSlots(interaction)],
  };
}

const bothWays = ({ first, second }: Members): Members[] => [
  { first, second },
  { first: second, second: first },
];

/** Every interaction that two solutes of such a mixture could have. */
export function possibleInteractions({ mixture }: Form, count: number): Omit<Interaction, 'at'>[] {
  return (mixture?.hasInteractions ? allMembers(count) : [])
    .filter(({ first }) => first > 0)
    .flatMap(bothWays)
    .flatMap((members) => (['mm', 'so'] as const).map((kind) => ({ kind, ...members, reach: 1 })));
}

/** The layout with every interaction of which a parameter is named. */
export function withNamedInteractions(layout: Layout, names: readonly string[]): Layout {
  return (names.length > 0 ? possibleInteractions(layout.form, layout.count) : [])
    .filter((interaction) => interactionSlots(interaction).some(({ name }) => names.includes(name)))
    .reduce(withInteraction, layout);
}

/** The change of a pure value per kelvin. */
export const pureSlopeName = (component: number): string => `${pureSlot(component).name}Slope`;
/** The coefficients of c₁ + c₂/T + c₃T. */
export const coefficientNames = (symbol: string): string[] => [1, 2, 3].map((term) => `${symbol}_${term}`);

/** Every parameter and constant that a form can have with so many components, by its printed name. */
export function parameterIndex(form: Form, count: number): Map<string, ParameterName & { unit?: string }> {
  const { model, mixture } = form;
  const own = [model, ...(model.variants ?? [])].flatMap(({ parameters, constants = [] }) => [
    ...parameters,
    ...constants,
  ]);
  const pairs = mixture?.pairs === 'all' ? allMembers(count).flatMap(bothWays) : pairsOf(form, { count });
  const all = [
    ...pureSlots(count),
    ...pairs.flatMap((pair) =>
      own.map((parameter) => ({ ...inPair(form, pair, parameter), unit: parameter.unit })),
    ),
    ...possibleInteractions(form, count).flatMap(interactionSlots),
  ];
  return new Map(all.map((parameter) => [printedName(parameter), parameter]));
}

export function stateOf(
  { temperatureK }: Pick<Layout, 'temperatureK'>,
  { first, second }: Members,
  u: ArrayLike<number>,
): PureState {
  return { sigma1: u[first], sigma2: u[second], temperatureK };
}

export function printedValue(layout: Layout, slot: number, u: ArrayLike<number>): number {
  return layout.slots[slot].scale.toValue(u[slot], stateOf(layout, layout.slots[slot], u));
}

export function slotsOf({ at, binary }: Pair): number[] {
  return binary.parameters.map((_, k) => at + k);
}

/** False for the σ₂ of a solute whose model has none. */
export function isUsed({ count, pairs }: Layout, slot: number): boolean {
  return (
    slot >= count ||
    pairs.some(({ first, second, binary }) => first === slot || (second === slot && !binary.lacksSigma2))
  );
}
