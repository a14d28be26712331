// The public API. Whatever is exported here must keep working in every later release.
export { runCampaign, type RunOptions, type RunResult } from './pipeline/run-campaign.js';
export type { ExtrapolationRecord } from './analyses/extrapolation/extrapolation-record.js';
export type { FitRecord, FitStatus, ParameterEstimate } from './fitting/records.js';
export type { MixtureRecord } from './analyses/mixtures/mixture-record.js';
export type { TemperatureRecord } from './analyses/temperature/temperature-record.js';
export { predictElectrolytes, type ElectrolyteOptions } from './predict/electrolytes.js';
export { fitIsotherm, type FitOptions, type IsothermData } from './analyses/fit-isotherm.js';
export { predict, type Prediction, type PredictOptions } from './predict/predict.js';
export { listModels, type ModelDescription } from './models/describe.js';
export type { UserModel } from './models/user-models.js';
export type { RunEvent } from './pipeline/events.js';
export { MassFailureError } from './pipeline/failure-limit.js';
export type { Changes, Thresholds } from './report/changes/changes.js';
export { diffRuns, readFits } from './report/changes/diff-runs.js';
export { UnavailableError, UsageError } from './support/errors.js';
