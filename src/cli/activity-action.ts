import { mixtureActivities, type MixtureActivities } from '../activity/mixture-activities.js';
import { fractionsOf } from '../chemistry/dataset.js';
import { loadSubstanceTable, type SubstanceTable } from '../chemistry/substance-table.js';
import type { Substance } from '../chemistry/substance.js';
import { parseSettings } from '../fitting/parse-settings.js';
import { assignments, kelvinFrom, moleFractionsOf, namesIn } from '../input/amounts.js';
import { alignedLines } from '../report/tables/table.js';
import { UsageError } from '../support/errors.js';
import { printable } from '../support/text.js';

export interface ActivityFlags {
  temperature: string;
  x: string[];
  activity?: string;
  substances?: string[];
  json?: boolean;
}

const [COLDEST_K, HOTTEST_K] = [150, 700];

function temperatureFrom(text: string): number {
  const kelvin = kelvinFrom(text);
  if (kelvin >= COLDEST_K && kelvin <= HOTTEST_K) return kelvin;
  throw new UsageError(
    `--temperature "${text}": activities are computed from ${COLDEST_K} to ${HOTTEST_K} K.`,
  );
}

interface Share {
  /** As the user wrote it, which is how it is printed. */
  name: string;
  substance: Substance;
  x: number;
}

/** In the order given, after any water that is the remainder. */
function mixtureFrom(entries: string[], table: SubstanceTable): Share[] {
  const amounts = Object.fromEntries(assignments(entries, '--x', 'ethanol=0.1 "NaCl=1 mol/kg"'));
  const given = Object.keys(amounts);
  const resolve = (name: string): Substance => {
    const substance = table.resolve({ names: [name] });
    if (substance.class !== 'unknown' || table.find(name)) return substance;
    throw new UsageError(`--x: unknown substance "${name}". Describe it in a file given to --substances.`);
  };
  const names = namesIn(
    { at: [amounts], solvent: given.find((name) => resolve(name).class === 'water') },
    resolve,
  );
  const components = names.map(resolve);
  const { x, warnings } = moleFractionsOf(amounts, {
    components,
    placeOf: (name) => Math.max(0, names.indexOf(name)),
  });
  warnings.forEach(warn);
  return fractionsOf(x)
    .map((fraction, i) => ({ name: names[i], substance: components[i], x: fraction }))
    .filter((share) => share.x > 0 || given.includes(share.name))
    .sort((a, b) => given.indexOf(a.name) - given.indexOf(b.name));
}

const warn = (warning: string): void => console.error(`warning: ${printable(warning)}`);

const aligned = (rows: (string | number)[][]): string[] =>
  alignedLines(
    rows.map((row) => row.map((cell) => (typeof cell === 'number' ? cell.toPrecision(7) : printable(cell)))),
    1,
  );

function asText(result: MixtureActivities, shares: Share[]): string[] {
  const components = shares.map(({ name, substance, x }) =>
    substance.ions
      ? [name, x, result.lnGammaMean[name], result.activity[name], 'mean molal']
      : [name, x, result.lnGamma[name], result.activity[name], 'mole fraction'],
  );
  const ions = Object.entries(result.ions).map(([name, { molality, lnGamma }]) => [name, molality, lnGamma]);
  const gaps = (result.phaseGaps ?? []).map(
    ([low, high]) =>
      `two liquids for x(${printable(shares[1].name)}) from ${low.toPrecision(5)} to ${high.toPrecision(5)}`,
  );
  return [
    `model: ${result.model}`,
    ...aligned([['component', 'x', 'ln γ', 'activity', 'basis'], ...components]),
    ...(ions.length > 0 ? aligned([['ion', 'mol/kg', 'ln γ'], ...ions]) : []),
    ...gaps,
  ];
}

export function printActivities(flags: ActivityFlags): void {
  const temperatureK = temperatureFrom(flags.temperature);
  const shares = mixtureFrom(flags.x, loadSubstanceTable(flags.substances));
  const components = shares.map(({ name, substance }) => ({ ...substance, name }));
  const fractions = shares.map(({ x }) => x);
  const result = mixtureActivities(components, fractions, temperatureK, parseSettings(flags).activity);
  result.warnings.forEach(warn);
  console.log(flags.json ? JSON.stringify(result) : asText(result, shares).join('\n'));
}
