import type { Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import type { FitSettings } from '../../fitting/settings.js';
import { inPair, pairsOf } from '../../models/layout.js';
import type { Members } from '../../models/mixture-form.js';
import type { Model } from '../../models/model.js';
import { printedName } from '../../models/parameter.js';
import type { Form } from '../../models/registry.js';
import { whyMissing } from '../isotherm.js';
import { SAME_TEMPERATURE } from './dataset-index.js';
import type { MixtureRequest, PairFit, Ternary } from './input.js';

/** What is known of a mixture's binaries and ternaries. */
export interface KnownParts {
  pairFit(members: Members, model: Model): PairFit | undefined;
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
): Pick<PairFit, 'shift' | 'warnings'> {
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
  { form, components, fix }: { form: Form; components: Substance[]; fix: FitSettings['fix'] },
  pair: Members & { binary: Model },
): string | undefined {
  const two = [components[pair.first], components[pair.second]];
  const fit = request.binaries.find(({ first, second }) => first === pair.first && second === pair.second);
  for (const constant of pair.binary.constants ?? []) {
    const name = printedName(inPair(form, pair, constant));
    const used = Object.hasOwn(fix, name)
      ? { value: fix[name], origin: 'given' as const }
      : fit?.parameters[printedName(constant)];
    const value = used?.value ?? constant.from(two);
    if (value === undefined) return whyMissing(constant, name, two[constant.components[0]]);
    request.constants[name] ??= { value, origin: used?.origin ?? 'table' };
  }
  return undefined;
}

export function notApplicable(model: string, reason: string): MixtureRequest {
  return { model, notApplicable: reason, binaries: [], constants: {} };
}

export function mixtureRequestFor(
  form: Form,
  dataset: Dataset,
  { parts, settings }: { parts: KnownParts; settings: FitSettings },
): MixtureRequest {
  const { id, model, mixture } = form;
  const { components } = dataset;
  const reason = mixture?.whyNot ? mixture.whyNot(components) : model.whyNot?.(dataset);
  if (reason) return notApplicable(id, reason);

  const pairs = pairsOf(form, { count: components.length, components });
  const binaries = pairs.flatMap((pair) => parts.pairFit(pair, pair.binary) ?? []);
  const request: MixtureRequest = { model: id, binaries, constants: {} };
  for (const pair of pairs) {
    const missing = addConstants(request, { form, components, fix: settings.fix }, pair);
    if (missing) return notApplicable(id, missing);
  }

  const needsTernaries =
    mixture && (mixture.hasInteractions || (binaries.length < pairs.length && !mixture.onlyPredicts));
  const ternaries = needsTernaries ? parts.ternaries() : [];
  const fixed = Object.entries(settings.fix).map(([name, value]) => [name, { value }] as const);
  return {
    ...request,
    ...(ternaries.length > 0 && { ternaries }),
    ...(fixed.length > 0 && { fixed: Object.fromEntries(fixed) }),
    ...(model.usesActivities && { components, activity: settings.activity }),
    ...(settings.profile.length > 0 && { profile: settings.profile }),
  };
}
