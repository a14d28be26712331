// Where the parameters of a prediction come from.

import { whyIncomplete, type ParameterisedModel, type SlotOrigin } from '../analyses/mixtures/estimate.js';
import { mixtureOf, type MixtureRequest } from '../analyses/mixtures/input.js';
import { mixtureRequestFor, type KnownParts } from '../analyses/mixtures/request.js';
import { estimateFromParts } from '../analyses/mixtures/stages.js';
import { ROOM_TEMPERATURE_K } from '../chemistry/constants.js';
import type { Dataset } from '../chemistry/dataset.js';
import type { Substance } from '../chemistry/substance.js';
import { placeValues, readValues } from '../fitting/evaluate.js';
import type { FitSettings } from '../fitting/settings.js';
import { inPair, pairsOf } from '../models/layout.js';
import { NotApplicable } from '../models/model.js';
import { printedName } from '../models/parameter.js';
import { allModels, mixtureForms, requireForm, type Form } from '../models/registry.js';
import { UsageError } from '../support/errors.js';
import { sum } from '../support/statistics.js';
import { didYouMean } from '../support/text.js';

export interface ParameterOptions {
  /** A run's output folder, or `published`. The default is `published`, unless there are `parameters`. */
  from?: string;
  /** By default the run's recommended model for a binary, else Eberhart or the model that knows most solutes. */
  model?: string;
  /** All of a model's parameters or, with `from`, those to override. */
  parameters?: Record<string, number>;
  /** The id of the run's dataset to use, where several have these components. */
  dataset?: string;
  /** For given parameters. A run brings its own. */
  activity?: FitSettings['activity'];
}

/** Given values, the published tables or a run, opened for some components. */
export interface ParameterSource {
  components: Substance[];
  /** The temperature to use if none is asked for. */
  usualK: number;
  /** A binary may have its components the other way round. May throw NotApplicable. */
  modelAt(temperatureK: number): ParameterisedModel;
}

/** `isNamed` is false where the components are only numbered. */
export function givenSource(
  options: ParameterOptions,
  components: Substance[],
  isNamed: boolean,
): ParameterSource {
  const { model: id, parameters: values = {}, activity } = options;
  if (id === undefined) throw new UsageError('Name the model that the parameters belong to with --model.');
  const count = components.length;
  // A binary may also be written as a mixture is, with S12 for S.
  const isNumbered = (form: Form): boolean =>
    form.model.parameters.some(
      (parameter) =>
        !parameter.components &&
        Object.hasOwn(values, printedName(inPair(form, { first: 0, second: 1 }, parameter))),
    );
  const form = mixtureForms().find((other) => other.id === id && isNumbered(other)) ?? requireForm(id, count);
  return {
    components,
    usualK: ROOM_TEMPERATURE_K,
    modelAt(temperatureK) {
      const conditions = { temperatureK, count, activity, components: isNamed ? components : undefined };
      const { layout, u, given } = readValues(form, values, conditions);
      const origins = layout.slots.map(({ name }, k): SlotOrigin | undefined => {
        if (given.has(k)) return { origin: 'given', printed: values[name] };
        return k < count ? undefined : { origin: 'ideal' };
      });
      return {
        estimate: { layout, u, origins, statuses: [], warnings: [] },
        names: components.map(({ name }) => name),
        request: { binaries: [], constants: {} },
      };
    },
  };
}

export const withoutPoints = (components: Substance[], temperatureK: number): Dataset => {
  return { id: '', components, temperatureK, points: [], warnings: [] };
};

/** What a source has for one mixture. */
export interface PartsOfMixture {
  /** With whatever has been measured of it. */
  target: Dataset;
  parts: KnownParts;
  settings: FitSettings;
  /** For messages, as in "the run in out". */
  description: string;
  /** The models to try first. */
  preferred: string[];
  /** What it adds to a request. */
  extras(form: Form): Pick<MixtureRequest, 'fixed' | 'warnings'>;
}

/** The share of a form's pairs that have a binary. Those with the solvent matter far more than the others. */
function coverage(form: Form, { target: { components }, parts }: PartsOfMixture): number {
  const pairs = pairsOf(form, { count: components.length, components });
  const covered = pairs.filter((pair) => parts.pairFit(pair, pair.binary));
  return sum(covered.map(({ first }) => (first === 0 ? 1 : 1 / pairs.length)));
}

function availableForms(source: PartsOfMixture): Form[] {
  const count = source.target.components.length;
  const ids = new Set([
    ...source.preferred,
    ...(count === 2 ? allModels() : mixtureForms()).map(({ id }) => id),
  ]);
  return (
    [...ids]
      .map((id) => requireForm(id, count))
      .filter(({ id, model }) => model.parameters.length > 0 || source.preferred.includes(id))
      .map((form) => ({ form, covered: coverage(form, source) }))
      .filter(({ covered }) => covered > 0)
      // Eberhart leads unless another model knows more solutes: a pair of solutes is no reason to give up its A and B.
      .sort((a, b) => Math.floor(b.covered) - Math.floor(a.covered))
      .map(({ form }) => form)
  );
}

function nothingKnown(source: PartsOfMixture, id: string | undefined): UsageError {
  const system = source.target.components.map(({ name }) => name).join(' + ');
  const others = availableForms(source).map((form) => form.id);
  const hint = others.length > 0 ? ` It has some for ${others.join(', ')}.` : '';
  return new UsageError(
    `There are no ${id ? `${id} ` : ''}parameters for ${system} in ${source.description}.${hint}`,
  );
}

/** The model that the options name, or the one that suits best, with their values laid over the source's. */
export function modelFromParts(
  partsOf: (components: Substance[]) => PartsOfMixture,
  components: Substance[],
  { model: id, parameters: given = {} }: ParameterOptions,
): ParameterisedModel {
  const count = components.length;
  let source = partsOf(components);
  const form = id ? requireForm(id, count) : (availableForms(source).at(0) ?? requireForm('eberhart', count));
  // A binary is evaluated the way round in which it was fitted, since few equations are symmetric.
  if (count === 2 && source.parts.pairFit({ first: 0, second: 1 }, form.model)?.first === 1)
    source = partsOf(components.toReversed());

  const { target, parts } = source;
  const settings = { ...source.settings, fix: { ...source.settings.fix, ...given } };
  const own = mixtureRequestFor(form, target, { parts, settings });
  if (own.notApplicable) throw new NotApplicable(`${form.id}: ${own.notApplicable}`);
  const needsNoData = form.model.parameters.length === 0;
  if (own.binaries.length === 0 && !own.ternaries && !needsNoData) throw nothingKnown(source, id);
  const extras = source.extras(form);
  const request = { ...own, warnings: extras.warnings, fixed: { ...extras.fixed, ...own.fixed } };
  const mixture = mixtureOf(target, settings);
  const estimate = estimateFromParts(form, mixture, request);

  const placed = placeValues(estimate.layout, given, [...estimate.u]);
  const known = [
    ...estimate.layout.slots.map(({ name }, k) => placed.get(k) ?? name),
    ...Object.keys(request.constants),
  ];
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`${form.id} has no parameter "${unknown}" here.${didYouMean(unknown, known)}`);
  const model = { estimate, names: mixture.names, request };
  const lack = whyIncomplete(model);
  if (lack)
    throw new NotApplicable(`${form.id}: ${lack} in ${source.description}. Give a value with --param.`);
  return model;
}
