import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, test } from 'vitest';
import { simulatedTable } from '../../bench/simulated-table.js';
import { CLI, readLines } from '../support/cli.js';
import { startRedis } from '../support/redis.js';
import { Project } from './support/project.js';

const DATASETS = 2;
const MODEL = `{
  id: 'faulty',
  parameters: { S: { min: 0.01, max: 1000, log: true } },
  sigma: (x, { sigma1, sigma2, S }) => sigma1 - ((sigma1 - sigma2) * scale * S * x) / (1 - x + scale * S * x),
}`;
const ES_MODULES = {
  'model.mjs': `import { scale } from './lib/a.mjs'; export default ${MODEL};`,
  'lib/a.mjs': "export { scale } from './b.mjs';",
  'lib/b.mjs': 'export const scale = 1.0;',
};

/** In each of these models the fitted S is inversely proportional to the one number 1.0 in its files. */
function projectWith(files) {
  const project = new Project();
  project.write('data.csv', simulatedTable(DATASETS));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(project.path(name, '..'), { recursive: true });
    project.write(name, text);
  }
  return project;
}

const doubleScale = (project, name = 'lib/b.mjs') => project.edit(name, (text) => text.replace('1.0', '2.0'));
const fittedS = (project, out = 'out') =>
  readLines(project.path(out, 'fits.jsonl')).find(({ model }) => model === 'faulty').parameters.S.value;

describe.concurrent('model modules', () => {
  test('an edited import is noticed in one library process, whatever its format', async ({ expect }) => {
    const project = projectWith({
      ...ES_MODULES,
      'model.mjs': `import { createRequire } from 'node:module';
        import { scale as a } from './lib/a.mjs';
        import b from './lib/scale.json' with { type: 'json' };
        import c from './lib/c.cjs';
        const d = createRequire(import.meta.url)('./lib/required.cjs');
        const scale = a * b * c * d;
        export default ${MODEL};`,
      'lib/scale.json': '1.0',
      'lib/c.cjs': "module.exports = 1.0 * require('helper');",
      'lib/required.cjs': "module.exports = require('./required.json');",
      'lib/required.json': '1.0',
      'node_modules/helper/index.js': 'module.exports = 1.0;',
      'model.cjs': `const scale = 1.0; module.exports = ${MODEL};`,
      'main.mjs': `import { readFileSync, writeFileSync } from 'node:fs';
        import { predict, runCampaign } from '${pathToFileURL(resolve('dist/index.js'))}';
        async function run(module, edited) {
          if (edited) writeFileSync(edited, readFileSync(edited, 'utf8').replace('1.0', '2.0'));
          const options = { inputs: ['data.csv'], out: 'out', steps: ['fit'], models: ['faulty'], workers: 1 };
          await runCampaign({ ...options, modelModules: [module] });
          const fit = JSON.parse(readFileSync('out/fits.jsonl', 'utf8').split('\\n')[0]);
          const parameters = { sigma1: 72, sigma2: 22, S: 1 };
          const [{ sigma }] = predict({ model: 'faulty', parameters, at: [[0.5]] }).points;
          // The scale as the threads saw it, through S, and as this thread sees it.
          console.log(fit.parameters.S.value, (72 - sigma) / (sigma - 22));
        }
        const imports = ['b.mjs', 'scale.json', 'c.cjs', '../node_modules/helper/index.js', 'required.json'];
        await run('model.mjs');
        for (const name of imports) await run('model.mjs', 'lib/' + name);
        await run('model.cjs');
        await run('model.cjs', 'model.cjs');`,
    });
    const { stdout, stderr } = await project.start(['main.mjs'], { command: [process.execPath] }).ended;
    const rows = stdout
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    const scales = [1, 2, 4, 8, 16, 32, 1, 2].map((scale) => expect.closeTo(scale, 3));
    expect(
      rows.map(([S]) => rows[0][0] / S),
      stderr,
    ).toEqual(scales);
    expect(rows.map(([, scale]) => scale)).toEqual(scales);
  });

  test('a running worker and a second folder on the store follow an edited import', async ({ expect }) => {
    const [project, redis] = [projectWith(ES_MODULES), await startRedis()];
    // The worker has its own copy, in another place.
    const remote = projectWith(ES_MODULES);
    const worker = remote.startWorker(redis);
    const run = (out) => project.startRun(redis, '--out', out, '--store', 'shared.db');
    await run('out').ended;
    await run('second').ended;
    const before = fittedS(project);

    doubleScale(project);
    const waiting = run('out');
    await Promise.all([waiting.says(/refuses.*file that it imports/), worker.says(/Refusing/)]);
    doubleScale(remote);
    expect((await waiting.ended).status).toBe(0);
    expect(project.record().counts.computed).toBe(DATASETS);
    await run('second').ended;
    for (const out of ['out', 'second']) expect(before / fittedS(project, out)).toBeCloseTo(2, 4);
    expect(project.record().modelModules[0].imports.map(({ path }) => path)).toEqual([
      expect.stringMatching(/a\.mjs$/),
      expect.stringMatching(/b\.mjs$/),
    ]);
  });

  test('a thread that starts after an edit fails its fits, and stores none under the old hash', async ({
    expect,
  }) => {
    const project = projectWith({
      ...ES_MODULES,
      'lib/b.mjs': `import { writeFileSync } from 'node:fs';
        import { isMainThread } from 'node:worker_threads';
        export const scale = 1;
        if (!isMainThread) writeFileSync('lib/b.mjs', 'export const scale = 2;');`,
    });
    expect((await project.run()).status).toBe(1);
    expect(project.record().counts.failed).toBe(DATASETS);
    expect(project.read('out/problems.csv')).toContain('differs from the campaign');
  });

  test('predict and report refuse a module that was edited after the run', async ({ expect }) => {
    const project = projectWith(ES_MODULES);
    await project.run();
    const predict = [
      'predict',
      '--from',
      'out',
      '--dataset',
      'sim-0',
      '--model',
      'faulty',
      '--x',
      'simulated solute 0=0.3',
    ];
    const both = () =>
      Promise.all(
        [predict, ['report', 'out']].map((words) =>
          project.menisca(...words, '--model-modules', 'model.mjs'),
        ),
      );
    expect(await both()).toMatchObject([{ status: 0 }, { status: 0 }]);
    doubleScale(project);
    const refusal = {
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/model.mjs: .*has changed since.*"faulty"/),
    };
    expect(await both()).toMatchObject([refusal, refusal]);

    // Release 0.1.0 recorded the hash of the module's own file alone.
    const record = project.record();
    const modelModules = record.modelModules.map(({ path, sha256 }) => ({ path, sha256 }));
    project.write('out/run.json', JSON.stringify({ ...record, modelModules }));
    const predicted = () => project.menisca(...predict, '--model-modules', 'model.mjs');
    expect((await predicted()).status).toBe(0);
    project.edit('model.mjs', (code) => code.replace('* S * x)', '* S * x * x)'));
    expect(await predicted()).toMatchObject(refusal);
  });

  test('--force reaches both for a file that the module reads by itself', async ({ expect }) => {
    const redis = await startRedis();
    const project = projectWith({
      'model.mjs': `import { readFileSync } from 'node:fs';
        const scale = Number(readFileSync('scale.txt', 'utf8'));
        export default ${MODEL};`,
      'scale.txt': '1.0',
    });
    project.startWorker(redis);
    const run = (...flags) => project.startRun(redis, '--store', 'shared.db', ...flags).ended;
    await run('--out', 'second');
    const before = fittedS(project, 'second');
    doubleScale(project, 'scale.txt');
    await run('--force');
    await run('--out', 'second');
    for (const out of ['out', 'second']) expect(before / fittedS(project, out)).toBeCloseTo(2, 4);
  });
});

