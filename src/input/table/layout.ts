import type { Role } from '../headings/heading.js';
import { fold, SIGMA, SIGMA_SHORT } from '../headings/vocabulary.js';
import { least, most } from '../../support/statistics.js';
import { columnFlag, describe, distinctCells, isNumeric, numbersOf, type Column } from './columns.js';
import { explainMissingColumns, explainTimeSeries } from './explain.js';
import {
  labelColumns,
  namingOf,
  planLabels,
  proposeRole,
  refuseUnexplainedSubstances,
  type Labels,
} from './labels.js';
import {
  densityReader,
  plainReader,
  sigmaReader,
  temperatureReader,
  type ColumnReader,
  type SigmaReader,
} from './column-readers.js';
import { planComposition, type CompositionPlan } from './composition-plan.js';
import { claimSubstanceColumns, withRole } from './roles.js';
import type { Scope } from './scope.js';
import { findSigmaColumns, type SigmaColumn } from './sigma-columns.js';
import type { SolventHint } from './solvent.js';

/** How to read one column of σ, with all that belongs to it. */
export interface SeriesPlan {
  sigma: SigmaReader;
  mixture: CompositionPlan;
  labels: Labels;
  /** A column, or the kelvins that σ's header states. */
  temperature?: ColumnReader | number;
  density?: ColumnReader;
  activities: ColumnReader[];
  /** The solute that σ's header states. */
  solute?: string;
  /** What tells it from the tables beside it. */
  panel?: string;
  /** Columns that are not read, but may tell different series apart. */
  unread: Column[];
  /** The method, where σ's header tells it from others. */
  method?: string;
  /** What the unread columns say that may name the solvent. */
  hints: SolventHint[];
  /** The flag that reads the labels of the series as solvents, if σ bears that out for them all. */
  solventFlag?: string;
  /** It shares its rows with other series, so gaps in it are normal. */
  isOneOfSeveral: boolean;
}

/** Tables that stand side by side: each starts as the first does, or with a composition that follows a σ. */
function splitPanels(columns: readonly Column[]): Column[][] {
  const panels: Column[][] = [[]];
  const [first] = columns;
  const startsAlike =
    columns.slice(1).some(({ title }) => title === first.title) && first.heading.role !== 'sigma';
  const lastSigma = columns.findLastIndex(({ heading }) => heading.role === 'sigma');
  columns.forEach((column, i) => {
    const panel = panels[panels.length - 1];
    const mayStart = startsAlike ? column.title === first.title : column.heading.role === 'amount';
    const isComplete = (): boolean =>
      withRole(panel, 'amount').length > 0 && withRole(panel, 'sigma').length > 0;
    if (mayStart && i < lastSigma && isComplete()) panels.push([column]);
    else panel.push(column);
  });
  // A column that occurs once, such as a temperature, holds for all of them.
  const shared = (['temperature', 'solvent', 'source', 'dataset'] as const).flatMap((role) =>
    withRole(columns, role).length === 1 ? withRole(columns, role) : [],
  );
  return panels.map((panel) => [...new Set([...panel, ...shared])]);
}

/** Journals wrap a long table: each panel goes on where the last ended, or at another temperature. */
function continueEachOther(panels: readonly Column[][]): boolean {
  const beyond = (role: Role): boolean =>
    panels.slice(1).every((panel, i) => {
      const [before, after] = [panels[i], panel].map((columns) =>
        withRole(columns, role).slice(0, 1).flatMap(numbersOf),
      );
      return before.length > 0 && after.length > 0 && most(before) < least(after);
    });
  return beyond('amount') || beyond('temperature');
}

/** The first uncertainty that names σ, or that follows it and names nothing else. */
function uncertaintyOf(sigma: Column, columns: readonly Column[]): Column | undefined {
  const after = columns.slice(columns.findIndex(({ key }) => key === sigma.key) + 1);
  const next = after.findIndex(({ heading }) => !['uncertainty', 'unknown'].includes(heading.role));
  const isAlone = withRole(columns, 'sigma').length === 1;
  const namesSigma = ({ heading: { subject, unit } }: Column): boolean =>
    SIGMA.test(fold(subject)) ||
    SIGMA_SHORT.test(fold(subject)) ||
    (subject === '' && /N\W*m/i.test(unit ?? ''));
  const isBare = ({ heading: { subject, unit = '%' } }: Column): boolean =>
    /^(|expanded|standard|combined|95)$/i.test(subject) && unit === '%';
  const adjacent = withRole(next < 0 ? after : after.slice(0, next), 'uncertainty');
  return (
    adjacent.find((column) => namesSigma(column) || isBare(column)) ??
    withRole(isAlone ? columns : [], 'uncertainty').find(namesSigma)
  );
}

