import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { combineReadings } from '../../../src/input/read-inputs.js';
import { readTable } from '../support.js';
import {
  block,
  COMPOUNDS,
  DIOL,
  document,
  ETHANOL,
  P,
  read,
  readBlocks,
  SALT,
  T,
  tag,
  TOLUENE,
  WATER,
} from './documents.js';

const X = { type: 'Mole fraction', of: ETHANOL };
const names = (dataset) => dataset.components.map(({ name }) => name);

describe('datasets', () => {
  it('keeps id, source, method and points, with water first', async () => {
    const { datasets, problems } = await readBlocks({ property: 'Viscosity, Pa*s' }, {});
    expect(problems).toEqual([]);
    expect(datasets).toMatchObject([
      { id: 'paper#2@298.15', doi: '10.0000/example', method: 'Ring tensiometer', warnings: [] },
    ]);
    expect(names(datasets[0])).toEqual(['water', 'ethanol']);
    expect(datasets[0].points.map(({ x, sigma }) => [...x, sigma])).toEqual([
      [0, 72],
      [0.1, 37],
      [0.4, 26],
      [0.7, 24],
      [1, 22],
    ]);
  });

  it('takes the liquid of highest σ as the solvent, but never a salt', async () => {
    const dilute = {
      constraints: [{ ...T, value: 298.15 }],
      rows: [
        [0.9, 0.023],
        [0.95, 0.0225],
      ],
    };
    const { datasets } = await readBlocks(
      ...[TOLUENE, SALT, DIOL].map((other) => ({ ...dilute, components: [ETHANOL, other] })),
    );
    expect(datasets.map((dataset) => names(dataset)[0])).toEqual(['toluene', 'ethanol', 'ethanol']);
    expect(datasets[2].components[1]).toMatchObject({
      class: 'polyol',
      smiles: 'CC(C(C)O)O',
      molarMass: 90.122,
    });
  });

  it('reads a molality in a solvent mixture', async () => {
    const { datasets } = await readBlocks({
      components: [SALT, ETHANOL, WATER],
      solvent: [ETHANOL, WATER],
      variables: [
        { type: 'Solvent: Mass fraction', of: ETHANOL },
        { type: 'Molality, mol/kg', of: SALT },
      ],
      rows: [[0.2, 1, 0.04]],
    });
    const total = 1 + 200 / 46.069 + 800 / 18.01528;
    expect(names(datasets[0])).toEqual(['water', 'NaCl', 'ethanol']);
    expect(datasets[0].points[0].x).toEqual([
      expect.closeTo(1 / total, 10),
      expect.closeTo(200 / 46.069 / total, 10),
    ]);
  });

  it('keeps a molarity, and converts it with a density of the same block', async () => {
    const text = document([
      block({
        variables: [{ type: 'Amount concentration (molarity), mol/dm3', of: ETHANOL }],
        rows: [[2, 0.05]],
      }),
    ])
      .replace(
        '<PhaseID>',
        `${tag('Property', tag('nPropNumber', 2), tag('ePropName', 'Mass density, kg/m3'))}<PhaseID>`,
      )
      .replace(
        '<PropertyValue>',
        `${tag('PropertyValue', tag('nPropNumber', 2), tag('nPropValue', 980))}<PropertyValue>`,
      );
    const x = 2 / (2 + (980 - 2 * 46.069) / 18.01528);
    expect((await read(text)).datasets[0].points).toEqual([
      { x: [expect.closeTo(x, 10)], sigma: 50, molarity: [2] },
    ]);
  });

  it('reads kg/m³, but takes no molar mass from the repeating unit of a polymer', async () => {
    const blocks = [
      block({
        variables: [{ type: 'Ratio of mass of solute to volume of solution, kg/m3', of: ETHANOL }],
        rows: [[46.069, 0.06]],
      }),
    ];
    expect((await read(document(blocks))).datasets[0].points[0].molarity[0]).toBeCloseTo(1, 10);
    const compounds = [{ name: 'poly(ethylene oxide)', formula: 'C2H4O', more: '<polymer/>' }, COMPOUNDS[1]];
    expect((await read(document(blocks, { compounds }))).problems[0].cause).toMatch(
      'molar mass of "poly(ethylene oxide)"',
    );
  });

  it('stores standard uncertainties, however they are spelled', async () => {
    const rows = [
      [0.1, 0.04, tag('CombinedUncertainty', tag('nCombExpandUncertValue', 0.0004))],
      [0.2, 0.03, tag('PropUncertainty', tag('nStdUncertValue', 0.0001))],
      [0.3, 0.03, tag('PropUncertainty', tag('nExpandUncertValue', 0.0009))],
      [0.4, 0.03],
    ];
    const { datasets } = await readBlocks({
      rows,
      header: tag('PropUncertainty', tag('nCoverageFactor', 3)),
    });
    expect(datasets[0].points.map(({ uncertainty }) => uncertainty)).toEqual([0.2, 0.1, 0.3, undefined]);
  });

  it("lends pure values from the paper's other blocks", async () => {
    const pure = {
      components: [ETHANOL],
      constraints: [],
      variables: [T],
      rows: [
        [298.15, 0.0219],
        [308.15, 0.021],
      ],
    };
    const reading = await readBlocks(pure, { rows: [[0.1, 0.037]] });
    expect(combineReadings([{ reading }]).datasets[0]).toMatchObject({
      pureInSource: [null, 21.9],
      pureAtOtherTemperatures: [[], [{ temperatureK: 308.15, sigma: 21 }]],
    });
  });
});

