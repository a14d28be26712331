import { mkdirSync, renameSync } from 'node:fs';
import { describe, test } from 'vitest';
import { runCampaign } from '../../src/pipeline/run-campaign.js';
import { readLines } from '../support/cli.js';
import { DATASETS, Project, undisturbed } from './support/project.js';

describe.concurrent('menisca run', () => {
  test('a bad file is reported with status 1, and the rest runs', async ({ expect }) => {
    const project = new Project();
    const { status, stdout, stderr } = await project.run('missing.csv');
    expect(status).toBe(1);
    expect(stderr).toContain('missing.csv: There is no such file');
    expect(stdout).toMatch(/Ranking.*eberhart.*problems\.csv.*ranking\.md/s);
    expect(project.read('out/problems.csv')).toContain('error,missing.csv');
    expect(project.read('out/fits.jsonl')).toBe((await undisturbed())['fits.jsonl']);
  });

  test('nothing usable is status 2, and keeps the earlier results', async ({ expect }) => {
    const project = new Project();
    await project.run();
    renameSync(project.path('data.csv'), project.path('gone.csv'));
    expect((await project.run()).status).toBe(2);
    expect(project.read('out/problems.csv')).toContain('error,data.csv');
    expect(project.read('out/fits.jsonl')).toBe((await undisturbed())['fits.jsonl']);
  });

  test.for([
    [['--models', 'eberhard'], /Did you mean "eberhart"/],
    [['--fix', 'sigam2=30'], /Did you mean "sigma2"/],
    [['--fix', 'sigma2='], /sigma2=30/],
    [['--model-modules', 'absent.mjs'], /absent\.mjs/],
  ])('%j is wrong usage, and writes nothing', async ([flags, message], { expect }) => {
    const project = new Project();
    expect(await project.run(...flags)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(project.has('out')).toBe(false);
  });

  test('an input is never replaced by a result', async ({ expect }) => {
    const project = new Project();
    mkdirSync(project.path('out'));
    project.write('out/fits.csv', project.read('data.csv'));
    const { status, stderr } = await project.menisca(
      'run',
      'out/fits.csv',
      '--out',
      'out',
      '--models',
      'linear',
      '--steps',
      'fit',
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining('would replace the input')]);
    expect(project.read('out/fits.csv')).toBe(project.read('data.csv'));
  });

  test('the log has every fit, and at debug level its iterations, which change no result', async ({
    expect,
  }) => {
    const project = new Project();
    await project.run('--log-level', 'debug');
    const log = readLines(project.path('out/diagnostics.jsonl'));
    const fits = log.filter(({ msg }) => msg === 'fit');
    expect(fits).toHaveLength(2 * DATASETS);
    expect(Object.keys(fits[0])).toEqual(
      expect.arrayContaining([
        'dataset',
        'model',
        'starts',
        'startsAtBest',
        'iterations',
        'termination',
        'condition',
      ]),
    );
    expect(log.filter(({ level, msg }) => level === 20 && msg === 'iteration').length).toBeGreaterThan(
      fits.length,
    );
    expect(project.results()).toEqual(await undisturbed());
  });

  test('the files of steps that did not run are removed, and no others', async ({ expect }) => {
    const project = new Project();
    await project.run('--steps', 'validate,mixtures', '--models', 'eberhart');
    expect(project.fits()[0].cvRmse).toBeGreaterThan(0);
    expect(project.has('out/mixtures.jsonl')).toBe(true);
    for (const name of ['report.html', 'notes.txt']) project.write(`out/${name}`, 'text');
    await project.run();
    expect(['mixtures.jsonl', 'report.html', 'notes.txt'].map((name) => project.has(`out/${name}`))).toEqual([
      false,
      false,
      true,
    ]);
    expect(project.results()).toEqual(await undisturbed());
  });

  test('the library reports events, and frees the folder for its next run', async ({ expect }) => {
    const project = new Project();
    const events = [];
    const options = {
      inputs: [project.path('data.csv')],
      out: project.path('out'),
      models: ['eberhart'],
      steps: ['fit'],
    };
    const first = await runCampaign({ ...options, onEvent: (event) => events.push(event) });
    expect(first.counts.computed).toBe(DATASETS);
    expect(events.filter(({ type }) => type !== 'progress')).toMatchObject([
      { type: 'read', datasets: DATASETS },
      { type: 'step-finished', step: 'fit', counts: { total: DATASETS } },
    ]);
    await expect(runCampaign({ ...options, signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow(
      'enough',
    );
    expect((await runCampaign(options)).unchanged).toBe(true);
  });
});
