import { Queue } from 'bullmq';
import { resolve } from 'node:path';
import { describe, test } from 'vitest';
import { askRedis, startRedis } from '../../support/redis.js';
import { Project, undisturbed, until } from '../support/project.js';

describe.concurrent('workers', () => {
  test('two of them give the bytes of the local pool, in every step', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    const inputs = ['methanol-water-vazquez1995', 'otg-hammond2025', 'ternary-sos-ctab-dankloff2025'].map(
      (name) => resolve(`examples/${name}.csv`),
    );
    const steps = ['--steps', 'fit,validate,extrapolate,mixtures,temperature'];
    [1, 2].forEach(() =>
      project.start(['worker', '--workers', '1'], { env: { MENISCA_REDIS_URL: redis.url } }),
    );
    const runs = await Promise.all([
      project.menisca('run', ...inputs, ...steps, '--out', 'local', '--workers', '2'),
      project.menisca('run', ...inputs.toReversed(), ...steps, '--out', 'out', '--redis', redis.url),
    ]);
    expect(runs.map(({ status }) => status)).toEqual([0, 0]);
    expect(project.record()).toMatchObject({ executor: 'redis', counts: { cached: 0, failed: 0 } });
    expect(project.results()).toEqual(project.results('local'));
  });

  test('a run waits for one, shows in status, and does not disturb another', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    const [run, twin, doomed] = ['out', 'twin', 'doomed'].map((out) => project.startRun(redis, '--out', out));
    await Promise.all([run, twin, doomed].map(({ says }) => says(/No worker is listening/)));
    const { stdout } = await project.menisca('status', '--redis', redis.url);
    expect(stdout).toContain('Workers: none');
    expect(stdout.match(/campaign on .*queue: [1-9]\d* waiting, 0 active/g)).toHaveLength(3);

    await doomed.stop();
    const worker = project.startWorker(redis);
    await Promise.all([run.ended, twin.ended]);
    for (const out of ['out', 'twin']) expect(project.results(out)).toEqual(await undisturbed());
    expect(
      JSON.parse((await project.menisca('status', '--redis', redis.url, '--json')).stdout),
    ).toMatchObject({
      workers: [{ pid: worker.child.pid, threads: 1 }],
      campaigns: [],
    });
    await until(async () => (await askRedis(redis, (client) => client.dbsize())) === 0);
  });

  test('one with other code, or without the model module, refuses the jobs, and both sides say so', async ({
    expect,
  }) => {
    const [project, redis] = [new Project(), await startRedis()];
    const args = ['worker', '--redis', redis.url, '--workers', '1'];
    const otherCode = project.start([...args, '--model-modules', 'model.mjs'], {
      command: project.otherBuild(),
    });
    const noModule = project.start(args);
    const run = project.startRun(redis);
    await Promise.all([
      otherCode.says(/Refusing.*code fingerprint is/),
      noModule.says(/Refusing.*model modules/),
    ]);
    await Promise.all([
      run.says(/refuses.*fingerprint/),
      run.says(/refuses.*model modules/),
      run.says(/No worker/),
    ]);

    project.startWorker(redis);
    expect((await run.ended).status).toBe(0);
    expect(project.results()).toEqual(await undisturbed());
  });

  test('one refuses malformed jobs, and goes on', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    const run = project.startRun(redis);
    await run.says(/No worker/);
    await askRedis(redis, async (connection) => {
      const [{ id, fingerprint }] = (await connection.hvals('{menisca}:runs')).map((text) =>
        JSON.parse(text),
      );
      const queue = new Queue(`run-${id}`, { connection, prefix: '{menisca}' });
      const batch = JSON.stringify({ kind: 'fit', groups: [{ shared: { points: 'many' }, specs: [{}] }] });
      const payloads = [
        [1],
        { fingerprint: 'old', batch },
        { fingerprint, batch },
        { fingerprint, batch: '{' },
      ];
      await queue.addBulk(payloads.map((data) => ({ name: 'batch', data, opts: { lifo: true } })));
      await queue.close();
    });
    const worker = project.startWorker(redis);
    expect((await run.ended).status).toBe(0);
    expect(project.results()).toEqual(await undisturbed());
    for (const refusal of [/not a Menisca job/, /another code fingerprint/, /invalid job: shared/, /JSON/]) {
      expect(worker.output.stderr).toMatch(refusal);
    }
  });
});
