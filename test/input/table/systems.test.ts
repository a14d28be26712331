// Which system a table is read as, and what is said where it has none. All numbers are simulated.

import { describe, expect, test } from 'vitest';
import { errorsOf, namesOf, readFiles, readTable, refusal, summary } from '../support.js';

const systems = async (content, options = {}) =>
  (await summary(content, options)).map((line) => line.replace(/ \d{3}(\.\d+)? .*/, ''));
const causeFor = async (name, content) => errorsOf(await readTable(content, {}, name))[0].cause;
const RISING = '0.1,22.9|0.25,23.8|0.6,26|0.9,28.3';

describe('the solvent', () => {
  test.each([
    `Run 4 (binary: ethanol + acetonitrile)|x(acetonitrile),sigma|${RISING}`,
    `system,x(acetonitrile),sigma${`|${RISING}`.replaceAll('|', '|ethanol + acetonitrile,')}`,
    `base fluid,x(acetonitrile),sigma${`|${RISING}`.replaceAll('|', '|ethanol,')}`,
  ])('is found in %s', async (content) => expect(await systems(content)).toEqual(['ethanol+acetonitrile']));

  test.each([
    ['ethanol_runs.csv', 'x(acetonitrile),sigma|0.1,22.9|0.6,26', '--solvent ethanol'],
    ['a.csv', '# made up with dry ethanol|x(acetonitrile),sigma|0.1,22.9|0.6,26', '--solvent ethanol'],
    ['a.csv', 'x(acetonitrile),sigma,medium|0.1,22.9,ethanol|0.6,26,ethanol', '--solvent ethanol'],
    ['a.csv', 'acetone + foobarol|x(acetone),sigma|0.1,33|0.6,26', '"foobarol"'],
    ['a.csv', `x(acetonitrile),sigma|${RISING}`, 'as the solute runs out'],
    ['a.csv', 'x(acetone),sigma|0,28|0.5,25', 'The pure solvent has σ = 28'],
    ['a.csv', 'x(hexane),sigma|0.2,20|0.5,18.5', 'does not dissolve'],
    ['a.csv', 'c(SDS) [mM],IFT,oil|1,30,decane|4,12,decane', '--solvent NAME'],
    [
      'toluene_benzyl_alcohol.csv',
      'volume_fraction,gamma|0,27.9|0.6,32|1,38.8',
      "--solvent toluene --solute 'benzyl alcohol'",
    ],
    [
      'toluene_benzyl_alcohol.csv',
      'volume_fraction,gamma|0,38.8|0.4,32|1,27.9',
      "--solvent 'benzyl alcohol' --solute toluene",
    ],
  ])('is not taken for water in %s: %s', async (name, content, cause) =>
    expect(await causeFor(name, content)).toContain(cause),
  );

  test('is water where σ rules out the liquid that is mentioned, or where the user says so', async () => {
    expect(await systems('# ring rinsed with acetone|c(SDS) [mM],sigma|0.5,66|8,39')).toEqual(['water+SDS']);
    const rich = '# ring rinsed with acetone|x(ethanol),sigma|0.2,30|0.8,23';
    expect(await systems(rich, { solvent: 'water' })).toEqual(['water+ethanol']);
  });

  test("of one table's title does not hold for the next, of another system", async () => {
    const table = 'x(hexane),sigma|0.2,20|0.5,18.5';
    const reading = await readTable(`hexane + ethanol|${table}||hexane + foobarol|${table}`);
    expect(reading.datasets.map(namesOf)).toEqual([['ethanol', 'hexane']]);
    expect(errorsOf(reading)[0].cause).toContain('"foobarol"');
  });
});

