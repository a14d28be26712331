import { estimateFromValues } from '../analyses/mixtures/mixture-curve.js';
import { needsSubstances } from '../analyses/mixtures/mixture-request.js';
import { publishedSource } from '../analyses/prediction/from-published.js';
import { measuredSystem, runSource } from '../analyses/prediction/from-run.js';
import { basisFrom, formOf } from '../analyses/prediction/from-sources.js';
import type { Basis } from '../analyses/prediction/prediction.js';
import type { FitSettings } from '../fitting/settings.js';
import { ROOM_TEMPERATURE_K } from '../chemistry/constants.js';
import type { Dataset } from '../chemistry/dataset.js';
import type { Substance } from '../chemistry/substance.js';
import { findMixtureModel, requireMixtureModel } from '../models/mixtures/registry.js';
import { UsageError } from '../support/errors.js';
import { readRun, type NamedSubstance } from './predict-run.js';

/** Where the parameters come from. */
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

export interface Provider {
  components: Substance[];
  /** The temperature to use if none is asked for. */
  usualK: number;
  /** A binary's basis may have its components the other way round. */
  basisAt(temperatureK: number): Basis;
}

const targetOf = (components: Substance[], temperatureK: number): Dataset => {
  return { id: '', components, temperatureK, points: [], warnings: [] };
};

/** `isNamed` is false where the components are only numbered. */
export function givenProvider(
  options: ParameterOptions,
  components: Substance[],
  isNamed: boolean,
): Provider {
  const { model: id, parameters: values = {}, activity } = options;
  if (id === undefined) throw new UsageError('Name the model that the parameters belong to with --model.');
  const binary = components.length === 2 ? formOf(id, 2) : undefined;
  // A binary may also be written as a mixture is, with S12 for S.
  const isNumbered = binary?.binary.parameters.some(({ name }) =>
    Object.hasOwn(values, `${name}${findMixtureModel(id)?.pairs === 'all' ? 12 : 2}`),
  );
  const model = binary && !isNumbered ? binary : requireMixtureModel(id);
  if (!isNamed && needsSubstances(model, components))
    throw new UsageError(
      `${id} needs activities, and so the names of the substances: give them with --solute.`,
    );
  return {
    components,
    usualK: ROOM_TEMPERATURE_K,
    basisAt(temperatureK) {
      const request = { temperatureK, values, activity, components: isNamed ? components : undefined };
      const estimate = estimateFromValues(model, components.length, request);
      return {
        estimate,
        names: components.map(({ name }) => name),
        request: { binaries: [], constants: {} },
      };
    },
  };
}

export function publishedProvider(
  options: ParameterOptions,
  components: Substance[],
  resolve: (name: string) => Substance,
): Provider {
  const basisFor = (order: Substance[], temperatureK: number): Basis =>
    basisFrom(
      publishedSource(targetOf(order, temperatureK), resolve),
      options.model,
      options.parameters ?? {},
    );
  return {
    components,
    usualK: ROOM_TEMPERATURE_K,
    basisAt(temperatureK) {
      const basis = basisFor(components, temperatureK);
      const isTurned = components.length === 2 && basis.request.binaries.at(0)?.first === 1;
      return isTurned ? basisFor(components.toReversed(), temperatureK) : basis;
    },
  };
}

export function runProvider(
  options: ParameterOptions,
  folder: string,
  wanted: readonly NamedSubstance[],
): Provider {
  const { results, components } = readRun(folder, wanted);
  const measuredAt = (temperatureK: number): Dataset | undefined =>
    measuredSystem(results, components, { id: options.dataset, temperatureK });
  return {
    components,
    usualK: measuredAt(ROOM_TEMPERATURE_K)?.temperatureK ?? ROOM_TEMPERATURE_K,
    basisAt(temperatureK) {
      const measured = measuredAt(temperatureK);
      const order = measured && components.length === 2 ? measured.components : components;
      const source = runSource(results, targetOf(order, temperatureK), measured);
      return basisFrom(source, options.model, options.parameters ?? {});
    },
  };
}
