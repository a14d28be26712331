import type { ExtrapolationRecord } from '../../analyses/extrapolation/extrapolation-record.js';
import type { FitRecord } from '../../fitting/records.js';
import type { MixtureRecord } from '../../analyses/mixtures/mixture-record.js';
import type { Recommendation } from '../../analyses/ranking/recommend.js';
import type { TemperatureRecord } from '../../analyses/temperature/temperature-record.js';
import { namedValues, type Columns } from './csv-table.js';

const isPureValue = (name: string): boolean => name === 'sigma1' || name === 'sigma2';

const ERROR_COLUMNS: Columns<Pick<FitRecord, 'n' | 'status' | 'rmse' | 'aadPercent' | 'maxError'>> = {
  n: ({ n }) => n,
  status: ({ status }) => status,
  rmse: ({ rmse }) => rmse,
  aadPercent: ({ aadPercent }) => aadPercent,
  maxError: ({ maxError }) => maxError,
};

const DOUBT_COLUMNS: Columns<Pick<FitRecord, 'reason' | 'warnings'>> = {
  reason: ({ reason }) => reason,
  warnings: ({ warnings }) => warnings.join(' '),
};

export const FIT_COLUMNS: Columns<FitRecord> = {
  dataset: (fit) => fit.dataset,
  model: (fit) => fit.model,
  solvent: (fit) => fit.components[0],
  solute: (fit) => fit.components[1],
  temperatureK: (fit) => fit.temperatureK,
  ...ERROR_COLUMNS,
  aicc: (fit) => fit.aicc,
  cvRmse: (fit) => fit.cvRmse,
  sigma1: (fit) => fit.parameters.sigma1?.value,
  sigma1Origin: (fit) => fit.parameters.sigma1?.origin,
  sigma2: (fit) => fit.parameters.sigma2?.value,
  sigma2Origin: (fit) => fit.parameters.sigma2?.origin,
  parameters: (fit) => namedValues(fit.parameters, ({ value }, name) => (isPureValue(name) ? null : value)),
  stderr: (fit) => namedValues(fit.parameters, ({ stderr }) => stderr),
  cmcMolPerL: (fit) => (fit.status === 'converged' ? (fit.parameters.cmc ?? fit.derived?.cmc)?.value : null),
  activityModel: (fit) => fit.activity?.model,
  ...DOUBT_COLUMNS,
};

export const RECOMMENDATION_COLUMNS: Columns<Recommendation & { dataset: string }> = {
  dataset: ({ dataset }) => dataset,
  model: ({ model }) => model,
  reason: ({ reason }) => reason,
};

export const EXTRAPOLATION_COLUMNS: Columns<ExtrapolationRecord> = {
  dataset: ({ dataset }) => dataset,
  solvent: ({ components }) => components[0],
  solute: ({ components }) => components[1],
  temperatureK: ({ temperatureK }) => temperatureK,
  xMax: ({ xMax }) => xMax,
  estimate: ({ estimate }) => estimate,
  ci95Low: ({ ci95 }) => ci95[0],
  ci95High: ({ ci95 }) => ci95[1],
  basis: ({ basis }) => basis,
  fromMixtureData: ({ fromMixtureData }) => fromMixtureData?.value,
  models: ({ models }) => namedValues(models, ({ value }) => value),
  modelIntervals: ({ models }) =>
    namedValues(models, ({ value, ci95 }) =>
      value === null ? null : ci95.map((end) => end ?? 'open').join('..'),
    ),
  routes: ({ routes }) => namedValues(routes, ({ value }) => value),
  ...DOUBT_COLUMNS,
};

export const MIXTURE_COLUMNS: Columns<MixtureRecord> = {
  dataset: ({ dataset }) => dataset,
  model: ({ model }) => model,
  kind: ({ kind }) => kind,
  components: ({ components }) => components.join('; '),
  temperatureK: ({ temperatureK }) => temperatureK,
  ...ERROR_COLUMNS,
  parameters: ({ parameters }) => namedValues(parameters, ({ value }) => value),
  stderr: ({ parameters }) => namedValues(parameters, ({ stderr }) => stderr),
  origins: ({ parameters }) => namedValues(parameters, ({ origin }) => origin),
  effect: ({ effect }) => effect,
  ...DOUBT_COLUMNS,
};

export const TEMPERATURE_COLUMNS: Columns<TemperatureRecord> = {
  dataset: ({ dataset }) => dataset,
  model: ({ model }) => model,
  kind: ({ kind }) => kind,
  components: ({ components }) => components.join('; '),
  referenceTemperatureK: ({ referenceTemperatureK }) => referenceTemperatureK,
  temperaturesK: ({ temperaturesK }) => temperaturesK.join(' '),
  ...ERROR_COLUMNS,
  parameters: ({ parameters }) => namedValues(parameters, ({ value }) => value),
  stderr: ({ parameters }) => namedValues(parameters, ({ stderr }) => stderr),
  ...DOUBT_COLUMNS,
};
