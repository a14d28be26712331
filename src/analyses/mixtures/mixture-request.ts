import type { Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { nameIn, pairsOf } from '../../models/mixtures/layout.js';
import type { Members, MixtureModel } from '../../models/mixtures/mixture-model.js';
import type { Model } from '../../models/model.js';
import type { FitSettings } from '../../fitting/settings.js';
import { SAME_TEMPERATURE } from './catalogue.js';
import type { BinaryFit, MixtureRequest, Ternary } from './mixture-input.js';

/** Where the parameters of one mixture can come from. */
export interface Sources {
  binaryFit(members: Members, model: Model): BinaryFit | undefined;
  ternaries(): Ternary[];
}

/** By how much the table's σ changes between two temperatures; undefined where it does not say. */
export function shiftOf(substance: Substance, fromK: number, toK: number): number | undefined {
  if (Math.abs(toK - fromK) <= SAME_TEMPERATURE) return 0;
  const [from, to] = [fromK, toK].map((temperatureK) => tabulatedTension(substance, temperatureK));
  return from && to && substance.tension?.equation !== 'constant' ? to.value - from.value : undefined;
}

/** How a binary's pure values get to another temperature. */
export function carriedTo(
  toK: number,
  { components, temperatureK }: Pick<Dataset, 'components' | 'temperatureK'>,
): Pick<BinaryFit, 'shift' | 'warnings'> {
  if (Math.abs(toK - temperatureK) <= SAME_TEMPERATURE) return { shift: [0, 0], warnings: [] };
  const shifts = components.map((substance) => shiftOf(substance, temperatureK, toK));
  const unmoved = components.filter((_, i) => shifts[i] === undefined).map(({ name }) => name);
  const lack =
    unmoved.length > 0 ? ` Nothing says how σ of ${unmoved.join(' and ')} changes with temperature.` : '';
  return {
    shift: [shifts[0] ?? 0, shifts[1] ?? 0],
    warnings: [`Its parameters are for ${temperatureK} K, and are taken to hold at ${toK} K.${lack}`],
  };
}

/** Adds a pair's constants: the user's, those that its binary fit used, or the substances'. Says which one is missing. */
function addConstants(
  request: MixtureRequest,
  { model, components, fix }: { model: MixtureModel; components: Substance[]; fix: FitSettings['fix'] },
  pair: Members & { binary: Model },
): string | undefined {
  const two = [components[pair.first], components[pair.second]];
  const fit = request.binaries.find(({ first, second }) => first === pair.first && second === pair.second);
  for (const constant of pair.binary.constants ?? []) {
    const name = nameIn(model, pair, constant.name);
    const used = Object.hasOwn(fix, name)
      ? { value: fix[name], origin: 'given' as const }
      : fit?.parameters[constant.name];
    const value = used?.value ?? constant.from(two);
    const { component, property } = constant.needs;
    if (value === undefined)
      return `needs the ${property} of "${two[component].name}": give it in a substance file (--substances)`;
    request.constants[name] ??= { value, origin: used?.origin ?? 'table' };
  }
  return undefined;
}

export function notApplicable(model: string, reason: string): MixtureRequest {
  return { model, notApplicable: reason, binaries: [], constants: {} };
}

/** Whether a model's equation depends on what its components are. */
export function needsSubstances({ binary }: MixtureModel, components: Substance[]): boolean {
  const context = binary.context?.({ components }, { activity: 'auto' });
  return typeof context === 'object' && context !== null && 'components' in context;
}

export function mixtureRequestFor(
  model: MixtureModel,
  mixture: Dataset,
  { sources, settings }: { sources: Sources; settings: FitSettings },
): MixtureRequest {
  const { components } = mixture;
  const reason = model.whyNot ? model.whyNot(components) : model.binary.whyNot?.(mixture);
  if (reason) return notApplicable(model.id, reason);
  const pairs = pairsOf(model, { count: components.length, components });
  const binaries = pairs.flatMap((pair) => sources.binaryFit(pair, pair.binary) ?? []);
  const request: MixtureRequest = { model: model.id, binaries, constants: {} };
  for (const pair of pairs) {
    const missing = addConstants(request, { model, components, fix: settings.fix }, pair);
    if (missing) return notApplicable(model.id, missing);
  }
  const ternaries =
    model.hasInteractions || (binaries.length < pairs.length && !model.onlyPredicts)
      ? sources.ternaries()
      : [];
  const fixed = Object.entries(settings.fix).map(([name, value]) => [name, { value }] as const);
  return {
    ...request,
    ...(ternaries.length > 0 && { ternaries }),
    ...(fixed.length > 0 && { fixed: Object.fromEntries(fixed) }),
    ...(needsSubstances(model, components) && { components, activity: settings.activity }),
  };
}
