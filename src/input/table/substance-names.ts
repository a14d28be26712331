import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Substance } from '../../chemistry/substance.js';
import { memoise } from '../../support/collections.js';

export type FindSubstance = (text: string) => Substance | undefined;

const LONGEST_NAME_WORDS = 5;
/** In capitals these abbreviate substances. */
const COMMON_WORDS = /^([Dd]eg|[Aa]mp|[Mm]e[ag])$/;
const REPLICATE_SUFFIX = /[ _-]*([_#]\d\d?|[ _-](rep|run|trial)[ _]?\d+|\(\d\))$/i;

export const CONCENTRATION = /(^|[ _])\d[\d.,]{0,12} ?([mµμu]?M|%|m?g\/L|m?mol\/L|ppm)(?=[ _]|$)/;

/** Also finds a name as files and samples spell it: `Tween_20`, `Polysorbate20.csv`. */
export function substanceFinder(table: SubstanceTable): FindSubstance {
  return memoise((text) => {
    const spaced = text
      .replace(/[.;]$|\.(csv|tsv|txt|dat|xlsx?)$/i, '')
      .replaceAll('_', ' ')
      .replace(/(?<=[a-z]{3})(?=\d+$)/i, ' ');
    return text === '' ? undefined : (table.find(text) ?? table.find(spaced));
  });
}

/** The substance of a sample's label, which may add a replicate or a concentration: `CTAB_1_2`, `SDS 1 mM`. */
export function substanceOfLabel(label: string, find: FindSubstance): Substance | undefined {
  const shorter = label.replace(REPLICATE_SUFFIX, '').replace(CONCENTRATION, '').trim();
  return find(label) ?? (shorter === label ? undefined : substanceOfLabel(shorter, find));
}

/** Names as one field lists them: `SOS + SDS`. */
export const splitNames = (text: string): string[] => text.split(/ \+ /).map((name) => name.trim());

/** The longest run of words at one end of a text that names a substance, with the number that follows it. */
export function nameAt(
  end: 'start' | 'end',
  text: string,
  find: FindSubstance,
): { name: string; number?: number } | undefined {
  const words = text.trim().split(' ');
  for (let count = Math.min(words.length, LONGEST_NAME_WORDS); count > 0; count--) {
    const run = (end === 'start' ? words.slice(0, count) : words.slice(-count)).join(' ');
    const number = /\((\d)\)/.exec(run)?.[1];
    const bare = run.replace(/ ?\(\d\)/, '');
    const substance = find(bare) ?? find(bare.replace(/^[([]|[)\].,:;]+$/g, ''));
    if (substance) return { name: substance.name, number: number ? Number(number) : undefined };
  }
  return undefined;
}

/** The components of a title such as "Surface tension of ethanol (1) + water (2)", if all are known. */
export function systemIn(title: string, find: FindSubstance): string[] | undefined {
  const parts = title.split(title.includes('+') ? '+' : ' in ');
  if (parts.length < 2) return undefined;
  const members = parts.flatMap((part, i) => nameAt(i === 0 ? 'end' : 'start', part, find) ?? []);
  if (members.length < parts.length) return undefined;
  return members.toSorted((a, b) => (a.number ?? 0) - (b.number ?? 0)).map(({ name }) => name);
}

/** The known substances that a text mentions, as it spells them. The longest name wins: benzyl alcohol, not benzene. */
export function mentionedIn(text: string, find: FindSubstance): string[] {
  const words = text
    .split(/[\s_]+/)
    .flatMap((word) => (find(word) ? [word] : word.split(/[-+.:;/()[\]<>"=]|,(?!\d)/)))
    .filter(Boolean);
  const names = new Set<string>();
  for (let i = 0; i < words.length; i++) {
    const runs = Array.from({ length: LONGEST_NAME_WORDS }, (_, k) =>
      words.slice(i, i + LONGEST_NAME_WORDS - k),
    );
    const run = runs.find(
      (run) => run.join('').length > 2 && !COMMON_WORDS.test(run.join(' ')) && find(run.join(' ')),
    );
    if (run) names.add(run.join(' '));
    i += (run?.length ?? 1) - 1;
  }
  return [...names];
}

/** In "SDS + NaCl" the second is a further solute, and in "hexane + ethanol" the solvent. */
export const mayBeSolvent = (substance: Substance): boolean =>
  !['salt', 'surfactant', 'sugar'].includes(substance.class);
