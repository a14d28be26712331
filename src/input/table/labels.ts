import type { Label } from '../headings/vocabulary.js';
import { columnFlag, describe, isNumeric, type Column } from './columns.js';
import { isNumber, type Naming } from './composition-plan.js';
import { isMissing } from './numbers.js';
import type { Scope } from './scope.js';
import { splitNames, substanceOfLabel, systemIn } from './substance-names.js';

/** The columns of text that say whose measurement a row is. `series` splits the rows. */
export interface Labels extends Partial<Record<Label, Column>> {
  /** Its cells name known solutes, perhaps with a replicate's number. */
  sample?: Column;
  /** `component 1`, `component 2` and so on, in that order. */
  members: Column[];
}

const distinctCells = ({ cells }: Column): string[] => [...new Set(cells)].filter((cell) => !isMissing(cell));

/** A column of substances under an unknown header may be the solute or the solvent. */
function refuseUnexplainedSubstances(columns: readonly Column[], lacksSolute: boolean, scope: Scope): void {
  for (const column of columns) {
    if (column.heading.role !== 'unknown' || isNumeric(column)) continue;
    const names = distinctCells(column);
    const substances = new Set(names.map((name) => scope.find(name)));
    const isInformative =
      substances.size > 1 || (lacksSolute && scope.find(names[0] ?? '')?.class !== 'water');
    if (names.length === 0 || substances.has(undefined) || !isInformative) continue;
    scope.refuse(
      `The cells of ${describe(column)} name substances. Say what they are: ${['solute', 'solvent', 'ignore'].map((role) => columnFlag(column, role)).join(' or ')}.`,
    );
  }
}

/** A sample's name gives its solute if that is known. Otherwise it keeps series apart, unless each row has its own. */
function useSampleNames(column: Column, labels: Labels, lacksSolute: boolean, scope: Scope): void {
  const names = distinctCells(column);
  const isKnown = (name: string): boolean =>
    (substanceOfLabel(name, scope.find) ?? systemIn(name, scope.find)) !== undefined;
  const isSolute = (name: string): boolean => isKnown(name) && scope.find(name)?.class !== 'water';
  if (!column.isNamed && lacksSolute && names.length > 0 && names.every(isKnown)) {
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
    if (names.length > 1 && !column.isNamed)
      scope.warn(
        `The rows are split by ${describe(column)}. If they are one series, say ${columnFlag(column, 'ignore')}.`,
      );
  }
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
  const [solutes, members] = [false, true].map((isMember) =>
    withRole('solute').filter(({ heading }) => isNumber(heading.subject) === isMember),
  );
  const labels: Labels = {
    members: members.sort((a, b) => Number(a.heading.subject) - Number(b.heading.subject)),
    solute: solutes[0],
  };
  for (const role of ['dataset', 'source', 'doi', 'method', 'solvent'] as const)
    labels[role] = withRole(role)[0];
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
  refuseUnexplainedSubstances(
    columns,
    lacksSolute && scope.notes.solute === undefined && !scope.options.solute,
    scope,
  );
  for (const column of withRole('series'))
    if (!labels.sample && !labels.series)
      useSampleNames(column, labels, lacksSolute && scope.notes.solute === undefined, scope);
  return labels;
}

export function namingOf(
  labels: Labels,
  headerSolute: string | undefined,
  { notes, options, find }: Scope,
): Naming {
  const solutes = headerSolute ?? notes.solute ?? options.solute ?? [];
  const firstCell = (column: Column | undefined): string | undefined => column && distinctCells(column)[0];
  return {
    solvent: firstCell(labels.solvent) ?? notes.solvent ?? options.solvent,
    solutes: [solutes].flat().flatMap(splitNames),
    hasSoluteColumn: (labels.solute ?? labels.sample) !== undefined,
    isNumbered:
      labels.members.length > 0 ||
      (notes.system ?? systemIn(firstCell(labels.sample ?? labels.solute) ?? '', find)) !== undefined,
  };
}
