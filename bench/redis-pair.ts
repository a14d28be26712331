import { Redis } from 'ioredis';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { freePort, RedisProcess } from './redis-process.js';

async function ask(server: RedisProcess, command: string, ...words: string[]): Promise<string> {
  const client = new Redis(server.url);
  try {
    return String(await client.call(command, ...words));
  } finally {
    client.disconnect();
  }
}

/**
 * A primary and its replica behind one address, as a hosted Redis has them. Like a change in DNS, a failover moves only
 * new connections: the others stay with the old primary.
 */
export class RedisPair {
  private readonly sockets = new Set<Socket>();
  private readonly address = createServer((socket) => this.forward(socket));

  private constructor(
    public primary: RedisProcess,
    public replica: RedisProcess,
  ) {}

  static async start(folder: string, settings: string[] = []): Promise<RedisPair> {
    const startOne = async (name: string): Promise<RedisProcess> => {
      mkdirSync(join(folder, name));
      const syncAtOnce = ['--repl-diskless-sync-delay', '0'];
      const server = new RedisProcess(await freePort(), join(folder, name), [...syncAtOnce, ...settings]);
      await server.start();
      return server;
    };
    const pair = new RedisPair(await startOne('first'), await startOne('second'));
    await once(pair.address.listen(0, '127.0.0.1'), 'listening');
    await pair.replicate();
    return pair;
  }

  get url(): string {
    return `redis://127.0.0.1:${(this.address.address() as AddressInfo).port}`;
  }

  /** Promotes the replica, and makes the old primary follow it. Writes that were on their way are lost. */
  async failOver(): Promise<void> {
    await ask(this.replica, 'replicaof', 'no', 'one');
    [this.primary, this.replica] = [this.replica, this.primary];
    await this.replicate();
  }

  async kill(): Promise<void> {
    for (const socket of this.sockets) socket.destroy();
    this.address.close();
    await Promise.all([this.primary.kill(), this.replica.kill()]);
  }

  private async replicate(): Promise<void> {
    await ask(this.replica, 'replicaof', '127.0.0.1', String(this.primary.port));
    while (!(await ask(this.replica, 'info', 'replication')).includes('master_link_status:up'))
      await setTimeout(50);
  }

  private forward(client: Socket): void {
    const server = connect(this.primary.port, '127.0.0.1');
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      this.sockets.add(from);
      from.setNoDelay().pipe(to);
      from.on('error', () => undefined).on('close', () => this.sockets.delete(from) && to.destroy());
    }
  }
}
