import { InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../support/errors.js';

/** For flags that take `a,b` and may be repeated. */
export function collectList(text: string, earlier: string[] = []): string[] {
  const names = text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  if (names.length === 0) throw new InvalidArgumentError('Name at least one.');
  return [...earlier, ...names];
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export const redisOption = (): Option =>
  new Option('--redis <url>', 'redis://[:PASSWORD@]HOST:PORT, or rediss:// for TLS').env('MENISCA_REDIS_URL');

export const modelModulesOption = (): Option =>
  new Option('--model-modules <files>', 'JavaScript modules with models of your own').argParser(collectList);

export function requireRedis(url: string | undefined): string {
  if (!url) throw new UsageError('Name the Redis with --redis URL or MENISCA_REDIS_URL.');
  return url;
}

/** The help lists the choices, and `parseSettings` checks them. A default of commander's would beat the campaign file. */
export function settingOption(
  flags: string,
  description: string,
  choices: readonly string[],
  usual = choices[0],
): Option {
  return Object.assign(new Option(flags, `${description}; default: ${usual}`), { argChoices: [...choices] });
}
