import { NotCovered } from '../../activity/activity-model.js';
import { groupsOf } from '../../activity/groups/groups-of.js';
import { AIOMFAC, UNIFAC, type Scheme } from '../../activity/schemes.js';
import type { ExtrapolationResult } from '../../analyses/extrapolation/extrapolation-record.js';
import type { Interval, ParameterEstimate } from '../../fitting/records.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { findModel } from '../../models/registry.js';
import type { DatasetResults, ShownFit } from '../figures/dataset-results.js';
import { fittedCurve } from '../figures/fitted-curve.js';

/** Random digits do not compress, so numbers that are only shown lose those that never are. */
function shown<T extends number | null | undefined>(value: T, steps = 1e5): T {
  if (!value) return value;
  const scale = steps / 10 ** Math.floor(Math.log10(Math.abs(value)));
  return (scale >= 1 && scale < 1e22 ? Math.round(value * scale) / scale : value) as T;
}

function shownInterval<T extends Interval | null | undefined>(interval: T): T {
  if (!interval) return interval;
  const [low, high] = interval;
  const isNarrow = low !== null && high !== null && high - low < 0.01 * Math.abs(high);
  return isNarrow ? interval : ([shown(low), shown(high)] as T);
}

function shownParameters<T extends Pick<ParameterEstimate, 'ci95'>>(
  parameters: Record<string, T>,
): Record<string, T> {
  const entries = Object.entries(parameters);
  return Object.fromEntries(
    entries.map(([name, one]) => [name, { ...one, stderr: null, ci95: shownInterval(one.ci95) }]),
  );
}

function shownFit(dataset: Dataset, fit: ShownFit): ShownFit {
  const { rmse, cvRmse, aadPercent, maxError, aicc, parameters, diagnostics } = fit;
  const curve = findModel(fit.model)?.codeHash ? fittedCurve(dataset, fit) : undefined;
  const line = curve && 'line' in curve ? curve.line : undefined;
  return {
    ...fit,
    rmse: shown(rmse),
    cvRmse: shown(cvRmse),
    aadPercent: shown(aadPercent),
    maxError: shown(maxError),
    aicc: shown(aicc),
    parameters: shownParameters(parameters),
    correlation: undefined,
    covariance: undefined,
    diagnostics: diagnostics && { ...diagnostics, condition: null },
    samples: line && { x: line.map(({ x }) => x), sigma: line.map(({ sigma }) => shown(sigma)) },
  };
}

function shownExtrapolation(extrapolation: ExtrapolationResult): ExtrapolationResult {
  const models = Object.entries(extrapolation.models).map(([id, model]): [string, typeof model] => [
    id,
    {
      ...model,
      value: shown(model.value),
      ci95: shownInterval(model.ci95),
      rmse: shown(model.rmse),
      minima: [],
    },
  ]);
  return { ...extrapolation, models: Object.fromEntries(models) };
}

function spelledGroups(substance: Substance, scheme: Scheme, withIons: boolean): string | undefined {
  try {
    return groupsOf(substance, scheme, { withIons })
      .map(({ subgroup, count }) => `${subgroup.id}:${count}`)
      .join(' ');
  } catch (error) {
    if (error instanceof NotCovered) return undefined;
    throw error;
  }
}

/** The page has the activity models but cannot read a SMILES, so it gets each molecule's groups instead. */
function shownComponents({ dataset: { components }, fits, mixtures }: DatasetResults): Substance[] {
  const needsGroups = mixtures.length > 0 || fits.some(({ activity }) => activity);
  const withIons = components.some(({ ions }) => ions);
  return components.map((substance) => {
    const kept = { ...substance, smiles: undefined, sources: undefined, tension: undefined };
    if (!needsGroups || substance.ions) return kept;
    const groups = spelledGroups(substance, AIOMFAC, withIons);
    return { ...kept, groups, unifacGroups: spelledGroups(substance, UNIFAC, false) };
  });
}

/** A dataset's results as the page needs them. Parameter values keep every digit. */
export function forPage(results: DatasetResults): DatasetResults {
  const { dataset, fits, extrapolation, mixtures, temperatures } = results;
  return {
    ...results,
    dataset: { ...dataset, components: shownComponents(results), pureAtOtherTemperatures: undefined },
    fits: fits.map((fit) => shownFit(dataset, fit)),
    extrapolation: extrapolation && shownExtrapolation(extrapolation),
    temperatures: temperatures.map((record) => ({
      ...record,
      parameters: shownParameters(record.parameters),
      rmseByDataset: record.rmseByDataset.map((rmse) => shown(rmse, 1e3)),
    })),
    mixtures: mixtures.map((mixture) => ({
      ...mixture,
      parameters: shownParameters(mixture.parameters),
      calculated: mixture.calculated.map((sigma) => shown(sigma, 1e4)),
    })),
  };
}
