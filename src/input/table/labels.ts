import { groupBy } from '../../support/collections.js';
import type { Label } from '../headings/vocabulary.js';
import { columnFlag, describe, distinctCells, isNumeric, type Column } from './columns.js';
import { isNumber, sigmaAtEnds, type Naming } from './composition-plan.js';
import type { SeriesPlan } from './layout.js';
import { isMissing } from './numbers.js';
import { seriesIn } from './roles.js';
import type { Scope } from './scope.js';
import { suitsSolute, suitsSolvent } from './solvent.js';
import {
  mayBeSolvent,
  mentionedIn,
  splitNames,
  substanceOfLabel,
  systemIn,
  type FindSubstance,
} from './substance-names.js';

/** The columns of text that say whose measurement a row is. `series` splits the rows. */
export interface Labels extends Partial<Record<Exclude<Label, 'smiles'>, Column>> {
  /** Its cells name known solutes, perhaps with a replicate's number. */
  sample?: Column;
  /** `component 1`, `component 2` and so on, in that order. */
  members: Column[];
  /** Columns of SMILES, by whose they are: a component's number, `solvent`, or empty for the solute. */
  structures: Map<string, Column>;
  /** A composition is given, and no column or header says whose. */
  lacksSolute: boolean;
  /** The cells of `series` name a known solute, and more. */
  namesSomeSolutes?: boolean;
}

export function labelColumns({ members, structures, ...single }: Labels): Column[] {
  return [
    ...members,
    ...structures.values(),
    ...Object.values(single).filter((value) => typeof value === 'object'),
  ];
}

