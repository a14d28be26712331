import { extract } from 'tar-stream';
import { Readable } from 'node:stream';
import type { SubstanceTable } from '../../chemistry/substance-table.js';
import { messageOf } from '../../support/errors.js';
import type { Problem } from '../../support/problem.js';
import type { Reading } from '../reading.js';
import { quoted, Refusal } from '../refusal.js';
import { withoutOlderEditions } from './editions.js';
import { readThermoml } from './read-thermoml.js';

const MAX_MEMBERS = 200_000;

/** Schemas and notes, and the hidden files that archivers add. */
const NEEDS_NO_MENTION = /\.(xsd|md|md5|sha256)$|(^|\/)(\.[^/]*|readme[^/]*|licen[sc]e[^/]*)$/i;

const only = (problem: Problem): Reading => ({ datasets: [], pure: [], problems: [problem] });

/**
 * Reads a tar stream, already gunzipped, without writing to disk: one Reading for each member that has something to
 * report. What comes before the damage in a damaged archive is kept.
 */
export async function readThermomlArchive(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  substances: SubstanceTable,
): Promise<Reading[]> {
  const readings: Reading[] = [];
  const others: string[] = [];
  const twins = new Set<string>();
  try {
    for await (const { name, content } of membersOf(chunks)) {
      // NIST ships each document in JSON too.
      if (/\.xml$/i.test(name)) twins.add(name.replace(/xml$/i, 'json'));
      if (/(^|\/)[^./][^/]*\.xml$/i.test(name))
        readings.push(await readThermoml(content, `${file}/${name}`, substances));
      else if (!NEEDS_NO_MENTION.test(name)) others.push(name);
    }
    if (readings.length === 0)
      throw new Refusal('The archive holds no ThermoML (.xml) file. Unpack it to read other files.');
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) throw error;
    const cause =
      error instanceof Refusal ? error.message : `The archive is damaged or cut short: ${messageOf(error)}`;
    readings.push(only({ severity: 'error', file, cause }));
  }
  const unread = others.filter((name) => !twins.has(name) && (twins.size > 0 || !/\.json$/i.test(name)));
  if (unread.length > 0) {
    const cause = `Only .xml files are read from an archive. Unpack it to read the ${unread.length} other(s), such as ${quoted(unread[0])}.`;
    readings.push(only({ severity: 'skipped', file, cause }));
  }
  return withoutOlderEditions(readings).filter((reading) =>
    Object.values(reading).some((list: unknown[]) => list.length > 0),
  );
}

/** The plain files. Links are never followed. What the caller leaves unread of a member is passed over. */
async function* membersOf(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<{ name: string; content: AsyncIterable<Uint8Array> }> {
  const source = Readable.from(chunks, { highWaterMark: 2 });
  const archive = extract();
  source.on('error', (error) => archive.destroy(error)).pipe(archive);
  let count = 0;
  try {
    for await (const entry of archive) {
      if (++count > MAX_MEMBERS)
        throw new Refusal(`The archive has more than the limit of ${MAX_MEMBERS} members.`);
      const pieces = (entry as AsyncIterable<Uint8Array>)[Symbol.asyncIterator]();
      // With no `return`, a reader that stops early does not end the whole archive.
      const content = { [Symbol.asyncIterator]: () => ({ next: () => pieces.next() }) };
      if (entry.header.type === 'file') yield { name: entry.header.name.replace(/^\.\//, ''), content };
      while (!(await pieces.next()).done);
    }
  } finally {
    source.destroy();
  }
}
