import type { Basis } from '../../chemistry/composition.js';
import { memoise } from '../../support/collections.js';
import { tidy } from '../../support/statistics.js';

const SUPERSCRIPTS = /[⁻⁺]?[⁰¹²³⁴-⁹]+/g;
const TEX: Record<string, string> = {
  sigma: 'σ',
  gamma: 'γ',
  rho: 'ρ',
  mu: 'μ',
  cdot: '·',
  times: '×',
  circ: '°',
};

/** One spelling for superscripts, signs, spaces, TeX and HTML. */
export function normalise(text: string): string {
  if (/^[\w ()[\]/,.%-]*$/.test(text)) return text.replace(/ {2,}/g, ' ').trim();
  return text
    .replace(/Â(?=[°µ²³±·])/g, '')
    .replace(/[º˚]/g, '°')
    .replace(SUPERSCRIPTS, (exponent) => `^${exponent}`)
    .normalize('NFKC')
    .replace(/\\([a-zA-Z]+)|\\[,;]/g, (_, name: string = '') => (Object.hasOwn(TEX, name) ? TEX[name] : ' '))
    .replaceAll('<sup>', '^')
    .replace(/[${}\\]|<\/?(su[bp]|i|b)>|\*\*(?![-\d])/g, '')
    .replace(/[−–—‐]/g, '-')
    .replace(/[⋅∙•]/g, '·')
    .replace(/\s+/g, ' ')
    .trim();
}

