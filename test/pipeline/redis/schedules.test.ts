import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, test, vi } from 'vitest';
import { addSchedule, listSchedules, removeSchedule } from '../../../src/pipeline/redis/schedules.js';
import { RedisServer } from '../../../src/pipeline/redis/connection.js';
import { ScheduleServer } from '../../../src/pipeline/redis/serve-schedule.js';
import { redisStatus } from '../../../src/pipeline/redis/status.js';
import { parseLines } from '../../support/cli.js';
import { askRedis, startRedis } from '../../support/redis.js';
import { expectOneFailure, Project, undisturbed, until } from '../support/project.js';

const EVERY_SECOND = '* * * * * *';

// These tests mostly wait for locks to run out.
vi.setConfig({ maxConcurrency: 4, testTimeout: 240_000 });

/** Adds a schedule that is due once, and waits until it is. Returns its pattern. */
async function addOverdue(redis) {
  for (;;) {
    const due = new Date(Date.now() + 2000);
    const fields = [
      due.getUTCSeconds(),
      due.getUTCMinutes(),
      due.getUTCHours(),
      due.getUTCDate(),
      due.getUTCMonth() + 1,
    ];
    const cron = `${fields.join(' ')} *`;
    await askRedis(redis, (client) => addSchedule(client, 'campaign', cron, 'UTC'));
    await setTimeout(due - Date.now());
    // On a busy machine the time may have passed before the schedule was added.
    if (Date.parse((await scheduleIn(redis)).next) <= Date.now()) return cron;
  }
}

const scheduleIn = async (redis) => (await askRedis(redis, listSchedules))[0];
const lastRunIn = (redis) => until(async () => (await scheduleIn(redis)).last);
const historyOf = async (project) =>
  parseLines((await project.menisca('status', 'out', '--json')).stdout).map(({ outcome }) => outcome);

