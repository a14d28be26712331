import { rounded } from '../support/statistics.js';
import { didYouMean } from '../support/text.js';
import { ROOM_TEMPERATURE_K } from './constants.js';
import { fromFormula } from './derive.js';
import { molarMassOf, parseFormula } from './formula.js';
import { chargeOf } from './salts.js';
import { SUBSTANCE_CLASSES, type Ion, type Substance, type TensionCorrelation } from './substance.js';
import { TENSION_EQUATIONS } from './tension.js';

/** One line of a substance table, by column. Empty cells are left out. */
export type SubstanceRow = Partial<Record<string, string>> & { name: string };

/** A cell that cannot be used. */
export class CellError extends Error {
  constructor(
    readonly column: string,
    message: string,
  ) {
    super(message);
  }
}

/** The property, and the range outside which the unit must be wrong. */
const NUMBERS = {
  molar_mass: ['molarMass', 1, 1e8, 'g/mol'],
  molar_volume: ['molarVolume', 1, 1e8, 'cm³/mol'],
  critical_volume: ['criticalVolume', 10, 1e5, 'cm³/mol'],
  critical_temperature: ['criticalTemperatureK', 1, 1e4, 'K'],
  critical_pressure: ['criticalPressureBar', 0.1, 3000, 'bar'],
  boiling_point: ['boilingPointK', 1, 1e4, 'K'],
  melting_point: ['meltingPointK', 1, 1e4, 'K'],
  parachor: ['parachor', 1, 1e5, '(mN/m)^¼ cm³/mol'],
  dissociation_constant: ['dissociationConstant', 1e-30, 1e30, 'mol/kg'],
} as const;

const GROUPS = [/^\d+:[1-9]\d*( +\d+:[1-9]\d*)*$/, 'subgroups such as "1:1 2:3"'] as const;
const TEXTS = {
  cas: ['cas', /^\d{2,7}-\d\d-\d$/, 'a CAS number such as 64-17-5'],
  inchikey: ['inchiKey', /^[A-Z]{14}-[A-Z]{10}-[A-Z]$/, 'an InChIKey'],
  smiles: ['smiles', /^\S+$/, 'a SMILES'],
  groups: ['groups', ...GROUPS],
  unifac_groups: ['unifacGroups', ...GROUPS],
} as const;

export const TENSION_COLUMNS = [
  'sigma',
  'sigma_temperature',
  'sigma_equation',
  'sigma_coefficients',
  'sigma_min_temperature',
  'sigma_max_temperature',
  'sigma_note',
];
/** The columns that have a `…_source` beside them. */
export const SOURCED_COLUMNS = [...Object.keys(NUMBERS), 'density', 'sigma'];
export const COLUMNS = [
  ...['name', 'synonyms', 'class', 'formula', 'ions', 'density', 'source'],
  ...[...Object.keys(TEXTS), ...Object.keys(NUMBERS), ...TENSION_COLUMNS],
  ...SOURCED_COLUMNS.map((column) => `${column}_source`),
];

const isNumber = (text: string): boolean => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);

function numberIn(
  row: SubstanceRow,
  column: string,
  low: number,
  high: number,
  unit: string,
): number | undefined {
  const text = row[column];
  if (text === undefined) return undefined;
  if (isNumber(text) && Number(text) >= low && Number(text) <= high) return Number(text);
  throw new CellError(column, `"${text}" is not a number from ${low} to ${high} ${unit}.`);
}

/** Checks every cell. A molar mass follows from the formula, a molar volume from the density. */
export function substanceFromRow(row: SubstanceRow): Substance {
  const substance: Substance = { name: row.name, class: classIn(row), ...formulaIn(row) };
  const sources = { ...substance.sources };
  for (const [column, [property, pattern, expected]] of Object.entries(TEXTS)) {
    const text = row[column];
    if (text !== undefined && !pattern.test(text))
      throw new CellError(column, `"${text}" is not ${expected}.`);
    if (text !== undefined) substance[property] = text;
  }
  for (const [column, [property, low, high, unit]] of Object.entries(NUMBERS)) {
    const [value, source] = [numberIn(row, column, low, high, unit), row[`${column}_source`]];
    if (value !== undefined) substance[property] = value;
    if (value !== undefined && source) sources[property] = source;
  }
  const density = numberIn(row, 'density', 0.05, 25, 'g/cm³');
  if (density && row.molar_volume === undefined) {
    if (!substance.molarMass)
      throw new CellError('density', 'a density needs a formula or a molar_mass beside it.');
    substance.molarVolume = rounded(substance.molarMass / density, 6);
    sources.molarVolume = row.density_source ?? '';
  }
  if (row.ions) substance.ions = ionsIn(row.ions);
  const tension = tensionIn(row);
  return { ...substance, ...(tension && { tension }), sources };
}

