import type { FitStatus, Interval } from '../../fitting/records.js';

/** One model's fit of the pure solute's σ, in mN/m. */
export interface ModelExtrapolation {
  status: FitStatus;
  /** Present with every status but `converged`. */
  reason?: string;
  /** Null when the status is `failed` or `not-applicable`, as is `rmse`. */
  value: number | null;
  /** The profile-likelihood interval, which holds only if the model is right. */
  ci95: Interval;
  rmse: number | null;
  /** The distinct minima that the starts reached, best first. */
  minima: { value: number; rmse: number }[];
  /** The least RMSE with σ₂ held at a few values, ascending, and the RMSE that bounds `ci95`. */
  profile?: { samples: [value: number, rmse: number][]; threshold: number };
}

export type RouteId =
  | 'given'
  | 'measured-in-source'
  | 'own-temperatures'
  | 'table'
  | 'melt'
  | 'macleod-sugden'
  | 'brock-bird'
  | 'group-contribution';

/** The pure solute's σ from something other than the mixture data, in mN/m. */
export interface Route {
  value: number;
  source: string;
  warning?: string;
}

/** It holds no name of a file or dataset, so it can be cached by content. */
export interface ExtrapolationResult {
  /** The recommended σ of the pure solute in mN/m. Null only where the job failed, and then both ends are. */
  estimate: number | null;
  ci95: Interval;
  /** What the estimate rests on: the mixture data, or a route. */
  basis: 'mixture-data' | RouteId | null;
  /** The calibrated estimate from the mixture data alone, whatever the routes say. */
  fromMixtureData: { value: number; ci95: [low: number, high: number] } | null;
  /** The highest mole fraction that was measured. */
  xMax: number;
  models: Record<string, ModelExtrapolation>;
  routes: Partial<Record<RouteId, Route>>;
  /** Says when the interval is too wide to use, or the data lie outside what the calibration covered. */
  warnings: string[];
  /** Only where the job failed. */
  status?: 'failed';
  reason?: string;
}

/** One line of `extrapolations.jsonl`. Its `warnings` are the dataset's, then the result's. */
export interface ExtrapolationRecord extends ExtrapolationResult {
  dataset: string;
  components: string[];
  temperatureK: number;
}
