import { join } from 'node:path';
import type { FitRecord } from '../fitting/records.js';
import type { Dataset } from '../chemistry/dataset.js';
import type { Problem } from '../support/problem.js';
import type { Campaign } from './campaign/campaign.js';
import type { Emit, StepCounts } from './events.js';
import { DiagnosticsLog } from './output/diagnostics-log.js';
import { mergeIntoFits } from './output/merge-into-fits.js';
import type { RecordListener } from './output/record-text.js';
import { StepOutput } from './output/step-output.js';
import { StepRunner, type StepServices } from './step-runner.js';
import { STEPS } from './steps/registry.js';
import type { PlanContext, Step, StepName } from './steps/step.js';

export interface StepsDone {
  counts: Partial<Record<StepName, StepCounts>>;
  /** One for each failed result. */
  problems: Problem[];
  /** Whether a job gave no result. */
  incomplete: boolean;
}

const merges = (step: Step): boolean => step.output === 'merge-into-fits';

// A name with a leading dot is not published.
const fileOf = ({ name, output }: Step): string => (output === 'merge-into-fits' ? `.${name}` : output.file);

function summarise(outputs: StepOutput[], datasets: readonly Dataset[]): StepsDone {
  const files = new Map(datasets.map(({ id, file }) => [id, file]));
  const problems = outputs.flatMap(({ step, failures }) =>
    failures.map(({ dataset, model, reason }): Problem => {
      const place = `${step.name} ${model ?? ''}`.trim();
      return { severity: 'error', file: files.get(dataset) ?? '', place, dataset, cause: reason };
    }),
  );
  return {
    counts: Object.fromEntries(outputs.map(({ step, counts }) => [step.name, counts])),
    problems,
    incomplete: outputs.some(({ incomplete }) => incomplete),
  };
}

/**
 * Runs the campaign's steps in turn, and writes their JSON Lines files and the diagnostics into `folder`. `onFit` gets each
 * line of `fits.jsonl` as soon as no step will add to it.
 */
export async function runSteps(
  campaign: Campaign,
  datasets: readonly Dataset[],
  folder: string,
  { onFit, ...outer }: StepServices & { onFit: (fit: FitRecord) => void },
): Promise<StepsDone> {
  const log = new DiagnosticsLog(join(folder, 'diagnostics.jsonl'), campaign.logLevel);
  const outputs: StepOutput[] = [];
  const contextOf = (step: Step): PlanContext => ({
    datasets,
    models: campaign.models,
    settings: { ...campaign.settings, trace: campaign.settings.trace && step.name === 'fit' },
    fitsOf: (id) => outputs[0].lines.linesOf(id).map((line) => JSON.parse(line) as FitRecord),
  });
  const emit: Emit = (event) => {
    log.event(event);
    outer.executor.observe?.(event);
    outer.emit(event);
  };
  const services = { ...outer, emit };
  const steps = campaign.steps.flatMap((name) => STEPS.filter((known) => known.name === name));
  const passOn: RecordListener = (record) => onFit(record as FitRecord);
  try {
    for (const step of steps) {
      const isFinalFit = step.name === 'fit' && !steps.some(merges);
      const output = new StepOutput(step, join(folder, fileOf(step)), log, isFinalFit ? passOn : undefined);
      outputs.push(output);
      await new StepRunner(step, contextOf(step), services, (finished) => output.add(finished)).run();
      output.lines.commit();
      emit({ type: 'step-finished', step: step.name, counts: output.counts });
    }
    const additions = outputs.filter(({ step }) => merges(step)).map(({ lines }) => lines);
    if (additions.length > 0) mergeIntoFits(outputs[0].lines, additions, passOn);
    log.file.commit();
    return summarise(outputs, datasets);
  } finally {
    log.file.discard();
    for (const { lines } of outputs) lines.close();
  }
}
