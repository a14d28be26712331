import type { Substance } from '../../chemistry/substance.js';
import { whyTooShort, type Isotherm } from '../fit/fit-input.js';
import {
  DILUTE,
  estimateFrom,
  LEAST_CALIBRATED_X,
  widened,
  type Calibration,
  type Estimate,
} from './calibration.js';
import { cluesFrom, type Clues } from './clues.js';
import type { RouteId } from './extrapolation-record.js';
import type { FoundRoute } from './routes.js';

/** mN/m: half the range of the ordinary organic liquids. */
const WIDEST_USABLE = 20;
/** mN/m at 25 °C: the melts of MgCl₂ and Na₂SO₄, the extremes in the substance table (Dutcher et al. 2010). */
const MOLTEN_SALTS = [64, 250];
/** Nearly all of the known cases lie in this range. */
const CALIBRATED_K = [278, 343];

export interface Recommended extends Estimate {
  basis: 'mixture-data' | RouteId;
  fromMixtureData: Estimate;
  warnings: string[];
}

const brief = (value: number): number => Number(value.toPrecision(3));
const widthOf = ({ ci95: [low, high] }: Estimate): number => high - low;

/** A salt with organic ions that lowers σ is more like an ionic liquid. */
function isMineralSalt(solute: Substance, clues: Clues | undefined): boolean {
  return solute.class === 'salt' && (clues?.trend === 'rising' || !/C(?![a-z])/.test(solute.formula ?? ''));
}

function whyUncalibrated(isotherm: Isotherm, clues: Clues | undefined, solute: Substance): string[] {
  const { x, sigma1, temperatureK } = isotherm;
  if (!clues || whyTooShort(x))
    return ['there are fewer than three mixed compositions, so the estimate is a guess'];
  const isElectrolyte = solute.class === 'salt' || solute.class === 'inorganic acid';
  return [
    isElectrolyte && 'the solute is a salt or an inorganic acid',
    solute.class === 'surfactant' &&
      'the solute is a surfactant, whose plateau above the CMC need not be the pure liquid’s σ',
    clues.xMax < LEAST_CALIBRATED_X && `the data are very dilute (x up to ${brief(clues.xMax)})`,
    !isElectrolyte &&
      clues.trend === 'rising' &&
      'σ rises, which was calibrated on liquid pairs only, not on salts, sugars or other solids',
    !sigma1 && 'the pure solvent’s σ is unknown',
    (temperatureK < CALIBRATED_K[0] || temperatureK > CALIBRATED_K[1]) &&
      `the temperature is outside ${CALIBRATED_K.join(' to ')} K`,
  ].filter((reason) => reason !== false);
}

function doubtsAboutData(isotherm: Isotherm, clues: Clues | undefined, solute: Substance): string[] {
  const reasons = whyUncalibrated(isotherm, clues, solute);
  if (reasons.length > 0)
    return [
      `This dataset lies outside the calibration, so the interval may not hold 95 %: ${reasons.join('; ')}.`,
    ];
  return clues && clues.xMax <= DILUTE
    ? [`The data are dilute (x up to ${brief(clues.xMax)}), and the calibration has few such cases.`]
    : [];
}

/** The route from measurements of the liquid that had the shortest way to this temperature. */
function bestMeasured(
  routes: readonly FoundRoute[],
  reproducibility: number,
): (Estimate & FoundRoute) | undefined {
  const [route] = routes
    .flatMap(({ doubt, ...rest }) => (doubt === undefined ? [] : [{ ...rest, doubt }]))
    .sort((a, b) => a.doubt - b.doubt);
  if (!route) return undefined;
  const halfWidth = reproducibility * route.value + route.doubt;
  return { ...route, ci95: [Math.max(0, route.value - halfWidth), route.value + halfWidth] };
}

function verdictOnWidth(estimate: Estimate): string[] {
  const [low, high] = estimate.ci95.map(brief);
  return widthOf(estimate) > WIDEST_USABLE
    ? [
        `The interval of the pure solute’s σ, ${low} to ${high} mN/m, is too wide to use the estimate as a value.`,
      ]
    : [];
}

function fromRoute(route: Estimate & FoundRoute, fromMixtureData: Estimate): Recommended {
  const [low, high] = fromMixtureData.ci95;
  const conflict =
    route.ci95[1] < low || route.ci95[0] > high
      ? `The mixture data point to ${brief(low)} to ${brief(high)} mN/m for the pure solute, not to ${brief(route.value)} (${route.source}): check the data and the solute’s name.`
      : undefined;
  return {
    value: route.value,
    ci95: route.ci95,
    basis: route.id,
    fromMixtureData,
    warnings: [...verdictOnWidth(route), route.warning, conflict].filter((text) => text !== undefined),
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
  const clues = cluesFrom(isotherm);
  const fromMixtureData = estimateFrom(clues, calibration);
  const doubts = doubtsAboutData(isotherm, clues, solute);
  const measured = bestMeasured(routes, calibration.reproducibility);
  if (measured && (measured.doubt === 0 || widthOf(measured) < widthOf(fromMixtureData)))
    return fromRoute(measured, fromMixtureData);

  const melt = routes.find(({ id }) => id === 'melt');
  const value = melt?.value ?? fromMixtureData.value;
  const estimate = widened({ ...fromMixtureData, value }, [
    value,
    ...(isMineralSalt(solute, clues) ? MOLTEN_SALTS : []),
  ]);
  return {
    ...estimate,
    basis: melt ? 'melt' : 'mixture-data',
    fromMixtureData,
    warnings: [...verdictOnWidth(estimate), ...doubts, ...(melt?.warning ? [melt.warning] : [])],
  };
}