function classIn(row: SubstanceRow): Substance['class'] {
  const text = row.class?.toLowerCase() ?? (row.ions ? 'salt' : 'unknown');
  const found = SUBSTANCE_CLASSES.find((name) => name === text);
  if (found) return found;
  throw new CellError('class', `"${text}" is none of ${SUBSTANCE_CLASSES.join(', ')}.`);
}

function formulaIn({ formula: text, class: stated, ions }: SubstanceRow): Partial<Substance> {
  if (text === undefined) return {};
  const formula = parseFormula(text);
  if (!formula) throw new CellError('formula', `"${text}" is not a formula such as C2H6O or (NH4)2SO4.`);
  const { class: kind, ...derived } = (!ions && fromFormula(text)) || { molarMass: molarMassOf(formula) };
  return { ...derived, ...(!stated && kind && { class: kind }), formula: text };
}

function ionsIn(text: string): Ion[] {
  const ions = text.split(/\s+/).map((entry) => {
    const match = /^([^\s:+-]+(?:\++|-+))(?::([1-9]\d*))?$/.exec(entry);
    if (!match)
      throw new CellError('ions', `"${entry}" is not an ion with its count, as in "Na+:2 SO4--:1".`);
    return { name: match[1], charge: chargeOf(match[1]), count: Number(match[2] ?? 1) };
  });
  if (ions.reduce((sum, { charge, count }) => sum + charge * count, 0) === 0) return ions;
  throw new CellError(
    'ions',
    `the charges of "${text}" do not balance. Write one sign for each charge: Mg++.`,
  );
}

function tensionIn(row: SubstanceRow): TensionCorrelation | undefined {
  const temperature = (column: string): number | undefined => numberIn(row, column, 50, 1e4, 'K');
  const about = { source: row.sigma_source ?? '', ...(row.sigma_note && { note: row.sigma_note }) };
  const sigma = numberIn(row, 'sigma', 1, 3000, 'mN/m');
  if (sigma !== undefined && row.sigma_equation)
    throw new CellError('sigma', 'give either sigma or sigma_equation.');
  if (sigma !== undefined) {
    const at = temperature('sigma_temperature') ?? ROOM_TEMPERATURE_K;
    return { equation: 'constant', coefficients: { sigma }, minK: at, maxK: at, ...about };
  }
  const stated = TENSION_COLUMNS.find((column) => row[column] !== undefined);
  if (!stated) return undefined;
  if (!row.sigma_equation) throw new CellError(stated, 'it needs sigma or sigma_equation beside it.');
  const [minK, maxK] = [temperature('sigma_min_temperature'), temperature('sigma_max_temperature')];
  const coefficients = coefficientsIn(row.sigma_equation, row.sigma_coefficients ?? '');
  return {
    equation: row.sigma_equation,
    coefficients,
    ...(minK && { minK }),
    ...(maxK && { maxK }),
    ...about,
  };
}

function coefficientsIn(equation: string, text: string): Record<string, number> {
  const names = TENSION_EQUATIONS.get(equation)?.coefficients;
  if (!names) {
    const known = [...TENSION_EQUATIONS.keys()];
    throw new CellError(
      'sigma_equation',
      `"${equation}" is none of ${known.join(', ')}.${didYouMean(equation, known)}`,
    );
  }
  const pairs = text
    .split(/[;\s]+/)
    .filter(Boolean)
    .map((pair) => pair.split('='));
  const isGiven = (name: string): boolean => pairs.some(([key, value]) => key === name && isNumber(value));
  if (pairs.length !== names.length || !names.every(isGiven)) {
    throw new CellError(
      'sigma_coefficients',
      `${equation} takes "${names.map((name) => `${name}=…`).join(' ')}", not "${text}".`,
    );
  }
  return Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)]));
}
