import { OWN, SIGMA1, SIGMA2, type Model } from '../../models/model.js';
import { studentT95 } from '../../numerics/student-t.js';
import type { FitResult, ParameterEstimate } from '../../fitting/records.js';
import { otherTemperatures, type Series } from './series.js';

/** A further fitted parameter, by which one coordinate changes away from the reference temperature. */
export interface Trend {
  name: string;
  slot: number;
  /** What multiplies it at a temperature. It is 0 at the reference. */
  basis(temperatureK: number, referenceK: number): number;
  /** The coordinate is a logarithm, and the trend is a share of its value. */
  isRelative?: boolean;
}

export const PURE_NAMES = ['sigma1', 'sigma2'] as const;

/** A pure value that another temperature lacks is taken from a straight line through the reference. */
export function pureTrends(model: Model, series: Series): Trend[] {
  return (model.lacksSigma2 ? [SIGMA1] : [SIGMA1, SIGMA2])
    .filter((slot) => otherTemperatures(series).some((j) => series.isotherms[j][PURE_NAMES[slot]] === null))
    .map((slot) => ({ name: `${PURE_NAMES[slot]}Slope`, slot, basis: (T, T0) => T - T0 }));
}

// c₁ + c₂/T + c₃T is nearly degenerate over a few dozen kelvin, so it is fitted as value, slope and curvature.
const BASES: Trend['basis'][] = [(T, T0) => T0 / T - 1, (T, T0) => T0 / T + T / T0 - 2];
const trendName = (name: string, term: number): string =>
  `the ${['slope', 'curvature'][term]} of ${name} in T`;

/** The parameters that may vary as c₁ + c₂/T + c₃T (Wang, Anderko and Young 2011), and whether they must stay positive. */
function varyingParameters({ id }: Model): { name: string; isRelative: boolean }[] {
  if (id !== 'wang-electrolyte') return [];
  return [
    { name: 'gamma', isRelative: false },
    { name: 'K', isRelative: true },
  ];
}

/** Every way to give the varying parameters terms beyond the constant, as a count for each. A fixed one gets none. */
export function termCounts(
  model: Model,
  temperatures: number,
  fixed: Record<string, number> = {},
): number[][] {
  let counts: number[][] = [[]];
  for (const { name } of varyingParameters(model)) {
    const length = name in fixed ? 1 : Math.min(BASES.length + 1, temperatures);
    counts = counts.flatMap((others) => Array.from({ length }, (_, count) => [...others, count]));
  }
  return counts.slice(1);
}

export function parameterTrends(model: Model, terms: readonly number[]): Trend[] {
  return varyingParameters(model).flatMap(({ name, isRelative }, p) => {
    const slot = OWN + model.parameters.findIndex((parameter) => parameter.name === name);
    return BASES.slice(0, terms[p]).map((basis, term) => ({
      name: trendName(name, term),
      slot,
      basis,
      isRelative,
    }));
  });
}

/** A value with the interval that follows from its derivatives by the fitted parameters. */
function propagated(
  fit: FitResult,
  value: number,
  gradient: Map<string, number>,
  degreesOfFreedom: number,
): ParameterEstimate {
  const uncertain = Object.entries(fit.parameters).filter(([, { stderr }]) => stderr !== null);
  const isKnown = (name: string): boolean =>
    fit.parameters[name].stderr !== null || fit.parameters[name].origin === 'given';
  if (![...gradient.keys()].every(isKnown)) return { value, origin: 'fitted', stderr: null, ci95: null };
  const spread = uncertain.map(([name, { stderr }]) => (gradient.get(name) ?? 0) * (stderr ?? 0));
  let [variance, entry] = [0, 0];
  spread.forEach((a, i) => {
    variance += a * a;
    for (const b of spread.slice(i + 1)) variance += 2 * a * b * (fit.correlation?.[entry++] ?? 0);
  });
  const stderr = Math.sqrt(Math.max(variance, 0));
  const halfWidth = studentT95(degreesOfFreedom) * stderr;
  return { value, origin: 'fitted', stderr, ci95: [value - halfWidth, value + halfWidth] };
}

/** The fit's parameters, with each trend of one rewritten as `NAME_1` + `NAME_2`/T + `NAME_3`·T. */
export function withCoefficients(
  model: Model,
  fit: FitResult,
  T0: number,
  degreesOfFreedom: number,
): FitResult['parameters'] {
  const parameters = { ...fit.parameters };
  for (const { name, isRelative } of varyingParameters(model)) {
    const trends = BASES.map((_, term) => trendName(name, term)).filter((trend) => trend in parameters);
    if (trends.length === 0) continue;
    const atReference = parameters[name].value;
    const unit = isRelative ? atReference : 1;
    // Each coefficient's share of the value at the reference, and of the slope and the curvature.
    const shares = [
      [1, -1, -2],
      [0, T0, T0],
      [0, 0, 1 / T0],
    ];
    shares.slice(0, trends.length + 1).forEach(([ofValue, ...ofTrends], k) => {
      const change = trends.reduce(
        (sum, trend, term) => sum + ofTrends[term] * fit.parameters[trend].value,
        0,
      );
      const gradient = new Map(trends.map((trend, term) => [trend, unit * ofTrends[term]]));
      gradient.set(name, ofValue + (isRelative ? change : 0));
      parameters[`${name}_${k + 1}`] = propagated(
        fit,
        ofValue * atReference + unit * change,
        gradient,
        degreesOfFreedom,
      );
    });
    for (const trend of trends) delete parameters[trend];
  }
  return parameters;
}
