import { ROOM_TEMPERATURE_K } from '../../chemistry/constants.js';
import { girolamiVolume } from '../../chemistry/structure/girolami.js';
import {
  bondsOf,
  isOxo,
  neighbours,
  type Atom,
  type Fragment,
  type Molecule,
} from '../../chemistry/structure/molecule.js';
import { readSmiles } from '../../chemistry/structure/smiles.js';
import type { Substance, SubstanceClass } from '../../chemistry/substance.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { weightedLeastSquares } from '../../numerics/linear-algebra.js';
import { ascending } from '../../support/statistics.js';
import type { Route, RouteId } from './extrapolation-record.js';

// Sugden's (1924) increments in (mN/m)^¼ cm³/mol. data/extrapolation/README.md says where they were read.
const ATOMS = new Map(
  Object.entries({
    C: 4.8,
    N: 12.5,
    O: 20,
    F: 25.7,
    Cl: 54.3,
    Br: 68,
    I: 91,
    S: 48.2,
    P: 37.7,
    Si: 25,
    B: 16.4,
  }),
);
const HYDROGEN = 17.1;
/** By bond order. */
const BONDS = [0, 0, 23.2, 46.6];
/** S=O, P=O and N⁺–O⁻. */
const SEMIPOLAR_BOND = -1.6;
/** The two oxygens of an ester or acid count 60.0 with their double bond, not 63.2. */
const CARBOXYL = -3.2;
/** By ring size. */
const RINGS = [0, 0, 0, 16.7, 11.6, 8.5, 6.1, 4.6, 2.5];

function bondIncrement(a: Atom, b: Atom, order: number): number {
  const isOxide = /^(O[SP]|[SP]O)$/.test(a.element + b.element) && order === 2;
  return isOxide || a.charge * b.charge < 0 ? SEMIPOLAR_BOND : (BONDS[order] ?? NaN);
}

function isCarboxyl(atom: Atom): boolean {
  const oxygens = neighbours(atom, 'O');
  return atom.element === 'C' && oxygens.some(isOxo) && !oxygens.every(isOxo);
}

/** Of the smallest set of smallest rings. Larger ones than those of eight atoms add nothing. */
function ringSizes(atoms: Molecule, bonds: readonly (readonly [Atom, Atom, number])[]): number[] {
  const small = [...new Set(atoms.flatMap(({ rings }) => rings))].map(({ length }) => length);
  const ofEight = Math.ceil(bonds.filter(([a, b]) => a.ringBonds.get(b) === 8).length / 8);
  return [...ascending(small), ...new Array<number>(ofEight).fill(8)].slice(
    0,
    bonds.length - atoms.length + 1,
  );
}

/** The parachor of one neutral molecule; undefined if an element has no increment. */
export function sugdenParachor(atoms: Molecule): number | undefined {
  const bonds = bondsOf(atoms);
  const parachor = [
    ...atoms.map(({ element, hydrogens }) => (ATOMS.get(element) ?? NaN) + hydrogens * HYDROGEN),
    ...bonds.map((bond) => bondIncrement(...bond)),
    ...atoms.filter(isCarboxyl).map(() => CARBOXYL),
    ...ringSizes(atoms, bonds).map((size) => RINGS[size] ?? 0),
  ].reduce((sum, increment) => sum + increment);
  return Number.isNaN(parachor) ? undefined : parachor;
}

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
function predictedRoutes(solute: Substance, temperatureK: number): Partial<Record<RouteId, Route>> {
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
