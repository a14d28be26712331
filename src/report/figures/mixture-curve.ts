import { valuesOf } from '../../analyses/curve.js';
import { mixtureCurve } from '../../analyses/mixtures/mixture-curve.js';
import type { DatasetResults, ShownMixture } from './dataset-results.js';
import type { Values } from './fitted-curve.js';
import { namesOf } from './names.js';

/** mN/m: the page keeps the run's values to five digits. */
const SAME = 0.01;

type Compositions = readonly (readonly number[])[];

/** A mixture's equation for any parameter values. It gives NaN where there is no positive σ. */
export function mixtureEquation(
  { dataset, activity }: DatasetResults,
  { model, parameters }: ShownMixture,
): (values: Values, x: Compositions) => number[] {
  const { components, temperatureK } = dataset;
  return (values, x) => {
    const trial = Object.entries(parameters).map(
      ([name, one]) => [name, { ...one, value: values[name] }] as const,
    );
    const record = {
      model,
      temperatureK,
      components: namesOf(dataset),
      parameters: Object.fromEntries(trial),
    };
    return mixtureCurve(record, x, { components, activity }).map((sigma) => sigma ?? NaN);
  };
}

/** σ along a path through some of the measured points. Nothing if it would miss the run's own values there. */
export function curveThrough(
  results: DatasetResults,
  mixture: ShownMixture,
  path: Compositions,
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
