// The public API. Whatever is exported here must keep working in every later release.
export { runCampaign, type RunOptions, type RunResult } from './pipeline/run-campaign.js';
export type { ExtrapolationRecord } from './analyses/extrapolation/extrapolation-record.js';
export type { FitRecord, FitStatus, ParameterEstimate } from './fitting/records.js';
export type { MixtureRecord } from './analyses/mixtures/record.js';
export type { TemperatureRecord } from './analyses/temperature/across-temperatures.js';
export { predictElectrolytes, type ElectrolyteOptions } from './predict/electrolytes.js';
export {
  fitIsotherm,
  type IsothermOptions as FitOptions,
  type IsothermData,
} from './analyses/fit-isotherm.js';
export { predict, type PredictOptions } from './predict/predict.js';
export type { Prediction } from './predict/prediction.js';
export { listModels, type ModelDescription } from './models/registry.js';
export type { UserModel } from './models/user-models.js';
export type { RunEvent } from './pipeline/events.js';
export { MassFailureError } from './pipeline/failure-limit.js';
export type { Changes, Thresholds } from './report/changes/changes.js';
export { diffRuns, readFits } from './report/changes/diff-runs.js';
export { UnavailableError, UsageError } from './support/errors.js';
