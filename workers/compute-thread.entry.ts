import { parentPort, workerData } from 'node:worker_threads';
import { STEPS } from '../jobs/registry.js';
import { adoptModules } from '../src/models/load-modules.js';
import type { Batch, BatchOutcome } from '../src/pipeline/executor.js';
import { computeBatch } from '../src/pipeline/local/compute-batch.js';
import { ITEM, PULSE, type ThreadData } from '../src/pipeline/local/thread.js';
import { requireInstalled } from '../src/support/build-info.js';

const { modules, validate, code, progress } = workerData as ThreadData;
requireInstalled(code);
const flawOf = validate ? (await import('../src/pipeline/local/check-batch.js')).flawOf : undefined;
await adoptModules(modules);

function beat(item: number): void {
  Atomics.store(progress, ITEM, item);
  Atomics.add(progress, PULSE, 1);
}

function compute(text: string): BatchOutcome {
  const started = performance.now();
  beat(0);
  const batch = JSON.parse(text) as Batch;
  const flaw = flawOf?.(batch);
  const kind = flaw ? undefined : STEPS.find(({ name }) => name === batch.kind);
  if (!kind) return { crash: `was refused as an invalid job: ${flaw ?? batch.kind}` };
  return { results: computeBatch(kind, batch, beat), milliseconds: performance.now() - started };
}

beat(0);
parentPort?.on('message', (text: string) => parentPort?.postMessage(compute(text)));
