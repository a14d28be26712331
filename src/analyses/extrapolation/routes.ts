import type { Substance } from '../../chemistry/substance.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { weightedLeastSquares } from '../../numerics/linear-algebra.js';
import type { Route, RouteId } from './extrapolation-record.js';
import { predictedRoutes } from './predicted-routes.js';

/** mN/(m K), of an ordinary organic liquid. */
const TYPICAL_SLOPE = -0.1;
/** What a slope may be off by, in mN/(m K). */
const SLOPE_ERROR = 0.05;
/** Measurements closer together than this give no slope. */
const LEAST_SPAN_K = 5;

/** What is known of the solute apart from the mixture data. */
export interface SoluteFacts {
  substance: Substance;
  given?: number;
  measuredInSource?: number;
  atOtherTemperatures?: { temperatureK: number; sigma: number }[];
}

export interface FoundRoute extends Route {
  id: RouteId;
  /**
   * Only for a route that rests on measurements of the liquid, and so may become the estimate: what its way to this
   * temperature adds to the half-width of an interval, in mN/m.
   */
  margin?: number;
}

const kelvinsOutside = (temperatureK: number, lowest = 0, highest = Infinity): number =>
  Math.max(0, lowest - temperatureK, temperatureK - highest);

function fromOwnTemperatures(
  { atOtherTemperatures: points }: SoluteFacts,
  temperatureK: number,
): FoundRoute[] {
  if (!points?.length) return [];
  const temperatures = points.map((point) => point.temperatureK);
  const [lowest, highest] = [Math.min(...temperatures), Math.max(...temperatures)];
  const offsets = temperatures.map((other) => other - temperatureK);
  const hasSlope = highest - lowest >= LEAST_SPAN_K;
  // A line that departs from the typical slope only where the points can tell.
  const excess = points.map(({ sigma }, i) => sigma - TYPICAL_SLOPE * offsets[i]);
  const [value, extraSlope = 0] = weightedLeastSquares(
    offsets.map((offset) => (hasSlope ? [1, offset] : [1])),
    excess,
    offsets.map(() => 1),
  );
  const misfit = Math.max(...excess.map((sigma, i) => Math.abs(sigma - value - extraSlope * offsets[i])));
  const range = lowest === highest ? `${lowest} K` : `${lowest} to ${highest} K`;
  const route = {
    id: 'own-temperatures',
    value,
    source: `a line through the source’s pure solute at ${range}`,
  } as const;
  if (TYPICAL_SLOPE + extraSlope >= 0)
    return [{ ...route, warning: 'These values do not fall with temperature.' }];
  return [
    {
      ...route,
      ...(!hasSlope && { warning: `The slope is assumed to be ${TYPICAL_SLOPE} mN/(m K).` }),
      margin:
        misfit + Math.max(SLOPE_ERROR, Math.abs(extraSlope)) * kelvinsOutside(temperatureK, lowest, highest),
    },
  ];
}

function fromTable({ substance }: SoluteFacts, temperatureK: number): FoundRoute[] {
  const found = tabulatedTension(substance, temperatureK);
  if (!found) return [];
  const { equation, source = 'IAPWS R1-76(2014)', note, minK, maxK } = substance.tension ?? {};
  if (equation === 'melt') return [{ id: 'melt', ...found, source }];
  const margin = note ? undefined : SLOPE_ERROR * kelvinsOutside(temperatureK, minK, maxK);
  return [{ id: 'table', ...found, source, margin: margin }];
}

/** Every route for which the properties exist, the most direct first. */
export function routesFor(facts: SoluteFacts, temperatureK: number): FoundRoute[] {
  const { given, measuredInSource, substance } = facts;
  const predicted = Object.entries(predictedRoutes(substance, temperatureK)) as [
    RouteId,
    Route | undefined,
  ][];
  const routes: FoundRoute[] = [
    { id: 'given', value: given ?? NaN, source: '--fix sigma2' },
    {
      id: 'measured-in-source',
      value: measuredInSource ?? NaN,
      source: 'the same source, at this temperature',
      margin: 0,
    },
    ...fromOwnTemperatures(facts, temperatureK),
    ...fromTable(facts, temperatureK),
    ...predicted.flatMap(([id, route]) => (route ? [{ id, ...route }] : [])),
  ];
  return routes.filter(({ value }) => value > 0 && value < Infinity);
}
