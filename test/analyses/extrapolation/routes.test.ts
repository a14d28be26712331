import { expect, test } from 'vitest';
import { routesFor, sugdenParachor } from '../../../src/analyses/extrapolation/routes.js';
import { readSmiles } from '../../../src/chemistry/structure/smiles.js';
import { table, UNKNOWN } from './fixtures.js';

const routes = (substance, temperatureK = 298.15, facts = {}) =>
  Object.fromEntries(routesFor({ substance, ...facts }, temperatureK).map((route) => [route.id, route]));

test.each([
  ['benzene', 'c1ccccc1', 6 * 4.8 + 6 * 17.1 + 3 * 23.2 + 6.1],
  ['naphthalene', 'c1ccc2ccccc2c1', 10 * 4.8 + 8 * 17.1 + 5 * 23.2 + 2 * 6.1],
  ['norbornane', 'C1CC2CCC1C2', 7 * 4.8 + 12 * 17.1 + 2 * 8.5],
  ['ethyl acetate', 'CCOC(C)=O', 4 * 4.8 + 8 * 17.1 + 60],
  ['acetonitrile', 'CC#N', 2 * 4.8 + 3 * 17.1 + 12.5 + 46.6],
  ['nitromethane', 'C[N+](=O)[O-]', 4.8 + 3 * 17.1 + 12.5 + 40 + 23.2 - 1.6],
  ['dimethyl sulfoxide', 'CS(C)=O', 2 * 4.8 + 6 * 17.1 + 48.2 + 20 - 1.6],
])('the parachor of %s', (_, smiles, expected) => {
  expect(sugdenParachor(readSmiles(smiles)[0].atoms)).toBeCloseTo(expected, 9);
});

test.each(['hexane', 'toluene', 'benzene'])('the predictions for %s agree with its measured σ', (name) => {
  for (const temperatureK of [298.15, 340]) {
    const found = routes(table.find(name), temperatureK);
    for (const id of ['brock-bird', 'macleod-sugden'])
      expect(Math.abs(found[id].value / found.table.value - 1)).toBeLessThan(0.06);
  }
});

test('a route is left out where it does not hold', () => {
  expect(routes(table.find('ethanol'))).not.toHaveProperty('brock-bird');
  expect(routes(table.find('hexane'), 600)).toEqual({});
  expect(routes({ ...UNKNOWN, smiles: 'CC[Pb](CC)(CC)CC' })).toEqual({});
  expect(Object.keys(routes(table.find('NaCl')))).toEqual(['melt']);
});

test('a user’s parachor comes before the increments', () => {
  const found = routes({ ...UNKNOWN, smiles: 'CCCCCC', parachor: 250, molarVolume: 100 });
  expect(found['macleod-sugden'].value).toBeCloseTo(2.5 ** 4, 9);
});

test('the user’s own hot liquid is extrapolated, with a margin that grows with the way', () => {
  const line = (temperatureK, ...points) =>
    routes(UNKNOWN, temperatureK, {
      atOtherTemperatures: points.map(([temperatureK, sigma]) => ({ temperatureK, sigma })),
    })['own-temperatures'];
  const hot = [
    [380, 36],
    [400, 34.4],
    [420, 32.8],
  ];
  expect(line(300, ...hot)).toMatchObject({ value: expect.closeTo(42.4, 4), margin: expect.closeTo(4, 4) });
  expect(line(390, ...hot).margin).toBeCloseTo(0, 4);
  expect(line(300, [320, 30])).toMatchObject({
    value: expect.closeTo(32, 4),
    warning: expect.stringMatching(/assumed/),
  });
  expect(line(300, [320, 30], [340, 31])).not.toHaveProperty('margin');
});
