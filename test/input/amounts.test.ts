import { describe, expect, it } from 'vitest';
import { loadSubstanceTable } from '../../src/chemistry/substance-table.js';
import { assignments, kelvinFrom, moleFractionsOf, namesIn } from '../../src/input/amounts.js';
import { UsageError } from '../../src/support/errors.js';

const table = loadSubstanceTable();
const substance = (name) => table.resolve({ names: [name] });

const NAMES = ['water', 'ethanol', 'NaCl'];
const convert = (composition, names = NAMES) =>
  moleFractionsOf(composition, { components: names.map(substance), placeOf: (name) => names.indexOf(name) });

function refusal(action) {
  expect(action).toThrow(UsageError);
  try {
    return action();
  } catch ({ message }) {
    return message;
  }
}

describe('a composition', () => {
  it.each([
    [{ ethanol: 0.1 }, [0.1, 0]],
    [{ ethanol: '.25', NaCl: '+1.25e-10' }, [0.25, 1.25e-10]],
    [{ ethanol: '12.25 mol%', NaCl: '1E-2' }, [0.1225, 0.01]],
    [{ ethanol: '50wt%' }, [18.015 / (18.015 + 46.069), 0]],
    [{ NaCl: '1. mol·kg⁻¹' }, [0, 1 / (1 + 1000 / 18.015)]],
    [{ NaCl: { basis: 'amount-ratio', value: 0.25 } }, [0, 0.2]],
    [{ water: 0.7, NaCl: 0.1 }, [0.2, 0.1]],
    [{ ethanol: 0.9, NaCl: 0.101 }, [0.899, 0.101]],
    [
      [0.1, '2 mol%'],
      [0.1, 0.02],
    ],
    [
      ['0 wt%', '1 mol/kg'],
      [0, 1 / (1 + 1000 / 18.015)],
    ],
  ])('%j is %j', (composition, x) => {
    expect(convert(composition)).toMatchObject({
      x: x.map((value) => expect.closeTo(value, 4)),
      warnings: [],
    });
  });

  it('keeps a list of mole fractions to the last digit', () => {
    expect(convert([0.1 + 0.2, 0.7]).x).toEqual([0.1 + 0.2, 0.7]);
    expect(convert([1 + 1e-12, 0]).x).toEqual([1, 0]);
  });

  it.each([
    [{ ethanol: '1 m' }, '"1 m" is no amount'],
    [{ ethanol: '5 %' }, 'is no amount'],
    [{ ethanol: 'about 0.1' }, 'is no amount'],
    [{ ethanol: '0.1..' }, 'is no amount'],
    [{ ethanol: -0.1, NaCl: 2 }, '"ethanol" is -0.1; it must lie between 0 and 1'],
    [{ ethanol: 0.9, NaCl: 0.2 }, '0.9,0.2 add up to 1.1'],
    [[0.9, 0.101], 'add up to 1.001'],
    [[0.1, '3 mol%', 0.2], '0.1,0.03,0.2 must list 2 solutes'],
    [{ water: 0.5 }, 'do not add up'],
  ])('%j is refused', (composition, cause) => {
    expect(refusal(() => convert(composition))).toContain(cause);
  });
});

it('takes the amount after the last =', () => {
  expect(assignments([' 1,2-ethanediol = 0.1 ', 'NaCl=1 M'], '--x', '')).toEqual([
    ['1,2-ethanediol', '0.1'],
    ['NaCl', '1 M'],
  ]);
  for (const entry of ['0.1', '=0.1', 'a=0.1,b=0.2'])
    expect(refusal(() => assignments([entry], '--x', 'a=1'))).toBe(
      `--x "${entry}": expected NAME=X, each one by itself, as in a=1.`,
    );
  expect(refusal(() => assignments(['a=1', 'b=1', 'b=2'], '--x', ''))).toBe('--x: "b" is given twice.');
});

describe('the solvent', () => {
  const names = (at, rest = {}) => namesIn({ at, ...rest }, substance);

  it.each([
    [{ ethanol: 0.1 }, ['water', 'ethanol']],
    [{ ethanol: 1 }, ['water', 'ethanol']],
    [{ ethanol: 0.4, H2O: 0.6 }, ['water', 'ethanol']],
    [{ hexane: 0.4, ethanol: 0.6 }, ['hexane', 'ethanol']],
    [{ hexane: '40 wt%', ethanol: '60 wt%' }, ['hexane', 'ethanol']],
    [{ hexane: 0.4, ethanol: 0.5 }, ['water', 'hexane', 'ethanol']],
    [{ hexane: 0.4, ethanol: '60 wt%' }, ['water', 'hexane', 'ethanol']],
    [{ NaCl: '0.5 M', KCl: '0.5 M' }, ['water', 'NaCl', 'KCl']],
    [[0.4, 0.6], []],
  ])('of %j comes first in %j', (composition, expected) => {
    expect(names([composition])).toEqual(expected);
  });

  it('is the stated one, or water where any row leaves room for it', () => {
    expect(names([[0.1]], { solvent: 'hexane', solutes: ['ethanol'] })).toEqual(['hexane', 'ethanol']);
    expect(names([{ hexane: 0.4, ethanol: 0.6 }, { ethanol: 0.1 }])[0]).toBe('water');
    expect(refusal(() => names([{ KCl: 0.1, NaCl: 0.1, 'sodium chloride': 0.1 }]))).toContain(
      '"sodium chloride" is named twice',
    );
  });
});

it('reads a temperature in K or °C', () => {
  expect(['298.15', '25', '25C', '77 °F', '150', '160', '100 K'].map(kelvinFrom)).toEqual([
    298.15, 298.15, 298.15, 298.15, 423.15, 160, 100,
  ]);
  for (const text of ['warm', '-300', 'Infinity', ''])
    expect(refusal(() => kelvinFrom(text))).toContain(`--temperature "${text}"`);
});