describe('temperature', () => {
  const isotherms = async (rows) =>
    (await readBlocks({ constraints: [], variables: [T, X], rows: rows.map((row) => [...row, 0.03]) }))
      .datasets;

  it('keeps a drifting series together, and says so', async () => {
    const datasets = await isotherms([
      [297.4, 0.1],
      [298.6, 0.2],
      [298, 0.3],
      [303, 0.1],
    ]);
    expect(datasets.map(({ id, points }) => [id, points.length])).toEqual([
      ['paper#1@298', 3],
      ['paper#1@303', 1],
    ]);
    expect(datasets[0].warnings[0]).toMatch('drifts from 297.4 to 298.6 K');
  });

  it('ends an isotherm where it has drifted by 2 K, as a table does', async () => {
    const rows = Array.from({ length: 12 }, (_, i) => [290 + 0.5 * i, (i + 1) / 20]);
    const fromTable = await readTable(['T [K],x,sigma', ...rows.map((row) => `${row},30`)].join('|'));
    for (const datasets of [await isotherms(rows), fromTable.datasets])
      expect(datasets.map(({ points }) => points.length)).toEqual([5, 5, 2]);
  });

  it('splits at a small step that repeats the compositions', async () => {
    expect(
      await isotherms(
        [298, 298.5, 299].flatMap((t) => [
          [t, 0.1],
          [t, 0.2],
        ]),
      ),
    ).toHaveLength(3);
  });

  it('is assumed, with a warning, where it is missing', async () => {
    const { datasets } = await readBlocks({ constraints: [] });
    expect(datasets).toMatchObject([
      { temperatureK: 298.15, warnings: [expect.stringMatching('No temperature')] },
    ]);
  });
});

