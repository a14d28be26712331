import { Command } from 'commander';
import { wholeNumber } from './pipeline-flags.js';

const EXAMPLES = `
Examples:
  menisca prune out                          what no run of the last 30 days has used
  menisca prune shared.db --older-than 0     all but what the last run used

The history of runs and the result files are never touched.`;

export const pruneCommand = new Command('prune')
  .description('remove old results from a store, and shrink it')
  .argument('<store>', 'an output folder or a store file')
  .option('--older-than <days>', 'keep what any run of this many days has used', wholeNumber, 30)
  .option('--dry-run', 'only count')
  .addHelpText('after', EXAMPLES)
  .action(async (place: string, { olderThan, dryRun = false }: { olderThan: number; dryRun?: boolean }) => {
    const { withExistingStore } = await import('./existing-store.js');
    const { prune } = await import('../pipeline/store/history.js');
    const { results, readings } = withExistingStore(place, dryRun ? 'read' : 'write', (store) =>
      prune(store, olderThan, dryRun),
    );
    console.log(
      `${dryRun ? 'Would remove' : 'Removed'} ${results} results and ${readings} readings of files.`,
    );
  });
