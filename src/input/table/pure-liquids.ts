import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Substance } from '../../chemistry/substance.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { groupBy } from '../../support/collections.js';
import { brief, least, most } from '../../support/statistics.js';
import { parseHeading } from '../headings/heading.js';
import { fold, PURE_LIQUID } from '../headings/vocabulary.js';
import type { PureMeasurement } from '../reading.js';
import { Refusal } from '../refusal.js';
import { sigmaReader, temperatureReader } from './column-readers.js';
import { distinctCells, isNumeric, type Column } from './columns.js';
import { compositionCandidates } from './explain.js';
import type { BodyRow } from './find-tables.js';
import { resolverAt, textAt } from './identity.js';
import { planLabels } from './labels.js';
import { theOne } from './layout.js';
import type { Report } from './read-rows.js';
import { withRole } from './roles.js';
import type { Scope } from './scope.js';
import { findSigmaColumns } from './sigma-columns.js';
import { mayBeSolvent } from './substance-names.js';

/** In mN/m. Values of one liquid at one temperature that differ by more are of solutions. */
const LARGEST_SPREAD = 2;
/** In mN/m. A value this far from the substance table's is not that of the pure liquid. */
const LARGEST_DEPARTURE = 5;

/** The one column that names liquids, if nothing else names a substance. "Solute" and "salt" name no pure liquid. */
function liquidColumn(columns: readonly Column[], scope: Scope): Column | undefined {
  const isKnown = (column: Column): boolean => distinctCells(column).every((name) => scope.find(name));
  const named = columns.filter(
    (column) =>
      !isNumeric(column) &&
      (['solute', 'solvent'].includes(column.heading.role) ||
        PURE_LIQUID.test(fold(column.title)) ||
        (distinctCells(column).length > 0 && isKnown(column))),
  );
  const structures = withRole(columns, 'smiles');
  if (named.length > 1 || structures.length > 1) return undefined;
  const [column] = [...named, ...structures] as [Column?];
  return column?.heading.role === 'solute' && !PURE_LIQUID.test(fold(column.title)) ? undefined : column;
}

function checkPure(substance: Substance, temperatureK: number, sigma: number): void {
  if (!mayBeSolvent(substance) && temperatureK < (substance.meltingPointK ?? 500))
    throw new Refusal(`The row gives no composition, and ${substance.name} is not a pure liquid.`);
  const table = tabulatedTension(substance, temperatureK);
  if (!(sigma > 0 && temperatureK > 0))
    throw new Refusal('The surface tension or the temperature is not positive.');
  if (table && !table.warning && Math.abs(sigma - table.value) > LARGEST_DEPARTURE)
    throw new Refusal(
      `The row gives no composition, and ${brief(sigma)} mN/m is far from the ${table.value.toFixed(1)} of pure ${substance.name}.`,
    );
}

/** The values of a table of pure liquids against temperature, or undefined if the table is none. */
export function readPureLiquids(
  columns: readonly Column[],
  rows: readonly BodyRow[],
  { scope, table, report }: { scope: Scope; table: SubstanceTable; report: Report },
): PureMeasurement[] | undefined {
  const speaksOfSolutions = ({ title, heading: { role } }: Column): boolean =>
    ['amount', 'share', 'time'].includes(role) ||
    /cmc|micell/i.test(title) ||
    (role === 'unknown' && title.length > 1 && parseHeading(title).role === 'amount');
  if (columns.some(speaksOfSolutions) || scope.notes.system) return undefined;
  const names = liquidColumn(columns, scope);
  // Beside a surfactant, the unknown names are of solutions too.
  if (names && distinctCells(names).some((name) => scope.find(name)?.class === 'surfactant'))
    return undefined;
  // Whatever is wrong with another kind of table is said when it is read as one.
  const causes: string[] = [];
  const trial: Scope = { ...scope, refuse: (cause) => void causes.push(cause) };
  const copies = columns.map((column) => ({ ...column }));
  const sigmas = findSigmaColumns(copies, false, trial, true);
  const others = columns.filter(({ key }) => !sigmas.some(({ column }) => column.key === key));
  const column = theOne('temperature', others, trial);
  const hasTemperature = column !== undefined || scope.notes.temperature?.kelvin !== undefined;
  const isPure = sigmas.every(
    ({ amount, solute, temperatureK, column }) =>
      !amount &&
      !names !== !solute &&
      (hasTemperature || temperatureK) &&
      compositionCandidates([column, ...others], column).length === 0,
  );
  if (sigmas.length === 0 || !isPure) return undefined;

  const temperature = column && temperatureReader(column, trial);
  const readers = sigmas.map(({ column }) => sigmaReader(column, undefined, trial));
  const labels = { ...planLabels(others, undefined, { ...trial, refuse: () => undefined }), solute: names };
  for (const cause of causes) scope.refuse(cause);
  if (causes.length > 0) return [];
  const values = sigmas.flatMap((found, i) =>
    rows.flatMap(({ line, notes, fault }, row) => {
      try {
        if (fault) throw new Refusal(fault);
        const name = found.solute ?? textAt(names, row);
        const temperatureK = found.temperatureK ?? temperature?.at(row) ?? notes.temperature?.kelvin;
        const sigma = readers[i].at(row);
        if (sigma === undefined && sigmas.length > 1) return [];
        if (!name || temperatureK === undefined || sigma === undefined) {
          report('skipped', line, 'The row lacks its liquid, its temperature or its surface tension.');
          return [];
        }
        const substance = resolverAt(row, labels, scope.find, table)(name);
        checkPure(substance, temperatureK, sigma);
        const source =
          textAt(labels.source ?? labels.doi, row) ?? notes.source ?? notes.doi ?? scope.options.source;
        return [{ line, value: { substance, source, temperatureK, sigma, isForAll: true as const } }];
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        report('error', line, error.message);
        return [];
      }
    }),
  );
  const repeats = groupBy(
    values,
    ({ value }) => `${value.substance.name}\0${value.temperatureK}\0${value.source}`,
  );
  return [...repeats.values()].flatMap((same) => {
    const sigmas = same.map(({ value }) => value.sigma);
    if (most(sigmas) - least(sigmas) <= LARGEST_SPREAD) return same.map(({ value }) => value);
    const { substance, temperatureK } = same[0].value;
    const cause = `No column gives a composition, yet σ of ${substance.name} at ${temperatureK} K runs from ${brief(least(sigmas))} to ${brief(most(sigmas))} mN/m.`;
    for (const { line } of same) report('error', line, cause);
    return [];
  });
}
