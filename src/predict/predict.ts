import type { ParameterisedModel } from '../analyses/mixtures/estimate.js';
import { fractionsOf } from '../chemistry/dataset.js';
import { loadSubstanceTable } from '../chemistry/substance-table.js';
import type { Substance } from '../chemistry/substance.js';
import { parseOptions, settingsSchema } from '../fitting/parse-settings.js';
import { moleFractionsOf, namesIn, type Amounts } from '../input/amounts.js';
import { MOST_COMPONENTS } from '../models/layout.js';
import { NotApplicable } from '../models/model.js';
import { UsageError } from '../support/errors.js';
import { predictionAt, type Prediction } from './prediction.js';
import { publishedSource } from './published.js';
import { runSource } from './run.js';
import { givenSource, type ParameterOptions, type ParameterSource } from './source.js';

const LIQUID_RANGE_K = [1, 5000] as const;

export interface PredictOptions extends ParameterOptions {
  at: readonly Amounts[];
  /** By default that of the run's dataset of these components nearest to 298.15 K, else 298.15 K. */
  temperatureK?: number;
  /** Water by default. */
  solvent?: string;
  /** Names for compositions that are lists. Otherwise the solutes are the named ones, in their order. */
  solutes?: readonly string[];
  /** g/cm³ of each composition, for concentrations. Without it, volumes are ideal. */
  densities?: readonly (number | undefined)[];
  /** Substance files that add to or override the built-in table. */
  substances?: readonly string[];
}

export interface Predictor {
  /** The mole fractions of one composition's solutes. */
  convert(composition: Amounts, density?: number): { x: number[]; warnings: string[] };
  at(compositions: readonly { x: number[]; warnings: string[] }[], temperatureK?: number): Prediction;
}

function sourceFor(
  options: PredictOptions,
  names: readonly string[],
  resolve: (name: string) => Substance,
): ParameterSource {
  const {
    at,
    parameters = {},
    from = Object.keys(parameters).length > 0 ? undefined : 'published',
  } = options;
  if (options.dataset !== undefined && (from ?? 'published') === 'published')
    throw new UsageError('--dataset chooses among the datasets of a run: name its folder with --from.');
  if (names.length === 0) {
    if (from !== undefined)
      throw new UsageError(
        'Name the solutes, as in --x ethanol=0.1, or give a model with --model and --param.',
      );
    const numbered = Array.from({ length: Object.keys(at[0]).length + 1 }, (_, i): Substance => {
      return { name: `component ${i + 1}`, class: 'unknown' };
    });
    return givenSource(options, numbered, false);
  }
  const components = names.map(resolve);
  if (from === undefined) return givenSource(options, components, true);
  if (from === 'published') return publishedSource(options, components, resolve);
  return runSource(
    options,
    from,
    names.map((name, i) => ({ name, substance: components[i] })),
  );
}

/** A binary is evaluated the way round in which it was fitted, and reported the way it was asked for. */
function predictionFor(model: ParameterisedModel, names: string[], x: number[][]): Prediction {
  if (model.names[0] === names[0]) return predictionAt(model, x.map(fractionsOf));
  const turned = predictionAt(
    model,
    x.map(([x2]) => [x2, 1 - x2]),
  );
  const points = turned.points.map((point, row) => {
    return { ...point, x: x[row], surface: point.surface?.map((fraction) => 1 - fraction) };
  });
  const note = `In the parameters, component 1 is ${names[1]}, as in their source.`;
  return { ...turned, components: names, points, warnings: [...turned.warnings, note] };
}

/** Finds the substances of `options.at` and their parameters once, for predictions at several temperatures. */
export function openPredictor(options: PredictOptions): Predictor {
  const count = Object.keys(options.at[0] ?? []).length;
  if (count === 0 || count >= MOST_COMPONENTS)
    throw new UsageError(`Give a composition of 1 to ${MOST_COMPONENTS - 1} solutes.`);
  parseOptions(settingsSchema, { activity: options.activity });
  const table = loadSubstanceTable(options.substances);
  const resolve = (name: string): Substance => table.find(name) ?? { name, class: 'unknown' };
  const names = namesIn(options, resolve);
  if (names.length === 1) throw new UsageError(`Name a solute: "${names[0]}" is the solvent.`);
  const source = sourceFor(options, names, resolve);
  const { components } = source;
  const placeOf = (name: string): number => Math.max(0, names.indexOf(name));
  return {
    convert: (composition, density) => moleFractionsOf(composition, { components, placeOf }, density),
    at(compositions, temperatureK = source.usualK) {
      if (!(temperatureK >= LIQUID_RANGE_K[0] && temperatureK <= LIQUID_RANGE_K[1]))
        throw new UsageError(`The temperature is ${temperatureK}; it must be in kelvin.`);
      try {
        const x = compositions.map((composition) => composition.x);
        const prediction = predictionFor(
          source.modelAt(temperatureK),
          components.map(({ name }) => name),
          x,
        );
        prediction.points.forEach((point, row) => point.warnings.push(...compositions[row].warnings));
        return prediction;
      } catch (error) {
        throw error instanceof NotApplicable ? new UsageError(error.message) : error;
      }
    },
  };
}

/**
 * σ of a mixture, from a run, the published tables or given parameters. A point at which the model gives no positive σ
 * has `sigma: null` and a `reason`. Throws a UsageError where nothing can be predicted.
 */
export function predict(options: PredictOptions): Prediction {
  const predictor = openPredictor(options);
  const compositions = options.at.map((composition, row) =>
    predictor.convert(composition, options.densities?.[row]),
  );
  return predictor.at(compositions, options.temperatureK);
}
