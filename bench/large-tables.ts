// Time and memory of `menisca check` on large simulated tables, under a heap of 1 GB: tsx bench/large-tables.ts [NAME...]

import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../src/support/package-file.js';
import { seededRandom } from './simulated-table.js';

const random = seededRandom(1);
const point = (x: number): string =>
  `${x.toFixed(4)},${(72 - (50 * 9 * x) / (1 + 8 * x) + random()).toFixed(2)}`;
const nthOf = (size: number, row: number): [number, number] => [
  Math.floor(row / size),
  (row % size) / (size - 1),
];

const TABLES: Record<string, { megabytes: number; header: string; row: (index: number) => string }> = {
  'one-dataset': { megabytes: 108, header: 'x(ethanol),sigma [mN/m]', row: () => point(random()) },
  'long-datasets': {
    megabytes: 100,
    header: 'dataset,solute,T [K],x,sigma [mN/m]',
    row(index) {
      const [n, x] = nthOf(1000, index);
      return `d${n},ethanol,298.15,${point(x)}`;
    },
  },
  'narrow-rows': {
    megabytes: 100,
    header: '# solute: ethanol\ndataset,x,sigma [mN/m]',
    row(index) {
      const [n, x] = nthOf(1000, index);
      return `d${n},${point(x)}`;
    },
  },
  'short-datasets': {
    megabytes: 100,
    header: 'dataset,solvent,solute,T [K],x,sigma [mN/m]',
    row(index) {
      const [n, x] = nthOf(10, index);
      return `sim-${n},water,ethanol,${280 + (n % 60)}.15,${point(x)}`;
    },
  },
};

/** The child reports its own use of the machine, which other processes disturb less than the wall time. */
const ON_EXIT = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

const folder = mkdtempSync(join(tmpdir(), 'menisca-large-'));
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TABLES)) {
    const { megabytes, header, row } = TABLES[name];
    const path = join(folder, `${name}.csv`);
    const file = openSync(path, 'w');
    let rows = 0;
    for (let bytes = writeSync(file, `${header}\n`); bytes < megabytes * 2 ** 20;)
      bytes += writeSync(file, Array.from({ length: 1000 }, () => `${row(rows++)}\n`).join(''));
    closeSync(file);

    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--max-old-space-size=1024', '--import', ON_EXIT, packageFile('dist/cli.js'), 'check', path],
      { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' },
    );
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    const lines = stderr.trim().split('\n');
    console.log(`${name}: ${megabytes} MB, ${rows} rows, exit status ${status}, ${seconds} s`);
    if (status !== null) {
      const usage = JSON.parse(lines.pop() ?? '') as NodeJS.ResourceUsage;
      const cpu = ((usage.userCPUTime + usage.systemCPUTime) / 1e6).toFixed(1);
      console.log(`  ${cpu} s of CPU, ${Math.round(usage.maxRSS / 1024)} MB resident`);
    }
    for (const line of lines.slice(-2)) console.log(`  ${line}`);
    rmSync(path);
  }
} finally {
  rmSync(folder, { recursive: true });
}
