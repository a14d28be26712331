import type { Dataset } from '../../chemistry/dataset.js';
import { pairsOf } from '../../models/mixtures/layout.js';
import type { MixtureModel } from '../../models/mixtures/mixture-model.js';
import { binaryAsMixture, MIXTURE_MODELS, requireMixtureModel } from '../../models/mixtures/registry.js';
import { NotApplicable } from '../../models/model.js';
import { allModels } from '../../models/registry.js';
import { UsageError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { mixtureOf, type MixtureRequest } from '../mixtures/mixture-input.js';
import { mixtureRequestFor, type Sources } from '../mixtures/mixture-request.js';
import { estimateFromParts, whyIncomplete } from '../mixtures/stages.js';
import type { FitSettings } from '../../fitting/settings.js';
import type { Basis } from './prediction.js';

/** Where a prediction takes its parameters from. */
export interface ParameterSource {
  /** The mixture to predict, with whatever has been measured of it. */
  target: Dataset;
  sources: Sources;
  settings: FitSettings;
  /** For messages, as in "the run in out". */
  description: string;
  /** The models to try first. */
  preferred: string[];
  /** What it adds to a request. */
  extras?(model: MixtureModel): Pick<MixtureRequest, 'fixed' | 'warnings'>;
}

export const formOf = (id: string, count: number): MixtureModel =>
  count === 2 ? binaryAsMixture(id) : requireMixtureModel(id);

/** The share of a model's pairs that have a binary. Those with the solvent matter far more than the others. */
function coverage(model: MixtureModel, { target: { components }, sources }: ParameterSource): number {
  const pairs = pairsOf(model, { count: components.length, components });
  const covered = pairs.filter((pair) => sources.binaryFit(pair, pair.binary));
  return covered.reduce((sum, { first }) => sum + (first === 0 ? 1 : 1 / pairs.length), 0);
}

function availableForms(source: ParameterSource): MixtureModel[] {
  const count = source.target.components.length;
  const ids = new Set([
    ...source.preferred,
    ...(count === 2 ? allModels() : MIXTURE_MODELS).map(({ id }) => id),
  ]);
  return (
    [...ids]
      .map((id) => formOf(id, count))
      .filter(({ id, binary }) => binary.parameters.length > 0 || source.preferred.includes(id))
      .map((form) => ({ form, covered: coverage(form, source) }))
      .filter(({ covered }) => covered > 0)
      // Eberhart leads unless another model knows more solutes: a pair of solutes is no reason to give up its A and B.
      .sort((a, b) => Math.floor(b.covered) - Math.floor(a.covered))
      .map(({ form }) => form)
  );
}

function nothingKnown(source: ParameterSource, id: string | undefined): UsageError {
  const system = source.target.components.map(({ name }) => name).join(' + ');
  const others = availableForms(source).map((form) => form.id);
  const hint = others.length > 0 ? ` It has some for ${others.join(', ')}.` : '';
  return new UsageError(
    `There are no ${id ? `${id} ` : ''}parameters for ${system} in ${source.description}.${hint}`,
  );
}

/** The model `id`, or the one that suits best, from a source. `given` values override its own. May throw NotApplicable. */
export function basisFrom(
  source: ParameterSource,
  id: string | undefined,
  given: Record<string, number>,
): Basis {
  const { target, sources } = source;
  const count = target.components.length;
  const model = id ? formOf(id, count) : (availableForms(source).at(0) ?? formOf('eberhart', count));
  const settings = { ...source.settings, fix: { ...source.settings.fix, ...given } };
  const own = mixtureRequestFor(model, target, { sources, settings });
  if (own.notApplicable) throw new NotApplicable(`${model.id}: ${own.notApplicable}`);
  const needsNoData = model.binary.parameters.length === 0;
  if (own.binaries.length === 0 && !own.ternaries && !needsNoData) throw nothingKnown(source, id);

  const extras = source.extras?.(model);
  const request = { ...own, warnings: extras?.warnings, fixed: { ...extras?.fixed, ...own.fixed } };
  const mixture = mixtureOf(target, settings);
  const estimate = estimateFromParts(model, mixture, request);
  const known = [...estimate.layout.slots.map(({ name }) => name), ...Object.keys(request.constants)];
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`${model.id} has no parameter "${unknown}" here.${didYouMean(unknown, known)}`);
  const lack = whyIncomplete(mixture, estimate);
  if (lack)
    throw new NotApplicable(`${model.id}: ${lack} in ${source.description}. Give a value with --param.`);
  return { estimate, names: mixture.names, request };
}
