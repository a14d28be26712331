// What Menisca needs of a Redis. A server that lacks any of it answers at first, and would then be waited for in vain.
import type { Redis } from 'ioredis';
import { messageOf } from '../../support/errors.js';

/** Leads every key and channel. The braces keep all keys in one hash slot. */
export const PREFIX = '{menisca}';

export const ACL_RULES = `~${PREFIX}:* &${PREFIX}:* +@all -@dangerous +info`;

const KEY = `${PREFIX}:probe`;

/** Commands that Menisca and BullMQ's scripts send, of each ACL category that they use. */
const COMMANDS = [
  'evalsha 0 0',
  'time',
  'scan 0',
  'pubsub channels',
  `subscribe ${KEY}`,
  `publish ${KEY} 0`,
  `set ${KEY} 0`,
  `del ${KEY}`,
  `hset ${KEY} 0 0`,
  `hgetall ${KEY}`,
  `sadd ${KEY} 0`,
  `zadd ${KEY} 0 0`,
  `bzpopmin ${KEY} 0`,
  `rpush ${KEY} 0`,
  `blpop ${KEY} 0`,
  `xadd ${KEY} * 0 0`,
];

// It runs none of them. Before Redis 7 there is no way to ask, and only the script itself is tried.
const FIRST_FORBIDDEN = `
  for _, command in ipairs(ARGV) do
    local words = {}
    for word in command:gmatch('%S+') do table.insert(words, word) end
    if redis.acl_check_cmd and not redis.acl_check_cmd(unpack(words)) then return words[1] end
  end`;

export const isForbidden = (error: unknown): boolean =>
  /NOPERM|unknown command|user executing the script|ACL failure/.test(messageOf(error));

const fieldOf = (info: string, name: string): string | undefined =>
  new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];

export const isReplica = (info: string): boolean => fieldOf(info, 'role') === 'slave';

/** Why this kind of server cannot hold the queues, by its answer to INFO. */
export function whyUnsuitable(info: string): string | undefined {
  const mode = fieldOf(info, 'redis_mode') ?? fieldOf(info, 'server_mode');
  const policy = fieldOf(info, 'maxmemory_policy') ?? 'noeviction';
  if (mode === 'sentinel') return 'it is a Sentinel. Name the primary, or an address that follows it.';
  if (mode === 'cluster' || fieldOf(info, 'cluster_enabled') === '1')
    return 'it is a node of a Cluster. Use a single server.';
  if (isReplica(info)) return 'it is a replica. Name the primary, or an address that follows it.';
  if (policy !== 'noeviction')
    return `it may drop jobs: its maxmemory-policy is ${policy}. Set it to noeviction.`;
  return undefined;
}

/** Throws if this user may not do all that a run or a worker does. */
export async function checkRights(redis: Redis): Promise<void> {
  const command = await redis.eval(FIRST_FORBIDDEN, 1, KEY, ...COMMANDS).catch((error: unknown) => {
    // A server that is loading or busy will be waited for.
    if (isForbidden(error)) throw error;
  });
  if (typeof command === 'string')
    throw new Error(`NOPERM this user may not run '${command}' under ${PREFIX}:*`);
}
