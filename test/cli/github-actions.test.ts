import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { CLI, scratchFolder } from '../support/cli.js';

it('the example workflow passes unchanged data and stops a mistyped point', () => {
  const cwd = scratchFolder();
  const [data, summary] = [join(cwd, 'data/hexane.csv'), join(cwd, 'summary.md')];
  const { steps } = parse(readFileSync('config/github-actions.yml', 'utf8')).jobs.refit;
  const run = (name) => {
    const script = `menisca() { "${process.execPath}" "${CLI}" "$@"; }\n${steps.find((step) => step.name === name).run}`;
    return spawnSync('bash', ['-c', script], { cwd, env: { ...process.env, GITHUB_STEP_SUMMARY: summary } })
      .status;
  };
  cpSync('examples/hexane-ethanol-jimenez2000.csv', data);
  expect(run('Fit')).toBe(0);
  for (const name of readdirSync(join(cwd, 'out')).filter((file) => file.endsWith('.jsonl')))
    cpSync(join(cwd, 'out', name), join(cwd, 'results', name));
  expect([run('Compare'), run('Prune')]).toEqual([0, 0]);

  writeFileSync(data, readFileSync(data, 'utf8').replace('19.26', '21.26'));
  expect([run('Fit'), run('Compare')]).toEqual([0, 1]);
  expect(readFileSync(summary, 'utf8')).toMatch(/## No changes[^]*## Regression[^]*Fits that got worse/);
});

it('the example workflow saves its store where pull requests can restore it, also when the gate fails', () => {
  const { on, jobs } = parse(readFileSync('config/github-actions.yml', 'utf8'));
  expect(on).toMatchObject({ pull_request: null, push: { branches: ['main'] } });
  const [restore, save] = jobs.refit.steps.filter(({ uses }) => uses?.startsWith('actions/cache'));
  expect(save).toMatchObject({ if: '${{ !cancelled() }}', with: { path: restore.with.path } });
  expect(save.with.key.startsWith(restore.with['restore-keys'])).toBe(true);
  expect(jobs.refit.steps.find(({ name }) => name === 'Fit').run).toContain(`--store ${save.with.path}/`);
});
