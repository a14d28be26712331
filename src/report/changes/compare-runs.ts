import type { FitRecord } from '../../fitting/records.js';
import { rankModels, Scoreboard } from '../../analyses/ranking/rank.js';
import { type Changes, FITS, isRegression, noChanges, type ResultLabel, type Thresholds } from './changes.js';
import { compareRecords } from './compare-records.js';
import { pairSubjects, subjectOf, subjectsInDatasets, subjectsInRecords } from './pair-subjects.js';
import { firstOf, holdsResults, type ResultRecord, type RunResults } from './run-results.js';

/** What one run's compared records are about. */
class Side {
  readonly subjects = new Set<string>();
  readonly models = new Set<string>();
  private readonly board = new Scoreboard();

  add(file: string, record: ResultRecord): void {
    this.subjects.add(subjectOf(record));
    if (record.model) this.models.add(record.model);
    if (file !== FITS) return;
    const fit = record as unknown as FitRecord;
    this.board.add(fit.dataset, fit);
  }

  ranks(): Map<string, number> {
    return new Map(rankModels(this.board)[0]?.models.map(({ model, rank }) => [model, rank]));
  }
}

/** Records that wait for their counterpart. Those with the same key are paired in their order. */
class Waiting {
  private readonly byKey = new Map<string, ResultRecord[]>();

  add(key: string, record: ResultRecord): void {
    if (!this.byKey.get(key)?.push(record)) this.byKey.set(key, [record]);
  }

  take(key: string): ResultRecord | undefined {
    const records = this.byKey.get(key);
    if (records?.length === 1) this.byKey.delete(key);
    return records?.shift();
  }

  rest(): [key: string, record: ResultRecord][] {
    return [...this.byKey].flatMap(([key, records]) =>
      records.map((record): [string, ResultRecord] => [key, record]),
    );
  }
}

const keyOf = (subject: string, { model, kind }: ResultRecord): string =>
  JSON.stringify([subject, model, kind]);

function labelOf(file: string, record: ResultRecord): ResultLabel {
  return {
    file,
    dataset: subjectOf(record),
    model: record.model ?? '',
    ...(record.kind && { kind: record.kind }),
  };
}

/** For each old dataset or system, the new ones that continue it. */
function successorsOf(old: RunResults, now: RunResults, files: string[]): Map<string, string[]> {
  const hasDatasets = Boolean(old.datasets && now.datasets);
  const subjectsOf = (run: RunResults): ReturnType<typeof subjectsInRecords> => {
    const all = files.map((file) => run.files.get(file) ?? []);
    if (!hasDatasets) return subjectsInRecords(all);
    return [
      ...subjectsInDatasets(run),
      ...subjectsInRecords(all.filter((records) => !firstOf(records)?.dataset)),
    ];
  };
  const before = subjectsOf(old);
  const successors = new Map(before.map(({ id }): [string, string[]] => [id, []]));
  for (const [newId, oldId] of pairSubjects(before, subjectsOf(now))) successors.get(oldId)?.push(newId);
  return successors;
}

class RunComparison {
  private readonly sides = { old: new Side(), now: new Side() };
  private readonly successors: Map<string, string[]>;
  private readonly lost: { file: string; record: ResultRecord }[] = [];

  constructor(
    private readonly old: RunResults,
    private readonly now: RunResults,
    private readonly files: string[],
    private readonly changes: Changes,
  ) {
    this.successors = successorsOf(old, now, files);
  }

  run(): void {
    for (const file of this.files) this.compareFile(file);
    this.listSubjects();
    this.listModels();
    this.listLostResults();
  }

  /** One that `datasets.jsonl` does not describe keeps its id. */
  private newIds(oldId: string): string[] {
    return this.successors.get(oldId) ?? [oldId];
  }

  // Result files are sorted by dataset, so walking them side by side holds few records. Any other order only costs memory.
  private compareFile(file: string): void {
    const [olds, news] = [this.old, this.now].map((run) => (run.files.get(file) ?? [])[Symbol.iterator]());
    const next = (records: Iterator<ResultRecord>): ResultRecord | undefined =>
      records.next().value as ResultRecord | undefined;
    const waiting = { old: new Waiting(), now: new Waiting() };
    this.changes.comparedByFile[file] = 0;
    try {
      for (let before = next(olds), after = next(news); before ?? after;) {
        if (before && !(after && subjectOf(after) < subjectOf(before))) {
          this.sides.old.add(file, before);
          for (const id of this.newIds(subjectOf(before))) {
            const counterpart = waiting.now.take(keyOf(id, before));
            if (counterpart) this.compare(file, before, counterpart);
            else waiting.old.add(keyOf(id, before), before);
          }
          // A series goes on without its reference isotherm.
          if (before.datasets && this.newIds(subjectOf(before)).length === 0) waiting.old.add('', before);
          before = next(olds);
        } else if (after) {
          this.sides.now.add(file, after);
          const key = keyOf(subjectOf(after), after);
          const counterpart = waiting.old.take(key);
          if (counterpart) this.compare(file, counterpart, after);
          else waiting.now.add(key, after);
          after = next(news);
        }
      }
    } finally {
      for (const records of [olds, news]) records.return?.();
    }
    this.pairSeries(file, waiting.old, waiting.now);
  }

