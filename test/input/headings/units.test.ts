// Each factor is worked out here from the SI prefixes.

import { describe, expect, it } from 'vitest';
import * as units from '../../../src/input/headings/units.js';

const [kilo, deci, centi, milli, micro, nano] = [1e3, 1e-1, 1e-2, 1e-3, 1e-6, 1e-9];
const CUBIC_METRE = 1000;
const each = (rows) =>
  rows.flatMap(([spellings, ...rest]) => spellings.split('|').map((unit) => [unit, ...rest]));

describe('a unit of composition', () => {
  it.each(
    each([
      ['%|percent|percentage|pct|Prozent', undefined, centi],
      ['‰', undefined, milli],
      ['ppm', undefined, micro],
      ['ppb', undefined, nano],
      ['mol/mol|mole fraction', 'mole-fraction', 1],
      ['mol%|% mol|mole percent|molar %', 'mole-fraction', centi],
      ['mmol/mol', 'mole-fraction', milli],
      ['g/g|kg/kg|w/w|mass fraction|weight fraction', 'mass-fraction', 1],
      [
        'wt%|w%|% w/w|mass %|% by weight|Gew.-%|Massen-%|Masse-%|% wag.|% m/m|g/100 g',
        'mass-fraction',
        centi,
      ],
      ['g/kg|mg/g', 'mass-fraction', milli],
      ['mg/kg|µg/g|ppmw', 'mass-fraction', micro],
      ['g/100 g water|g per 100 g of solvent', 'mass-ratio', centi],
      ['g/kg H2O', 'mass-ratio', milli],
      ['v/v|volume fraction', 'volume-fraction', 1],
      ['vol%|v%|% v/v|% by volume', 'volume-fraction', centi],
      ['mol/kg|mol·kg⁻¹|molal|mmol/g|moles per kg of water|mol kg-1', 'molality', 1],
      ['mmol/kg|millimolal', 'molality', milli],
      ['micromol/kg', 'molality', micro],
      ['mol/kg solution', 'amount-per-mass', 1],
      ['mol/mL|mol/cm³|mol/cc|mol cm^-3|mol/cm3', 'molarity', 1 / milli],
      ['M|mol/L|molar|mol dm⁻³|mol/dm3|moles per litre|mol/liters|kmol/m³|mmol/mL|моль/л', 'molarity', 1],
      ['mM|mmol/L|mol/m³|millimolar|μmol/mL|ммоль/л', 'molarity', 1 / CUBIC_METRE],
      ['µM|umol/L|mmol/m3|micromolar', 'molarity', micro],
      ['nM|nmol/L', 'molarity', nano],
      ['g/mL', 'mass-concentration', 1 / milli],
      ['g/dL|g/100 mL|% w/v', 'mass-concentration', 1 / deci],
      ['g/L|kg/m³|mg/mL|г/л|g in litre', 'mass-concentration', kilo / CUBIC_METRE],
      ['mg/dL', 'mass-concentration', milli / deci],
      ['mg/L|g/m³|µg/mL', 'mass-concentration', milli],
      ['µg/L|ng/mL', 'mass-concentration', micro],
      ['ng/L', 'mass-concentration', nano],
    ]),
  )('%s is a %s times %d', (unit, basis, factor) => {
    expect(units.amountUnit(unit).basis).toBe(basis);
    expect(units.amountUnit(unit).factor / factor).toBeCloseTo(1, 12);
    expect(units.isUnit(unit)).toBe(true);
  });

  it.each(['m [mol/kg]', 'c/M', 'mol/furlong', ''])('is not %j', (text) => {
    expect(units.amountUnit(text)).toBeUndefined();
  });
});

it.each(
  each([
    ['mN/m|mN·m⁻¹|MN_M|mJ/m²|dyn/cm|dyne/cm|dynes per cm|мН/м', 1],
    ['N/m|J/m²|kg/s²|Н/м', 1 / milli],
    ['µN/m', micro / milli],
  ]),
)('%s is %d mN/m', (unit, factor) => {
  expect(units.sigmaFactor(unit) / factor).toBeCloseTo(1, 12);
});

it('reads densities in g/cm³', () => {
  expect(['g/cm³', 'kg/L', 'kg/m³', 'g/L'].map(units.densityFactor)).toEqual([1, 1, milli, milli]);
});

it('converts temperatures, and takes a bare number for °C or K only where one suits a liquid', () => {
  expect(
    each([['K|kelvin|°C|deg C|Celsius|°F|Fahrenheit']]).map(([unit]) =>
      units.toKelvin(50, units.temperatureScale(unit)),
    ),
  ).toEqual([50, 50, 323.15, 323.15, 323.15, 283.15, 283.15]);
  const ranges = [
    [-50, 150],
    [-51, 20],
    [20, 151],
    [200, 700],
    [199, 300],
    [300, 701],
  ];
  expect(ranges.map(([low, high]) => units.evidentScale(low, high))).toEqual([
    '°C',
    undefined,
    undefined,
    'K',
    undefined,
    undefined,
  ]);
});

it.each([
  ['  x   (ethanol) ', 'x (ethanol)'],
  ['T / Â°C', 'T / °C'],
  ['25 ºC,\t30 ˚C ', '25 °C, 30 °C'],
  ['10¹² mol∙dm⁻³', '10^12 mol·dm^-3'],
  [String.raw`$\sigma$\,\gamma\;\rho\mu\cdot\times\circ\quad{}K`, 'σ γ ρμ·×° K'],
  ['<i>x</i><sub>2</sub> <b>m</b><sup>−1</sup>', 'x2 m^-1'],
  ['**σ** in m**-1 or m**2', 'σ in m**-1 or m**2'],
])('spells %j as %j', (text, spelling) => {
  expect(units.normalise(text)).toBe(spelling);
});

it.each([
  ['isDimensionless', '|1|-|[-]|dimensionless|fraction', '10|%|mole fraction|fractional'],
  [
    'isForeignUnit',
    'Pa|kPa|mg|s|mmol|cm|min|bar|mbar|mPa·s|Pa s|cP|g/mol|S/cm|µS/cm|mol/m²|µmol/m²|°',
    'mol/L|spa|pan|x',
  ],
  ['isUnit', 'mN/m|mM|°C|g/cm³|kPa', `ethanol|mM${' '.repeat(40)}`],
  ['isPlainlyAmountUnit', 'M|mM|[µM]|nM|ppm|mol/kg|wt%|g/L|mmol/m3', 'm|mm|nm|NM|N/M|%|g/mL|kg/m³|K'],
  ['isPlainlySigmaUnit', 'N/m|mN/m|[dyn/cm]|mNm', 'nm|nM|[nm]|mnm|K'],
])('%s holds for %s, and not for %s', (name, yes, no) => {
  expect(yes.split('|').filter((unit) => !units[name](unit))).toEqual([]);
  expect(no.split('|').filter((unit) => units[name](unit))).toEqual([]);
});
