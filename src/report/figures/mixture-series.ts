import { evaluate, isTension, valuesOf, type Values } from '../../fitting/evaluate.js';
import { mixtureId, type DatasetResults, type ShownMixture } from './dataset-results.js';
import { modelTitle } from './names.js';
import type { PointSeries } from './residuals.js';
import { stylesOf } from './series.js';

export type MixtureSeries = PointSeries & { mixture: ShownMixture };

export const mixtureTitle = ({ model, kind }: ShownMixture): string => `${modelTitle(model)} (${kind})`;

export function mixtureSeries(results: DatasetResults, chosen: ReadonlySet<string>): MixtureSeries[] {
  const styleOf = stylesOf(results);
  return results.mixtures.flatMap((mixture) => {
    const id = mixtureId(mixture);
    if (!chosen.has(id) || mixture.rmse === null) return [];
    const atPoints = mixture.calculated.map((sigma) => sigma ?? NaN);
    return [{ id, title: mixtureTitle(mixture), style: styleOf(id), atPoints, mixture }];
  });
}

/** mN/m: the page keeps the run's values to five digits. */
const SAME = 0.01;

type Path = readonly (readonly number[])[];

/** A mixture's equation for any parameter values. It gives NaN where there is no positive σ. */
export function mixtureEquation(
  { dataset, activity }: DatasetResults,
  { model }: ShownMixture,
): (values: Values, x: Path) => number[] {
  const { components, temperatureK } = dataset;
  return (values, x) =>
    evaluate(model, values, { temperatureK, components, activity, x }).sigma.map((sigma) =>
      isTension(sigma) ? sigma : NaN,
    );
}

/** σ along a path through some of the measured points. Nothing if it would miss the run's own values there. */
export function curveThrough(
  results: DatasetResults,
  mixture: ShownMixture,
  path: Path,
  members: readonly number[],
): number[] | undefined {
  try {
    const curve = mixtureEquation(results, mixture)(valuesOf(mixture.parameters), path);
    const isFaithful = members.every((i) => {
      const recorded = mixture.calculated[i];
      return (
        recorded === null || Math.abs(curve[path.indexOf(results.dataset.points[i].x)] - recorded) < SAME
      );
    });
    return isFaithful ? curve : undefined;
  } catch {
    return undefined;
  }
}
