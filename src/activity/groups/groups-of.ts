import { canonicalFormula, hillFormula, parseFormula, sumFormulas } from '../../chemistry/formula.js';
import type { Substance } from '../../chemistry/substance.js';
import { NotCovered } from '../activity-model.js';
import { AIOMFAC, type Groups, type Scheme } from '../schemes.js';
import { cover } from './cover.js';
import { aiomfacRules, UNIFAC_RULES } from './rules.js';
import { typedAtomsOf } from './structure.js';

const WATER_GROUPS = '16:1';

function explicitGroups(substance: Substance, scheme: Scheme): string | undefined {
  const given = scheme === AIOMFAC ? substance.groups : substance.unifacGroups;
  return given ?? (substance.class === 'water' ? WATER_GROUPS : undefined);
}

function parseGroups(text: string, scheme: Scheme): Groups {
  return text
    .trim()
    .split(/\s+/)
    .map((entry) => {
      const [, id, count] = /^(\d+):(\d+)$/.exec(entry) ?? [];
      if (!(Number(count) > 0)) throw new NotCovered(`"${entry}" in its groups is not id:count`);
      const subgroup = scheme.subgroups().get(id);
      if (!subgroup)
        throw new NotCovered(`there is no subgroup ${id} (an electrolyte is described by its ions)`);
      return { subgroup, count: Number(count) };
    });
}

/** What the groups add up to, where that is not the formula. */
function mismatch(groups: Groups, formula: string | undefined): string | undefined {
  const stated = canonicalFormula(formula);
  const parts = groups.map(
    ({ subgroup, count }) => [parseFormula(subgroup.formula) ?? new Map<string, number>(), count] as const,
  );
  const sum = hillFormula(sumFormulas(parts));
  return stated === undefined || stated === sum ? undefined : `add up to ${sum}, not ${formula}`;
}

function fromSmiles({ smiles, formula }: Substance, scheme: Scheme, withIons: boolean): Groups {
  if (smiles === undefined) throw new NotCovered('it has neither groups nor a SMILES');
  const atoms = typedAtomsOf(smiles);
  const { ids, left } = cover(atoms, scheme === AIOMFAC ? aiomfacRules(atoms, withIons) : UNIFAC_RULES);
  if (left.length > 0) {
    throw new NotCovered(`no subgroup holds its ${[...new Set(left.map(({ type }) => type))].join(', ')}`);
  }
  const counted = [...new Set(ids)]
    .sort((a, b) => a - b)
    .map((id) => `${id}:${ids.filter((i) => i === id).length}`);
  const groups = parseGroups(counted.join(' '), scheme);
  const problem = mismatch(groups, formula);
  if (problem) throw new NotCovered(`the groups of its SMILES ${problem}`);
  return groups;
}

const assigned = new Map<string, Groups | NotCovered>();

/** A neutral molecule's subgroups: the explicit ones, else those of its SMILES. Throws NotCovered. */
export function groupsOf(substance: Substance, scheme: Scheme, { withIons = false } = {}): Groups {
  const explicit = explicitGroups(substance, scheme);
  const key = JSON.stringify([scheme.title, explicit, substance.smiles, substance.formula, withIons]);
  let groups = assigned.get(key);
  if (!groups) {
    try {
      groups =
        explicit === undefined ? fromSmiles(substance, scheme, withIons) : parseGroups(explicit, scheme);
    } catch (error) {
      if (!(error instanceof NotCovered)) throw error;
      groups = error;
    }
    assigned.set(key, groups);
  }
  if (groups instanceof NotCovered) {
    throw new NotCovered(`${scheme.title} does not cover ${substance.name}: ${groups.message}`);
  }
  return groups;
}

/** Explicit groups stand even where they miss the formula, as for a polymer or a deliberate surrogate. */
export function groupWarnings(substance: Substance, scheme: Scheme): string[] {
  if (explicitGroups(substance, scheme) === undefined) return [];
  const problem = mismatch(groupsOf(substance, scheme), substance.formula);
  return problem ? [`the ${scheme.title} groups of ${substance.name} ${problem}`] : [];
}
