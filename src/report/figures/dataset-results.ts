import type { ExtrapolationResult } from '../../analyses/extrapolation/extrapolation-record.js';
import type { MixtureResult } from '../../analyses/mixtures/record.js';
import type { Recommendation } from '../../analyses/ranking/recommend.js';
import type { TemperatureLabel, TemperatureResult } from '../../analyses/temperature/across-temperatures.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { FitRecord } from '../../fitting/records.js';
import type { FitSettings } from '../../fitting/settings.js';
import type { Problem } from '../../support/problem.js';

/** A curve at the measured compositions and between them, ascending in x. Null stands for a σ that is not finite. */
export interface Samples {
  x: number[];
  sigma: (number | null)[];
}

/** Its `warnings` are its own, without the dataset's. */
export interface ShownFit extends Omit<FitRecord, 'dataset' | 'components' | 'temperatureK'> {
  /** For a user's model, whose code stays out of the page. */
  samples?: Samples;
}

export type ShownTemperature = TemperatureResult & Pick<TemperatureLabel, 'model' | 'kind' | 'temperaturesK'>;

export type ShownMixture = MixtureResult & { model: string };

/** Names a column of the mixtures' table, and a series of their figures. */
export const mixtureId = ({ model, kind }: Pick<ShownMixture, 'model' | 'kind'>): string =>
  `${model} (${kind})`;

export const isBinary = ({ dataset }: DatasetResults): boolean => dataset.components.length === 2;

/** All that a run says about one dataset: what its page, figures and tables are made from. */
export interface DatasetResults {
  dataset: Dataset;
  /** The recommended one first, then by error. */
  fits: ShownFit[];
  recommendation?: Recommendation;
  extrapolation?: ExtrapolationResult;
  /** Predictions, then fits, each by error. */
  mixtures: ShownMixture[];
  /** For the isotherm of a system that is nearest 298.15 K. The system's other isotherms name that one. */
  temperatures: ShownTemperature[];
  referenceIsotherm?: string;
  /** The run's choice of activity model. */
  activity?: FitSettings['activity'];
  problems: Problem[];
}
