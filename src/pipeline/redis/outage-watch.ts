import { UnavailableError } from '../../support/errors.js';
import type { RedisServer } from './connection.js';
import { isForbidden } from './requirements.js';

const TICK_SECONDS = 0.25;
const NOTICE_AFTER_SECONDS = 3;

/** Tells when Redis goes and comes back, and gives up after a limit. It counts ticks, so our own busy spells do not count. */
export class OutageWatch {
  private silentSeconds = 0;
  private cause = 'no answer';
  private readonly timer = setInterval(() => this.tick(), TICK_SECONDS * 1000);

  constructor(
    private readonly server: RedisServer,
    private readonly notify: (message: string) => void,
    private readonly limit?: { seconds: number; giveUp(error: Error): void },
  ) {}

  succeeded(): void {
    if (this.silentSeconds >= NOTICE_AFTER_SECONDS) this.notify(`Redis at ${this.server.address} is back.`);
    this.silentSeconds = 0;
    this.cause = 'no answer';
  }

  failed(error: unknown): void {
    this.cause = this.server.describe(error);
    // No wait will bring a missing right.
    if (isForbidden(error)) this.limit?.giveUp(this.server.unavailable(error));
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    this.silentSeconds += TICK_SECONDS;
    const state = `Redis at ${this.server.address} is unavailable (${this.cause})`;
    if (this.silentSeconds === NOTICE_AFTER_SECONDS) {
      this.notify(`${state}; waiting for it${this.limit ? `, up to ${this.limit.seconds} s` : ''}.`);
    }
    if (!this.limit || this.silentSeconds < Math.max(this.limit.seconds, NOTICE_AFTER_SECONDS)) return;
    this.stop();
    this.limit.giveUp(
      new UnavailableError(
        `${state}. Gave up after ${this.limit.seconds} s; the next run resumes from here.`,
      ),
    );
  }
}
