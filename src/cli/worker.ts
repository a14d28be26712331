import { Command } from 'commander';
import type { WorkerOptions } from '../pipeline/redis/run-worker.js';
import { printable } from '../support/text.js';
import { interruptSignal } from './interruption.js';
import { modelModulesOption, redisOption, requireRedis, wholeNumber } from './pipeline-flags.js';

const EXAMPLES = `
Examples:
  menisca worker --redis redis://localhost:6379
  menisca worker --workers 4 --model-modules my-model.js      with the URL in MENISCA_REDIS_URL
  menisca worker --campaign nightly.yaml --run-schedule       on the machine that has the data`;

export const workerCommand = new Command('worker')
  .description('compute the jobs of "run --redis" until stopped')
  .addOption(redisOption())
  .option('--workers <n>', 'compute threads (default: one for each core)', wholeNumber)
  .addOption(modelModulesOption())
  .option('--campaign <file>', 'use the Redis and the model modules that this campaign names')
  .option('--run-schedule', 'also run that campaign whenever its schedule is due')
  .addHelpText('after', EXAMPLES)
  .action(async (flags: Partial<WorkerOptions>) => {
    const signal = interruptSignal();
    const { readCampaignFile } = await import('../pipeline/campaign/campaign-file.js');
    const redis = requireRedis(flags.redis || (flags.campaign && readCampaignFile(flags.campaign).redis));
    const { runWorker } = await import('../pipeline/redis/run-worker.js');
    const onNotice = (message: string): void =>
      console.error(`${new Date().toISOString()} ${printable(message)}`);
    await runWorker({ ...flags, redis, signal, onNotice });
    onNotice('Worker stopped.');
  });
