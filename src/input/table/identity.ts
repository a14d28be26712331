import { toMoleFractions } from '../../chemistry/composition.js';
import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Substance } from '../../chemistry/substance.js';
import { messageOf } from '../../support/errors.js';
import type { Label } from '../headings/vocabulary.js';
import { LIMITS } from '../limits.js';
import { quoted, Refusal } from '../refusal.js';
import { isFraction } from './column-readers.js';
import { columnFlag, describe, distinctCells, type Column } from './columns.js';
import type { Labels } from './labels.js';
import type { SeriesPlan } from './layout.js';
import { isNumber, sigmaAtEnds, type CompositionPlan } from './composition-plan.js';
import { isStated, type Notes } from './notes.js';
import type { Scope } from './scope.js';
import type { SolventHint, SolventOrigin } from './solvent.js';
import {
  mayBeSolvent,
  splitNames,
  substanceOfLabel,
  systemIn,
  type FindSubstance,
} from './substance-names.js';

/** Stands in until the series is complete and can be given a name of its own. */
export const UNNAMED: Substance = { name: 'unnamed solute', class: 'unknown' };

/** What is said, for one row, of who is in the mixture. */
export interface Names {
  solvent?: string;
  solutes: readonly string[];
  /** Numbered components, which may include the solvent. */
  system: readonly string[];
  /** Columns list the system, so it is whole; a title may leave out the water. */
  isListed: boolean;
}

export interface Components {
  /** The solvent first. */
  all: Substance[];
  /** The index of the component to which each amount belongs. */
  ofAmount: number[];
  /** The row names the solvent as its solute, as a blank does. */
  isBlank: boolean;
  solventOrigin: SolventOrigin;
}

/** Matches the composition columns with substances, and finds the one that makes up the rest. */
function componentsOf(
  { amounts, remainder }: CompositionPlan,
  names: Names,
  resolve: (name: string) => Substance,
): Components {
  const isAmong = (list: readonly (Substance | undefined)[], { name }: Substance): boolean =>
    list.some((other) => other?.name === name);
  const usual = resolve(names.solvent ?? 'water');
  const inHeaders = amounts.map(({ name }) => (name === '' || isNumber(name) ? undefined : resolve(name)));
  const listed = names.system.map(resolve);
  // A title that leaves out a component of the table is about something else.
  const system = inHeaders.every((substance) => !substance || isAmong(listed, substance)) ? listed : [];
  const byName = (name: string): Substance | undefined =>
    isNumber(name) ? system[Number(name) - 1] : name === '' ? undefined : resolve(name);

  const stated = amounts.map(({ name }) => byName(name));
  const solutes =
    names.solutes.length > 0 ? names.solutes.map(resolve) : system.filter(({ name }) => name !== usual.name);
  const spare = solutes.filter((solute) => !isAmong(stated, solute));
  const open = stated.filter((substance) => !substance).length;
  if (open > 0 && spare.length > open) {
    throw new Refusal(
      `It is not clear whose composition is given: ${spare.map(({ name }) => quoted(name)).join(' or ')}. Name it in the header, as in x(NAME), or name the solvent with --solvent NAME.`,
    );
  }
  const isBlank = open === 1 && spare[0]?.name === usual.name;
  const members = stated.map((substance) => substance ?? (isBlank ? undefined : spare.shift()) ?? UNNAMED);
  if (new Set(members.map(({ name }) => name)).size < members.length) {
    throw new Refusal(
      'Two composition columns belong to the same solute. Name each in its header, as in c(NAME) [mol/L].',
    );
  }

  const others = system.filter((substance) => !isAmong(members, substance));
  if (names.isListed && others.length > 1 && names.solvent === undefined)
    throw new Refusal(
      `No composition is given for ${others.map(({ name }) => quoted(name)).join(' or ')}; only one can be the remainder.`,
    );
  const candidates = [
    byName(remainder ?? ''),
    names.solvent === undefined &&
    others.length === 1 &&
    (mayBeSolvent(others[0]) || (names.isListed && isFraction(amounts[0].basis)))
      ? others[0]
      : undefined,
    usual,
    ...spare,
  ];
  const rest = candidates.find((candidate) => candidate && !isAmong(members, candidate)) ?? UNNAMED;
  if (isAmong(members, rest))
    throw new Refusal(
      "Every component has a composition, but they are not fractions that add up to 1. Leave the solvent's column out.",
    );
  const solvent = members.find(({ name }) => name === usual.name) ?? rest;
  const all = [solvent, ...[...members, rest].filter((substance) => substance !== solvent)];
  const isStated = names.solvent !== undefined || candidates[0] !== undefined || isAmong(inHeaders, solvent);
  const solventOrigin = isStated ? 'stated' : isAmong(system, solvent) ? 'system' : 'assumed';
  return { all, ofAmount: members.map((member) => all.indexOf(member)), isBlank, solventOrigin };
}

/** What a group of rows measured, and who did. Rows with the same identity and temperature form a dataset. */
export interface SeriesIdentity {
  dataset?: string;
  source?: string;
  doi?: string;
  method?: string;
  /** The sheet, title or sample that keeps it apart from others of the file. */
  parts: (string | undefined)[];
  components: Components;
  /** What else the file says that may name the solvent. */
  hints: readonly SolventHint[];
  warnings: string[];
}

export function textAt(column: Column | undefined, row: number): string | undefined {
  const cell = column?.cells[row];
  if (cell === undefined || cell.length <= LIMITS.labelCharacters)
    return cell === undefined || !isStated(cell) ? undefined : cell.replace(/\s+/g, ' ');
  throw new Refusal(`A name is longer than the limit of ${LIMITS.labelCharacters} characters.`);
}

