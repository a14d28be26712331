import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, test } from 'vitest';
import { RedisServer } from '../../../src/pipeline/redis/connection.js';
import { withDeadline } from '../../../src/pipeline/waiting.js';
import { ACL_RULES } from '../../../src/pipeline/redis/requirements.js';
import { UnavailableError, UsageError } from '../../../src/support/errors.js';
import { freePort } from '../../../bench/redis-process.js';
import { requireProgram } from '../../support/programs.js';
import { askRedis, startRedis, startRedisPair } from '../../support/redis.js';
import { Project, undisturbed, until } from '../support/project.js';

const PASSWORD = 'hunter2@/#';

describe.concurrent('connecting to Redis', () => {
  test('a password and TLS with a client certificate work, and the password reaches no output and no file', async ({
    expect,
  }) => {
    const project = new Project();
    const [key, certificate] = [project.path('key.pem'), project.path('certificate.pem')];
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync(requireProgram('openssl'), [...request.split(' '), '-keyout', key, '-out', certificate], {
      stdio: 'ignore',
    });
    const redis = await startRedis((port) =>
      Object.entries({
        port: '0',
        'tls-port': String(port),
        'tls-key-file': key,
        'tls-cert-file': certificate,
        'tls-ca-cert-file': certificate,
        requirepass: PASSWORD,
      }).flatMap(([name, value]) => [`--${name}`, value]),
    );
    const url = `rediss://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${redis.port}/2`;
    await expect(RedisServer.reach(url)).rejects.toThrow(/self.signed certificate/);

    await expect(RedisServer.reach(`${url}?ca=${certificate}`)).rejects.toThrow(
      /client certificate.*cert=FILE/,
    );
    await expect(RedisServer.reach(url.replace('rediss', 'redis'))).rejects.toThrow(/If it uses TLS/);
    await expect(RedisServer.reach(`${url}?cert=${key}&key=${key}`)).rejects.toThrow(/as PEM files/);
    await expect(RedisServer.reach(`${url}?ca=none.pem`)).rejects.toThrow(/none.pem.*no such file/);

    const env = {
      MENISCA_REDIS_URL: `${url}?cert=${certificate}&key=${key}`,
      NODE_EXTRA_CA_CERTS: certificate,
    };
    const worker = project.start(['worker', '--workers', '1', '--campaign', 'campaign.yaml'], { env });
    const run = await project.start(['run', 'campaign.yaml'], { env }).ended;
    expect(project.record().executor).toBe('redis');
    expect(project.results()).toEqual(await undisturbed());
    const help = await project.start(['run', '--help'], { env }).ended;
    const files = readdirSync(project.path('out')).map((name) => project.read(`out/${name}`));
    expect(JSON.stringify([run, help, await worker.stop(), files])).not.toContain('hunter2');
  });

  test('a Redis that is not there is exit status 3 for every command', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    await redis.kill();
    const url = redis.url.replace('//', '//:hunter2@');
    for (const command of [['run', 'campaign.yaml'], ['worker'], ['status'], ['schedule', 'list']]) {
      const { status, stderr } = await project.menisca(...command, '--redis', url);
      expect(status).toBe(3);
      expect(stderr).toMatch(/^menisca: Cannot use Redis at 127.0.0.1:\d+: connect ECONNREFUSED [\d.:]+\n$/);
    }
  });

  test('one that accepts the connection and never answers is given up', async ({ expect }) => {
    const redis = await startRedis();
    redis.child.kill('SIGSTOP');
    await expect(RedisServer.reach(redis.url)).rejects.toThrow(/no answer within 3 s/);
  });

  test('a wrong password, a missing database and an eviction policy are named', async ({ expect }) => {
    const { url } = await startRedis(['--requirepass', 'right', '--maxmemory-policy', 'allkeys-lru']);
    const reach = (password, path = '') => RedisServer.reach(url.replace('//', `//:${password}@`) + path);
    await expect(reach('hunter2')).rejects.toThrow(/WRONGPASS/);
    await expect(RedisServer.reach(url)).rejects.toThrow(UnavailableError);
    await expect(reach('right', '/99')).rejects.toThrow(/out of range/);
    await expect(reach('right')).rejects.toThrow(/allkeys-lru.*noeviction/);
  });

  test('a Sentinel, a replica and a Cluster node are refused at once', async ({ expect }) => {
    const project = new Project();
    project.write('sentinel.conf', '');
    const servers = {
      Sentinel: await startRedis([project.path('sentinel.conf'), '--sentinel']),
      replica: (await startRedisPair()).replica,
      Cluster: await startRedis(['--cluster-enabled', 'yes', '--cluster-port', String(await freePort())]),
    };
    for (const [kind, { url }] of Object.entries(servers))
      for (const database of ['', '/2'])
        await expect(RedisServer.reach(url + database)).rejects.toThrow(
          new RegExp(`it is a (node of a )?${kind}`),
        );
    expect(await project.startRun(servers.replica).ended).toMatchObject({
      status: 3,
      stderr: expect.stringContaining('it is a replica'),
    });
  });

  test('the ACL of the manual suffices for a schedule, and one that lacks a right is refused at once', async ({
    expect,
  }) => {
    const [project, redis] = [new Project(), await startRedis()];
    expect(readFileSync('docs/operations.md', 'utf8')).toContain(ACL_RULES);
    const url = redis.url.replace('//', '//menisca:secret@');
    const allow = (rules) =>
      askRedis(redis, (client) =>
        client.acl('SETUSER', 'menisca', 'reset', 'on', '>secret', ...rules.split(' ')),
      );
    for (const lack of [
      '-@scripting',
      '-evalsha',
      '-@pubsub',
      '-@write',
      '-@stream',
      'resetchannels',
      'resetkeys',
    ]) {
      await allow(`${ACL_RULES} ${lack}`);
      await expect(RedisServer.reach(url), lack).rejects.toThrow(/NOPERM.*needs the ACL rules/);
    }

    await allow(ACL_RULES);
    await askRedis(redis, (client) => client.acl('LOG', 'RESET'));
    await project.menisca('schedule', 'add', 'campaign.yaml', '--cron', '* * * * * *', '--redis', url);
    const worker = project.startWorker({ url }, '--run-schedule');
    await worker.says(/ended: 80 fits/);
    for (const command of [['status'], ['schedule', 'remove', 'campaign']])
      expect((await project.menisca(...command, '--redis', url)).status).toBe(0);
    expect(await askRedis(redis, (client) => client.acl('LOG'))).toEqual([]);

    await allow(`${ACL_RULES} -time`);
    expect(await worker.ended).toMatchObject({ status: 3, stderr: expect.stringContaining('NOPERM') });
  });

  test('a worker takes the Redis of its campaign file, and ?db= counts', async ({ expect }) => {
    const [project, redis] = [new Project(), await startRedis()];
    project.edit('campaign.yaml', (text) => `${text}redis: ${redis.url}?db=3\n`);
    const worker = project.start(['worker', '--workers', '1', '--campaign', 'campaign.yaml']);
    const channels = () => askRedis(redis, (client) => client.pubsub('CHANNELS', '*:worker:*'));
    await until(async () => (await channels()).length > 0);
    const workersIn = async (path) =>
      JSON.parse((await project.menisca('status', '--json', '--redis', redis.url + path)).stdout).workers;
    expect([await workersIn('/3'), await workersIn('')]).toMatchObject([[{ pid: worker.child.pid }], []]);
    await worker.stop();
  });

  test('the check for a failover is not lost on a connection that a proxy accepts and then drops', async ({
    expect,
  }) => {
    const redis = await startRedis();
    await redis.kill();
    const proxy = createServer().listen(redis.port, '127.0.0.1');
    await once(proxy, 'listening');
    const server = new RedisServer(redis.url);
    const client = server.connect();
    const [[socket]] = await Promise.all([once(proxy, 'connection'), once(client, 'connect')]);
    const check = server.requirePrimary(client);
    proxy.close();
    socket.destroy();
    await redis.start();
    await expect(withDeadline(60, check)).resolves.toBeUndefined();
    server.disconnect();
  });

  test('after a failover behind one address, workers and runs follow the new primary', async ({ expect }) => {
    const [project, pair] = [new Project('hold'), await startRedisPair()];
    const worker = project.startWorker(pair);
    const isOnPrimary = () =>
      askRedis(pair.primary, async (client) => (await client.pubsub('CHANNELS', '*:worker:*')).length > 0);
    // First while it is idle, and so sends nothing that a replica would refuse.
    await until(isOnPrimary);
    await pair.failOver();
    await until(isOnPrimary);

    const run = project.startRun(pair);
    await project.reachFault();
    await pair.failOver();
    project.mend();
    expect((await run.ended).status).toBe(0);
    expect(project.results()).toEqual(await undisturbed());
    await until(isOnPrimary);
    expect((await worker.stop()).status).toBe(0);
  });

  test.for([
    'hunter2',
    'http://:hunter2@127.0.0.1',
    'redis://:hunter2/x@127.0.0.1',
    'redis://:hunter2%@127.0.0.1',
    'redis://127.0.0.1?password=hunter2',
    'redis://:hunter2@127.0.0.1/1?db=2',
    'redis://:hunter2@127.0.0.1?db=three',
    'redis://:hunter2@127.0.0.1?cert=a&key=b',
    'rediss://:hunter2@127.0.0.1?cert=a',
  ])('the malformed URL %s is refused without being quoted', async (url, { expect }) => {
    const error = await RedisServer.reach(url).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).not.toContain('hunter2');
  });
});