describe.concurrent('installed code', () => {
  test('each numerical library is pinned, and bundled if it has dependencies', ({ expect }) => {
    const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
    const { dependencies, bundleDependencies } = read('package.json');
    const { numerical } = read('dist/fingerprints.json').libraries;
    expect(numerical).toContain('ml-levenberg-marquardt');
    for (const name of numerical) {
      const installed = read(`node_modules/${name}/package.json`);
      expect(dependencies[name], name).toBe(installed.version);
      if (Object.keys(installed.dependencies ?? {}).length > 0) expect(bundleDependencies).toContain(name);
    }
  });

  test('another version of a library, installed after the build, recomputes everything', async ({
    expect,
  }) => {
    const project = projectWith({});
    const command = project.copyOfBuild();
    const computed = async () => {
      await project.start(['run', 'campaign.yaml', '--workers', '1'], { command }).ended;
      return project.record().counts.computed;
    };
    await project.run();
    expect(await computed()).toBe(0);
    const library = 'node_modules/ml-levenberg-marquardt';
    cpSync(library, project.path('other-build', library), { recursive: true });
    project.edit(`other-build/${library}/package.json`, (text) =>
      JSON.stringify({ ...JSON.parse(text), version: '5.99.0' }),
    );
    expect(await computed()).toBe(2 * DATASETS);
  });

  test('a worker whose installation is replaced ends, and computes nothing with the new code', async ({
    expect,
  }) => {
    const [project, redis] = [projectWith({}), await startRedis()];
    const args = ['worker', '--redis', redis.url, '--workers', '1', '--campaign', 'campaign.yaml'];
    const worker = project.start(args, { command: project.copyOfBuild() });
    await worker.says(/listening/);
    project.changeCopyOfBuild();
    const run = project.startRun(redis);
    expect(await worker.ended).toMatchObject({ status: 3, stderr: expect.stringContaining('was replaced') });
    await run.stop();
    expect(project.has('out/fits.jsonl')).toBe(false);
  });

  test('a Node that rounds differently shares neither jobs nor stored results, and both sides say so', async ({
    expect,
  }) => {
    const [project, redis] = [projectWith({}), await startRedis()];
    // As between Node 20 and 24, some powers differ in their last bit.
    project.write(
      'other-node.cjs',
      'const { pow } = Math; Math.pow = (x, y) => pow(x, y) * (y > 9 ? 1 + 2 ** -52 : 1);',
    );
    const command = [process.execPath, '--require', './other-node.cjs', CLI];
    const worker = project.start(['worker', '--redis', redis.url, '--campaign', 'campaign.yaml'], {
      command,
    });
    const run = project.startRun(redis);
    const refusal = /worker's Node v\d+.*rounds differently from the run's Node v\d+/;
    await Promise.all([worker.says(refusal), run.says(refusal)]);
    await Promise.all([worker.stop(), run.stop()]);

    await project.run();
    await project.start(['run', 'campaign.yaml', '--workers', '1'], { command }).ended;
    expect(project.record().counts).toMatchObject({ computed: 2 * DATASETS, cached: 0 });
  });
});
