import { Redis, type RedisOptions } from 'ioredis';
import { messageOf, UnavailableError, UsageError } from '../../support/errors.js';
import { withDeadline } from '../waiting.js';
import { parseRedisUrl } from './redis-url.js';
import { ACL_RULES, checkRights, isForbidden, isReplica, whyUnsuitable } from './requirements.js';

const PROBE_SECONDS = 3;
const SILENT_SOCKET_MILLISECONDS = 20_000;
/** What `reconnectOnError` returns to have the command sent again on the new connection. */
const RECONNECT_AND_RESEND = 2;

/** Makes a connection look its address up again. */
export function reconnect(client: Redis): void {
  if (client.status === 'ready') client.disconnect(true);
}

/** One Redis server, and every connection that this process has to it. */
export class RedisServer {
  /** Host and port: the only part of the URL that may be shown. */
  readonly address: string;
  private readonly options: RedisOptions;
  private readonly clients = new Set<Redis>();

  constructor(url: string) {
    ({ address: this.address, options: this.options } = parseRedisUrl(url));
    // RESP2 also suits Redis 5, and a socket that is told to close should not linger.
    Object.assign(this.options, { protocol: 2, disconnectTimeout: 100 } satisfies RedisOptions);
  }

  /** Fails within seconds where BullMQ would wait for ever. */
  static async reach(
    url: string,
    check: (client: Redis) => Promise<void> = checkRights,
  ): Promise<RedisServer> {
    const server = new RedisServer(url);
    await server.probe(check);
    return server;
  }

  /** Its commands wait while Redis is away, so their callers need a limit of their own. */
  connect(): Redis {
    const client: Redis = new Redis({
      ...this.options,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
      // After a failover the old primary keeps its connections, as a replica.
      reconnectOnError: (error) => {
        if (!error.message.includes('READONLY')) return false;
        client.emit('error', error);
        return RECONNECT_AND_RESEND;
      },
      socketTimeout: SILENT_SOCKET_MILLISECONDS,
      keepAlive: SILENT_SOCKET_MILLISECONDS,
    });
    this.clients.add(client);
    return client.on('error', () => undefined);
  }

  /** For those who only read, and so are never told of a failover. On a replica it reconnects, and throws. */
  async requirePrimary(client: Redis): Promise<void> {
    // Waits for the connection. ioredis sends INFO even during a handshake, and never answers it if that fails.
    await client.ping();
    if (!isReplica(await client.info('replication'))) return;
    this.clients.forEach(reconnect);
    throw new Error('it has become a replica');
  }

  disconnect(): void {
    for (const client of this.clients) client.disconnect();
    this.clients.clear();
  }

  /** An error's message without the password, which some replies quote. */
  describe(error: unknown): string {
    const message = messageOf(error).trim() || ((error as NodeJS.ErrnoException).code ?? 'no connection');
    return this.options.password ? message.replaceAll(this.options.password, '***') : message;
  }

  unavailable(cause: unknown): UnavailableError {
    const advice = this.adviceOn(cause);
    const text = advice ? `${this.describe(cause).replace(/\.$/, '')}. ${advice}` : this.describe(cause);
    return new UnavailableError(`Cannot use Redis at ${this.address}: ${text}`);
  }

  private adviceOn(cause: unknown): string | undefined {
    const { tls } = this.options;
    if (isForbidden(cause)) return `Menisca's user needs the ACL rules ${ACL_RULES}`;
    if (!/ECONNRESET|EPIPE|Connection is closed|alert/.test(messageOf(cause))) return undefined;
    if (!tls) return 'If it uses TLS, begin the URL with rediss://.';
    return typeof tls === 'object' && tls.cert
      ? 'Check that its tls-ca-cert-file has signed the client certificate.'
      : 'If it wants a client certificate, as Redis does by default, add ?cert=FILE&key=FILE to the URL.';
  }

  private async probe(check: (client: Redis) => Promise<void>): Promise<void> {
    const client = new Redis({
      ...this.options,
      lazyConnect: true,
      retryStrategy: () => null,
      enableReadyCheck: false,
    });
    let cause: unknown;
    client.on('error', (error) => (cause ??= error));
    const examine = async (): Promise<void> => {
      await client.connect();
      const flaw = whyUnsuitable(await client.info());
      // On a Sentinel or a Cluster, a refused SELECT is only a symptom.
      if (cause === undefined || /select/i.test(messageOf(cause))) cause = flaw ?? cause;
      if (cause === undefined) await check(client);
    };
    try {
      await withDeadline(PROBE_SECONDS, examine());
      // A database number that is out of range arrives only as an event.
      if (cause === undefined) return;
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
  // They need fewer rights than a worker, and a missing one fails them at once.
  const server = await RedisServer.reach(url, () => Promise.resolve());
  try {
    return await withDeadline(10, work(server.connect()));
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw server.unavailable(error);
  } finally {
    server.disconnect();
  }
}
