import { type Logger, pino } from 'pino';
import type { FitResult } from '../../fitting/records.js';
import { AtomicFile } from '../../support/atomic-file.js';
import type { RunEvent } from '../events.js';
import type { Finished } from '../step-runner.js';

/** `diagnostics.jsonl`: how each fit converged, and what befell the run. */
export class DiagnosticsLog {
  readonly file: AtomicFile;
  private readonly logger: Logger;

  constructor(path: string, level: string) {
    this.file = new AtomicFile(path);
    this.logger = pino({ level, base: null }, this.file);
  }

  fit({ label: { dataset, model }, cached }: Finished, fit: FitResult): void {
    const { status, reason, rmse, diagnostics, trace = [] } = fit;
    for (const iteration of trace) this.logger.debug({ dataset, model, ...iteration }, 'iteration');
    const level = status === 'failed' ? 'error' : status === 'not-converged' ? 'warn' : 'info';
    // The RMSE of each start is in fits.jsonl.
    const convergence = { ...diagnostics, startRmse: undefined };
    this.logger[level]({ dataset, model, status, reason, rmse, cached, ...convergence }, 'fit');
  }

  event(event: RunEvent): void {
    if (event.type === 'notice') this.logger.warn({}, '%s', event.message);
    if (event.type === 'step-finished')
      this.logger.info({ step: event.step, ...event.counts }, 'step finished');
    if (event.type === 'job-failed') this.logger.error({ ...event, type: undefined }, 'job failed');
  }
}
