import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { describe, test } from 'vitest';
import { diffRuns } from '../../../src/report/changes/diff-runs.js';
import { CLI } from '../../support/cli.js';
import { Project } from '../support/project.js';

/** A command in which replacing out/fits.jsonl does something else. Only Windows refuses that for an open file. */
function commandThat(project, statement) {
  project.write(
    'preload.cjs',
    `const fs = require('node:fs');
     const { renameSync } = fs;
     fs.renameSync = (from, to) => {
       if (to === 'out/fits.jsonl') { ${statement} }
       renameSync(from, to);
     };
     require('node:module').syncBuiltinESMExports();`,
  );
  return [process.execPath, '--require', './preload.cjs', CLI];
}

const filesOf = (project) =>
  Object.fromEntries(
    readdirSync(project.path('out'), { recursive: true })
      .filter((name) => !name.startsWith('store.db') && statSync(project.path('out', name)).isFile())
      .map((name) => [name, project.read(`out/${name}`)]),
  );

/** A finished run, and data that have since got worse. */
async function spoiled() {
  const project = new Project();
  await project.run();
  project.edit('data.csv', (table) => table.replace(/^(sim-3,.*,0\.5),.*$/m, '$1,55'));
  return project;
}

const RUN = ['run', 'campaign.yaml', '--workers', '1'];

describe.concurrent('a result file that cannot be replaced', () => {
  test('leaves every earlier file as it was, and is named', async ({ expect }) => {
    const project = await spoiled();
    const before = filesOf(project);
    const command = commandThat(project, "throw Object.assign(new Error('EBUSY'), { syscall: 'rename' });");
    expect(await project.start(RUN, { command }).ended).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(
        /Cannot replace out\/fits.jsonl: EBUSY.*close it.*Earlier results are kept/,
      ),
    });
    expect(filesOf(project)).toEqual(before);

    rmSync(project.path('out/ranking.csv'));
    mkdirSync(project.path('out/ranking.csv'));
    expect((await project.run()).stderr).toContain('Cannot replace out/ranking.csv');
    expect(filesOf(project)).toEqual({ ...before, 'ranking.csv': undefined });
  });

  test('a run that is killed halfway is undone by the next, which still finds the regression', async ({
    expect,
  }) => {
    const project = await spoiled();
    const before = filesOf(project);
    await project.start(RUN, { command: commandThat(project, "process.kill(process.pid, 'SIGKILL');") })
      .ended;
    expect(project.read('out/fits.csv')).not.toBe(before['fits.csv']);
    expect(() => diffRuns(project.path('out'), project.path('out'))).toThrow(/files of two runs/);

    expect((await project.run()).status).toBe(0);
    expect(project.record().regression).toBe(true);
    for (const name of ['fits.jsonl', 'datasets.jsonl', 'run.json'])
      expect(project.read(`out/previous/${name}`)).toBe(before[name]);
    expect(project.has('out/.replacing')).toBe(false);
  });
});
