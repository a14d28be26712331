import { ACTIVITY_CHOICES } from '../../activity/activity-model.js';
import type { Dataset } from '../../chemistry/dataset.js';
import { evaluate, valuesOf, type Values } from '../../fitting/evaluate.js';
import { errorStatistics } from '../../fitting/statistics.js';
import { evenGrid } from '../../models/parameter.js';
import { findModel } from '../../models/registry.js';
import { messageOf } from '../../support/errors.js';
import { extent } from '../../support/statistics.js';
import { decadesAround } from './axes.js';
import type { Samples, ShownFit } from './dataset-results.js';
import { significant } from './numbers.js';

const STEPS = 120;
/** mN/m: too little to see, and more than rounding. */
const UNSEEN = 0.005;
/** A model that cannot reach the pure solute is drawn to this multiple of the highest measured x. */
const DILUTE_REACH = 3;

export interface FittedCurve {
  line: { x: number; sigma: number }[];
  /** σ at each of the dataset's points. */
  atPoints: number[];
}

/** Why a fit is not drawn. */
export interface NoCurve {
  reason: string;
}

export const measuredX = ({ points }: Dataset): number[] => points.map(({ x }) => x[0]);

/** Compositions that make a curve smooth on the linear and the logarithmic axis alike. */
function drawingGrid(dataset: Dataset, end: number, steps: number): number[] {
  const measured = measuredX(dataset);
  const highest = extent(measured)[1];
  const lowest = Math.log(decadesAround(measured)[0]);

  const logarithmic = evenGrid(lowest, 0, -lowest / steps).map(Math.exp);
  const linear = [1.2 * highest, 1].flatMap((to) => evenGrid(0, to, to / steps));
  return [...new Set([...measured, ...logarithmic, ...linear, end])]
    .filter((x) => x <= end)
    .sort((a, b) => a - b);
}

function activityOf({ activity }: Pick<ShownFit, 'activity'>): (typeof ACTIVITY_CHOICES)[number] {
  return ACTIVITY_CHOICES.find((choice) => choice === activity?.model.toLowerCase()) ?? 'auto';
}

/** A fit's σ for any parameter values. It saw the molarities that the file gave, which are known at its points alone. */
export function equationOf(
  dataset: Dataset,
  fit: Pick<ShownFit, 'model' | 'activity'>,
  { isAtPoints = false } = {},
): (values: Values, x: readonly number[]) => number[] {
  const { temperatureK, components, points } = dataset;
  const system = { temperatureK, components, points, activity: activityOf(fit), isAtPoints };
  return (values, x) => evaluate(fit.model, values, { ...system, x }).sigma;
}

/** The longest grid on which a curve is defined: a salt's activities, for one, end before x = 1. */
export function longestGrid(dataset: Dataset, curve: (x: number[]) => number[], steps = STEPS): number[] {
  const highest = extent(measuredX(dataset))[1];
  const isDefinedAt = (end: number): boolean => {
    try {
      const last = curve([highest, (highest + end) / 2, Math.min(end, 1 - 1e-6), end])[3];
      return end < 1 || !Number.isNaN(last);
    } catch {
      return false;
    }
  };
  const ends = [1, Math.min(DILUTE_REACH * highest, (1 + highest) / 2)];
  return drawingGrid(dataset, ends.find(isDefinedAt) ?? highest, steps);
}

function evaluated(dataset: Dataset, fit: ShownFit): FittedCurve {
  const values = valuesOf(fit.parameters);
  const measured = measuredX(dataset);
  const atPoints = equationOf(dataset, fit, { isAtPoints: true })(values, measured);
  const equation = equationOf(dataset, fit);
  const grid = longestGrid(dataset, (x) => equation(values, x));
  const smooth = equation(values, grid);
  const byX = new Map(grid.map((x, i) => [x, smooth[i]]));
  const agrees = measured.every((x, i) => Math.abs((byX.get(x) ?? NaN) - atPoints[i]) < UNSEEN);
  const line = agrees
    ? grid.map((x, i) => ({ x, sigma: smooth[i] }))
    : measured.map((x, i) => ({ x, sigma: atPoints[i] })).sort((a, b) => a.x - b.x);
  return { line, atPoints };
}

function fromSamples({ x, sigma }: Samples, dataset: Dataset): FittedCurve {
  const line = x.map((x2, i) => ({ x: x2, sigma: sigma[i] ?? NaN }));
  const byX = new Map(line.map((point) => [point.x, point.sigma]));
  return { line, atPoints: measuredX(dataset).map((x2) => byX.get(x2) ?? NaN) };
}

/** Why recomputed values are not those of the run, if they are not: a curve must never belie its table. */
function whyUnfaithful(dataset: Dataset, atPoints: number[], recorded: number): string | undefined {
  const measured = dataset.points.map(({ sigma }) => sigma);
  const errors = atPoints.map((sigma, i) => sigma - measured[i]);
  const { rmse } = errorStatistics(errors, measured);
  if (Math.abs(rmse - recorded) <= UNSEEN + 1e-3 * recorded) return undefined;
  const found = Number.isFinite(rmse) ? `an RMSE of ${significant(rmse)} mN/m` : 'no finite σ';
  return `its parameters give ${found} here, not the RMSE that the run recorded`;
}

function curveOrReason(dataset: Dataset, fit: ShownFit): FittedCurve | NoCurve {
  if (fit.rmse === null) return { reason: fit.reason ?? fit.status };
  const model = findModel(fit.model);
  try {
    const curve = fit.samples ? fromSamples(fit.samples, dataset) : model && evaluated(dataset, fit);
    if (!curve) return { reason: 'it is not built in, and "menisca report" was not given --model-modules' };
    const reason = whyUnfaithful(dataset, curve.atPoints, fit.rmse);
    return reason ? { reason } : curve;
  } catch (error) {
    return { reason: messageOf(error) };
  }
}

const known = new WeakMap<ShownFit, FittedCurve | NoCurve>();

export function fittedCurve(dataset: Dataset, fit: ShownFit): FittedCurve | NoCurve {
  const curve = known.get(fit) ?? curveOrReason(dataset, fit);
  known.set(fit, curve);
  return curve;
}
