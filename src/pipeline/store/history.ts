import type { RunRecord } from '../output/run-record.js';
import { firstValue, inTransaction } from './database.js';
import type { Store } from './store.js';

const DAY_MILLISECONDS = 86_400_000;

/** `unchanged`: the output folder was found current. `unfinished`: still running, or killed. */
export type RunOutcome = 'finished' | 'unchanged' | 'interrupted' | 'failed' | 'unfinished';

export type PastRun = Partial<RunRecord> & { folder: string; outcome: RunOutcome; error?: string };

/** Enters a run in the history, and returns its number. */
export function beginRun(store: Store, folder: string, record: Pick<RunRecord, 'id' | 'startedAt'>): number {
  const sql = "INSERT INTO runs (uid, started, folder, outcome, record) VALUES (?, ?, ?, 'unfinished', ?)";
  const values = [record.id, record.startedAt, folder, JSON.stringify(record)];
  return store.use((db) => Number(db.prepare(sql).run(values).lastInsertRowid));
}

/** `basis` is the number of the run that last used the results behind this one's output. */
export function endRun(store: Store, run: number, outcome: RunOutcome, record: object, basis = run): void {
  const sql = 'UPDATE runs SET outcome = ?, basis = ?, record = ? WHERE id = ?';
  store.use((db) => db.prepare(sql).run([outcome, basis, JSON.stringify(record), run]));
}

/** Undefined for a run that this store did not see to its end, or whose results `--force` may since have replaced. */
export function basisOf(store: Store, id: string): number | undefined {
  const sql = `SELECT basis FROM runs AS run WHERE uid = ? AND outcome IN ('finished', 'unchanged') AND NOT EXISTS
    (SELECT 1 FROM runs WHERE id > run.basis AND json_extract(record, '$.forced'))`;
  return store.use((db) => firstValue(db, sql, id) as number | undefined);
}

/** The newest first. */
export function pastRuns(store: Store, count: number): PastRun[] {
  const sql = 'SELECT folder, outcome, record FROM runs ORDER BY id DESC LIMIT ?';
  const rows = store.use((db) => db.prepare(sql).raw().all([count]) as [string, RunOutcome, string][]);
  return rows.map(([folder, outcome, record]) => ({ ...(JSON.parse(record) as object), folder, outcome }));
}

/** Removes the results and readings that neither the last completed run nor any run of the last `days` has used. */
export function prune(store: Store, days: number, dryRun: boolean): { results: number; readings: number } {
  const since = new Date(Math.max(0, Date.now() - days * DAY_MILLISECONDS)).toISOString();
  const oldestKept = `(SELECT min(coalesce(basis, id)) FROM runs WHERE started > ?
    OR id = (SELECT max(id) FROM runs WHERE outcome IN ('finished', 'unchanged')))`;
  return store.use((db) => {
    const removed = { results: 0, readings: 0 };
    const sweep = (): void => {
      for (const table of ['results', 'readings'] as const) {
        const stale = `FROM ${table} WHERE used < ${oldestKept}`;
        removed[table] = firstValue(db, `SELECT count(*) ${stale}`, since) as number;
        if (!dryRun) db.prepare(`DELETE ${stale}`).run([since]);
      }
    };
    if (dryRun) sweep();
    else inTransaction(db, sweep);
    if (!dryRun && removed.results + removed.readings > 0) db.exec('VACUUM store');
    return removed;
  });
}
