import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { groupBy } from '../support/collections.js';
import { messageOf } from '../support/errors.js';
import { didYouMean } from '../support/text.js';
import { LIMITS, megabytes } from './limits.js';
import type { TableOptions } from './options.js';
import { Refusal } from './refusal.js';

const sideFileOf = (path: string): string => `${path}.menisca.yaml`;

/** The bytes of the settings that are kept beside a data file, if there are any. */
export function readSideFile(dataFile: string): Buffer | undefined {
  const path = sideFileOf(dataFile);
  if (!existsSync(path)) return undefined;
  const stats = statSync(path);
  if (stats.isFile() && stats.size <= LIMITS.sideFileBytes) return readFileSync(path);
  throw new Refusal(`${basename(path)} must be a file of at most ${megabytes(LIMITS.sideFileBytes)}.`);
}

export async function parseSideFile(bytes: Buffer, dataFile: string): Promise<TableOptions> {
  const [{ parse }, { tableOptionsSchema }] = await Promise.all([
    import('yaml'),
    import('./options-schema.js'),
  ]);
  const refusal = (cause: string): Refusal => new Refusal(`${basename(sideFileOf(dataFile))}: ${cause}`);
  let content: unknown;
  try {
    content = parse(bytes.toString('utf8'), { logLevel: 'error' });
  } catch (error) {
    throw refusal(messageOf(error).split('\n')[0]);
  }
  const result = tableOptionsSchema.safeParse(content ?? {});
  if (result.success) return result.data;
  const causes = result.error.issues.map((issue) =>
    issue.code === 'unrecognized_keys'
      ? `"${issue.keys[0]}" is not a setting.${didYouMean(issue.keys[0], Object.keys(tableOptionsSchema.shape))}`
      : `${issue.path.join('.') || 'The file'}: ${issue.message}.`,
  );
  throw refusal(causes.join(' '));
}

const PROPOSED =
  /--(column|unit|solute|solvent|temperature|decimal) (?:'((?:[^']|'\\'')*)'|([\w%/-]+(?:\.\d+)?))/g;

/** Adds, to a cause that proposes flags, the side file that does the same as the first of its proposals. */
export function withSideFileHint(cause: string, dataFile: string): string {
  const [first] = new RegExp(`(?:${PROPOSED.source} ?)+`).exec(cause) ?? [];
  if (!first) return cause;
  const flags = groupBy(first.matchAll(PROPOSED), ([, name]) => name);
  const settings = [...flags].map(([name, matches]) => {
    const values = matches.map(
      (match) => (match[2] as string | undefined)?.replaceAll(`'\\''`, "'") ?? match[3],
    );
    const pair = (value: string): string =>
      value
        .split('=')
        .map((text) => JSON.stringify(text))
        .join(': ');
    if (name === 'column') return `columns: { ${values.map(pair).join(', ')} }`;
    return `${name}: ${values.length > 1 ? `[${values.join(', ')}]` : values[0]}`;
  });
  return `${cause} Settings can also be kept in ${sideFileOf(dataFile)}, as in: ${settings.join(' and ')}`;
}
