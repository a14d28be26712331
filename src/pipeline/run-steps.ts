import { join } from 'node:path';
import { STEPS, type StepName } from '../../jobs/registry.js';
import type { PlanContext } from '../../jobs/step.js';
import type { Dataset } from '../chemistry/dataset.js';
import type { Problem } from '../support/problem.js';
import type { Campaign } from './campaign/campaign.js';
import type { Emit, StepCounts } from './events.js';
import { DiagnosticsLog } from './output/diagnostics-log.js';
import { StepOutput } from './output/step-output.js';
import { StepRunner, type StepServices } from './step-runner.js';

export interface StepsDone {
  counts: Partial<Record<StepName, StepCounts>>;
  /** One for each failed result. */
  problems: Problem[];
  /** Whether a job gave no result. */
  incomplete: boolean;
  /** For the terminal. */
  summary: string;
}

function problemsOf(outputs: StepOutput[], datasets: readonly Dataset[]): Problem[] {
  const files = new Map(datasets.map(({ id, file }) => [id, file]));
  return outputs.flatMap(({ step, failures }) =>
    failures.map(({ dataset, model, reason }): Problem => {
      const place = `${step.name} ${model ?? ''}`.trim();
      return { severity: 'error', file: files.get(dataset) ?? '', place, dataset, cause: reason };
    }),
  );
}

/** Runs the campaign's steps in turn, and writes their files and the diagnostics into `folder`. */
export async function runSteps(
  campaign: Campaign,
  datasets: readonly Dataset[],
  folder: string,
  outer: StepServices,
): Promise<StepsDone> {
  const { models, settings, steps } = campaign;
  const log = new DiagnosticsLog(join(folder, 'diagnostics.jsonl'), campaign.logLevel);
  const outputs: StepOutput[] = [];
  const recordsOf = <Row>({ name }: { name: string }, dataset: string): Row[] =>
    (outputs.find(({ step }) => step.name === name)?.lines.linesOf(dataset) ?? []).map(
      (line) => JSON.parse(line) as Row,
    );
  const context: PlanContext = { datasets, models, settings, steps, recordsOf };
  const emit: Emit = (event) => {
    log.event(event);
    outer.executor.observe?.(event);
    outer.emit(event);
  };

  const counts: StepsDone['counts'] = {};
  const summaries: ReturnType<StepOutput['commit']>[] = [];
  try {
    for (const step of STEPS.filter(({ name }) => steps.includes(name))) {
      const output = new StepOutput(step, folder, datasets, log);
      outputs.push(output);
      await new StepRunner(step, context, { ...outer, emit }, (finished) => output.add(finished)).run();
      summaries.push(output.commit());
      for (const name of [step.name, ...(step.includes ?? []).filter((other) => steps.includes(other))]) {
        counts[name] = output.counts;
        emit({ type: 'step-finished', step: name, counts: output.counts });
      }
    }
    log.file.commit();
  } finally {
    log.file.discard();
    for (const output of outputs) output.close();
  }
  const paragraphs = [
    ...summaries.map(({ results }) => results),
    ...summaries.map(({ attention = [] }) => attention),
  ];
  return {
    counts,
    problems: problemsOf(outputs, datasets),
    incomplete: outputs.some(({ incomplete }) => incomplete),
    summary: paragraphs
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join('\n'))
      .join('\n\n'),
  };
}
