import { Command, InvalidArgumentError, Option } from 'commander';
import {
  CHANGE_KINDS,
  DEFAULT_THRESHOLDS,
  type ChangeKind,
  type Thresholds,
} from '../report/changes/changes.js';
import { didYouMean } from '../support/text.js';

const FORMATS = ['text', 'markdown', 'json'] as const;

const EXAMPLES = `
Examples:
  menisca diff results out                               against committed results; exit status 1 on a regression
  menisca diff old new --format markdown > comment.md    for a pull request
  menisca diff old new --rmse-percent 20 --fail-on worse,status,estimates,removed`;

function threshold(text: string): number {
  const value = Number(text);
  if (text.trim() === '' || !(value >= 0 && value < Infinity))
    throw new InvalidArgumentError('It must be a number, 0 or more.');
  return value;
}

/** Repeated flags add up. The first replaces the default. */
function kinds(text: string, earlier: ChangeKind[]): ChangeKind[] {
  const isFirst = earlier === DEFAULT_THRESHOLDS.failOn;
  if (!isFirst && (text === 'none') !== (earlier.length === 0))
    throw new InvalidArgumentError('"none" cannot be combined with other kinds.');
  if (text === 'none') return [];
  const named = text.split(',').map((word) => {
    const kind = CHANGE_KINDS.find((known) => known === word.trim());
    if (kind) return kind;
    throw new InvalidArgumentError(
      `Choose from ${CHANGE_KINDS.join(', ')}, or none.${didYouMean(word, CHANGE_KINDS)}`,
    );
  });
  return [...new Set([...(isFirst ? [] : earlier), ...named])];
}

type Flags = Thresholds & { format: (typeof FORMATS)[number]; json?: true };

async function diff(
  oldPath: string,
  newPath: string,
  { format, rmsePercent, rmseAbsolute, failOn }: Flags,
): Promise<void> {
  const { diffRuns } = await import('../report/changes/diff-runs.js');
  const { changesAsMarkdown, changesAsText } = await import('../report/changes/format-changes.js');
  const changes = diffRuns(oldPath, newPath, { rmsePercent, rmseAbsolute, failOn });
  if (format === 'json') console.log(JSON.stringify(changes));
  else process.stdout.write(format === 'markdown' ? changesAsMarkdown(changes) : changesAsText(changes));
  if (changes.regression) process.exitCode = 1;
}

export const diffCommand = new Command('diff')
  .description('show what changed between two runs')
  .argument('<old>', 'an output folder, or a result file such as fits.jsonl')
  .argument('<new>', 'likewise')
  .addOption(new Option('--format <format>', 'how to print it').choices(FORMATS).default('text'))
  .addOption(new Option('--json', 'the same as --format json').implies({ format: 'json' }))
  .option(
    '--rmse-percent <percent>',
    'a fit is worse once its RMSE rises by more than this…',
    threshold,
    DEFAULT_THRESHOLDS.rmsePercent,
  )
  .option('--rmse-absolute <mN/m>', '…and by more than this', threshold, DEFAULT_THRESHOLDS.rmseAbsolute)
  .option(
    '--fail-on <kinds>',
    `what is a regression: ${CHANGE_KINDS.join(', ')}, or none; may be repeated`,
    kinds,
    DEFAULT_THRESHOLDS.failOn,
  )
  .addHelpText('after', EXAMPLES)
  .action(diff);
