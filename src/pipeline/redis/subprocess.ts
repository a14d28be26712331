import { type ChildProcess, fork } from 'node:child_process';
import { packageFile } from '../../support/package-file.js';
import { tryFor } from '../waiting.js';

const STOP_SECONDS = 6;

/** One of Menisca's own entry points, as a process that ends with this one. */
export class Subprocess<Message> {
  /** Says how it ended, as in "SIGKILL" or "status 1". */
  readonly ended: Promise<string>;
  private readonly process: ChildProcess;

  constructor(entry: string, url: string, setup: object, onMessage: (message: Message) => void) {
    // The URL goes by the environment, where a list of processes does not show it.
    const env = { ...process.env, MENISCA_REDIS_URL: url };
    this.process = fork(packageFile(`dist/${entry}.js`), [JSON.stringify(setup)], { env, execArgv: [] });
    this.process.on('message', (message) => onMessage(message as Message));
    this.ended = new Promise((resolve) => {
      this.process.on('close', (code, signal) => resolve(signal ?? `status ${code}`));
      this.process.on('error', (error) => resolve(error.message));
    });
  }

  async stop(): Promise<void> {
    this.process.kill('SIGTERM');
    await tryFor(STOP_SECONDS, this.ended);
    this.process.kill('SIGKILL');
  }
}

/** The other side of `Subprocess`. */
export interface Parent<Setup, Message> {
  setup: Setup;
  url: string;
  /** Aborted when the process is told to stop, or its parent has died. */
  signal: AbortSignal;
  send: (message: Message) => Promise<void>;
}

export function joinParent<Setup, Message>(): Parent<Setup, Message> {
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error('it was stopped'));
  for (const event of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(event, stop);
  // The parent may have died while this process loaded.
  if (!process.connected) stop();
  return {
    setup: JSON.parse(process.argv[2]) as Setup,
    url: process.env.MENISCA_REDIS_URL ?? '',
    signal: controller.signal,
    send: (message) =>
      new Promise((sent) => (process.connected ? process.send?.(message, () => sent()) : sent())),
  };
}
