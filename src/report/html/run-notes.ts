import { parse } from 'csv-parse/sync';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UsageError } from '../../support/errors.js';
import type { Problem } from '../../support/problem.js';
import { type Changes, noChanges, resultName } from '../changes/changes.js';
import { digitsOfInterval, significant } from '../figures/numbers.js';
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

function group<T>(title: string, all: readonly T[], item: (one: T) => ChangeGroup['items'][0]): ChangeGroup {
  return { title, count: all.length, items: all.slice(0, MOST_CHANGES).map(item) };
}

function groupsOf(changes: Changes): ChangeGroup[] {
  const byRmse = (title: string, fits: Changes['worse']): ChangeGroup =>
    group(
      title,
      fits.toSorted((a, b) => Math.abs(b.new - b.old) - Math.abs(a.new - a.old)),
      (fit) => ({
        dataset: fit.dataset,
        text: `${resultName(fit)}: RMSE ${significant(fit.old)} → ${significant(fit.new)} mN/m`,
      }),
    );
  const statuses = changes.statusChanges.toSorted((a, b) => Number(b.isWorse) - Number(a.isWorse));
  return [
    group('Gaps in the comparison', changes.gaps, (text) => ({ text })),
    byRmse('Fits that got worse', changes.worse),
    group('Fits that changed status', statuses, (fit) => ({
      dataset: fit.dataset,
      text: `${resultName(fit)}: ${fit.old} → ${fit.new}`,
    })),
    group('Estimates that moved', changes.movedEstimates, (moved) => ({
      dataset: moved.dataset,
      text: `${resultName(moved)} ${moved.quantity} ${significant(moved.old)} → ${moved.new === null ? 'none' : significant(moved.new)}`,
    })),
    group('Parameters that left their 95 % interval', changes.movedParameters, (moved) => {
      const [old, now] = [moved.old, moved.new].map((value) =>
        significant(value, digitsOfInterval([moved.old, moved.new])),
      );
      return { dataset: moved.dataset, text: `${resultName(moved)}: ${moved.parameter} ${old} → ${now}` };
    }),
    group('Changes of rank', changes.rankingChanges, (rank) => ({
      text: `${rank.model}: ${rank.old ?? 'unranked'} → ${rank.new ?? 'unranked'}`,
    })),
    group('Result files removed', changes.removedFiles, (text) => ({ text })),
    group('Datasets renamed', changes.renamedDatasets, (ids) => ({
      dataset: ids.new,
      text: `was ${ids.old}`,
    })),
    group('Datasets added', changes.addedDatasets, (dataset) => ({ dataset, text: '' })),
    group('Datasets removed', changes.removedDatasets, (text) => ({ text })),
    group('Models added', changes.addedModels, (text) => ({ text })),
    group('Models removed', changes.removedModels, (text) => ({ text })),
    group('Fits removed', changes.removedFits, (fit) => ({ dataset: fit.dataset, text: resultName(fit) })),
    byRmse('Fits that got better', changes.better),
    group('Other changes', changes.otherChanges, (other) => ({
      dataset: other.dataset,
      text: `${resultName(other)} (${other.fields.join(', ')})`,
    })),
  ].filter(({ count }) => count > 0);
}

export function readChanges(folder: string): Overview['changes'] {
  return readOptional(folder, 'changes.json', (text) => {
    // An earlier release wrote fewer lists.
    const changes = { ...noChanges(), ...(JSON.parse(text) as Partial<Changes>) };
    return { regression: changes.regression, compared: changes.compared, groups: groupsOf(changes) };
  });
}
