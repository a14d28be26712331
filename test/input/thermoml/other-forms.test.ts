import { describe, expect, test } from 'vitest';
import { namesOf, pointsOf, readFiles } from '../support.js';
import { block, document, ETHANOL, read, readBlocks, SALT, tag } from './documents.js';

describe('nothing is dropped unsaid', () => {
  test('a Solution is a liquid', async () => {
    const variables = [{ type: 'Mole fraction', of: ETHANOL, phase: 'Solution' }];
    const { datasets } = await readBlocks({
      variables,
      header: tag('ePropPhase', 'Solution'),
      phases: ['Solution'],
    });
    expect(datasets[0].points).toHaveLength(5);
  });

  const withXml = (xml, options) =>
    read(document([block(options).replace('</PureOrMixtureData>', `${xml}$&`)]));
  const auxiliary = (purpose) =>
    tag('AuxiliarySubstance', tag('eFunction', purpose), tag('RegNum', tag('nOrgNum', SALT)));

  test('a block with only an equation is listed', async () => {
    expect((await withXml(tag('Equation', ''), { rows: [] })).problems).toMatchObject([
      { severity: 'skipped', place: 'block 1', cause: expect.stringContaining('only an equation') },
    ]);
  });

  test('an auxiliary substance is a warning, and no liquid with a buffer is pure', async () => {
    expect((await withXml(auxiliary('Buffer'))).datasets[0].warnings).toEqual([
      expect.stringContaining('"NaCl" (buffer)'),
    ]);
    expect(
      await withXml(auxiliary('Buffer'), { components: [ETHANOL], variables: [], rows: [[0.022]] }),
    ).toMatchObject({
      pure: [],
      problems: [{ severity: 'skipped' }],
    });
  });

  // Quantiles of the normal distribution: z(0.99), z(0.9) and z(0.99865).
  test.each([
    [98, 2.3263],
    [80, 1.2816],
    [99.73, 3],
  ])('a level of confidence of %d per cent', async (level, factor) => {
    const { datasets } = await readBlocks({
      header: tag('CombinedUncertainty', tag('nCombUncertLevOfConfid', level)),
      rows: [[0.1, 0.037, tag('CombinedUncertainty', tag('nCombExpandUncertValue', 0.0004))]],
    });
    expect(datasets[0].points[0].uncertainty).toBeCloseTo(0.4 / factor, 4);
  });
});

describe('JSON', () => {
  const regNum = (nOrgNum) => ({ RegNum: { nOrgNum, tml_elements: ['nOrgNum'] } });
  const thermoml = {
    Citation: { sDOI: '10.0000/example' },
    Compound: ['ethanol', 'water'].map((name, i) => ({ ...regNum(i + 1), sCommonName: [name] })),
    PureOrMixtureData: [
      {
        Component: [regNum(1), regNum(2)],
        Property: [{ nPropNumber: 1, 'Property-MethodID': { ePropName: 'Surface tension liquid-gas, N/m' } }],
        Constraint: [
          {
            ConstraintID: {
              ConstraintType: { tml_elements: ['eTemperature'], eTemperature: 'Temperature, K' },
            },
            nConstraintValue: 293.15,
          },
        ],
        Variable: [
          {
            nVarNumber: 1,
            VariableID: { VariableType: { eComponentComposition: 'Mole fraction' }, ...regNum(1) },
          },
        ],
        NumValues: [
          [0, 0.072],
          [0.1, 0.037],
        ].map(([nVarValue, nPropValue]) => ({
          VariableValue: [{ nVarNumber: 1, nVarValue }],
          PropertyValue: [{ nPropNumber: 1, nPropValue }],
        })),
      },
    ],
  };
  const ilthermo = (head, property = 'Surface tension liquid-gas, N/m') =>
    JSON.stringify({
      ref: { full: 'Simulated data' },
      phases: ['Liquid', 'Gas'],
      components: [
        { name: 'water' },
        { name: 'a liquid salt', formula: 'C<SUB>8</SUB>H<SUB>14</SUB>N<SUB>2</SUB>O<SUB>2</SUB>' },
      ],
      dhead: [
        ['Temperature, K', null],
        [head, 'Liquid'],
        [property, 'Liquid'],
      ],
      data: [[['298.15'], ['0.2'], ['0.0471', '0.0004']]],
    });

  test('ThermoML is read once from a folder that also holds its XML and other JSON', async () => {
    const json = JSON.stringify(thermoml);
    const { datasets, files } = await readFiles({
      'a.json': json,
      'b.json': json,
      'b.xml': document(),
      'package.json': '{}',
    });
    expect([datasets.map(({ id }) => id), files.length]).toEqual([['a#1@293.15', 'b#1@298.15'], 2]);
    expect([namesOf(datasets[0]), pointsOf(datasets[0])]).toEqual([['water', 'ethanol'], '0:72, 0.1:37']);
  });

  test.each([
    ['Mole fraction of water', 0.8],
    ['Weight fraction of a liquid salt', 0.2 / 170.21 / (0.2 / 170.21 + 0.8 / 18.015)],
    ['MolaLity of a liquid salt, mol/kg', 0.2 / (0.2 + 1000 / 18.015)],
  ])('ILThermo: %s', async (head, x) => {
    expect((await readFiles({ 'set.json': ilthermo(head) })).datasets).toMatchObject([
      { temperatureK: 298.15, points: [{ x: [expect.closeTo(x, 5)], sigma: 47.1, uncertainty: 0.2 }] },
    ]);
  });

  test.each([
    [ilthermo('Frequency, MHz'), 'skipped', 'Frequency'],
    [ilthermo('Mole fraction of water', 'Viscosity, Pa*s'), 'skipped', 'Viscosity'],
    [ilthermo('Mole fraction of water').slice(0, -5), 'error', 'cut short'],
  ])('ILThermo that cannot be used is listed: %#', async (json, severity, cause) => {
    expect(await readFiles({ 'set.json': json })).toMatchObject({
      datasets: [],
      problems: [{ severity, cause: expect.stringContaining(cause) }],
    });
  });
});
