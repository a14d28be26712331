import { lazyTable } from './tables.js';

export interface Subgroup {
  id: number;
  mainGroup: number;
  /** The main group as messages name it. */
  mainGroupName: string;
  R: number;
  Q: number;
  /** kg/mol; AIOMFAC only. */
  mass: number;
  formula: string;
}

/** The subgroups of one molecule. */
export type Groups = readonly { subgroup: Subgroup; count: number }[];

/** A set of groups with its interactions. The two schemes share many numbers, but no parameter. */
export interface Scheme {
  title: 'AIOMFAC' | 'UNIFAC';
  subgroups: () => ReadonlyMap<string, Subgroup>;
  /** a_mn in K, by `m n`. */
  interactions: () => ReadonlyMap<string, number>;
}

const subgroup = (row: Record<string, string>): [string, Subgroup] => [
  row.id,
  {
    id: Number(row.id),
    mainGroup: Number(row.main_group),
    mainGroupName: `${row.main_group_name} (main group ${row.main_group})`,
    R: Number(row.R),
    Q: Number(row.Q),
    mass: Number(row.molar_mass_g_per_mol) / 1000,
    formula: row.formula,
  },
];

const interaction = (row: Record<string, string>): [string, number] => [
  `${row.m} ${row.n}`,
  Number(row.a_mn_K),
];

export const AIOMFAC: Scheme = {
  title: 'AIOMFAC',
  subgroups: lazyTable('subgroups', subgroup),
  interactions: lazyTable('main-group-interactions', interaction),
};

export const UNIFAC: Scheme = {
  title: 'UNIFAC',
  subgroups: lazyTable('unifac-subgroups', subgroup),
  interactions: lazyTable('unifac-interactions', interaction),
};

/** One subgroup to stand for each main group that these molecules hold. */
export function mainGroupsOf(molecules: readonly Groups[]): Subgroup[] {
  return [...new Map(molecules.flat().map(({ subgroup }) => [subgroup.mainGroup, subgroup])).values()];
}

/** Sums a property of the subgroups by molecule and main group: a matrix, row by row. */
export function sumByMainGroup(
  molecules: readonly Groups[],
  mainGroups: readonly Subgroup[],
  property: (subgroup: Subgroup) => number,
): Float64Array {
  const sums = new Float64Array(molecules.length * mainGroups.length);
  molecules.forEach((groups, j) => {
    for (const { subgroup, count } of groups) {
      const g = mainGroups.findIndex(({ mainGroup }) => mainGroup === subgroup.mainGroup);
      sums[j * mainGroups.length + g] += count * property(subgroup);
    }
  });
  return sums;
}

export function sumOver(groups: Groups, property: (subgroup: Subgroup) => number): number {
  return groups.reduce((sum, { subgroup, count }) => sum + count * property(subgroup), 0);
}