/** The closest statement wins: the row's cell, σ's header, the notes, and then the user's setting. */
function namesAt(row: number, notes: Notes, plan: SeriesPlan, scope: Scope, warnings: string[]): Names {
  const { find, options, sheet } = scope;
  const { labels, solute, mixture } = plan;
  const sample = textAt(labels.sample, row) ?? '';
  const members = labels.members.map((column) => textAt(column, row) ?? UNNAMED.name);
  const listed = members.length > 0 ? members : systemIn(sample, find);
  const system = listed ?? notes.system ?? systemIn(sheet ?? '', find) ?? [];
  let stated = textAt(labels.solute, row) ?? solute ?? substanceOfLabel(sample, find)?.name ?? notes.solute;
  if (
    stated === undefined &&
    mixture.amounts.some(({ name }) => name.length < 2 || find(name)?.class === 'water')
  ) {
    const hint = [textAt(labels.series, row), notes.series, notes.title, sheet].find(
      (text = '') => substanceOfLabel(text, find) && substanceOfLabel(text, find)?.class !== 'water',
    );
    stated = hint && substanceOfLabel(hint, find)?.name;
    if (hint)
      warnings.push(`The solute is taken from the ${hint === sheet ? "sheet's " : ''}name ${quoted(hint)}.`);
  }
  // A column that names some solutes names the others too, so one setting cannot stand for them all.
  const given = plan.labels.namesSomeSolutes ? [] : [options.solute ?? []].flat();
  const isInSystem = (name: string): boolean =>
    system.some((member) => (find(member)?.name ?? member) === (find(name)?.name ?? name));
  return {
    solvent: textAt(labels.solvent, row) ?? notes.solvent ?? options.solvent,
    solutes: [stated ?? (system.length === 0 || given.every(isInSystem) ? given : [])]
      .flat()
      .flatMap((name) => (mixture.amounts.length > 1 ? splitNames(name) : [name])),
    system,
    isListed: labels.members.some(({ title }) => !/solute|surfactant|salt|electrolyte/i.test(title)),
  };
}

/** Finds out once, not in every row, whether a property is missing that the conversion needs. */
function checkConvertible({ all, ofAmount }: Components, plan: SeriesPlan, scope: Scope): void {
  const { mixture, labels } = plan;
  if (mixture.amounts.every(({ basis }) => basis === 'mole-fraction')) return;
  const trace = mixture.amounts.map(({ basis }, i) => ({ component: ofAmount[i], basis, value: 1e-9 }));
  try {
    toMoleFractions(all, trace);
  } catch (error) {
    if (!all.includes(UNNAMED)) throw new Refusal(messageOf(error));
    const remedy =
      labels.series && distinctCells(labels.series).length > 1
        ? `The cells of ${describe(labels.series)} name several series, which may be of different solutes. If they name them, say ${columnFlag(labels.series, 'solute')}`
        : `${scope.notes.series ? `${quoted(scope.notes.series)} is an unknown substance. ` : ''}Name it: ${scope.proposeSolutes(1, sigmaAtEnds(mixture.amounts[0], plan.sigma))}`;
    throw new Refusal(
      `The solute is not named, and converting a ${trace[0].basis.replace('-', ' ')} needs its properties. ${remedy}.`,
    );
  }
}

function hintsAt(
  row: number,
  notes: Notes,
  { labels, hints, solventFlag }: SeriesPlan,
): readonly SolventHint[] {
  const [column, label] = [labels.series, textAt(labels.series, row)];
  const own: SolventHint[] = [];
  if (notes.title) own.push({ place: 'The title', text: notes.title });
  if (column && label)
    own.push({
      place: `The cell in ${describe(column)}`,
      text: label,
      remedy: solventFlag ?? '--solvent NAME',
    });
  return own.length > 0 ? [...own, ...hints] : hints;
}

/** The substance that a row means by a name. A column of SMILES gives the structure of one that the table lacks. */
export function resolverAt(
  row: number,
  { structures, members, solute, solvent }: Labels,
  find: FindSubstance,
  table: SubstanceTable,
): (name: string) => Substance {
  const structureOf = new Map(
    [...structures].map(([whose, column]) => {
      const named =
        { '': solute, solvent }[whose] ?? members.find(({ heading }) => heading.subject === whose);
      return [textAt(named, row), textAt(column, row)];
    }),
  );
  return (name) => {
    if (name === UNNAMED.name) return UNNAMED;
    const smiles = structureOf.get(name);
    return (name === smiles ? undefined : find(name)) ?? table.resolve({ names: [name], smiles });
  };
}

export function identityAt(
  row: number,
  notes: Notes,
  series: SeriesPlan,
  scope: Scope,
  table: SubstanceTable,
): SeriesIdentity {
  const { labels } = series;
  const warnings: string[] = [];
  const label = (role: Exclude<Label, 'smiles'>): string | undefined =>
    textAt(labels[role], row) ?? notes[role];
  const names = namesAt(row, notes, series, scope, warnings);
  const components = componentsOf(series.mixture, names, resolverAt(row, labels, scope.find, table));
  components.isBlank ||= labels.solute !== undefined && components.all.includes(UNNAMED);
  if (!components.isBlank) checkConvertible(components, series, scope);
  const [solvent] = components.all;
  if (components.solventOrigin === 'system' && solvent.class !== 'water' && labels.members.length === 0)
    warnings.push(`The solvent, ${solvent.name}, is taken from the name of the system.`);
  const doi = label('doi');
  return {
    dataset: label('dataset'),
    source: label('source') ?? doi ?? scope.options.source,
    doi,
    method: series.method ?? label('method'),
    parts: [scope.sheet, notes.title, label('series'), series.panel, series.method],
    components,
    hints: hintsAt(row, notes, series),
    warnings,
  };
}
