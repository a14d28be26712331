import { join } from 'node:path';
import type { SingleBar } from 'cli-progress';
import type { Progress, RunEvent } from '../pipeline/events.js';
import { describeProblem } from '../support/problem.js';
import { printable } from '../support/text.js';
import { runCampaign, type RunOptions, type RunResult } from '../pipeline/run-campaign.js';
import { isCampaignFile } from '../pipeline/campaign/campaign.js';
import { MassFailureError } from '../pipeline/failure-limit.js';
import { UsageError } from '../support/errors.js';
import { inputOptionsFrom } from './input-flags.js';
import { Interruption, interruptSignal } from './interruption.js';

const { SingleBar: Bar } = process.stderr.isTTY
  ? (await import('cli-progress')).default
  : { SingleBar: undefined };

/** Without a terminal, progress is a line now and then. */
const LINE_EVERY_MILLISECONDS = 10_000;
const MOST_ERRORS_SHOWN = 10;

function describeProgress({ done, total, secondsLeft }: Progress): string {
  if (total === undefined || secondsLeft === undefined) return `${done}`;
  const left = secondsLeft < 90 ? `${Math.ceil(secondsLeft)} s` : `${Math.round(secondsLeft / 60)} min`;
  return `${done}/${total}, about ${left} left`;
}

/** Shows a run's events on standard error. */
class RunDisplay {
  private bar: SingleBar | undefined;
  private lastLine = performance.now();
  private errors = 0;

  constructor(private readonly quiet: boolean) {}

  show(event: RunEvent): void {
    switch (event.type) {
      case 'read':
        for (const problem of event.problems) {
          if (problem.severity === 'error' || event.datasets === 0) this.sayError(describeProblem(problem));
        }
        return this.tell(
          `read: ${event.datasets} datasets; files: ${event.files}, ${event.parsed} of them parsed`,
        );
      case 'progress':
        return this.progress(event);
      case 'step-finished': {
        const { computed, cached, failed, total } = event.counts;
        if (total === 0) return this.clear();
        return this.tell(`${event.step}: ${computed} computed, ${cached} cached, ${failed} failed`);
      }
      case 'job-failed':
        return this.sayError(
          `${event.step} ${event.model ?? ''} failed on ${event.dataset}: ${event.reason}`,
        );
      case 'notice':
        return this.say(event.message);
    }
  }

  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private progress(progress: Progress): void {
    if (this.quiet) return;
    const { step, done, total = Infinity } = progress;
    const text = describeProgress(progress);
    if (Bar) {
      if (!this.bar) {
        // `linewrap` leaves the terminal's modes alone, so that a kill cannot leave them changed.
        this.bar = new Bar({
          format: '{step} [{bar}] {text}',
          barsize: 24,
          clearOnComplete: true,
          linewrap: true,
        });
        this.bar.start(1, 0, { step, text });
      }
      this.bar.update(done / total, { step, text });
    } else if (performance.now() - this.lastLine >= LINE_EVERY_MILLISECONDS) this.say(`${step}: ${text}`);
  }

  private tell(message: string): void {
    if (!this.quiet) this.say(message);
  }

  private sayError(message: string): void {
    if (++this.errors <= MOST_ERRORS_SHOWN) this.say(message);
    else if (this.errors === MOST_ERRORS_SHOWN + 1) this.say('Further errors are only in problems.csv.');
  }

  private say(message: string): void {
    this.clear();
    this.lastLine = performance.now();
    console.error(printable(message));
  }
}

export type RunFlags = Omit<RunOptions, 'redis'> & { redis?: string | false; quiet?: boolean };

function optionsFrom(paths: string[], flags: RunFlags): RunOptions {
  const campaigns = paths.filter(isCampaignFile);
  if (campaigns.length > 1) throw new UsageError(`Name one campaign file, not ${campaigns.join(' and ')}.`);
  return {
    ...flags,
    ...inputOptionsFrom(flags),
    campaign: campaigns.at(0),
    inputs: paths.filter((path) => !isCampaignFile(path)),
    redis: flags.redis === false ? '' : flags.redis || undefined,
  };
}

function closingLines({
  counts,
  problems,
  outputs,
  out,
  seconds,
  unchanged,
  regression,
}: RunResult): string[] {
  const { datasets, fits, computed, cached, failed } = counts;
  const file = (name: string): string => printable(join(out, name));
  const problemCount = problems.error + problems.skipped + problems.warning;
  return [
    `Datasets: ${datasets}. Fits: ${fits} (${computed} computed, ${cached} cached, ${failed} failed) in ${seconds.toFixed(1)} s.`,
    unchanged && 'Nothing has changed since the last run.',
    regression && `Some results are worse than in the last run: ${file('changes.md')}`,
    problemCount > 0 &&
      `Problems (errors ${problems.error}, warnings ${problems.warning}, skipped ${problems.skipped}): ${file('problems.csv')}`,
    `Results: ${['ranking.md', 'comparison.csv', 'fits.csv'].map(file).join(', ')}`,
    'report.html' in outputs && `Report: ${file('report.html')}`,
  ].filter((line) => typeof line === 'string');
}

export async function run(paths: string[], flags: RunFlags): Promise<void> {
  const display = new RunDisplay(flags.quiet ?? false);
  try {
    const options = { ...optionsFrom(paths, flags), signal: interruptSignal() };
    const result = await runCampaign({ ...options, onEvent: (event) => display.show(event) }).finally(() =>
      display.clear(),
    );
    console.log([result.summary.trimEnd(), '', ...closingLines(result)].join('\n').trimStart());
    process.exitCode = result.problems.error > 0 ? 1 : 0;
  } catch (error) {
    if (error instanceof Interruption) {
      console.error(`menisca: ${error.message} What was computed is stored; the same command resumes.`);
      // Reading cannot be cancelled, and may still be under way.
      process.exit(error.exitStatus);
    }
    if (!(error instanceof MassFailureError)) throw error;
    console.error(`menisca: ${printable(error.message)}`);
    process.exitCode = 1;
  }
}
