import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { AtomicFile } from '../../support/atomic-file.js';
import type { StepName } from '../../../jobs/registry.js';
import type { Step } from '../../../jobs/step.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { FitResult } from '../../fitting/records.js';
import type { Summary } from '../../report/tables/summaries.js';
import { csvHeader, csvRow } from '../../report/tables/table.js';
import type { StepCounts } from '../events.js';
import type { Finished } from '../step-runner.js';
import type { DiagnosticsLog } from './diagnostics-log.js';

/** A JSON Lines file that, once written, gives back any dataset's lines while only their places are in memory. */
export class IndexedLines {
  private readonly file: AtomicFile;
  private readonly places = new Map<string, { start: number; end: number }[]>();
  private size = 0;
  private reader: number | undefined;

  constructor(readonly path: string) {
    this.file = new AtomicFile(path);
  }

  append(dataset: string, line: string): void {
    this.file.write(`${line}\n`);
    const [start, end] = [this.size, (this.size += Buffer.byteLength(line) + 1)];
    const places = this.places.get(dataset) ?? [];
    const last = places.at(-1);
    if (last?.end === start) last.end = end;
    else this.places.set(dataset, [...places, { start, end }]);
  }

  commit(): void {
    this.file.commit();
  }

  linesOf(dataset: string): string[] {
    return (this.places.get(dataset) ?? []).flatMap(({ start, end }) => {
      const bytes = Buffer.allocUnsafe(end - start - 1);
      readSync((this.reader ??= openSync(this.path, 'r')), bytes, 0, bytes.length, start);
      return bytes.toString().split('\n');
    });
  }

  close(): void {
    this.file.discard();
    if (this.reader !== undefined) closeSync(this.reader);
    this.reader = undefined;
  }
}

export interface Failure {
  dataset: string;
  model?: string;
  reason: string;
}

type Result = Record<string, unknown> & { warnings?: string[] };

/** Each with its text where that is at hand, because printing numbers costs more than most fits. */
function parseResults(json: string): { result: Result; text?: string }[] {
  const parsed = JSON.parse(json) as Result | Result[] | null;
  if (Array.isArray(parsed)) return parsed.map((result) => ({ result }));
  return parsed ? [{ result: parsed, text: json }] : [];
}

/** The label, then the result. The label's warnings lead the result's, and a trace goes to the log alone. */
export function labelled(
  { warnings = [], ...label }: Finished['label'],
  result: Result,
  text?: string,
): { record: object; line: string } {
  const record = Object.assign({}, label, result);
  if (warnings.length > 0) record.warnings = [...warnings, ...(result.warnings ?? [])];
  const isAsComputed =
    text !== undefined &&
    text !== '{}' &&
    warnings.length === 0 &&
    !['trace', ...Object.keys(label)].some((key) => key in result);
  const line = isAsComputed
    ? `${JSON.stringify(label).slice(0, -1)},${text.slice(1)}`
    : JSON.stringify({ ...record, trace: undefined });
  return { record, line };
}

function reasonIfFailed({ status, reason }: Result): string | undefined {
  if (status !== 'failed') return undefined;
  return typeof reason === 'string' ? reason : 'No reason was given.';
}

/** Writes one step's files as its results come, and counts them. */
export class StepOutput {
  readonly counts: StepCounts = { total: 0, computed: 0, cached: 0, failed: 0 };
  readonly failures: Failure[] = [];
  /** Whether some result is a stand-in, which the next run must try to replace. */
  incomplete = false;
  readonly lines: IndexedLines;
  private readonly csv: AtomicFile;
  private readonly summary: Summary<object> | undefined;

  constructor(
    readonly step: Step<StepName>,
    folder: string,
    datasets: readonly Dataset[],
    private readonly log: DiagnosticsLog,
  ) {
    this.lines = new IndexedLines(join(folder, `${step.file}.jsonl`));
    this.csv = new AtomicFile(join(folder, `${step.file}.csv`));
    this.csv.write(csvHeader(step.columns));
    this.summary = step.summary?.(folder, datasets);
  }

  add(finished: Finished): void {
    const { label, cached, failure } = finished;
    let reason = failure;
    for (const { result, text } of parseResults(finished.json)) {
      if ('diagnostics' in result) this.log.fit(finished, result as unknown as FitResult);
      const { record, line } = labelled(label, result, text);
      this.lines.append(label.dataset, line);
      this.csv.write(csvRow(this.step.columns, record));
      this.summary?.add(record);
      reason ??= reasonIfFailed(result);
    }
    this.counts.total++;
    this.counts[cached ? 'cached' : 'computed']++;
    this.incomplete ||= failure !== undefined;
    if (reason === undefined) return;
    this.counts.failed++;
    this.failures.push({ dataset: label.dataset, model: label.model, reason });
  }

  /** Returns what the step has to say in the terminal. */
  commit(): ReturnType<Summary<object>['finish']> {
    this.lines.commit();
    this.csv.commit();
    return this.summary?.finish() ?? { results: [] };
  }

  close(): void {
    this.lines.close();
    this.csv.discard();
  }
}