/** The only column of a kind, leaving aside those of the room, the air or a bath. */
export function theOne(
  role: 'temperature' | 'density',
  columns: readonly Column[],
  scope: Scope,
): Column | undefined {
  const all = withRole(columns, role);
  const named = all.filter(({ isNamed }) => isNamed);
  const isOfSample = ({ heading }: Column): boolean =>
    /^(|liquid|mix(ture)?|measured|actual|\d)$/i.test(heading.subject);
  const likely = named.length > 0 ? named : all.filter(isOfSample);
  const [first, second] = likely.length > 0 || role === 'density' ? likely : all;
  const isSameInOtherUnit =
    second && first.heading.subject === second.heading.subject && first.heading.unit !== second.heading.unit;
  if (second && !isSameInOtherUnit)
    scope.refuse(
      `Both ${describe(first)} and ${describe(second)} hold a ${role}. Leave one out, as with ${columnFlag(second, 'ignore')}.`,
    );
  return first;
}

function planSeries(
  found: SigmaColumn,
  others: readonly Column[],
  panel: readonly Column[],
  scope: Scope,
): Omit<SeriesPlan, 'isOneOfSeveral'> {
  const columns = found.amount ? [...others, found.amount] : others;
  const sigma = sigmaReader(found.column, uncertaintyOf(found.column, panel), scope);
  const labels = planLabels(columns, found.solute, scope);
  const read = labelColumns(labels);
  const unread = withRole(columns, 'unknown', 'time', 'series', 'solvent', 'smiles').filter(
    (column) => !read.includes(column),
  );
  const mixture = planComposition(columns, sigma, namingOf(labels, found.solute, unread, scope), scope);
  const temperature = found.temperatureK === undefined ? theOne('temperature', columns, scope) : undefined;
  const needsDensity = mixture.amounts.some(
    ({ basis }) => basis === 'molarity' || basis === 'mass-concentration',
  );
  const density = theOne('density', columns, needsDensity ? scope : { ...scope, refuse: () => undefined });
  const plan = {
    sigma,
    mixture,
    labels,
    temperature: temperature
      ? temperatureReader(temperature, scope)
      : (found.temperatureK ??
        columns.find(({ heading }) => heading.role === 'amount')?.heading.temperatureK),
    density: density && densityReader(density, scope),
    activities: withRole(columns, 'activity', 'activity coefficient').map((column) =>
      plainReader(column, scope),
    ),
    solute: found.solute,
    method: found.method,
    unread,
    hints: unread.flatMap((column) => {
      const cells = isNumeric(column) ? [] : distinctCells(column);
      const texts = [column.title, ...(cells.length === 1 ? cells : [])];
      return texts.map((text) => ({ place: `The unread ${describe(column)}`, text }));
    }),
  };
  refuseUnexplainedSubstances(plan, scope);
  const role = labels.series && proposeRole(labels.series, plan, false, scope.find);
  return {
    ...plan,
    solventFlag: labels.series && role === columnFlag(labels.series, 'solvent') ? role : undefined,
  };
}

/** Every series of a table. What is unclear goes to `scope.refuse`, and the result is then of no use. */
export function planTable(columns: readonly Column[], scope: Scope): SeriesPlan[] {
  const overTime = explainTimeSeries(columns);
  if (overTime) {
    scope.refuse(overTime);
    return [];
  }
  const panels = splitPanels(columns);
  const isOneTable = continueEachOther(panels);
  const series = panels.flatMap((panel, i) => {
    const sigmas = findSigmaColumns(panel, panels.length > 1, scope);
    const others = panel.filter((column) => !sigmas.some((sigma) => sigma.column.key === column.key));
    if (sigmas.length > 0) claimSubstanceColumns(others, scope);
    if (
      sigmas.length === 0 ||
      (withRole(others, 'amount').length === 0 && !sigmas.every(({ amount }) => amount))
    ) {
      explainMissingColumns(others, sigmas.at(0)?.column, scope);
      return [];
    }
    return sigmas.map((sigma) => {
      const isToldApart = sigma.temperatureK !== undefined || sigma.solute !== undefined;
      return {
        ...planSeries(sigma, others, panel, scope),
        panel:
          panels.length > 1 && !isToldApart
            ? sigma.rest || (isOneTable ? undefined : `part ${i + 1}`)
            : undefined,
      };
    });
  });
  return series.map((one) => ({ ...one, isOneOfSeveral: series.length > 1 }));
}
