import { joinParent } from '../src/pipeline/redis/subprocess.js';
import type {
  ScheduledMessage,
  ScheduledOutcome,
  ScheduledRun,
} from '../src/pipeline/redis/serve-schedule.js';
import { type RunOptions, startRun } from '../src/pipeline/run-campaign.js';
import { messageOf } from '../src/support/errors.js';
import { printable } from '../src/support/text.js';

const { setup, url, signal, send } = joinParent<ScheduledRun, ScheduledMessage>();

async function runOnce(): Promise<ScheduledOutcome> {
  const options: RunOptions = {
    campaign: setup.campaign,
    redis: url,
    wait: true,
    signal,
    onEvent(event) {
      void send('alive');
      if (event.type === 'notice') console.error(printable(event.message));
    },
  };
  const { counts, problems, regression } = await startRun(options, setup.scheduledFor);
  const doubts = [
    problems.error > 0 && `${problems.error} errors in problems.csv`,
    regression && 'a regression in changes.md',
  ];
  const text = [`${counts.fits} fits`, `${counts.computed} computed`, ...doubts.filter(Boolean)].join(', ');
  return { failed: doubts.some(Boolean), text };
}

const outcome = await runOnce().catch((error) => ({ failed: true, text: messageOf(error) }));
await send(outcome);
process.exit(Number(outcome.failed));
