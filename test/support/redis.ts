import { Redis } from 'ioredis';
import { afterAll } from 'vitest';
import { RedisPair } from '../../bench/redis-pair.js';
import { freePort, RedisProcess } from '../../bench/redis-process.js';
import { scratchFolder } from './cli.js';
import { requireProgram } from './programs.js';

const servers = [];
afterAll(() => Promise.all(servers.splice(0).map((server) => server.kill())));

/** A real Redis on a free loopback port, which ends after the test file. `settings` may be a function of the port. */
export async function startRedis(settings = []) {
  const program = requireProgram('redis-server', { brew: 'redis' });
  const port = await freePort();
  const server = new RedisProcess(
    port,
    scratchFolder(),
    typeof settings === 'function' ? settings(port) : settings,
    program,
  );
  servers.push(server);
  await server.start();
  return server;
}

/** A primary and a replica behind one address. */
export async function startRedisPair() {
  requireProgram('redis-server', { brew: 'redis' });
  const pair = await RedisPair.start(scratchFolder());
  servers.push(pair);
  return pair;
}

/** Gives `work` a connection of its own. */
export async function askRedis(server, work) {
  const client = new Redis(server.url);
  try {
    return await work(client);
  } finally {
    client.disconnect();
  }
}
