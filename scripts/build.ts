// Bundles each entry point: a few files load much faster than the source's many. tsc checks and emits the types.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildPage } from './build-page.js';

const NUMERICAL_CODE = [
  'src/numerics',
  'src/chemistry',
  'src/activity',
  'src/models',
  'src/fitting',
  'src/analyses',
  'jobs',
];
// Substance tables are left out: their values travel in each job, so an edit recomputes only what uses it.
const NUMERICAL_TABLES = ['data/activity', 'data/extrapolation'];
const NUMERICAL_LIBRARIES = ['jstat', 'ml-levenberg-marquardt', 'openchemlib'];
const READING = ['src/input', 'src/chemistry', 'data/substances'];
// The one file outside those folders that computes numbers for both.
const SHARED_ARITHMETIC = 'src/support/statistics.ts';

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

await build({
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
  logLevel: 'warning',
});
await buildPage();
chmodSync('dist/cli.js', 0o755);

const fingerprints = {
  numerical: fingerprint([
    ...[...NUMERICAL_CODE, ...NUMERICAL_TABLES].flatMap(filesUnder),
    SHARED_ARITHMETIC,
    ...NUMERICAL_LIBRARIES.map((name) => `node_modules/${name}/package.json`),
  ]),
  reading: fingerprint([...READING.flatMap(filesUnder), SHARED_ARITHMETIC]),
  reporting: fingerprint(filesUnder('src/report')),
};
writeFileSync('dist/fingerprints.json', JSON.stringify(fingerprints));
