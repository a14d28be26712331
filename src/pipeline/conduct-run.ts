import { resolve } from 'node:path';
import { checkSettings } from '../fitting/parse-settings.js';
import { loadUserModels, type ModelModule } from '../models/load-modules.js';
import { messageOf, UnavailableError } from '../support/errors.js';
import { lockFolder } from './output/folder-lock.js';
import { OutputFolder } from './output/output-folder.js';
import { describeRun, type RunRecord } from './output/run-record.js';
import { refreshOutputs, type RunRequest } from './refresh-outputs.js';
import { beginRun, endRun } from './store/history.js';
import { Store } from './store/store.js';

interface Particulars {
  modelModules: ModelModule[];
  scheduledFor?: string;
}

async function refreshWithHistory(run: Parameters<typeof refreshOutputs>[0]): Promise<RunRecord> {
  const { store, number, provenance } = run;
  try {
    const { record, basis } = await refreshOutputs(run);
    endRun(store, number, record.unchanged ? 'unchanged' : 'finished', record, basis);
    return record;
  } catch (error) {
    const outcome = run.signal?.aborted ? 'interrupted' : 'failed';
    try {
      endRun(store, number, outcome, { ...provenance, error: messageOf(error) });
    } catch {
      // The store itself has failed. The run stays `unfinished`, and the first error says why.
    }
    throw error;
  }
}

async function runInFolder(request: RunRequest, particulars: Particulars, store: Store): Promise<RunRecord> {
  const { campaign, id, force: forced } = request;
  const provenance = describeRun(campaign, { ...particulars, id, forced });
  const folder = new OutputFolder(campaign.out);
  try {
    // Redis may hand out a night again after an outage. A second run would hide the changes of the first.
    const { lastRun } = folder;
    if (
      lastRun?.scheduledFor &&
      lastRun.scheduledFor === provenance.scheduledFor &&
      lastRun.name === campaign.name
    )
      return lastRun;
    const number = beginRun(store, resolve(campaign.out), provenance);
    return await refreshWithHistory({ ...request, provenance, store, number, folder });
  } finally {
    folder.discardStaged();
  }
}

/** Holds the output folder and the store for the length of one run. */
export async function conductRun(request: RunRequest, particulars: Particulars): Promise<RunRecord> {
  const { campaign } = request;
  // An earlier campaign of this process may have left its models.
  if (particulars.modelModules.length === 0) await loadUserModels([]);
  checkSettings(campaign.settings, campaign.models);
  const unlock = await lockFolder(campaign.out, request);
  let store: Store | undefined;
  try {
    store = new Store(campaign.store);
    return await runInFolder(request, particulars, store);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UnavailableError(
      `Cannot write to ${campaign.out}: ${error.message}. Earlier results are kept.`,
    );
  } finally {
    store?.close();
    unlock();
  }
}
