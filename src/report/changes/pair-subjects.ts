// Finds the old dataset that each new one continues. An id alone cannot tell: it follows file names and temperatures.
import { rounded } from '../../support/statistics.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { ResultRecord, RunResults } from './run-results.js';

/** Stray rows move an isotherm's mean temperature by less than this. */
const NEAR_K = 1;
const SAME_K = 0.05;
/** Two pure liquids may be in any dataset of a system. */
const FEWEST_SHARED = 3;
/** A value that this many datasets have tells nothing about any of them. */
const COMMONPLACE = 50;

/** A dataset or a system. */
export interface Subject {
  id: string;
  components: string;
  temperatureK: number;
  source?: string;
  /** Numbers that stay while its data do: one for each point, or else one for each result. */
  marks: number[];
}

const componentsKey = (names: unknown): string =>
  JSON.stringify(Array.isArray(names) ? names.toSorted() : null);

/** A system may have records at several temperatures. */
export function subjectOf({ dataset, system, temperatureK }: ResultRecord): string {
  return dataset ?? (typeof temperatureK === 'number' ? `${system}@${temperatureK}` : `${system}`);
}

function fromDataset({ id, components, temperatureK, doi, source, points }: Dataset): Subject {
  // Irrational weights, so that different points hardly ever give the same number.
  const marks = points.map(({ x, sigma }) => x.reduce((sum, xi, i) => sum + xi * Math.PI ** (i + 3), sigma));
  const names = components.map(({ name }) => name);
  return {
    id,
    components: componentsKey(names),
    temperatureK,
    source: doi ?? source,
    marks: [...new Set(marks)],
  };
}

export function subjectsInDatasets({ datasets = [] }: RunResults): Subject[] {
  return Array.from(datasets, fromDataset);
}

export function subjectsInRecords(files: Iterable<Iterable<ResultRecord>>): Subject[] {
  const subjects = new Map<string, Subject>();
  for (const records of files) {
    for (const record of records) {
      const id = subjectOf(record);
      const temperatureK = Number(record.temperatureK ?? record.referenceTemperatureK ?? 0);
      const subject = subjects.get(id) ?? {
        id,
        components: componentsKey(record.components),
        temperatureK,
        marks: [],
      };
      subjects.set(id, subject);
      const value = record.rmse ?? record.estimate;
      if (typeof value !== 'number') continue;
      const mark = rounded(value, 7);
      if (!subject.marks.includes(mark)) subject.marks.push(mark);
    }
  }
  return [...subjects.values()];
}

function indexBy<Key>(
  subjects: readonly Subject[],
  keysOf: (subject: Subject) => Key[],
): Map<Key, Subject[]> {
  const index = new Map<Key, Subject[]>();
  for (const subject of subjects)
    for (const key of keysOf(subject)) if (!index.get(key)?.push(subject)) index.set(key, [subject]);
  return index;
}

const gapK = (a: Subject, b: Subject): number => Math.abs(a.temperatureK - b.temperatureK);
const isAlike = (a: Subject, b: Subject, kelvin = NEAR_K): boolean =>
  a.components === b.components && gapK(a, b) <= kelvin;
const isUnchanged = (a: Subject, b: Subject): boolean =>
  isAlike(a, b) && a.marks.length === b.marks.length && a.marks.every((mark, i) => mark === b.marks[i]);

function commonPrefix(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** The old subjects that have at least half of their marks in common with a new one, and that fraction. */
function overlapFinder(old: readonly Subject[]): (subject: Subject) => Map<Subject, number> {
  const byMark = indexBy(old, ({ marks }) => marks);
  return ({ marks }) => {
    const counts = new Map<Subject, number>();
    for (const holders of marks.map((mark) => byMark.get(mark) ?? []))
      if (holders.length < COMMONPLACE)
        for (const one of holders) counts.set(one, (counts.get(one) ?? 0) + 1);
    const fractions = new Map<Subject, number>();
    for (const [one, count] of counts) {
      const fraction = count / Math.max(marks.length, one.marks.length);
      if (fraction === 1 || (fraction >= 0.5 && count >= FEWEST_SHARED)) fractions.set(one, fraction);
    }
    return fractions;
  };
}

/**
 * The id of the old subject for that of each new one that has one. The rules go from certain to plausible. The first
 * may give one old subject to several new ones, so that an untouched copy cannot shield a dataset that got worse.
 */
export function pairSubjects(old: readonly Subject[], now: readonly Subject[]): Map<string, string> {
  const byId = new Map(old.map((subject) => [subject.id, subject]));
  const namesake = ({ id }: Subject): Subject[] => [byId.get(id)].filter((subject) => subject !== undefined);
  const pairs = new Map<string, string>();
  for (const subject of now)
    if (namesake(subject).some((one) => isUnchanged(one, subject))) pairs.set(subject.id, subject.id);
  if (pairs.size === now.length) return pairs;

  const taken = new Set(pairs.values());
  const overlapsOf = overlapFinder(old);
  const isFree = ({ id }: Subject): boolean => !taken.has(id);

  function pairBy(candidatesOf: (subject: Subject, overlaps: Map<Subject, number>) => Subject[]): void {
    for (const subject of now.filter(({ id }) => !pairs.has(id))) {
      const overlaps = overlapsOf(subject);
      const score = (one: Subject): number =>
        2 * (overlaps.get(one) ?? 0) +
        (one.id === subject.id ? 0.9 : 0) +
        (one.source === subject.source ? 0.1 : 0) -
        0.01 * Math.min(gapK(one, subject), 1) +
        1e-4 * commonPrefix(one.id, subject.id);
      const candidates = candidatesOf(subject, overlaps);
      if (candidates.length === 0) continue;
      const best = candidates.reduce((a, b) => (score(b) > score(a) ? b : a));
      pairs.set(subject.id, best.id);
      taken.add(best.id);
    }
  }

  // The same system and temperature, with the same id or mostly the same points.
  pairBy((subject, overlaps) =>
    [...namesake(subject), ...overlaps.keys()].filter((one) => isAlike(one, subject)),
  );
  // Other points, but the same system and temperature, and no other stated source.
  const bySystem = indexBy(old.filter(isFree), ({ components }) => [components]);
  for (const kelvin of [SAME_K, NEAR_K]) {
    pairBy((subject) =>
      (subject.components === componentsKey(undefined)
        ? []
        : (bySystem.get(subject.components) ?? [])
      ).filter(
        (one) =>
          isFree(one) &&
          isAlike(one, subject, kelvin) &&
          (!one.source || !subject.source || one.source === subject.source),
      ),
    );
  }
  // Mostly the same points, under another substance or temperature.
  pairBy((_, overlaps) => [...overlaps.keys()].filter(isFree));
  pairBy((subject) => namesake(subject).filter(isFree));
  return pairs;
}
