import { parse } from 'csv-parse/sync';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UsageError } from '../../support/errors.js';
import type { Problem } from '../../support/problem.js';
import { noChanges, type Changes } from '../changes/changes.js';
import { sectionsOf } from '../changes/format-changes.js';
import type { ChangeGroup, Excerpt, Overview, RunFacts } from './page-data.js';

const MOST_PROBLEMS = 5000;
const MOST_CHANGES = 500;

function readOptional<T>(folder: string, file: string, read: (text: string) => T): T | undefined {
  const path = join(folder, file);
  try {
    return existsSync(path) ? read(readFileSync(path, 'utf8')) : undefined;
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}

export function readRunFacts(folder: string): RunFacts {
  const facts = readOptional(folder, 'run.json', (text) => {
    const { name, version, startedAt, settings } = JSON.parse(text) as RunFacts;
    return { name, version, startedAt, settings };
  });
  return facts ?? {};
}

export function readProblems(folder: string): Problem[] {
  const rows = readOptional(folder, 'problems.csv', (text) =>
    parse<Record<string, string>>(text, { columns: true, bom: true }),
  );
  // The file guards against spreadsheet formulas with an apostrophe.
  const plain = (cell = ''): string => cell.replace(/^'(?=[=+\-@\t\r＝＋－＠])/, '');
  return (rows ?? []).map(({ severity, file, line, place, dataset, cause }) => ({
    severity: severity as Problem['severity'],
    file: plain(file),
    line: Number(line) || undefined,
    place: plain(place) || undefined,
    dataset: plain(dataset) || undefined,
    cause: plain(cause),
  }));
}

export function problemsBySeverity(problems: readonly Problem[]): Overview['problems'] {
  const of = (severity: Problem['severity']): Excerpt<Problem> => {
    const all = problems.filter((problem) => problem.severity === severity);
    return { count: all.length, items: all.slice(0, MOST_PROBLEMS) };
  };
  return { error: of('error'), skipped: of('skipped'), warning: of('warning') };
}

/** A table of changes as sentences, each after its dataset. */
function groupsOf(changes: Changes): ChangeGroup[] {
  return sectionsOf(changes, MOST_CHANGES).map(({ title, count, rows: [titles, ...rows] }) => {
    const first = Number(titles[0] === 'dataset');
    const items = rows.map((cells) => {
      const [subject = '', ...values] = cells.slice(first);
      const details = values.flatMap((value, k) => (value ? [`${titles[first + 1 + k]} ${value}`] : []));
      const text = details.length > 0 ? `${subject}: ${details.join(', ')}` : subject;
      return { dataset: first ? cells[0] : undefined, text };
    });
    return { title, count, items };
  });
}

export function readChanges(folder: string): Overview['changes'] {
  return readOptional(folder, 'changes.json', (text) => {
    // An earlier release wrote fewer lists.
    const changes = { ...noChanges(), ...(JSON.parse(text) as Partial<Changes>) };
    return { regression: changes.regression, compared: changes.compared, groups: groupsOf(changes) };
  });
}
