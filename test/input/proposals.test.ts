// Simulated tables with distracting columns, several systems and other solvents, read by a user who trusts every message.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadSubstanceTable } from '../../src/chemistry/substance-table.js';
import { tabulatedTension } from '../../src/chemistry/tension.js';
import { errorsOf, namesOf, readTable } from './support.js';

const table = loadSubstanceTable();
const oneOf = (...values) => fc.constantFrom(...values);
const LIQUIDS = {
  methanol: 'CO',
  ethanol: 'OCC',
  acetonitrile: 'CC#N',
  acetone: 'CC(C)=O',
  toluene: 'Cc1ccccc1',
  heptane: 'CCCCCCC',
  'benzyl alcohol': 'OCc1ccccc1',
  'ethylene glycol': 'OCCO',
  water: 'O',
};
const SOLUTES = Object.keys(LIQUIDS).filter((name) => name !== 'water');
const sigmaOf = (name) => tabulatedTension(table.find(name), 298.15).value;

/** Each gives the cell of a row from its index in the table and its point. */
const DISTRACTORS = {
  'No.': (i) => i + 1,
  k: (i) => i,
  taken: (i) => 20240301 + 2 * i,
  stamp: (i) => `2024-03-01 10:${10 + i}`,
  'P (bar)': () => 1,
  q: () => 0.5,
  'Pressure [kPa]': (_, { x }) => 10 + 80 * x,
  viscosity: (_, { x }) => 20.5 + 30 * x,
  'contact angle': (_, { sigma }) => sigma + 9,
  'volume (mL)': (_, { x }) => 1 + x,
  pH: (_, { x }) => 7 - x,
  vial: (i) => `V${i}`,
  operator: (i) => ['AB', 'CD'][i % 2],
};

const study = fc
  .record({
    solvent: fc.oneof(oneOf('water'), oneOf(...SOLUTES)),
    solutes: fc.shuffledSubarray(SOLUTES, { minLength: 1, maxLength: 3 }),
    /** The one solute is then dissolved in each of the others. */
    isSolventVaried: fc.boolean(),
    fractions: fc.uniqueArray(fc.integer({ min: 1, max: 95 }), { minLength: 4, maxLength: 7 }),
    hasBlank: fc.boolean(),
    isGridShared: fc.boolean(),
    varied: oneOf(
      'label',
      'id',
      'sample',
      'what',
      'Stoffname',
      'system',
      'pair',
      'smiles',
      'components',
      'sections',
    ),
    common: oneOf('column', 'note', 'title', 'remark', 'file', 'unread column', 'unread header'),
    amount: oneOf('x', 'x', 'mole fraction', 'level'),
    sigma: oneOf('sigma [mN/m]', 'ST', 'reading'),
    distractors: fc.shuffledSubarray(Object.keys(DISTRACTORS), { maxLength: 3 }),
    isSoluteFirst: fc.boolean(),
  })
  .filter(
    ({ solvent, solutes, isSolventVaried }) =>
      !solutes.includes(solvent) && !(isSolventVaried && solvent === 'water'),
  );

function systemsOf({ solvent, solutes, isSolventVaried, fractions, hasBlank, isGridShared }) {
  return solutes.map((other, n) => {
    const names = isSolventVaried ? [other, solvent] : [solvent, other];
    const [a, b] = names.map(sigmaOf);
    const S = names[0] === 'water' ? 9 : a > b ? 2 : 0.5;
    const grid = fractions
      .toSorted((p, q) => p - q)
      .map((percent) => (percent + (isGridShared ? 0 : n)) / 100);
    const points = [...(hasBlank ? [0] : []), ...grid].map((x) => ({
      x,
      sigma: Number((a + ((b - a) * S * x) / (1 - x + S * x)).toFixed(3)),
    }));
    return { names, other, points };
  });
}