describe.concurrent('schedules', () => {
  test('runs never overlap, and each leaves its changes', async ({ expect }) => {
    const [project, redis] = [new Project('hold'), await startRedis()];
    const schedule = (...args) => project.menisca('schedule', ...args, '--redis', redis.url);
    expect((await schedule('add', 'campaign.yaml', '--cron', EVERY_SECOND)).stdout).toContain(
      'No worker runs it',
    );
    const workers = [1, 2].map(() => project.startWorker(redis, '--run-schedule'));
    await project.reachFault();
    await setTimeout(3000);
    expect(
      workers
        .map(({ output }) => output.stderr)
        .join()
        .match(/Starting the scheduled run/g),
    ).toHaveLength(1);

    project.mend();
    await until(() => project.has('out/changes') && readdirSync(project.path('out/changes')).length >= 2);
    expect(parseLines((await schedule('list', '--json')).stdout)).toMatchObject([
      { name: 'campaign', cron: EVERY_SECOND, timezone: 'UTC', last: { failed: false } },
    ]);
    expect((await schedule('remove', 'campaign')).status).toBe(0);
    for (const worker of workers) expect((await worker.stop()).status).toBe(0);
    expect(readdirSync(project.path('out/changes'))[0]).toMatch(/^\d{4}-\d\d-\d\dT\d{6}Z\.json$/);
    expect(project.results()).toEqual(await undisturbed());
  });

  test('a killed worker takes its scheduled run with it, and the next worker resumes it', async ({
    expect,
  }) => {
    const [project, redis] = [new Project('hold'), await startRedis()];
    await askRedis(redis, (client) => addSchedule(client, 'campaign', EVERY_SECOND, 'UTC'));
    const worker = project.startWorker(redis, '--run-schedule');
    await project.reachFault();
    // The run shares the worker's standard error, which closes only when both have ended.
    await worker.stop('SIGKILL');
    project.mend();
    const next = project.startWorker(redis, '--run-schedule');
    await next.says(/ended: 80 fits/);
    await next.stop();
    expect(project.results()).toEqual(await undisturbed());
  });

  test('a fit that kills its process fails alone, in one run, and status shows it', async ({ expect }) => {
    const [project, redis] = [new Project('throw'), await startRedis()];
    // With all else cached, the job holds the one fit, and the test need not wait for it to be cut to size.
    await project.run();
    project.write('fault', 'kill');
    await addOverdue(redis);
    const worker = project.startWorker(redis, '--run-schedule');
    await worker.says(/computing process ended with SIGKILL/);
    await worker.says(/ended: 80 fits.*1 errors/);
    await expectOneFailure(expect, project, /lost its worker/);
    expect(await lastRunIn(redis)).toMatchObject({ failed: true });
    expect(worker.output.stderr.match(/ing the scheduled run/g)).toHaveLength(1);
    expect((await project.menisca('status', '--redis', redis.url)).stdout).toMatch(
      /faulty on sim-20.*lost its worker/,
    );
    expect((await worker.stop()).status).toBe(0);
  });

  test('a run whose worker dies three times is given up, and an orderly stop does not count', async ({
    expect,
  }) => {
    const [project, redis] = [new Project('hold'), await startRedis()];
    await addOverdue(redis);
    for (const signal of ['SIGKILL', 'SIGTERM', 'SIGKILL', 'SIGKILL']) {
      const worker = project.startWorker(redis, '--run-schedule');
      await worker.says(/ing the scheduled run/);
      await worker.stop(signal);
    }
    const worker = project.startWorker(redis, '--run-schedule');
    expect(await lastRunIn(redis)).toMatchObject({
      failed: true,
      outcome: expect.stringContaining('lost 3 times'),
    });
    expect((await askRedis(redis, redisStatus)).failures).toMatchObject([
      { what: expect.stringContaining('given up') },
    ]);
    expect((await worker.stop()).stderr).not.toMatch(/ing the scheduled run/);
  });

  test('an outage that outlasts the lock does not run a night twice, even with a second worker', async ({
    expect,
  }) => {
    const [project, redis] = [
      new Project(),
      await startRedis(['--appendonly', 'yes', '--appendfsync', 'always']),
    ];
    await project.run();
    project.edit('data.csv', (table) => table.replace(/^(sim-20,.*,0\.5),.*$/m, '$1,55'));
    project.write('fault', 'hold');
    await addOverdue(redis);
    const first = project.startWorker(redis, '--run-schedule');
    await project.reachFault();
    await redis.kill();
    await setTimeout(6000);
    await redis.start();
    const second = project.startWorker(redis, '--run-schedule');
    await second.says(/Resuming the scheduled run/);
    project.mend();
    await Promise.all([first, second].map(({ says }) => says(/ended: 80 fits.*a regression/)));

    expect(await lastRunIn(redis)).toMatchObject({ failed: true });
    expect(await historyOf(project)).toEqual(['finished', 'finished']);
    expect(project.read('out/changes.md')).toContain('Regression');
    expect(readdirSync(project.path('out/changes'))).toHaveLength(2);
    expect((await askRedis(redis, redisStatus)).failures).toHaveLength(1);
    await Promise.all([first.stop(), second.stop()]);
  });

  test('adding a schedule again keeps an overdue run, also with a new time', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    const cron = await addOverdue(redis);
    const { next } = await scheduleIn(redis);
    for (const pattern of [cron, '0 2 29 2 *', '0 3 29 2 *']) {
      await askRedis(redis, (client) => addSchedule(client, 'campaign', pattern, 'UTC'));
      expect(await scheduleIn(redis)).toMatchObject({ cron: pattern, next });
    }
    const worker = project.startWorker(redis, '--run-schedule');
    expect(await lastRunIn(redis)).toMatchObject({ failed: false });
    expect(project.record().scheduledFor).toBe(next);
    expect((await scheduleIn(redis)).next).toContain('-02-29T03:00');
    expect((await worker.stop()).stderr.match(/ing the scheduled run/g)).toHaveLength(1);
  });

  test('a worker and status say that a schedule has vanished', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    const add = () => askRedis(redis, (client) => addSchedule(client, 'campaign', '0 2 29 2 *', 'UTC'));
    await add();
    const worker = project.startWorker(redis, '--run-schedule');
    await worker.says(/listening/);
    await redis.kill();
    await redis.start();
    await worker.says(/Redis has no schedule of "campaign".*schedule add campaign.yaml/);
    await until(async () => (await askRedis(redis, redisStatus)).workers.length > 0);
    expect((await project.menisca('status', '--redis', redis.url)).stdout).toContain('campaign: MISSING');
    await add();
    await worker.says(/is in Redis now/);
    await worker.stop();
  });

  test('a run that no worker will take is given up, with their reasons', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    // Its hash depends on the process, so that no worker has the run's version of it.
    project.edit(
      'model.mjs',
      (code) => `${code}await import(process.argv[1].includes('scheduled') ? './a.mjs' : './b.mjs');`,
    );
    for (const name of ['a', 'b']) project.write(`${name}.mjs`, `// ${name}`);
    project.edit('campaign.yaml', (text) => `${text}redisWait: 3\n`);
    const worker = project.startWorker(redis, '--run-schedule');
    await until(async () => (await askRedis(redis, redisStatus)).workers.length > 0);
    await askRedis(redis, (client) => addSchedule(client, 'campaign', EVERY_SECOND, 'UTC'));
    expect((await lastRunIn(redis)).outcome).toMatch(
      /No worker took its jobs for 3 s.*refuses.*model modules/,
    );
    await worker.stop();
  });

  test('a run that hangs is ended, and counts as a failure', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    project.write('model.mjs', 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);');
    await addOverdue(redis);
    const server = new RedisServer(redis.url);
    const setup = { name: 'campaign', file: project.path('campaign.yaml'), url: redis.url, notify() {} };
    const scheduler = new ScheduleServer(server, { ...setup, silenceSeconds: 5 });
    try {
      expect(await lastRunIn(redis)).toMatchObject({
        failed: true,
        outcome: expect.stringContaining('no progress for 5 s'),
      });
    } finally {
      await scheduler.close();
      server.disconnect();
    }
  });

  test('the time zone counts, a second add replaces the first, and removal leaves no key', async ({
    expect,
  }) => {
    await askRedis(await startRedis(), async (client) => {
      await addSchedule(client, 'nightly', '0 5 * * *', 'UTC');
      await addSchedule(client, 'nightly', '0 2 * * *', 'Asia/Kolkata');
      expect(await listSchedules(client)).toMatchObject([
        { next: expect.stringContaining('T20:30:00'), last: null },
      ]);
      await expect(addSchedule(client, 'bad', '0 25 * * *', 'UTC')).rejects.toThrow(/not a cron pattern/);
      await expect(addSchedule(client, 'bad', '0 2', 'UTC')).rejects.toThrow(/five fields/);
      await expect(addSchedule(client, 'bad', '0 2 * * *', 'Europe/Zurch')).rejects.toThrow(/Europe\/Zurich/);
      await expect(removeSchedule(client, 'nighty')).rejects.toThrow(/Did you mean "nightly"/);
      await removeSchedule(client, 'nightly');
      expect(await client.keys('*')).toEqual([]);
    });
  });
});
