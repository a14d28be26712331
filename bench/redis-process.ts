import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((closed) => server.close(closed));
  return port;
}

/** A real Redis on loopback, which can be killed and started again on the same port. */
export class RedisProcess {
  child: ChildProcess | undefined;

  /** It keeps nothing on disk unless `settings` say so. */
  constructor(
    readonly port: number,
    readonly folder: string,
    private readonly settings: string[] = [],
    private readonly program = 'redis-server',
  ) {}

  get url(): string {
    return `redis://127.0.0.1:${this.port}`;
  }

  start(): Promise<void> {
    const usual = ['--port', String(this.port), '--bind', '127.0.0.1', '--dir', this.folder, '--save', ''];
    // A file of settings must come first.
    const words = this.settings.at(0)?.endsWith('.conf')
      ? [...this.settings, ...usual]
      : [...usual, ...this.settings];
    const child = spawn(this.program, words, { stdio: ['ignore', 'pipe', 'inherit'] });
    this.child = child;
    let log = '';
    return new Promise((ready, failed) => {
      child.stdout.on(
        'data',
        (text: Buffer) => /ready to accept|Sentinel ID/i.test((log += text.toString())) && ready(),
      );
      child.on('error', failed).on('close', () => failed(new Error(`Redis did not start:\n${log}`)));
    });
  }

  async kill(): Promise<void> {
    if (this.child?.kill('SIGKILL')) await once(this.child, 'close');
  }
}
