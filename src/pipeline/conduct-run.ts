import { resolve } from 'node:path';
import { checkSettings } from '../analyses/check-settings.js';
import { loadUserModels } from '../models/load-modules.js';
import { messageOf, UnavailableError } from '../support/errors.js';
import { lockFolder } from './output/folder-lock.js';
import { OutputFolder } from './output/output-folder.js';
import { provenanceOf, type RunRecord } from './output/run-record.js';
import { refreshOutputs, type RunRequest } from './refresh-outputs.js';
import { beginRun, endRun } from './store/history.js';
import { Store } from './store/store.js';

async function runWithHistory(request: RunRequest, store: Store): Promise<RunRecord> {
  const provenance = provenanceOf(request.campaign, request.id);
  const number = beginRun(store, resolve(request.campaign.out), provenance);
  const folder = new OutputFolder(request.campaign.out);
  try {
    const { record, basis } = await refreshOutputs({ ...request, provenance, store, number, folder });
    endRun(store, number, record.unchanged ? 'unchanged' : 'finished', record, basis);
    return record;
  } catch (error) {
    const outcome = request.signal?.aborted ? 'interrupted' : 'failed';
    try {
      endRun(store, number, outcome, { ...provenance, error: messageOf(error) });
    } catch {
      // The store itself has failed. The run stays `unfinished`, and the first error says why.
    }
    throw error;
  } finally {
    folder.discardStaged();
  }
}

/** Holds the output folder and the store for the length of one run. */
export async function conductRun(request: RunRequest): Promise<RunRecord> {
  const { campaign } = request;
  await loadUserModels(campaign.modelModules);
  checkSettings(campaign.settings, campaign.models);
  const unlock = await lockFolder(campaign.out, request);
  let store: Store | undefined;
  try {
    store = new Store(campaign.store);
    return await runWithHistory(request, store);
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
