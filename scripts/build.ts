// Bundles each entry point: a few files load much faster than the source's many. tsc checks and emits the types.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { BuildInfo } from '../src/support/build-info.js';
import { buildPage } from './build-page.js';

// What these two files import, directly or not, is all the code that can change a result or a reading.
const COMPUTING = 'workers/compute-thread.entry.ts';
const READING = 'src/input/read-inputs.ts';
// Its values travel in each job, so an edit recomputes only what uses it.
const SUBSTANCES = 'data/substances';
/** Libraries that the computing code imports, but that have no part in a number. */
const NOT_NUMERICAL = ['zod', 'fastest-levenshtein'];

function filesUnder(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name).replaceAll('\\', '/'))
    .filter((path) => statSync(path).isFile() && !path.endsWith('.md'))
    .sort();
}

function fingerprint(files: string[]): string {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`${file}\0${readFileSync(file, 'utf8').replaceAll('\r\n', '\n')}\0`);
  return hash.digest('hex').slice(0, 16);
}

for (const file of filesUnder('dist')) if (!file.startsWith('dist/types/')) rmSync(file);

const { metafile } = await build({
  entryPoints: [
    { in: 'src/cli/main.ts', out: 'cli' },
    { in: 'src/index.ts', out: 'index' },
    ...filesUnder('workers')
      .filter((file) => file.endsWith('.entry.ts'))
      .map((file) => ({ in: file, out: basename(file, '.entry.ts') })),
  ],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  metafile: true,
  logLevel: 'warning',
});
await buildPage();
chmodSync('dist/cli.js', 0o755);

function sourcesOf(entry: string): string[] {
  const sources = new Set([entry]);
  for (const source of sources)
    for (const { path, external } of metafile.inputs[source].imports) if (!external) sources.add(path);
  return [...sources].sort();
}

/** Found by name in the text, since esbuild does not see those that are loaded through `createRequire`. */
function librariesOf(sources: string[]): string[] {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as { dependencies: object };
  const code = sources.map((source) => readFileSync(source, 'utf8')).join();
  return Object.keys(dependencies).filter((name) => code.includes(`'${name}'`) || code.includes(`'${name}/`));
}

const [computing, reading] = [sourcesOf(COMPUTING), sourcesOf(READING)];
const info: BuildInfo = {
  numerical: fingerprint([
    ...computing,
    ...filesUnder('data').filter((file) => !file.startsWith(SUBSTANCES)),
  ]),
  reading: fingerprint([...reading, ...filesUnder(SUBSTANCES)]),
  reporting: fingerprint(filesUnder('src/report')),
  libraries: {
    numerical: librariesOf(computing).filter((name) => !NOT_NUMERICAL.includes(name)),
    reading: librariesOf(reading),
  },
};
writeFileSync('dist/fingerprints.json', JSON.stringify(info));
