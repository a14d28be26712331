import { ROOM_TEMPERATURE_K } from '../chemistry/constants.js';
import type { Dataset } from '../chemistry/dataset.js';
import { loadSubstanceTable } from '../chemistry/substance-table.js';
import { checkSettings, parseSettings } from '../fitting/parse-settings.js';
import type { FitRecord } from '../fitting/records.js';
import type { FitSettings } from '../fitting/settings.js';
import { selectModels } from '../models/registry.js';
import { UsageError } from '../support/errors.js';
import { BinaryFitter } from './binary-fitter.js';
import { fitBinary } from './binary.js';
import { isothermOf, requestFor } from './isotherm.js';

export interface IsothermData {
  /** The solute's mole fractions. */
  x: readonly number[];
  /** mN/m */
  sigma: readonly number[];
  /** 298.15 by default, with a warning. */
  temperatureK?: number;
  /** Water by default. */
  solvent?: string;
  solute?: string;
}

export interface IsothermOptions extends Partial<
  Pick<FitSettings, 'pure' | 'fix' | 'profile' | 'loss' | 'activity'>
> {
  /** By default, every default model. */
  models?: readonly string[];
  /** Substance files that add to or override the built-in table. */
  substances?: readonly string[];
}

function whyInvalid({ x, sigma, temperatureK = ROOM_TEMPERATURE_K }: IsothermData): string | undefined {
  if (x.length !== sigma.length) return `x has ${x.length} values and sigma has ${sigma.length}.`;
  const badX = x.findIndex((value) => !(Number.isFinite(value) && value >= 0 && value <= 1));
  if (badX >= 0) return `x[${badX}] is ${x[badX]}; a mole fraction is a number from 0 to 1.`;
  const badSigma = sigma.findIndex((value) => !(Number.isFinite(value) && value > 0));
  if (badSigma >= 0)
    return `sigma[${badSigma}] is ${sigma[badSigma]}; it must be a positive number, in mN/m.`;
  return Number.isFinite(temperatureK) && temperatureK > 0 ? undefined : `temperatureK is ${temperatureK}.`;
}

function datasetOf(data: IsothermData, substances: IsothermOptions['substances']): Dataset {
  const fault = whyInvalid(data);
  if (fault) throw new UsageError(fault);
  const { x, sigma, temperatureK, solvent = 'water', solute = 'unnamed solute' } = data;
  const table = loadSubstanceTable(substances);
  return {
    id: `${solvent} + ${solute}`,
    components: [solvent, solute].map((name) => table.resolve({ names: [name] })),
    temperatureK: temperatureK ?? ROOM_TEMPERATURE_K,
    points: Array.from(x, (fraction, i) => ({ x: [fraction], sigma: sigma[i] })),
    warnings:
      temperatureK === undefined ? [`No temperature is given, so ${ROOM_TEMPERATURE_K} K is assumed.`] : [],
  };
}

/** Fits and validates models on one binary isotherm, here and now, with no file. The records are those of `fits.jsonl`. */
export function fitIsotherm(data: IsothermData, options: IsothermOptions = {}): FitRecord[] {
  const { models, substances } = options;
  const settings = parseSettings(options);
  checkSettings(settings, models);
  const dataset = datasetOf(data, substances);
  const { id, temperatureK } = dataset;
  const components = dataset.components.map(({ name }) => name);
  const fitter = new BinaryFitter({ ...isothermOf(dataset, settings), validate: true });
  return selectModels(models).map((model) => {
    const result = fitBinary(fitter, model, requestFor(model, dataset, settings));
    return {
      dataset: id,
      model: model.id,
      components,
      temperatureK,
      ...result,
      warnings: [...dataset.warnings, ...result.warnings],
    };
  });
}
