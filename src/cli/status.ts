import { Command } from 'commander';
import { UsageError } from '../support/errors.js';
import { redisOption, wholeNumber } from './pipeline-flags.js';
import { pastRunLine, printSection, printStatus } from './status-text.js';

const EXAMPLES = `
Examples:
  menisca status --redis redis://localhost:6379     workers, queues, schedules and recent failures
  menisca status out                                the past runs of an output folder
  menisca status out --json --last 1                the last run, with its inputs and settings`;

interface Flags {
  redis?: string;
  json?: boolean;
  last: number;
}

async function showHistory(place: string, { json, last }: Flags): Promise<void> {
  const { withExistingStore } = await import('./existing-store.js');
  const { pastRuns } = await import('../pipeline/store/history.js');
  const runs = withExistingStore(place, 'read', (store) => pastRuns(store, last));
  if (json) for (const run of runs) console.log(JSON.stringify(run));
  else printSection('Runs', runs.map(pastRunLine));
}

async function showRedis({ redis, json }: Flags): Promise<void> {
  if (!redis)
    throw new UsageError('Name an output folder, or the Redis with --redis URL or MENISCA_REDIS_URL.');
  const { withRedis } = await import('../pipeline/redis/connection.js');
  const { redisStatus } = await import('../pipeline/redis/status.js');
  const status = await withRedis(redis, redisStatus);
  if (json) console.log(JSON.stringify(status));
  else printStatus(status);
}

export const statusCommand = new Command('status')
  .description("show workers, queues, running campaigns and recent failures, or a store's past runs")
  .argument('[store]', 'an output folder or a store file')
  .addOption(redisOption())
  .option('--last <n>', 'how many past runs', wholeNumber, 20)
  .option('--json', 'print JSON')
  .addHelpText('after', EXAMPLES)
  .action((place: string | undefined, flags: Flags) =>
    place ? showHistory(place, flags) : showRedis(flags),
  );
