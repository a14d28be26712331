import { setTimeout } from 'node:timers/promises';
import { describe, test, vi } from 'vitest';
import { liveRuns, queueNameOf, withQueue } from '../../../src/pipeline/redis/directory.js';
import { askRedis, startRedis } from '../../support/redis.js';
import { expectOneFailure, Project, undisturbed, until } from '../support/project.js';

// These tests mostly wait for locks to run out.
vi.setConfig({ maxConcurrency: 6 });

const keysOf = (redis) => askRedis(redis, (client) => client.keys('*'));

/** A run through Redis, with its one worker held in the middle of a job. */
async function heldRun({ settings = [], flags = [] } = {}) {
  const [project, redis] = [new Project('hold'), await startRedis(settings)];
  const [worker, run] = [project.startWorker(redis), project.startRun(redis, ...flags)];
  await project.reachFault();
  return { project, redis, worker, run };
}

async function expectUndisturbed(expect, { project, redis, run }) {
  expect((await run.ended).status).toBe(0);
  expect(project.results()).toEqual(await undisturbed());
  await until(async () => (await keysOf(redis)).length === 0);
}

describe.concurrent('faults of a run through Redis', () => {
  test('a fit that kills whole workers fails alone', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    // With all else cached, the job holds the one fit, and the test need not wait for it to be cut to size.
    project.write('fault', 'throw');
    await project.run();
    project.write('fault', 'kill');
    const run = project.startRun(redis);
    while (run.child.exitCode === null) await Promise.race([project.startWorker(redis).ended, run.ended]);
    expect((await run.ended).status).toBe(1);
    await expectOneFailure(expect, project, /lost its worker/);
  });

  test("a killed coordinator's run resumes, and the workers clear its keys away", async ({ expect }) => {
    const held = await heldRun();
    await held.project.storeSomething();
    await held.run.stop('SIGKILL');
    held.project.mend();
    await expectUndisturbed(expect, { ...held, run: held.project.startRun(held.redis) });
    expect(held.project.record().counts.cached).toBeGreaterThan(0);
  });

  test("a killed worker's job runs again within 15 s", async ({ expect }) => {
    const held = await heldRun();
    const other = held.project.startWorker(held.redis);
    await other.says(/Working for/);
    const killedAt = Date.now();
    await held.worker.stop('SIGKILL');
    await held.project.reachFault(2);
    expect(Date.now() - killedAt).toBeLessThan(15_000);
    expect(held.project.visits()[1]).toBe(other.child.pid);
    held.project.mend();
    await expectUndisturbed(expect, held);
  });

  test('a frozen worker that wakes and delivers a job twice changes nothing', async ({ expect }) => {
    const held = await heldRun();
    held.worker.child.kill('SIGSTOP');
    held.project.startWorker(held.redis);
    await held.project.reachFault(2);
    // The run sleeps until both replies to the held job are there.
    held.run.child.kill('SIGSTOP');
    await setTimeout(1500);
    held.worker.child.kill('SIGCONT');
    held.project.mend();
    await until(() =>
      askRedis(held.redis, async (client) => {
        const [key] = await client.keys('*:replies');
        const ids = (key ? await client.lrange(key, 0, -1) : []).map(
          (reply) => JSON.parse(reply.split('\n')[0]).id,
        );
        return new Set(ids).size < ids.length;
      }),
    );
    held.run.child.kill('SIGCONT');
    await expectUndisturbed(expect, held);
  });

  test('a long job keeps its lock and runs once, and a stopped worker exits cleanly without it', async ({
    expect,
  }) => {
    const held = await heldRun();
    held.project.startWorker(held.redis);
    await setTimeout(10_000);
    expect(held.project.visits()).toHaveLength(1);
    expect((await held.worker.stop('SIGTERM')).status).toBe(0);
    held.project.mend();
    await expectUndisturbed(expect, held);
  });

  test.for([
    ['loses its data', [], /Redis lost \d+ jobs/],
    ['keeps its data', ['--appendonly', 'yes'], /is back/],
  ])('a Redis that is killed and %s is waited for', async ([, settings, message], { expect }) => {
    const held = await heldRun({ settings });
    await held.redis.kill();
    await held.run.says(/is unavailable.*up to 300 s/);
    await held.redis.start();
    await held.run.says(message);
    held.project.mend();
    await expectUndisturbed(expect, held);
  });

  test('jobs that have dropped out of their queue are sent again, and a paused queue is resumed', async ({
    expect,
  }) => {
    const [project, redis] = [new Project(), await startRedis()];
    const run = project.startRun(redis);
    await run.says(/No worker/);
    await askRedis(redis, async (client) => client.del(await client.keys('*:wait')));
    await run.says(/Redis lost \d+ jobs/);
    await askRedis(redis, async (client) => {
      const [{ id }] = await liveRuns(client);
      await withQueue(client, queueNameOf(id), (queue) => queue.pause());
    });
    project.startWorker(redis);
    await expectUndisturbed(expect, { project, redis, run });
  });

  test('a full Redis is waited for, and fails no fit', async ({ expect }) => {
    const held = await heldRun();
    await askRedis(held.redis, (client) => client.config('SET', 'maxmemory', '1'));
    held.project.mend();
    await held.run.says(/is unavailable \(OOM/);
    await askRedis(held.redis, (client) => client.config('SET', 'maxmemory', '0'));
    await expectUndisturbed(expect, held);
  });

  test.for(['SIGKILL', 'SIGSTOP'])(
    'a Redis that stays away after %s ends the run with status 3',
    async (signal, { expect }) => {
      const { redis, run, worker } = await heldRun({ flags: ['--redis-wait', '4'] });
      redis.child.kill(signal);
      expect(await run.ended).toMatchObject({
        status: 3,
        stderr: expect.stringContaining('Gave up after 4 s'),
      });
      expect((await worker.stop('SIGINT')).status).toBe(0);
    },
  );

  test.for([
    ['throw', /no tension today/],
    ['exit', /exit code 7/],
    ['spin', /did not finish within 3 s/],
  ])('a fit that does "%s" fails alone, and status shows it', async ([fault, reason], { expect }) => {
    const [project, redis] = [new Project(fault), await startRedis()];
    const worker = project.startWorker(redis);
    const run = project.startRun(redis, '--job-timeout', fault === 'spin' ? '3' : '60');
    expect((await run.ended).status).toBe(1);
    await expectOneFailure(expect, project, reason);
    expect(project.visits()).toEqual([worker.child.pid, worker.child.pid]);
    expect((await project.menisca('status', '--redis', redis.url)).stdout).toMatch(reason);
  });

  test('the keys that a worker makes after its run has ended are cleared, even if it is killed', async ({
    expect,
  }) => {
    const { redis, worker, run } = await heldRun();
    worker.child.kill('SIGSTOP');
    const [id] = await askRedis(redis, (client) => client.hkeys('{menisca}:runs'));
    await run.stop('SIGINT');
    // As its check for stalled jobs does.
    await askRedis(redis, (client) => withQueue(client, queueNameOf(id), (queue) => queue.pause()));
    await worker.stop('SIGKILL');
    expect(await keysOf(redis)).toContainEqual(expect.stringContaining(id));
    await until(async () => (await askRedis(redis, liveRuns), (await keysOf(redis)).length === 0));
  });

  test('mass failure stops the run, which takes its jobs with it', async ({ expect }) => {
    const [project, redis] = [new Project('throw always'), await startRedis()];
    const { status, stderr } = await project.startRun(redis, '--workers', '1', '--models', 'faulty').ended;
    expect(status).toBe(1);
    expect(stderr).toContain('Stopped, because');
    expect(await keysOf(redis)).toEqual(['{menisca}:failures']);
  });

  test('Ctrl-C ends a run that has workers of its own, and leaves no key', async ({ expect }) => {
    const [project, redis] = [new Project('hold'), await startRedis()];
    const run = project.startRun(redis, '--workers', '1');
    await project.reachFault();
    expect(project.visits()).toEqual([run.child.pid]);
    expect((await run.stop('SIGINT')).status).toBe(130);
    expect(await keysOf(redis)).toEqual([]);
  });
});
