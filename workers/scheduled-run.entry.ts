import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../src/support/atomic-file.js';
import { messageOf } from '../src/support/errors.js';
import { printable } from '../src/support/text.js';
import { runCampaign, type RunResult } from '../src/pipeline/run-campaign.js';
import type { ScheduledOutcome } from '../src/pipeline/redis/serve-schedule.js';

function keepDatedChanges({ out, startedAt, outputs }: RunResult): void {
  const date = startedAt.replace(/:|\.\d+/g, '');
  for (const extension of ['md', 'json'].filter((ending) => `changes.${ending}` in outputs)) {
    mkdirSync(join(out, 'changes'), { recursive: true });
    const text = readFileSync(join(out, `changes.${extension}`), 'utf8');
    writeFileAtomically(join(out, 'changes', `${date}.${extension}`), text);
  }
}

async function runOnce(campaign: string, signal: AbortSignal): Promise<ScheduledOutcome> {
  const result = await runCampaign({
    campaign,
    redis: process.env.MENISCA_REDIS_URL,
    wait: true,
    signal,
    onEvent: (event) => event.type === 'notice' && console.error(printable(event.message)),
  });
  keepDatedChanges(result);
  const { counts, problems, regression } = result;
  const doubts = [
    problems.error > 0 && `${problems.error} errors in problems.csv`,
    regression && 'a regression in changes.md',
  ];
  const text = [`${counts.fits} fits`, `${counts.computed} computed`, ...doubts.filter(Boolean)].join(', ');
  return { failed: doubts.some(Boolean), text };
}

const stop = new AbortController();
// `disconnect` means that the worker has died.
for (const event of ['SIGINT', 'SIGTERM', 'disconnect'])
  process.on(event, () => stop.abort(new Error('it was stopped')));

const outcome = await runOnce(process.argv[2], stop.signal).catch((error) => ({
  failed: true,
  text: messageOf(error),
}));
if (process.connected) await new Promise((sent) => process.send?.(outcome, sent));
process.exit(Number(outcome.failed));