/** Every file says somewhere what it holds, unless its solvent is water. */
function write(form) {
  const { solvent: common, isSolventVaried, varied, isSoluteFirst } = form;
  const systems = systemsOf(form);
  const [role, commonRole] = isSolventVaried ? ['solvent', 'solute'] : ['solute', 'solvent'];
  const pair = ({ names }) => (isSoluteFirst ? names.toReversed() : names);
  const isPaired = ['system', 'pair', 'smiles', 'components'].includes(varied);
  const index = isSoluteFirst ? 1 : 2;
  const numbered = (header, spell) =>
    [0, 1].map((i) => [`${header}${i + 1}`, (system) => spell(pair(system)[i])]);
  const labels = {
    label: [[role, ({ other }) => other]],
    system: [['system', (system) => pair(system).join(' + ')]],
    pair: [0, 1].map((i) => ['AB'[i], (system) => pair(system)[i]]),
    smiles: numbered('smiles_', (name) => LIQUIDS[name]),
    components: numbered('component_', (name) => name),
    sections: [],
  }[varied] ?? [[varied, ({ other }) => other]];
  const where = isPaired || common === 'water' ? 'nowhere' : isSolventVaried ? 'note' : form.common;
  const more =
    {
      column: [[commonRole, () => common]],
      'unread column': [['medium', () => common]],
      'unread header': [[`V(${common}) [mL]`, () => 25]],
    }[where] ?? [];
  const preamble = {
    note: `# ${commonRole}: ${common}`,
    title: `Solutions in ${common}`,
    remark: `# diluted with dry ${common}`,
  }[where];
  const amount = isPaired && form.amount !== 'level' ? `x${index}` : form.amount;
  const columns = [...labels, ...more];
  const lines = [
    [...columns.map(([header]) => header), ...form.distractors, amount, form.sigma, 'T [K]'].join(';'),
  ];
  let row = 0;
  for (const system of systems) {
    if (varied === 'sections') lines.push(system.other);
    for (const point of system.points) {
      const distractors = form.distractors.map((header) => DISTRACTORS[header](row, point));
      lines.push(
        [...columns.map(([, cell]) => cell(system)), ...distractors, point.x, point.sigma, 298.15].join(';'),
      );
      row++;
    }
  }
  const name = where === 'file' ? `${common.replace(' ', '_')}_series.csv` : 'data.csv';
  return { name, text: [preamble ?? [], lines].flat().join('\n'), systems };
}

/** Flags that stand side by side are one proposal. Those with a placeholder propose nothing. */
function proposalsIn(cause) {
  const flag = /--(column|unit|solute|solvent) ('[^']*'|[\w%/-]+)/g;
  const runs = cause.split(' Settings can')[0].match(new RegExp(`(${flag.source} ?)+`, 'g')) ?? [];
  return runs
    .filter((run) => !/NAME|HEADER/.test(run))
    .map((run) => [...run.matchAll(flag)].map(([, name, value]) => [name, value.replaceAll("'", '')]));
}

/** A message offers several units, and the user knows that these are mole fractions. */
const isOtherUnit = ([name, value]) => name === 'unit' || (name === 'column' && /=(c|w|m)\b/.test(value));

function withFlags(options, flags) {
  const next = { ...options, columns: { ...options.columns } };
  for (const [name, value] of flags) {
    if (name === 'column') next.columns[value.split('=')[0]] = value.split('=')[1];
    else next[name] = value;
  }
  return next;
}

/** The same system and points, whichever component is called the solvent. An unnamed solute is no wrong one. */
function isTrue(dataset, { names, points }) {
  const [solvent, solute, ...others] = namesOf(dataset);
  const [a, b] = names.map((name) => table.find(name).name);
  const isDirect = solvent === a && [b, 'unnamed'].includes(solute);
  const matches = ({ x: [x], sigma }, i) =>
    sigma === points[i].sigma && Math.abs((isDirect ? x : 1 - x) - points[i].x) < 1e-9;
  return (
    (isDirect || (solvent === b && solute === a)) &&
    others.length === 0 &&
    dataset.points.length === points.length &&
    dataset.points.every(matches)
  );
}

test('following every proposal never gives a wrong system or wrong points', async () => {
  const outcomes = { unaided: 0, followed: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(study, async (form) => {
      const { name, text, systems } = write(form);
      const queue = [{}];
      const seen = new Set();
      let outcome = 'refused';
      for (const options of queue) {
        const reading = await readTable(Buffer.from(text), options, name);
        const wrong = reading.datasets.filter(
          (dataset) => !systems.some((system) => isTrue(dataset, system)),
        );
        expect(wrong.map(namesOf), `${name} with ${JSON.stringify(options)}\n${text}`).toEqual([]);
        expect(reading.pure).toEqual([]);
        if (reading.datasets.length < systems.length) expect(errorsOf(reading)).not.toEqual([]);
        else if (outcome === 'refused') outcome = options === queue[0] ? 'unaided' : 'followed';
        for (const flags of errorsOf(reading).flatMap(({ cause }) => proposalsIn(cause))) {
          const next = withFlags(options, flags);
          const key = JSON.stringify(next);
          if (!flags.some(isOtherUnit) && !seen.has(key)) queue.push(next);
          seen.add(key);
        }
      }
      outcomes[outcome]++;
    }),
    { seed: 20230412, numRuns: 500 },
  );
  // A reader that refuses everything would pass the above.
  expect(outcomes.unaided).toBeGreaterThan(75);
  expect(outcomes.followed).toBeGreaterThan(150);
});
