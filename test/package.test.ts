import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { fingerprints } from '../src/support/build-info.js';
import { readLines, scratchFolder } from './support/cli.js';

// npm passes its own settings down to scripts, and they would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name),
  ),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const QUIET = ['--prefer-offline', '--no-audit', '--no-fund'];

const TYPED_PROGRAM = `
import { fitIsotherm, type FitRecord, type UserModel } from 'menisca';
const fits: FitRecord[] = fitIsotherm({ x: [0], sigma: [72] });
export const rmse: number | null = fits[0].rmse;
export const model: UserModel<'m'> = { id: 'own', parameters: { m: { min: 0, max: 1 } }, sigma: (x, { sigma1, m }) => sigma1 - m * x };
// @ts-expect-error: x is a list
fitIsotherm({ x: 0, sigma: [72] });
`;

// It builds the package twice and needs the npm registry, so it has a command of its own.
describe.runIf(process.env.MENISCA_TEST_PACKAGE)('the installed package', () => {
  const folder = scratchFolder();
  const repository = join(folder, 'repository');
  const sources = { 'git URL': `git+${pathToFileURL(repository).href}` };
  let packed;

  beforeAll(() => {
    for (const file of run('.', 'git', 'ls-files', '-z').split('\0').filter(existsSync))
      cpSync(file, join(repository, file));
    const git = (...args) =>
      run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
    git('init');
    git('add', '.');
    git('commit', '-m', 'Copy the working tree');
    const output = run('.', 'npm', 'pack', '--json', '--pack-destination', folder);
    [packed] = JSON.parse(output.slice(output.indexOf('[')));
    sources.tarball = join(folder, packed.filename);
  });

  it('holds the build, its tables, the examples and the bundled solver, and nothing else', () => {
    const top = new Set(packed.files.map(({ path }) => path.split('/')[0]));
    expect([...top].sort()).toEqual([
      'CITATION.cff',
      'LICENSE',
      'README.md',
      'config',
      'data',
      'dist',
      'examples',
      'node_modules',
      'package.json',
    ]);
  });

  it.each(['tarball', 'git URL'])(
    'from a %s runs the main job, as a command and as a typed library',
    (source) => {
      const project = join(folder, source.replace(' ', '-'));
      mkdirSync(project);
      writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
      run(project, 'npm', 'install', sources[source], ...QUIET);
      cpSync(join(project, 'node_modules/menisca/examples'), join(project, 'examples'), { recursive: true });

      expect(run(project, 'node_modules/.bin/menisca', 'run', 'examples', '--out', 'by-command')).toContain(
        'Ranking',
      );
      // The installed libraries are those that the tests ran with.
      expect(
        JSON.parse(readFileSync(join(project, 'by-command/run.json'), 'utf8')).fingerprints.numerical,
      ).toBe(fingerprints().numerical);
      expect(readFileSync(join(project, 'by-command/report.html'), 'utf8')).toContain('<script');

      writeFileSync(
        join(project, 'manual.js'),
        /```js\n([^]*?)```/.exec(readFileSync('docs/library.md', 'utf8'))[1],
      );
      const predicted = Number(run(project, process.execPath, 'manual.js').trim().split('\n').at(-1));
      expect(predicted).toBeGreaterThan(36);
      expect(predicted).toBeLessThan(40);
      const sigmoidFits = (out) =>
        readLines(project, out, 'fits.jsonl').filter(({ model }) => model === 'sigmoid');
      expect(sigmoidFits('out')).toEqual(sigmoidFits('by-command'));

      writeFileSync(join(project, 'typed.ts'), TYPED_PROGRAM);
      expect(
        run(
          project,
          resolve('node_modules/.bin/tsc'),
          '--strict',
          '--noEmit',
          '--module',
          'nodenext',
          'typed.ts',
        ),
      ).toBe('');
    },
    240_000,
  );
});
