import type { FitResult } from '../../fitting/records.js';
import type { StepCounts } from '../events.js';
import type { Finished } from '../step-runner.js';
import type { Step } from '../steps/step.js';
import type { DiagnosticsLog } from './diagnostics-log.js';
import { IndexedLines } from './indexed-lines.js';
import { fromText, fromValue, labelled, type RecordListener, type RecordText } from './record-text.js';

export interface Failure {
  dataset: string;
  model?: string;
  reason: string;
}

function recordsIn(json: string): RecordText[] {
  if (json === 'null') return [];
  return json.startsWith('[') ? (JSON.parse(json) as object[]).map(fromValue) : [fromText(json)];
}

const withoutTrace = (record: RecordText): RecordText =>
  'trace' in record.value ? fromText(JSON.stringify({ ...record.value, trace: undefined })) : record;

function reasonIfFailed({ value }: RecordText): string | undefined {
  if (value.status !== 'failed') return undefined;
  return typeof value.reason === 'string' ? value.reason : 'No reason was given.';
}

/** Writes one step's results as they come, and counts them. */
export class StepOutput {
  readonly counts: StepCounts = { total: 0, computed: 0, cached: 0, failed: 0 };
  readonly failures: Failure[] = [];
  /** Whether some result is a stand-in, which the next run must try to replace. */
  incomplete = false;
  readonly lines: IndexedLines;

  constructor(
    readonly step: Step,
    path: string,
    private readonly log: DiagnosticsLog,
    private readonly onRecord?: RecordListener,
  ) {
    this.lines = new IndexedLines(path);
  }

  add(finished: Finished): void {
    const { label, cached, failure } = finished;
    const records = recordsIn(finished.json);
    for (const record of records) {
      if (this.step.name === 'fit') this.log.fit(finished, record.value as unknown as FitResult);
      const { text, value } = labelled(label, withoutTrace(record));
      this.lines.append(label.dataset, text);
      this.onRecord?.(value);
    }
    this.counts.total++;
    this.counts[cached ? 'cached' : 'computed']++;
    this.incomplete ||= failure !== undefined;
    const reason = failure ?? records.map(reasonIfFailed).find(Boolean);
    if (reason === undefined) return;
    this.counts.failed++;
    this.failures.push({ dataset: label.dataset, model: label.model, reason });
  }
}
