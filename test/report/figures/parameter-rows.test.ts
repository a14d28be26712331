import fc from 'fast-check';
import { expect, it } from 'vitest';
import { requireModel } from '../../../src/models/registry.js';
import { escapeLatex, latexInterval, latexNumber } from '../../../src/report/figures/latex/table.js';
import { intervalText, significant } from '../../../src/report/figures/numbers.js';
import { digitsOfFit } from '../../../src/report/figures/parameter-rows.js';
import { binaryCurve, simulate } from '../../support/simulated.js';

const X = [0, 1e-8, 1e-7, 3e-7, 1e-6, 1e-5, 1e-4];

function printed(model, values) {
  const parameters = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  const digits = digitsOfFit(simulate('eberhart', { sigma1: 72, sigma2: 30, S: 1e6 }, X), {
    model,
    parameters,
  });
  return Object.fromEntries([...digits].map(([name, count]) => [name, latexNumber(values[name], count)]));
}

const readBack = (latex) => Number(latex.slice(1, -1).replace(/\\times10\^\{(.*)\}/, 'e$1'));

it('prints a = 0.9999997 in full, and its neighbours briefly', () => {
  expect(
    printed('connors-wright', { sigma1: 71.97, sigma2: 30.00001234, a: 0.9999997, b: 0.9800001 }),
  ).toEqual({
    sigma1: '$71.97$',
    sigma2: '$30.00$',
    a: '$0.9999997$',
    b: '$0.9800$',
  });
});

it('reproduces any Connors–Wright curve from its printed parameters', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const x = Array.from({ length: 81 }, (_, i) => 10 ** (-i / 10));
  const curve = (values) =>
    binaryCurve(requireModel('connors-wright'), { temperatureK: 298.15, values }, x).sigma;
  const property = fc.property(between(-11, -1), between(0.5, 1), between(20, 45), (power, b, sigma2) => {
    const values = { sigma1: 71.9712345, sigma2, a: 1 - 10 ** power, b };
    const rounded = Object.entries(printed('connors-wright', values)).map(([name, text]) => [
      name,
      readBack(text),
    ]);
    const exact = curve(values);
    curve(Object.fromEntries(rounded)).forEach((sigma, i) =>
      expect(Math.abs(sigma - exact[i])).toBeLessThan(0.0015),
    );
  });
  fc.assert(property, { seed: 8, numRuns: 60 });
});

it('prints every digit for a model that it cannot evaluate', () => {
  expect(readBack(printed('unknown', { k: Math.PI / 1e9 }).k)).toBe(Math.PI / 1e9);
});

it('keeps the ends of an interval apart, and open ends open', () => {
  expect(intervalText([0.99999951, 0.99999989])).toBe('0.99999951 to 0.99999989');
  expect(intervalText([-1.5, null])).toBe('−1.500 or more');
  expect(latexInterval([null, 2e-7])).toBe('$(\\mathrm{open},\\ 2.000\\times10^{-7})$');
  expect(significant(99.96)).toBe('100');
});

it.each([
  ['a_b & 5% #1 $x$ {y}', 'a\\_b \\& 5\\% \\#1 \\$x\\$ \\{y\\}'],
  ['\\input^^5c~', '\\textbackslash{}input\\textasciicircum{}\\textasciicircum{}5c\\textasciitilde{}'],
  ['[bmim]*', '{[}bmim{]}{*}'],
  ['γ-lactone, µmol/m², H₂O', '$\\gamma$-lactone, $\\mu$mol/m$^{2}$, H$_{2}$O'],
  ['two\nlines', 'two\\textbackslash{}u000alines'],
])('escapes %j for LaTeX', (text, expected) => expect(escapeLatex(text)).toBe(expected));
