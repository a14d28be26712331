import type { WorkerEntry } from '../pipeline/redis/directory.js';
import type { Schedule } from '../pipeline/redis/schedules.js';
import type { Status } from '../pipeline/redis/status.js';
import type { PastRun } from '../pipeline/store/history.js';
import { printable } from '../support/text.js';

const FAILURES_SHOWN = 10;

export function printSection(title: string, lines: string[]): void {
  console.log(lines.length > 0 ? [`${title}:`, ...lines.map(printable)].join('\n  ') : `${title}: none`);
}

export function scheduleLines(schedules: Schedule[], workers: WorkerEntry[]): string[] {
  return schedules.flatMap(({ name, cron, timezone, next, running, last }) =>
    [
      `${name}: "${cron}" in ${timezone}, next at ${next ?? 'no time'}${running ? ', running now' : ''}`,
      last && `  last run ended ${last.finishedAt}: ${last.outcome}`,
      workers.every(({ schedule }) => schedule !== name) &&
        '  No worker runs it. Start "menisca worker --campaign FILE --run-schedule" where the data are.',
    ].filter((line) => typeof line === 'string'),
  );
}

function campaignLine({
  name,
  host,
  startedAt,
  progress,
  waiting,
  active,
}: Status['campaigns'][number]): string {
  const stage = progress ? `${progress.step} ${progress.done}/${progress.total ?? '?'}` : 'starting';
  return `${name} on ${host}, since ${startedAt}: ${stage}; queue: ${waiting} waiting, ${active} active`;
}

export function printStatus({ workers, campaigns, schedules, missingSchedules, failures }: Status): void {
  printSection(
    'Workers',
    workers.map(
      ({ host, pid, threads, fingerprint, node }) =>
        `${host}, process ${pid}: ${threads} threads, code ${fingerprint}${node ? `, Node ${node}` : ''}`,
    ),
  );
  printSection('Running campaigns', campaigns.map(campaignLine));
  printSection('Schedules', [
    ...scheduleLines(schedules, workers),
    ...missingSchedules.map(
      (name) => `${name}: MISSING, though a worker waits for it. Use "menisca schedule add".`,
    ),
  ]);
  printSection(
    'Recent failures',
    failures.slice(0, FAILURES_SHOWN).map(({ at, campaign, what }) => `${at} ${campaign}: ${what}`),
  );
}

export function pastRunLine({ startedAt, name, version, outcome, counts, error }: PastRun): string {
  const detail = counts ? `${counts.fits} fits, ${counts.computed} computed, ${counts.failed} failed` : error;
  return `${startedAt} ${name} (Menisca ${version}): ${[outcome, detail].filter(Boolean).join('; ')}`;
}