  /** A result of several datasets is filed under one of them, and that may be another one now. */
  private pairSeries(file: string, old: Waiting, now: Waiting): void {
    const membersOf = (record: ResultRecord): string[] =>
      Array.isArray(record.datasets) ? [subjectOf(record), ...record.datasets] : [];
    const byMember = new Map<string, ResultRecord>();
    for (const [, record] of now.rest())
      for (const id of membersOf(record)) byMember.set(keyOf(id, record), record);
    for (const [, record] of old.rest()) {
      const members = membersOf(record).flatMap((id) => this.newIds(id));
      const counterpart = members.map((id) => byMember.get(keyOf(id, record))).find(Boolean);
      if (counterpart) this.compare(file, record, counterpart);
      else this.lost.push({ file, record });
    }
  }

  private compare(file: string, before: ResultRecord, after: ResultRecord): void {
    this.changes.comparedByFile[file]++;
    compareRecords(before, after, labelOf(file, after), this.changes);
  }

  private listSubjects(): void {
    const { old, now } = this.sides;
    const continued = new Set<string>();
    for (const id of old.subjects) {
      const ids = this.newIds(id).filter((newId) => now.subjects.has(newId));
      if (ids.length === 0) this.changes.removedDatasets.push(id);
      for (const newId of ids) {
        continued.add(newId);
        if (newId !== id) this.changes.renamedDatasets.push({ old: id, new: newId });
      }
    }
    this.changes.addedDatasets = [...now.subjects].filter((id) => !continued.has(id));
  }

  private listModels(): void {
    const { old, now } = this.sides;
    this.changes.addedModels = [...now.models].filter((model) => !old.models.has(model));
    this.changes.removedModels = [...old.models].filter((model) => !now.models.has(model));
    const [oldRanks, newRanks] = [old.ranks(), now.ranks()];
    this.changes.rankingChanges = [...new Set([...newRanks.keys(), ...oldRanks.keys()])]
      .map((model) => ({ model, old: oldRanks.get(model) ?? null, new: newRanks.get(model) ?? null }))
      .filter((change) => change.old !== change.new);
  }

  private listLostResults(): void {
    const { subjects, models } = this.sides.now;
    const unexplained = new Set<string>();
    for (const { file, record } of this.lost) {
      const hasModel = !record.model || models.has(record.model);
      if (hasModel && this.newIds(subjectOf(record)).some((id) => subjects.has(id)))
        this.changes.removedFits.push(labelOf(file, record));
      const hasData = [subjectOf(record), ...(record.datasets ?? [])].every(
        (id) => this.newIds(id).length > 0,
      );
      if (hasData && (hasModel || file === FITS)) unexplained.add(file);
    }
    for (const file of unexplained) {
      if (!firstOf(this.now.files.get(file) ?? []))
        this.changes.gaps.push(`${file} is empty now, though the datasets of its results remain.`);
    }
  }
}

/** How the results of one run differ from those of an earlier one. */
export function compareRuns(old: RunResults, now: RunResults, limits: Partial<Thresholds> = {}): Changes {
  const changes = noChanges(limits);
  const onlyIn = (run: RunResults, other: RunResults): string[] =>
    [...run.files]
      .filter(([file, records]) => !other.files.has(file) && firstOf(records))
      .map(([file]) => file);
  const common = [...old.files.keys()].filter((file) => now.files.has(file));
  new RunComparison(old, now, common, changes).run();

  const emptyInOld = common.filter(
    (file) => !firstOf(old.files.get(file) ?? []) && firstOf(now.files.get(file) ?? []),
  );
  changes.removedFiles = now.isLoneFile ? [] : onlyIn(old, now);
  changes.uncomparedFiles = [...emptyInOld, ...onlyIn(now, old), ...(now.isLoneFile ? onlyIn(old, now) : [])];
  if (!holdsResults(now) && holdsResults(old)) changes.gaps = ['The new run has no result at all.'];
  changes.compared = changes.comparedByFile[FITS] ?? 0;
  changes.regression = isRegression(changes);
  return changes;
}
