import { Redis, type RedisOptions } from 'ioredis';
import { messageOf, UnavailableError, UsageError } from '../../support/errors.js';
import { withDeadline } from '../waiting.js';

const PROBE_SECONDS = 3;
const SILENT_SOCKET_MILLISECONDS = 20_000;

function parseUrl(url: string): { options: RedisOptions; address: string } {
  try {
    const { protocol, hostname, port, username, password, pathname } = new URL(url);
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d*$/.test(pathname)) throw new Error();
    const host = hostname.replace(/^\[|\]$/g, '');
    const options: RedisOptions = {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
      tls: protocol === 'rediss:' ? { servername: /^[\d.]+$|:/.test(host) ? undefined : host } : undefined,
    };
    return { options, address: `${hostname}:${options.port}` };
  } catch {
    // The text is not quoted, because it may hold a password.
    throw new UsageError(
      'The Redis URL must read redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss://… for TLS. ' +
        'Percent-encode characters such as @, / and # in the password.',
    );
  }
}

/** One Redis server, and every connection that this process has to it. */
export class RedisServer {
  /** Host and port: the only part of the URL that may be shown. */
  readonly address: string;
  private readonly options: RedisOptions;
  private readonly clients = new Set<Redis>();

  private constructor(url: string) {
    ({ address: this.address, options: this.options } = parseUrl(url));
    // RESP2 also suits Redis 5, and a socket that is told to close should not linger.
    Object.assign(this.options, { protocol: 2, disconnectTimeout: 100 } satisfies RedisOptions);
  }

  /** Fails within seconds where BullMQ would wait for ever. */
  static async reach(url: string): Promise<RedisServer> {
    const server = new RedisServer(url);
    const memory = await server.probe();
    const policy = /maxmemory_policy:(\S+)/.exec(memory)?.[1] ?? 'noeviction';
    if (policy === 'noeviction') return server;
    throw new UnavailableError(
      `Redis at ${server.address} may drop jobs: its maxmemory-policy is ${policy}. Set it to noeviction.`,
    );
  }

  /** Its commands wait while Redis is away, so their callers need a limit of their own. */
  connect(): Redis {
    const client = new Redis({
      ...this.options,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
      socketTimeout: SILENT_SOCKET_MILLISECONDS,
      keepAlive: SILENT_SOCKET_MILLISECONDS,
    });
    this.clients.add(client);
    return client.on('error', () => undefined);
  }

  disconnect(): void {
    for (const client of this.clients) client.disconnect();
    this.clients.clear();
  }

  /** An error's message without the password, which some replies quote. */
  describe(error: unknown): string {
    const message = messageOf(error) || ((error as NodeJS.ErrnoException).code ?? 'no connection');
    return this.options.password ? message.replaceAll(this.options.password, '***') : message;
  }

  unavailable(cause: unknown): UnavailableError {
    return new UnavailableError(`Cannot use Redis at ${this.address}: ${this.describe(cause)}`);
  }

  private async probe(): Promise<string> {
    const client = new Redis({
      ...this.options,
      lazyConnect: true,
      retryStrategy: () => null,
      enableReadyCheck: false,
    });
    let cause: unknown;
    client.on('error', (error) => (cause ??= error));
    try {
      const memory = await withDeadline(
        PROBE_SECONDS,
        client.connect().then(() => client.info('memory')),
      );
      // A database number that is out of range arrives only as an event.
      if (cause === undefined) return memory;
    } catch (error) {
      cause ??= error;
    } finally {
      client.disconnect();
    }
    throw this.unavailable(cause);
  }
}

/** For short commands: the work gets a few seconds, and the connection is closed after it. */
export async function withRedis<T>(url: string, work: (client: Redis) => Promise<T>): Promise<T> {
  const server = await RedisServer.reach(url);
  try {
    return await withDeadline(10, work(server.connect()));
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw server.unavailable(error);
  } finally {
    server.disconnect();
  }
}
