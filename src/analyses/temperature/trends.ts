import type { FitResult } from '../../fitting/records.js';
import { propagate, withInterval } from '../../fitting/uncertainty.js';
import { coefficientNames, printedValue, pureSlopeName } from '../../models/layout.js';
import {
  FIRST_PARAMETER,
  PURE_NAMES,
  SIGMA1,
  SIGMA2,
  type Model,
  type TemperatureForm,
} from '../../models/model.js';
import type { BinaryFit } from '../binary.js';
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

/** A pure value that another temperature lacks is taken from a straight line through the reference. */
export function pureTrends(model: Model, series: Series): Trend[] {
  return (model.lacksSigma2 ? [SIGMA1] : [SIGMA1, SIGMA2])
    .filter((slot) => otherTemperatures(series).some((j) => series.isotherms[j][PURE_NAMES[slot]] === null))
    .map((slot) => ({ name: pureSlopeName(slot), slot, basis: (T, T0) => T - T0 }));
}

// c₁ + c₂/T + c₃T is nearly degenerate over a few dozen kelvin, so it is fitted as value, slope and curvature.
const BASES: Trend['basis'][] = [(T, T0) => T0 / T - 1, (T, T0) => T0 / T + T / T0 - 2];
const trendName = (name: string, term: number): string =>
  `the ${['slope', 'curvature'][term]} of ${name} in T`;

const varyingParameters = ({ temperature }: Model): NonNullable<TemperatureForm['varying']> =>
  temperature?.varying ?? [];

/** Every way to give the varying parameters terms beyond the constant, as a count for each. A fixed one gets none. */
export function termCounts(
  model: Model,
  temperatures: number,
  fixed: Record<string, number> = {},
): number[][] {
  let counts: number[][] = [[]];
  for (const { symbol } of varyingParameters(model)) {
    const length = symbol in fixed ? 1 : Math.min(BASES.length + 1, temperatures);
    counts = counts.flatMap((others) => Array.from({ length }, (_, count) => [...others, count]));
  }
  return counts.slice(1);
}

export function parameterTrends(model: Model, terms: readonly number[]): Trend[] {
  return varyingParameters(model).flatMap(({ symbol, isRelative }, p) => {
    const slot = FIRST_PARAMETER + model.parameters.findIndex((parameter) => parameter.symbol === symbol);
    return BASES.slice(0, terms[p]).map((basis, term) => ({
      name: trendName(symbol, term),
      slot,
      basis,
      isRelative,
    }));
  });
}

/** The fit's parameters, with the trends of each rewritten as the coefficients of c₁ + c₂/T + c₃T. */
export function withCoefficients(
  model: Model,
  result: BinaryFit,
  printed: FitResult['parameters'],
): FitResult['parameters'] {
  const { layout, problem, bounded } = result;
  const T0 = layout.temperatureK;
  const parameters = { ...printed };
  const slotNamed = (name: string): number => layout.slots.findIndex((slot) => slot.name === name);
  for (const { symbol, isRelative } of varyingParameters(model)) {
    const trends = BASES.map((_, term) => trendName(symbol, term)).filter((name) => name in printed);
    if (trends.length === 0) continue;
    const coefficientsAt = (u: number[]): number[] => {
      const value = printedValue(layout, slotNamed(symbol), u);
      const [slope, curvature = 0] = trends.map((name) => (isRelative ? value : 1) * u[slotNamed(name)]);
      return [value - slope - 2 * curvature, T0 * (slope + curvature), curvature / T0].slice(
        0,
        trends.length + 1,
      );
    };
    const isAtBound = bounded.some((j) => problem.slotOf(j).name === symbol);
    const uncertainties = isAtBound ? [] : propagate(result, coefficientsAt);
    coefficientsAt(result.u).forEach((value, k) => {
      parameters[coefficientNames(symbol)[k]] = {
        value,
        origin: 'fitted',
        ...withInterval(value, uncertainties.at(k)),
      };
    });
    for (const name of trends) delete parameters[name];
  }
  return parameters;
}
