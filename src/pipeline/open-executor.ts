import type { ModelModule } from '../models/load-modules.js';
import type { Campaign } from './campaign/campaign.js';
import type { Emit } from './events.js';
import type { Executor } from './executor.js';
import { localExecutor } from './local/thread-pool.js';

export interface ExecutorRequest {
  /** Of the run. */
  id: string;
  modules: readonly ModelModule[];
  isScheduled: boolean;
  emit: Emit;
}

export async function openExecutor(campaign: Campaign, request: ExecutorRequest): Promise<Executor> {
  if (!campaign.redis) return localExecutor(campaign.workers, request.modules, campaign.jobTimeout);
  // BullMQ is slow to load, and a Redis that is not there should be reported first.
  const { RedisServer } = await import('./redis/connection.js');
  // The worker that starts a scheduled run has checked Redis, and an outage at this moment must not cost the night.
  const server = request.isScheduled
    ? new RedisServer(campaign.redis)
    : await RedisServer.reach(campaign.redis);
  const { openRedisExecutor } = await import('./redis/redis-executor.js');
  return openRedisExecutor(server, campaign, request);
}
