import { rankModels, Scoreboard } from '../../analyses/ranking/rank.js';
import type { FitRecord, FitStatus } from '../../fitting/records.js';
import { DEFAULT_THRESHOLDS, type ChangeKind, type Changes, type Thresholds } from './changes.js';

const SEVERITY: Record<FitStatus, number> = {
  converged: 0,
  'at-bound': 1,
  unidentifiable: 1,
  'not-converged': 2,
  'not-applicable': 3,
  failed: 4,
};
// An exact fit has an interval of no width, which rounding alone would leave.
const ROUNDING = 1e-7;

export function whyNotAFit({ dataset, model, status, rmse }: Partial<FitRecord>): string | undefined {
  if (typeof dataset !== 'string' || typeof model !== 'string') return 'it names no dataset and model';
  if (!status || !Object.hasOwn(SEVERITY, status)) return 'it has no known status';
  return typeof (rmse ?? 0) === 'number' ? undefined : 'its rmse is not a number';
}

function compareOne(before: FitRecord, after: FitRecord, changes: Changes): void {
  const { dataset, model } = after;
  const { rmsePercent, rmseAbsolute } = changes.thresholds;
  changes.compared++;
  if (before.status !== after.status) {
    const isWorse = SEVERITY[after.status] > SEVERITY[before.status];
    changes.statusChanges.push({
      dataset,
      model,
      old: before.status,
      new: after.status,
      isWorse,
      reason: after.reason,
    });
  }
  if (typeof before.rmse === 'number' && typeof after.rmse === 'number') {
    const rise = after.rmse - before.rmse;
    if (Math.abs(rise) > Math.max(rmseAbsolute, (before.rmse * rmsePercent) / 100, 1e-12)) {
      changes[rise > 0 ? 'worse' : 'better'].push({ dataset, model, old: before.rmse, new: after.rmse });
    }
  }
  for (const parameter in before.parameters) {
    const { value, ci95 } = before.parameters[parameter];
    const now = after.parameters?.[parameter]?.value;
    const slack = ROUNDING * Math.min(Math.abs(value), Math.abs(1 - value));
    if (!ci95 || !(now < ci95[0] - slack || now > ci95[1] + slack)) continue;
    changes.movedParameters.push({ dataset, model, parameter, old: value, new: now, oldCi95: ci95 });
  }
}

class Side {
  readonly board = new Scoreboard();
  readonly unmatched = new Map<string, FitRecord>();
  next: FitRecord | undefined;
  private readonly records: Iterator<FitRecord, undefined>;

  constructor(fits: Iterable<FitRecord>) {
    this.records = fits[Symbol.iterator]() as Iterator<FitRecord, undefined>;
    this.next = this.records.next().value;
  }

  /** Takes the next fit, and returns its counterpart if the other side has already given it. */
  advance(fit: FitRecord, other: Side): FitRecord | undefined {
    this.next = this.records.next().value;
    this.board.add(fit.dataset, fit);
    const key = `${fit.model} ${fit.dataset}`;
    const counterpart = other.unmatched.get(key);
    if (counterpart) other.unmatched.delete(key);
    else this.unmatched.set(key, fit);
    return counterpart;
  }

  ranks(): Map<string, number> {
    return new Map(rankModels(this.board)[0]?.models.map(({ model, rank }) => [model, rank]));
  }
}

// Result files are sorted by dataset, so walking them side by side holds few records. Any other order only costs memory.
function walkTogether(old: Side, now: Side, changes: Changes): void {
  for (;;) {
    if (old.next && !(now.next && now.next.dataset < old.next.dataset)) {
      const before = old.next;
      const after = old.advance(before, now);
      if (after) compareOne(before, after, changes);
    } else if (now.next) {
      const after = now.next;
      const before = now.advance(after, old);
      if (before) compareOne(before, after, changes);
    } else return;
  }
}

function lacking(all: string[], present: string[]): string[] {
  const known = new Set(present);
  return all.filter((name) => !known.has(name));
}

function isRegression(changes: Changes): boolean {
  const found: Record<ChangeKind, number> = {
    worse: changes.worse.length,
    status: changes.statusChanges.filter(({ isWorse }) => isWorse).length,
    removed: changes.removedDatasets.length + changes.removedModels.length + changes.removedFits.length,
    parameters: changes.movedParameters.length,
    ranking: changes.rankingChanges.length,
  };
  return changes.thresholds.failOn.some((kind) => found[kind] > 0);
}

export function compareFits(
  oldFits: Iterable<FitRecord>,
  newFits: Iterable<FitRecord>,
  limits: Partial<Thresholds> = {},
): Changes {
  const changes: Changes = {
    regression: false,
    thresholds: { ...DEFAULT_THRESHOLDS, ...limits },
    compared: 0,
    addedDatasets: [],
    removedDatasets: [],
    addedModels: [],
    removedModels: [],
    removedFits: [],
    worse: [],
    better: [],
    statusChanges: [],
    movedParameters: [],
    rankingChanges: [],
  };
  const [old, now] = [new Side(oldFits), new Side(newFits)];
  walkTogether(old, now, changes);

  changes.addedDatasets = lacking(now.board.datasets, old.board.datasets);
  changes.removedDatasets = lacking(old.board.datasets, now.board.datasets);
  changes.addedModels = lacking(now.board.models, old.board.models);
  changes.removedModels = lacking(old.board.models, now.board.models);
  const [datasets, models] = [new Set(now.board.datasets), new Set(now.board.models)];
  for (const { dataset, model } of old.unmatched.values()) {
    if (datasets.has(dataset) && models.has(model)) changes.removedFits.push({ dataset, model });
  }
  const [oldRanks, newRanks] = [old.ranks(), now.ranks()];
  changes.rankingChanges = [...new Set([...newRanks.keys(), ...oldRanks.keys()])]
    .map((model) => ({ model, old: oldRanks.get(model) ?? null, new: newRanks.get(model) ?? null }))
    .filter((change) => change.old !== change.new);
  changes.regression = isRegression(changes);
  return changes;
}
