import { randomUUID } from 'node:crypto';
import type { CampaignOptions } from './campaign/campaign.js';
import { resolveCampaign } from './campaign/resolve-campaign.js';
import type { Emit } from './events.js';
import { openExecutor } from './open-executor.js';
import type { RunRecord } from './output/run-record.js';

export interface RunOptions extends CampaignOptions {
  /** A campaign file. The other options beat its settings. */
  campaign?: string;
  /** Read and compute everything again, whatever the store holds. */
  force?: boolean;
  /** Wait for another run on the same output folder, rather than refuse. */
  wait?: boolean;
  /** Stops the run, which then rejects with the signal's reason. What was computed stays in the store. */
  signal?: AbortSignal;
  onEvent?: Emit;
}

/** What `run.json` holds, and the folder that it is in. */
export interface RunResult extends RunRecord {
  out: string;
}

/**
 * Reads the inputs, computes what the store lacks, and writes the output folder. Refused files and failed fits are
 * counted in the result; what ends the run is a `UsageError`, an `UnavailableError` or a `MassFailureError`.
 */
export function runCampaign(options: RunOptions): Promise<RunResult> {
  return startRun(options);
}

/** `scheduledFor` is the time at which a scheduled run was due. Nobody watches such a run, and it is made only once. */
export async function startRun(options: RunOptions, scheduledFor?: string): Promise<RunResult> {
  const { campaign: file, force = false, wait, signal, onEvent: emit = () => undefined, ...given } = options;
  const campaign = await resolveCampaign(given, file);
  const id = randomUUID();
  const modules =
    campaign.modelModules.length > 0
      ? await (await import('../models/load-modules.js')).loadUserModels(campaign.modelModules)
      : [];
  const executor = await openExecutor(campaign, {
    id,
    emit,
    modules,
    isScheduled: scheduledFor !== undefined,
  });
  try {
    // Loaded only now, so that the workers start while it loads.
    const { conductRun } = await import('./conduct-run.js');
    const request = { id, campaign, executor, force, wait, signal, emit };
    return { ...(await conductRun(request, { modelModules: modules, scheduledFor })), out: campaign.out };
  } finally {
    await executor.close();
  }
}
