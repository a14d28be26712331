import type { FitStatus, Outcome, ParameterEstimate } from '../../fitting/records.js';

/** `fitted`: one parameter set on all isotherms. `predicted`: the reference isotherm's parameters on the others. */
export const TEMPERATURE_KINDS = ['fitted', 'predicted'] as const;
export type TemperatureKind = (typeof TEMPERATURE_KINDS)[number];

/** It holds no name of a dataset, so it can be cached by content. */
export interface TemperatureResult extends Outcome {
  /** The points of the isotherms that the errors are taken over. */
  n: number;
  /** For a prediction, that of the fit to the reference isotherm. */
  status: FitStatus;
  /** In the order of `datasets`. */
  rmseByDataset: number[];
  warnings: string[];
  /** The pure values, and any parameter that varies with temperature, are those at the reference temperature. */
  parameters: Record<string, ParameterEstimate>;
}

export interface TemperatureLabel {
  /** The reference isotherm: the one nearest 298.15 K. */
  dataset: string;
  model: string;
  components: string[];
  kind: TemperatureKind;
  referenceTemperatureK: number;
  /** The isotherms that the errors are taken over, by rising temperature. A prediction leaves out the reference. */
  datasets: string[];
  temperaturesK: number[];
}

/** One line of `temperatures.jsonl`. */
export type TemperatureRecord = TemperatureLabel & TemperatureResult;