/** A unit without its case and punctuation: mN/m, mN·m⁻¹ and MN_M are all `mnm`. */
const keyOf = memoise((unit) =>
  normalise(unit)
    .toLowerCase()
    // In `m [mol/kg]` and `c/M` the first letter is a symbol, not a prefix.
    .replace(/^[mcuk](?=[ /([_,]+[a-ik-mo-z])|^n(?=[ /([_,]+mol)/, '$&:')
    .replace(/(?<![a-z])(per|by|of|in)(?![a-z])|-1(?!\d)/g, '')
    .replace(/percent(age)?|pct|prozent/, '%')
    .replace(/μ|micro/g, 'u')
    .replace('milli', 'm')
    .replace(/lit(er|re)s?|dm\^?-?3/, 'l')
    .replace(/cm\^?-?3|cc/, 'ml')
    .replace(/moles?/, 'mol')
    .replace(/[\s()[\]/·.,*_^-]/g, ''),
);

function table<Value>(entries: [keys: string, value: Value][]): (unit: string) => Value | undefined {
  const map = new Map(
    entries.flatMap(([keys, value]) => keys.split(' ').map((key) => [key, value] as const)),
  );
  return (unit) => map.get(keyOf(unit));
}

/** mN/m in one of this unit. */
export const sigmaFactor = table([
  ['mnm mjm2 dyncm dynecm dynescm ergcm2 ergscm2 мнм', 1],
  ['nm jm2 kgs2 нм', 1000],
  ['unm', 1e-3],
  ['mncm', 100],
]);

/** g/cm³ in one of this unit. */
export const densityFactor = table([
  ['gml kgl', 1],
  ['kgm3 gl', 1e-3],
]);

export type TemperatureScale = 'K' | '°C' | '°F';

export const temperatureScale = table<TemperatureScale>([
  ['k °k kelvin degk', 'K'],
  ['c °c oc ?c \ufffdc degc degreec degreesc celsius °celsius degreescelsius gradc °с', '°C'],
  ['f °f degf fahrenheit', '°F'],
]);

export function toKelvin(value: number, scale: TemperatureScale): number {
  return scale === 'K' ? value : tidy((scale === '°C' ? value : (value - 32) / 1.8) + 273.15);
}

/** The scale of temperatures that state none, where only one suits a liquid. */
export function evidentScale(lowest: number, highest: number): TemperatureScale | undefined {
  if (lowest >= -50 && highest <= 150) return '°C';
  return lowest >= 200 && highest <= 700 ? 'K' : undefined;
}

export interface AmountUnit {
  /** Absent where the unit is a bare fraction, as % is. */
  basis?: Basis;
  factor: number;
}

const inBasis = (basis: Basis | undefined, factors: Record<string, number>): [string, AmountUnit][] =>
  Object.entries(factors).map(([keys, factor]) => [keys, { basis, factor }]);
const percentOf = (...words: string[]): string => words.flatMap((word) => [`${word}%`, `%${word}`]).join(' ');
const perSolvent = (unit: string): string => ['water', 'h2o', 'solvent'].map((name) => unit + name).join(' ');

export const amountUnit = table([
  ...inBasis(undefined, { '%': 0.01, '‰': 1e-3, ppm: 1e-6, ppb: 1e-9 }),
  ...inBasis('mole-fraction', { 'molmol molfraction': 1, [percentOf('mol', 'molar')]: 0.01, mmolmol: 1e-3 }),
  ...inBasis('mass-fraction', {
    'gg kgkg ww massfraction weightfraction': 1,
    [`${percentOf('wt', 'w', 'ww', 'mass', 'weight', 'gew', 'massen', 'masse', 'wag')} %mm g100g`]: 0.01,
    'gkg mgg': 1e-3,
    'mgkg ugg ppmw': 1e-6,
  }),
  ...inBasis('mass-ratio', { [perSolvent('g100g')]: 0.01, [perSolvent('gkg')]: 1e-3 }),
  ...inBasis('volume-fraction', { 'vv volumefraction': 1, [percentOf('vol', 'v', 'vv', 'volume')]: 0.01 }),
  ...inBasis('molality', {
    [`molkg molal mmolg ${perSolvent('molkg')}`]: 1,
    'mmolkg mmolal': 1e-3,
    umolkg: 1e-6,
  }),
  ...inBasis('amount-per-mass', { molkgsolution: 1 }),
  ...inBasis('molarity', {
    molml: 1000,
    'm moll molar kmolm3 mmolml мольл': 1,
    'mm mmoll molm3 mmolar umolml ммольл': 1e-3,
    'um umoll mmolm3 umolar': 1e-6,
    'nm nmoll': 1e-9,
  }),
  ...inBasis('mass-concentration', {
    gml: 1000,
    [`gdl g100ml ${percentOf('wv', 'mv')}`]: 10,
    'gl kgm3 mgml гл': 1,
    mgdl: 0.01,
    'mgl gm3 ugml': 1e-3,
    'ugl ngml': 1e-6,
    ngl: 1e-9,
  }),
]);

export const isDimensionless = (unit: string): boolean => /^(|1|dimensionless|fraction)$/.test(keyOf(unit));

/** Units of quantities that no table column is read for. */
export const isForeignUnit = (unit: string): boolean =>
  /^([mkuh]?(pa|g|l|s|n|j|v|hz|mol)|cm|sec|min|h|m?bar|atm|psi|m?pas|cp|°|deg|gmol|[mu]?scm|u?molm2)$/.test(
    keyOf(unit),
  );

export function isUnit(text: string): boolean {
  const lookUps = [sigmaFactor, amountUnit, temperatureScale, densityFactor];
  return text.length <= 40 && (lookUps.some((lookUp) => lookUp(text) !== undefined) || isForeignUnit(text));
}

/** Whether this can be nothing but a composition's unit. `mm` and `nm` may be lengths, and g/mL a density. */
export function isPlainlyAmountUnit(unit: string): boolean {
  const key = keyOf(unit);
  if (/^[mun]?m$/.test(key)) return /^[^N/]*M\W*$/.test(unit);
  return key.startsWith('pp') || (amountUnit(unit)?.basis !== undefined && !['gml', 'kgm3'].includes(key));
}

/** `nm` and `nM` are not N/m. */
export const isPlainlySigmaUnit = (unit: string): boolean =>
  sigmaFactor(unit) !== undefined && !/^\W*[mu]?nm\W*$/.test(unit.replace('nM', 'nm'));
