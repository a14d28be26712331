import type { RedisOptions } from 'ioredis';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { describeFileError } from '../../input/find-files.js';
import { messageOf, UsageError } from '../../support/errors.js';

const TLS_FILES = ['cert', 'key', 'ca'];

// The URL is never quoted, because it may hold a password.
const malformed = (cause: string): UsageError => new UsageError(`The Redis URL ${cause}`);

function databaseOf({ pathname, searchParams }: URL): number {
  const given = [pathname.slice(1), ...searchParams.getAll('db')].filter((text) => text !== '');
  if (!given.every((text) => /^\d+$/.test(text))) throw new TypeError();
  if (new Set(given.map(Number)).size > 1) throw malformed('names two different databases.');
  return Number(given.at(0) ?? 0);
}

function tlsOf({ protocol, searchParams }: URL, host: string): RedisOptions['tls'] {
  const named = [...searchParams].filter(([name]) => TLS_FILES.includes(name));
  if (protocol === 'redis:') {
    if (named.length === 0) return undefined;
    throw malformed('names a certificate, so it must begin with rediss://.');
  }
  if (searchParams.has('cert') !== searchParams.has('key'))
    throw malformed('needs both cert= and key=, or neither.');
  const files = named.map(([name, path]): [string, string] => {
    try {
      return [name, readFileSync(path, 'utf8')];
    } catch (error) {
      throw new UsageError(`${path}, the "${name}" of the Redis URL: ${describeFileError(error)}`);
    }
  });
  try {
    createSecureContext(Object.fromEntries(files));
  } catch (error) {
    throw malformed(`must name a certificate and its unencrypted key, as PEM files: ${messageOf(error)}`);
  }
  return { ...Object.fromEntries(files), servername: /^[\d.]+$|:/.test(host) ? undefined : host };
}

/** `address` is the host and port: the only part of the URL that may be shown. */
export function parseRedisUrl(text: string): { options: RedisOptions; address: string } {
  try {
    const url = new URL(text);
    if (!/^rediss?:$/.test(url.protocol) || !url.hostname || url.hash) throw new TypeError();
    if ([...url.searchParams.keys()].some((name) => name !== 'db' && !TLS_FILES.includes(name)))
      throw malformed('may have only the parameters db, cert, key and ca.');
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const options: RedisOptions = {
      host,
      port: Number(url.port || 6379),
      db: databaseOf(url),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || undefined,
      tls: tlsOf(url, host),
    };
    return { options, address: `${url.hostname}:${options.port}` };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw malformed(
      'must read redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss://… for TLS. ' +
        'Percent-encode characters such as @, / and # in the password.',
    );
  }
}