describe('components', () => {
  test.each([
    ['smiles_1,smiles_2,x1', 'CCO,CCCCCCC', 'CO,Cc1ccccc1'],
    ['component_1,component_2,mole_fraction_1', 'OCC,CCCCCCC', 'CO,C1=CC=CC=C1C'],
    ['component_1,component_2,x(component 1)', 'ethanol,heptane', 'methanol,toluene'],
    ['name 1,smiles 1,name 2,smiles 2,x1', 'spirit,CCO,heptane,', 'methanol,CO,toluol,Cc1ccccc1'],
  ])('%s', async (header, first, second) => {
    expect(await summary(`${header},sigma|${first},0.1,19.8|${first},0.6,20.2|${second},0.15,27.4`)).toEqual([
      'heptane+ethanol 298.15 0.1:19.8, 0.6:20.2',
      'toluene+methanol 298.15 0.15:27.4',
    ]);
  });

  test('a SMILES outside the table gives the properties that follow from it', async () => {
    const [{ components }] = (await readTable('smiles,w [%],sigma|CC(C)CCN,1,50')).datasets;
    expect(components[1]).toMatchObject({ name: 'CC(C)CCN', class: 'amine', formula: 'C5H13N' });
  });

  test('a SMILES is not taken for its stereoisomer', async () => {
    expect(await systems('smiles,x,sigma|OC(=O)/C=C/C(=O)O,0.001,71')).toEqual(['water+OC(=O)/C=C/C(=O)O']);
  });

  test('a listed salt is a component even where the other has the column', async () => {
    expect(await systems('component 1,component 2,x2,sigma|LiCl,ethanol,0.98,23')).toEqual(['LiCl+ethanol']);
  });

  test.each([
    ['mole_fraction_<ethylene glycol>,sigma|0.05,66.8', 'water+1,2-ethanediol'],
    ['С, моль/л;σ, мН/м|0,02;66,4', 'water+unnamed'],
  ])('%s', async (content, system) => expect(await systems(content)).toEqual([system]));

  test('an unknown one is said to be unknown', async () => {
    const [{ warnings }] = (await readTable('x(ethanoll),sigma|0.1,37')).datasets;
    expect(warnings).toContainEqual(expect.stringContaining('"ethanoll" is an unknown substance'));
  });
});

describe('a column of text that varies', () => {
  const table = (header, a, b) => `${header},c [mM],sigma|${a},1,66|${a},2,55|${b},3,44|${b},5,40`;

  test.each([
    ['product', 'Foamex', 'Sudsy', "'product=series'"],
    ['product', 'Brij 35', 'Brij 58', "'product=series'"],
    ['compound id', '1', '2', "'compound id=series'"],
    ['note', 'SDS', 'CTAB', 'name substances'],
  ])('is not pooled across: %s, %s, %s', async (header, a, b, cause) =>
    expect(await refusal(table(header, a, b), { solute: 'SDS' })).toContain(cause),
  );

  test.each([
    ['operator', 'Ann', 'Bob'],
    ['when', '2024-05-01', '2024-05-02'],
    ['set', 'run 1', 'run 2'],
  ])('is passed over if it tells of the measurement: %s', async (header, a, b) =>
    expect(await systems(table(header, a, b), { solute: 'SDS' })).toEqual(['water+SDS']),
  );

  test('that names one known solute is not overruled for the others', async () => {
    const content = 'c [g/L],sigma,id|0.004,53.6,Tween20.csv|0.004,51.4,Tween40.csv|0.004,47.5,Tween80.csv';
    const reading = await readTable(content, { solute: 'Tween 20' });
    expect(reading.datasets.map(({ points }) => points.length)).toEqual([1]);
    expect(errorsOf(reading)[0].cause).toMatch(/column "id" name several.*'id=solute'/);
  });
});

describe('columns', () => {
  test('numbered replicates are one series, and methods are two', async () => {
    expect(await summary('x(ethanol),ST 1 (mN/m),ST 2 (mN/m)|0.1,37,37.2')).toEqual([
      'water+ethanol 298.15 0.1:37, 0.1:37.2',
    ]);
    const { datasets } = await readTable(
      'c(DTAB) (mM),st drop (mN/m),st ring (mN/m)|1,68.9,67.7|2,64.8,63.1',
    );
    expect(datasets.map(({ id, method, points }) => [id, method, points.map(({ sigma }) => sigma)])).toEqual([
      ['data:drop', 'drop', [68.9, 64.8]],
      ['data:ring', 'ring', [67.7, 63.1]],
    ]);
  });

  test('10% under a percent header is 10 %', async () => {
    expect(await summary('methanol [wt%],sigma|10%,56.2')).toEqual(
      await summary('w(methanol),sigma|0.1,56.2'),
    );
  });

  test('named by number, they need no header', async () => {
    const content =
      'columns|(|{ name T;   unit K;   }|{ name sigma;   unit N/m;   }|);|data|(|295  0.04  0.0641|310  0.04  0.0619|);';
    expect(await summary(content, { columns: { 1: 'T [K]', 2: 'x(methanol)', 3: 'sigma [N/m]' } })).toEqual([
      'water+methanol 295 0.04:64.1',
      'water+methanol 310 0.04:61.9',
    ]);
  });
});

