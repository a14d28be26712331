import { girolamiVolume } from '../../chemistry/structure/girolami.js';
import type { Fragment } from '../../chemistry/structure/molecule.js';
import { readSmiles } from '../../chemistry/structure/smiles.js';
import type { Substance, SubstanceClass } from '../../chemistry/substance.js';
import type { Route, RouteId } from './extrapolation-record.js';
import { sugdenParachor } from './parachor.js';

const ROOM_TEMPERATURE_K = 298.15;
const NEAR_ROOM_K = 10;
const CRITICAL_EXPONENT = 11 / 9;
const ROUGH =
  'A rough guess, and none at all near the critical point: the estimated volume enters to the fourth power.';
const ASSOCIATING: readonly SubstanceClass[] = [
  'water',
  'alcohol',
  'polyol',
  'sugar',
  'carboxylic acid',
  'inorganic acid',
  'salt',
  'ionic liquid',
];

function moleculeOf({ smiles, ions }: Substance): Fragment | undefined {
  const fragments = smiles && !ions && !smiles.includes('.') ? readSmiles(smiles) : undefined;
  return fragments?.[0].charge === 0 ? fragments[0] : undefined;
}

function hasHydrogenBonds(solute: Substance, molecule: Fragment | undefined): boolean {
  const isDonor = molecule?.atoms.some(({ element, hydrogens }) => hydrogens > 0 && /^[NOF]$/.test(element));
  return isDonor === true || ASSOCIATING.includes(solute.class);
}

/** σ = P_c^{2/3} T_c^{1/3} Q (1 − T/T_c)^{11/9}, with P_c in bar. */
function brockBird(solute: Substance, temperatureK: number): Route | undefined {
  const { criticalTemperatureK: Tc, criticalPressureBar: Pc, boilingPointK: Tb } = solute;
  if (!Tc || !Pc || !Tb || Tb >= Tc) return undefined;
  const Q = 0.1196 * (1 + ((Tb / Tc) * Math.log(Pc / 1.01325)) / (1 - Tb / Tc)) - 0.279;
  return {
    value: Pc ** (2 / 3) * Tc ** (1 / 3) * Q * (1 - temperatureK / Tc) ** CRITICAL_EXPONENT,
    source: `Brock–Bird, from Tc = ${Tc} K, Pc = ${Pc} bar and Tb = ${Tb} K`,
  };
}

/** σ = (P/V)⁴. Volumes hold at room temperature; the result is carried from there as in Brock–Bird, if Tc is known. */
function macleodSugden(
  parachor: number,
  volume: number,
  Tc: number | undefined,
  temperatureK: number,
): Omit<Route, 'source'> {
  const value = (parachor / volume) ** 4;
  if (Tc && Tc > ROOM_TEMPERATURE_K)
    return { value: value * ((Tc - temperatureK) / (Tc - ROOM_TEMPERATURE_K)) ** CRITICAL_EXPONENT };
  return Math.abs(temperatureK - ROOM_TEMPERATURE_K) > NEAR_ROOM_K
    ? { value, warning: 'It holds for 25 °C, the temperature of the molar volume.' }
    : { value };
}

/** The routes that predict σ from other properties. A value is NaN above the critical temperature. */
export function predictedRoutes(solute: Substance, temperatureK: number): Partial<Record<RouteId, Route>> {
  const molecule = moleculeOf(solute);
  const summed = molecule && sugdenParachor(molecule.atoms);
  const fromParachor = (
    parachor: number | undefined,
    volume: number | undefined,
    origins: string,
  ): Route | undefined =>
    parachor && volume
      ? {
          ...macleodSugden(parachor, volume, solute.criticalTemperatureK, temperatureK),
          source: `Macleod–Sugden, from P = ${parachor.toFixed(1)} and V = ${volume.toFixed(1)} cm³/mol (${origins})`,
        }
      : undefined;

  const { parachor, molarVolume, sources } = solute;
  const parachorOrigin = parachor ? sources?.parachor || 'given' : 'Sugden’s increments';
  const volumeOrigin = sources?.molarVolume || 'given';
  const isAllEstimated = !parachor && volumeOrigin.startsWith('Girolami');
  const fromGroups = fromParachor(
    summed,
    molecule && girolamiVolume(molecule.formula, molecule.atoms),
    'Sugden’s increments; Girolami estimate',
  );
  return {
    'macleod-sugden': isAllEstimated
      ? undefined
      : fromParachor(parachor ?? summed, molarVolume, `${parachorOrigin}; ${volumeOrigin}`),
    'brock-bird': hasHydrogenBonds(solute, molecule) ? undefined : brockBird(solute, temperatureK),
    'group-contribution': fromGroups && {
      ...fromGroups,
      warning: `${ROUGH} ${fromGroups.warning ?? ''}`.trim(),
    },
  };
}
