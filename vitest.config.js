import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// A unit test needs no build: it starts no command or campaign, loads no model module and caches no reading.
const UNIT = ['activity', 'analyses', 'chemistry', 'fitting', 'input', 'models', 'numerics']
  .flatMap((folder) =>
    readdirSync(`test/${folder}`, { recursive: true }).map((name) => `test/${folder}/${name}`),
  )
  .filter(
    (path) =>
      path.endsWith('.test.ts') &&
      !/\bmenisca\(|\bCLI\b|run-campaign|src\/index|load-modules|\bcache\b/.test(readFileSync(path, 'utf8')),
  );

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'unit', include: UNIT } },
      {
        extends: true,
        test: {
          name: 'built',
          include: ['test/**/*.test.ts'],
          exclude: UNIT,
          globalSetup: ['test/support/global-setup.ts'],
        },
      },
    ],
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 240_000,
    coverage: { include: ['{src,jobs}/**/*.ts'], reporter: ['text-summary', 'html'] },
  },
});