describe('what is left out', () => {
  it.each([
    [{ variables: [P] }, 'incomplete: none is given for "ethanol" or "water"'],
    [{ variables: [{ ...X, phase: 'Gas' }] }, 'phase "Gas"'],
    [{ phases: ['Liquid mixture 1', 'Liquid mixture 2'] }, 'two liquid phases'],
    [{ constraints: [{ ...P, value: 5000 }] }, 'above 200 kPa'],
    [{ constraints: [{ type: 'Frequency, MHz', value: 1 }] }, '"Frequency, MHz"'],
    [{ header: tag('ePresentation', 'Difference with the reference state, X-X(REF)') }, 'not σ itself'],
    [{ rows: [[0.5, 52940]] }, 'no liquid reaches'],
    [
      {
        variables: [{ type: 'Mass ratio of solute to solvent', of: ETHANOL }],
        rows: [
          [50, 0.07],
          [500, 0.06],
        ],
      },
      'ppm',
    ],
    [{ components: [ETHANOL], constraints: [], variables: [], rows: [[0.022]] }, 'no stated temperature'],
  ])('lists a block with its reason, and reads the next: %j', async (options, reason) => {
    const { datasets, pure, problems } = await readBlocks(options, {});
    expect(problems).toMatchObject([
      {
        severity: 'skipped',
        file: 'folder/paper.xml',
        place: 'block 1',
        cause: expect.stringContaining(reason),
      },
    ]);
    expect([datasets.map(({ id }) => id), pure]).toEqual([['paper#2@298.15'], []]);
  });

  it('lists single points', async () => {
    const { datasets, problems } = await readBlocks({
      rows: [
        [0.1, 0.04],
        [1.2, 0.03],
        [0.3, '0,03'],
        ['', 0.03],
      ],
    });
    expect(datasets[0].points).toHaveLength(1);
    expect(problems.map(({ line, place }) => `${line}: ${place}`)).toEqual([
      '5: block 1, point 2',
      '6: block 1, point 3',
      '7: block 1, point 4',
    ]);
  });

  it('says nothing of a paper without surface tension', async () => {
    expect(await readBlocks({ property: 'Viscosity, Pa*s' })).toEqual({
      datasets: [],
      pure: [],
      problems: [],
    });
  });
});

describe('the XML', () => {
  const text = document();

  it.each([
    ['in tiny pieces', text, 3],
    ['with a BOM and a blank line', `\ufeff\n${text}`],
    ['as UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le'), 7],
    ['as Latin-1', Buffer.from(text.replace('UTF-8', 'ISO-8859-1'), 'latin1')],
    ['with prefixes', text.replace(/<(\/?)(?=\w)/g, '<$1tml:')],
    ['with CDATA and comments', text.replace('0.037', ' <![CDATA[0.0]]><!-- x -->37\r\n')],
  ])('reads alike %s', async (_, content, size?) => {
    expect(await read(content, size)).toEqual(await read(text));
  });

  it.each([
    ['', 'damaged'],
    [text.slice(0, -200), 'cut short'],
    [text.slice(0, 400), 'cut short'],
    ['<!DOCTYPE a [<!ENTITY b "c">]><DataReport>&b;</DataReport>', 'never expanded'],
    [text.replace('Simulé', '&secret;'), 'undefined entity'],
    [text.replace('UTF-8', 'EBCDIC-9'), 'encoding'],
    [`<DataReport>${'<a>'.repeat(100_000)}`, 'nested deeper'],
    [document([block({ components: Array(21).fill(WATER) })]), 'limit is 20'],
    [document([block({ components: [WATER, 9] })]), 'does not describe'],
    [document([block({ rows: Array(10_001).fill([0.1, 0.04]) })]), 'limit is 10000'],
  ])('refuses bad document %#', async (content, cause) => {
    expect(await read(content)).toMatchObject({
      datasets: [],
      problems: [{ severity: 'error', cause: expect.stringContaining(cause) }],
    });
  });

  it('skips other kinds of XML', async () => {
    expect((await read('<svg/>')).problems).toMatchObject([
      { severity: 'skipped', cause: expect.stringMatching('Not ThermoML') },
    ]);
  });

  it('gives only valid points, whatever values or elements are damaged', async () => {
    const leaves = [...text.matchAll(/<(\w+)>([^<]*)<\/\1>/g)];
    const edit = fc.tuple(
      fc.constantFrom(...leaves),
      fc.constantFrom(undefined, '', '-1', '0', '2', '1e999', 'NaN', '__proto__', 'Molality, mol/kg'),
    );
    const survives = async (edits) => {
      const damaged = edits.reduce((xml, [[leaf, name], value]) => xml.replace(leaf, tag(name, value)), text);
      for (const { points, temperatureK } of (await read(damaged)).datasets) {
        expect(temperatureK).toBeGreaterThan(0);
        expect(points.every(({ x, sigma }) => x[0] >= 0 && x[0] <= 1 && sigma > 0 && sigma <= 3000)).toBe(
          true,
        );
      }
    };
    await fc.assert(fc.asyncProperty(fc.array(edit, { maxLength: 4 }), survives), { seed: 1, numRuns: 400 });
  });
});
