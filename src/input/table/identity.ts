import { toMoleFractions } from '../../chemistry/composition.js';
import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Substance } from '../../chemistry/substance.js';
import { messageOf } from '../../support/errors.js';
import type { Label } from '../headings/vocabulary.js';
import { LIMITS } from '../limits.js';
import { quoted, Refusal } from '../refusal.js';
import type { Column } from './columns.js';
import type { SeriesPlan } from './layout.js';
import { isNumber, type CompositionPlan } from './composition-plan.js';
import { isStated, type Notes } from './notes.js';
import type { Scope } from './scope.js';
import { mentionedIn, splitNames, substanceOfLabel, systemIn } from './substance-names.js';

/** Stands in until the series is complete and can be given a name of its own. */
export const UNNAMED: Substance = { name: 'unnamed solute', class: 'unknown' };

/** What is said, for one row, of who is in the mixture. */
export interface Names {
  solvent?: string;
  solutes: readonly string[];
  /** Numbered components, which may include the solvent. */
  system: readonly string[];
}

export interface Components {
  /** The solvent first. */
  all: Substance[];
  /** The index of the component to which each amount belongs. */
  ofAmount: number[];
  /** The row names the solvent as its solute, as a blank does. */
  isBlank: boolean;
}

/** In "SDS + NaCl" the second is a further solute, and in "hexane + ethanol" the solvent. */
const isLiquid = (substance: Substance): boolean =>
  !['salt', 'surfactant', 'sugar'].includes(substance.class);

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
  const candidates = [
    byName(remainder ?? ''),
    names.solvent === undefined && others.length === 1 && isLiquid(others[0]) ? others[0] : undefined,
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
  return { all, ofAmount: members.map((member) => all.indexOf(member)), isBlank };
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
  warnings: string[];
}

function textAt(column: Column | undefined, row: number): string | undefined {
  const cell = column?.cells[row];
  if (cell === undefined || cell.length <= LIMITS.labelCharacters)
    return cell === undefined || !isStated(cell) ? undefined : cell.replace(/\s+/g, ' ');
  throw new Refusal(`A name is longer than the limit of ${LIMITS.labelCharacters} characters.`);
}

/** The closest statement wins: the row's cell, σ's header, the notes, and then the user's setting. */
function namesAt(
  row: number,
  notes: Notes,
  { labels, solute, mixture }: SeriesPlan,
  scope: Scope,
  warnings: string[],
): Names {
  const { find, options, sheet } = scope;
  const sample = textAt(labels.sample, row) ?? '';
  const members = labels.members.map((column) => textAt(column, row) ?? UNNAMED.name);
  const system = members.length > 0 ? members : (systemIn(sample, find) ?? notes.system ?? []);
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
  return {
    solvent: textAt(labels.solvent, row) ?? notes.solvent ?? options.solvent,
    solutes: [stated ?? (system.length > 0 ? undefined : options.solute) ?? []]
      .flat()
      .flatMap((name) => (mixture.amounts.length > 1 ? splitNames(name) : [name])),
    system,
  };
}

/** Finds out once, not in every row, whether a property is missing that the conversion needs. */
function checkConvertible({ all, ofAmount }: Components, { mixture }: SeriesPlan, scope: Scope): void {
  if (mixture.amounts.every(({ basis }) => basis === 'mole-fraction')) return;
  const trace = mixture.amounts.map(({ basis }, i) => ({ component: ofAmount[i], basis, value: 1e-9 }));
  try {
    toMoleFractions(all, trace);
  } catch (error) {
    if (!all.includes(UNNAMED)) throw new Refusal(messageOf(error));
    throw new Refusal(
      `The solute is not named, and converting a ${trace[0].basis.replace('-', ' ')} needs its properties. Name it: ${scope.proposeSolutes(1)}.`,
    );
  }
}

/** A title may name a solvent or a second solute that no column does. */
function unaccountedFor(title: string | undefined, { all }: Components, { find }: Scope): string[] {
  return mentionedIn(title ?? '', find)
    .filter((word) => !all.some(({ name }) => name === find(word)?.name || name.includes(word)))
    .map(
      (word) =>
        `The title mentions ${word}, which is not among the components. Name it with --solute or --solvent if it should be.`,
    );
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
  const label = (role: Label): string | undefined => textAt(labels[role], row) ?? notes[role];
  const resolve = (name: string): Substance =>
    name === UNNAMED.name ? UNNAMED : (scope.find(name) ?? table.resolve({ names: [name] }));
  const components = componentsOf(series.mixture, namesAt(row, notes, series, scope, warnings), resolve);
  components.isBlank ||= labels.solute !== undefined && components.all.includes(UNNAMED);
  if (!components.isBlank) checkConvertible(components, series, scope);
  warnings.push(...unaccountedFor(notes.title, components, scope));
  const doi = label('doi');
  return {
    dataset: label('dataset'),
    source: label('source') ?? doi ?? scope.options.source,
    doi,
    method: label('method'),
    parts: [scope.sheet, notes.title, label('series'), series.panel],
    components,
    warnings,
  };
}