const SMILES = /^(Cl|Br|[BCNOPSFIcnosp\d=#%()./\\-]|\[[^[\]]+\])+$/;

/** The flag for a column of names that was not understood: a role only if σ bears out that one and not the other. */
export function proposeRole(
  column: Column,
  plan: Pick<SeriesPlan, 'sigma' | 'mixture' | 'labels' | 'unread'>,
  lacksSolute: boolean,
  find: FindSubstance,
): string {
  const groups = seriesIn([...labelColumns(plan.labels), ...plan.unread])
    .flatMap((rows) => [...groupBy(rows, (row) => column.cells[row])])
    .filter(([name]) => !isMissing(name));
  const series = groups.map(([name, rows]) => ({
    substance: find(name),
    ends: sigmaAtEnds(plan.mixture.amounts[0], plan.sigma, rows),
  }));
  const areSolvents = series.every(
    ({ substance, ends }) => substance && mayBeSolvent(substance) && suitsSolvent(substance, ends),
  );
  const areSolutes =
    lacksSolute &&
    series.every(({ substance, ends }) => suitsSolute(substance, ends)) &&
    series.some(({ substance }) => substance !== undefined);
  return columnFlag(column, areSolutes === areSolvents ? 'series' : areSolutes ? 'solute' : 'solvent');
}

/** Columns of substances under unknown headers may be the solute or the solvent. */
export function refuseUnexplainedSubstances(plan: Omit<SeriesPlan, 'isOneOfSeveral'>, scope: Scope): void {
  const lacksSolute = plan.labels.lacksSolute && scope.notes.solute === undefined;
  const columns = plan.unread.filter((column) => {
    if (column.heading.role !== 'unknown' || isNumeric(column)) return false;
    const substances = new Set(distinctCells(column).map((name) => scope.find(name)));
    const [first] = substances;
    const isInformative =
      substances.size > 1 || (lacksSolute && !scope.options.solute && first?.class !== 'water');
    return substances.size > 0 && !substances.has(undefined) && isInformative;
  });
  const flags =
    columns.length === 1
      ? [proposeRole(columns[0], plan, lacksSolute, scope.find)]
      : columns.map((column, i) => columnFlag(column, `component ${i + 1}`));
  if (columns.length > 0)
    scope.refuse(
      `The cells of ${columns.map(describe).join(' and ')} name substances. Say what they are, as in ${flags.join(' ')}.`,
    );
}

/** A sample's name gives its solute if that is known. Otherwise it keeps series apart, unless each row has its own. */
function useSampleNames(column: Column, labels: Labels, lacksSolute: boolean, scope: Scope): void {
  const names = distinctCells(column);
  const isKnown = (name: string): boolean =>
    (substanceOfLabel(name, scope.find) ?? systemIn(name, scope.find)) !== undefined;
  const isSolute = (name: string): boolean => isKnown(name) && scope.find(name)?.class !== 'water';
  // Beside `x(ethanol)`, a cell "ethanol + hexane" still tells the solvent.
  const areSystems = names.every((name) => systemIn(name, scope.find));
  if (
    !column.isNamed &&
    names.length > 0 &&
    (lacksSolute ? names.every(isKnown) : areSystems && labels.members.length === 0)
  ) {
    labels.sample = column;
    const areReplicates = names.some((name) => !scope.find(name) && !systemIn(name, scope.find));
    scope.warn(
      `The solute is taken from ${describe(column)}${areReplicates ? ', whose numbers are read as replicates' : ''}.`,
    );
  } else if (
    column.isNamed ||
    (lacksSolute && (names.length * 2 <= column.cells.length || names.some(isSolute)))
  ) {
    labels.series = column;
    labels.namesSomeSolutes = lacksSolute && !column.isNamed && names.some(isSolute);
    if (names.length > 1 && !column.isNamed)
      scope.warn(
        `The rows are split by ${describe(column)}. If they are all one series, give that column the meaning "ignore".`,
      );
  }
}

/** Abbreviations such as CPC and SOS also spell molecules, so some cell must be nothing but a SMILES. */
function smilesAmong(columns: readonly Column[], scope: Scope): Column[] {
  const possible = columns.filter((column) =>
    distinctCells(column).every((cell) => SMILES.test(cell) && !scope.find(cell)),
  );
  if (!possible.flatMap(distinctCells).some((cell) => /CC[CO]|[=#]|c1/.test(cell))) return [];
  for (const column of possible) scope.warn(`The cells of ${describe(column)} are read as SMILES.`);
  return possible;
}

export function planLabels(
  columns: readonly Column[],
  headerSolute: string | undefined,
  scope: Scope,
): Labels {
  const withRole = (role: Label): Column[] =>
    columns
      .filter(({ heading }) => heading.role === role)
      .sort((a, b) => Number(b.isNamed) - Number(a.isNamed));
  const structures = new Map(
    [...smilesAmong(withRole('solute'), scope), ...withRole('smiles')].map((column) => [
      column.heading.subject,
      column,
    ]),
  );
  // A structure stands in for a name that no column gives.
  const names = [...withRole('solute')];
  for (const [whose, column] of structures)
    if (whose !== 'solvent' && !names.some(({ heading }) => heading.subject === whose)) names.push(column);
  const [solutes, members] = [false, true].map((isMember) =>
    names.filter(({ heading }) => isNumber(heading.subject) === isMember),
  );
  const labels: Labels = {
    members: members.sort((a, b) => Number(a.heading.subject) - Number(b.heading.subject)),
    solute: solutes[0],
    structures,
    lacksSolute: false,
  };
  for (const role of ['dataset', 'source', 'doi', 'method', 'solvent'] as const)
    labels[role] = withRole(role)[0];
  labels.solvent ??= structures.get('solvent');
  if (solutes.length > 1 && solutes[0].isNamed === solutes[1].isNamed) {
    const [first, second] = solutes;
    scope.refuse(
      `Both ${describe(first)} and ${describe(second)} name a solute. Number them as their compositions are, with ${columnFlag(first, 'solute 1')} ${columnFlag(second, 'solute 2')}, or leave one out with ${columnFlag(second, 'ignore')}.`,
    );
  }
  const hasNamelessAmount = columns.some(
    ({ heading }) => heading.role === 'amount' && (heading.subject === '' || isNumber(heading.subject)),
  );
  const namedAmounts = columns.filter(
    ({ heading }) => heading.role === 'amount' && heading.subject.length > 1,
  ).length;
  const lacksSolute =
    hasNamelessAmount &&
    namedAmounts < 2 &&
    !labels.solute &&
    members.length === 0 &&
    headerSolute === undefined;
  labels.lacksSolute = lacksSolute;
  for (const column of withRole('series'))
    if (!labels.sample && !labels.series)
      useSampleNames(column, labels, lacksSolute && scope.notes.solute === undefined, scope);
  return labels;
}

export function namingOf(
  labels: Labels,
  headerSolute: string | undefined,
  unread: readonly Column[],
  { notes, options, find, sheet, stem }: Scope,
): Naming {
  const solutes = headerSolute ?? notes.solute ?? options.solute ?? [];
  const firstCell = (column: Column | undefined): string | undefined => column && distinctCells(column)[0];
  const texts = [stem, sheet, notes.title, ...unread.map(firstCell)].join(' ; ');
  return {
    mentioned: mentionedIn(texts, find).filter((name) => find(name)?.class !== 'water').length,
    solvent: firstCell(labels.solvent) ?? notes.solvent ?? options.solvent,
    solutes: [solutes].flat().flatMap(splitNames),
    hasSoluteColumn: (labels.solute ?? labels.sample) !== undefined,
    isNumbered:
      labels.members.length > 0 ||
      (notes.system ?? systemIn(firstCell(labels.sample ?? labels.solute) ?? sheet ?? '', find)) !==
        undefined,
  };
}