test.each([
  ['sigma,f,Tlife|63.5,11.7,25|62.2,10,40|60.4,8,65', 'over time'],
  [
    'stamp,IFT (mN/m),Pressure (bar)|10:00,27.41,1|10:04,27.86,1|10:09,26.95,1',
    'No column gives the composition',
  ],
  [
    'T [°C],VaporPressure [kPa],SurfaceTension|0,0.06,27.1|20,0.31,25.5|40,0.95,23.8',
    'one liquid over temperature',
  ],
  ['k,sigma|1,63.5|2,62.2|3,60.4|4,58', 'give no isotherm'],
  ['day,when,sigma|3,20240103,63.5|9,20240109,62.2|20,20240120,60.4', 'give no isotherm'],
  ['q,sigma|0.1,60|0.2,31|0.3,55|0.4,28|0.5,62', 'give no isotherm'],
  ['Composition,Surface Tension,T|Sn0.8-Bi0.2,452,600|Sn0.6-Bi0.4,418,600', '"Composition" are no numbers'],
  ['Liquid,C,H,O|A,8,14,2|B,10,18,2|C,12,22,2', 'other properties'],
  ['c [mM],chain|1,12|2,14|4,16|8,18', 'other properties'],
  ['share,q,st_at_cmc|0,4.1,38.2|0.5,6.5,37.5|1,52,36', 'at the CMC'],
  ['compound,T [K],sigma|SDS,298,38|mystery,298,33', 'different liquids'],
])('no column of %s is proposed as a composition or as σ', async (content, kind) => {
  const cause = await refusal(content);
  expect(cause).toContain(kind);
  expect(cause).not.toMatch(/--unit|=[xwc]\b|=sigma \[/);
});

describe('a table of pure liquids', () => {
  test.each([
    'Liquid,ST-exp,T (K),S1|[EMIM][SCN],52.7,298.15,0.21|[BMIM][OAc],38.5,298.15,0.18',
    'Liquid,T(K),SMILES,ST(exp),C,H,O|[EMIM][SCN],298.15,,52.7,7,11,0|[BMIM][OAc],298.15,,38.5,10,18,2',
  ])('%s', async (content) => {
    const { datasets, pure, problems } = await readTable(content);
    expect(pure.map(({ substance, temperatureK, sigma }) => [substance.name, temperatureK, sigma])).toEqual([
      ['[EMIM][SCN]', 298.15, 52.7],
      ['[BMIM][OAc]', 298.15, 38.5],
    ]);
    expect([datasets, problems]).toMatchObject([[], [{ severity: 'skipped', line: 1 }]]);
  });

  test('serves the datasets that lack their own values, between its temperatures only', async () => {
    const { datasets } = await readFiles({
      'pure.csv': 'T [°C],water,ethanol\n20,72.8,22.4\n30,71.2,21.4',
      'mixed.csv': 'T [°C],x(ethanol),sigma\n20,0,72.6\n20,0.1,37\n27.5,0.1,36\n40,0.1,35',
    });
    expect(datasets.map(({ pureInSource }) => pureInSource)).toEqual([
      [null, 22.4],
      [71.6, 21.65],
      undefined,
    ]);
    expect(datasets[1].warnings.join()).toContain('pure ethanol, 21.65 mN/m, is interpolated');
  });

  test.each([
    'liquid,T [K],sigma|ethanol,298,37',
    'liquid,T [K],sigma|foo,298,37|foo,298,30',
    'solute,T [K],sigma|foo,298,37',
  ])('is not made of solutions that lack their composition: %s', async (content) => {
    const reading = await readTable(content);
    expect([reading.pure, errorsOf(reading)[0].cause]).toEqual([[], expect.stringContaining('composition')]);
  });
});
