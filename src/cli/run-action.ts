import { join } from 'node:path';
import { runCampaign, type RunOptions, type RunResult } from '../pipeline/run-campaign.js';
import { isCampaignFile } from '../pipeline/campaign/campaign.js';
import { MassFailureError } from '../pipeline/failure-limit.js';
import { UsageError } from '../support/errors.js';
import { printable } from '../support/text.js';
import { inputOptionsFrom } from './input-flags.js';
import { Interruption, interruptSignal } from './interruption.js';
import { RunDisplay } from './run-display.js';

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
