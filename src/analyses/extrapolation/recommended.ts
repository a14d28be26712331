import type { Substance } from '../../chemistry/substance.js';
import { rounded } from '../../support/statistics.js';
import { whyTooShort, type Isotherm } from '../isotherm.js';
import {
  DILUTE_DATA,
  estimateFrom,
  LEAST_CALIBRATED_X,
  widened,
  type Calibration,
  type PureEstimate,
} from './calibration.js';
import type { RouteId } from './extrapolation-record.js';
import { featuresOf, type Features } from './features.js';
import type { FoundRoute } from './routes.js';

/** mN/m: half the range of the ordinary organic liquids. */
const WIDEST_USABLE = 20;
/** mN/m at 25 °C: the melts of MgCl₂ and Na₂SO₄, the extremes in the substance table (Dutcher et al. 2010). */
const MOLTEN_SALTS = [64, 250];
/** Nearly all of the known cases lie in this range. */
const CALIBRATED_K = [278, 343];

export interface Recommended extends PureEstimate {
  basis: 'mixture-data' | RouteId;
  fromMixtureData: PureEstimate;
  warnings: string[];
}

const widthOf = ({ ci95: [low, high] }: PureEstimate): number => high - low;

/** A salt with organic ions that lowers σ is more like an ionic liquid. */
function isMineralSalt(solute: Substance, features: Features | undefined): boolean {
  return (
    solute.class === 'salt' && (features?.trend === 'rising' || !/C(?![a-z])/.test(solute.formula ?? ''))
  );
}

function whyUncalibrated(isotherm: Isotherm, features: Features | undefined, solute: Substance): string[] {
  const { x, sigma1, temperatureK } = isotherm;
  if (!features || whyTooShort(x))
    return ['there are fewer than three mixed compositions, so the estimate is a guess'];
  const isElectrolyte = solute.class === 'salt' || solute.class === 'inorganic acid';
  return [
    isElectrolyte && 'the solute is a salt or an inorganic acid',
    solute.class === 'surfactant' &&
      'the solute is a surfactant, whose plateau above the CMC need not be the pure liquid’s σ',
    features.xMax < LEAST_CALIBRATED_X && `the data are very dilute (x up to ${rounded(features.xMax, 3)})`,
    !isElectrolyte &&
      features.trend === 'rising' &&
      'σ rises, which was calibrated on liquid pairs only, not on salts, sugars or other solids',
    !sigma1 && 'the pure solvent’s σ is unknown',
    (temperatureK < CALIBRATED_K[0] || temperatureK > CALIBRATED_K[1]) &&
      `the temperature is outside ${CALIBRATED_K.join(' to ')} K`,
  ].filter((reason) => reason !== false);
}

function dataWarnings(isotherm: Isotherm, features: Features | undefined, solute: Substance): string[] {
  const reasons = whyUncalibrated(isotherm, features, solute);
  if (reasons.length > 0)
    return [
      `This dataset lies outside the calibration, so the interval may not hold 95 %: ${reasons.join('; ')}.`,
    ];
  return features && features.xMax <= DILUTE_DATA
    ? [`The data are dilute (x up to ${rounded(features.xMax, 3)}), and the calibration has few such cases.`]
    : [];
}

/** The route from measurements of the liquid that had the shortest way to this temperature. */
function bestMeasured(
  routes: readonly FoundRoute[],
  reproducibility: number,
): (PureEstimate & FoundRoute) | undefined {
  const [route] = routes
    .flatMap(({ margin, ...rest }) => (margin === undefined ? [] : [{ ...rest, margin }]))
    .sort((a, b) => a.margin - b.margin);
  if (!route) return undefined;
  const halfWidth = reproducibility * route.value + route.margin;
  return { ...route, ci95: [Math.max(0, route.value - halfWidth), route.value + halfWidth] };
}

function widthWarnings(estimate: PureEstimate): string[] {
  const [low, high] = estimate.ci95.map((end) => rounded(end, 3));
  return widthOf(estimate) > WIDEST_USABLE
    ? [
        `The interval of the pure solute’s σ, ${low} to ${high} mN/m, is too wide to use the estimate as a value.`,
      ]
    : [];
}

function fromRoute(route: PureEstimate & FoundRoute, fromMixtureData: PureEstimate): Recommended {
  const [low, high] = fromMixtureData.ci95;
  const conflict =
    route.ci95[1] < low || route.ci95[0] > high
      ? `The mixture data point to ${rounded(low, 3)} to ${rounded(high, 3)} mN/m for the pure solute, not to ${rounded(route.value, 3)} (${route.source}): check the data and the solute’s name.`
      : undefined;
  return {
    value: route.value,
    ci95: route.ci95,
    basis: route.id,
    fromMixtureData,
    warnings: [...widthWarnings(route), route.warning, conflict].filter((text) => text !== undefined),
  };
}

/**
 * A measurement of the liquid that says more than the mixture data, else the melt's value, else their calibrated
 * estimate. The melt's value cannot be checked, so it narrows no interval. Predictions from properties never enter.
 */
export function recommendedEstimate(
  isotherm: Isotherm,
  solute: Substance,
  routes: readonly FoundRoute[],
  calibration: Calibration,
): Recommended {
  const features = featuresOf(isotherm);
  const fromMixtureData = estimateFrom(features, calibration);
  const warnings = dataWarnings(isotherm, features, solute);
  const measured = bestMeasured(routes, calibration.reproducibility);
  if (measured && (measured.margin === 0 || widthOf(measured) < widthOf(fromMixtureData)))
    return fromRoute(measured, fromMixtureData);

  const melt = routes.find(({ id }) => id === 'melt');
  const value = melt?.value ?? fromMixtureData.value;
  const estimate = widened({ ...fromMixtureData, value }, [
    value,
    ...(isMineralSalt(solute, features) ? MOLTEN_SALTS : []),
  ]);
  return {
    ...estimate,
    basis: melt ? 'melt' : 'mixture-data',
    fromMixtureData,
    warnings: [...widthWarnings(estimate), ...warnings, ...(melt?.warning ? [melt.warning] : [])],
  };
}
