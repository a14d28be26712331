import { cpSync, existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { valuesOf } from '../../src/fitting/evaluate.js';
import { requireModel } from '../../src/models/registry.js';
import { writeReport } from '../../src/report/write-report.js';
import { menisca, readLines, scratchFolder } from '../support/cli.js';
import { editLines, HOSTILE_ID, sampleRun, SURFACTANT, TERNARY, userModelFlags } from './sample-run.js';
import { binaryCurve } from '../support/simulated.js';

let out;
beforeAll(
  async () =>
    ({ out } = await sampleRun(['--models', 'eberhart,connors-wright', '--steps', 'fit,mixtures,report'])),
);

const report = (...flags) => menisca(['report', out, ...flags]);

function copyOfRun() {
  const folder = scratchFolder();
  cpSync(out, folder, { recursive: true });
  return folder;
}

describe('menisca report', () => {
  it('rebuilds the very page that the run wrote', async () => {
    const path = join(out, 'report.html');
    const written = readFileSync(path, 'utf8');
    rmSync(path);
    expect(await report()).toEqual({ status: 0, stdout: `${path}\n`, stderr: '' });
    expect(readFileSync(path, 'utf8') === written).toBe(true);
  });

  it('prints parameters that reproduce the curve', async () => {
    const { stdout } = await report(
      '--latex',
      'parameters',
      '--dataset',
      SURFACTANT,
      '--models',
      'connors-wright',
    );
    const rows = [...stdout.matchAll(/\\quad (\w+) & \$(.*?)\$/g)];
    const printed = Object.fromEntries(
      rows.map(([, name, value]) => [name, Number(value.replace(/\\times10\^\{(.*)\}/, 'e$1'))]),
    );
    const fit = readLines(out, 'fits.jsonl').find(
      ({ dataset, model }) => dataset === SURFACTANT && model === 'connors-wright',
    );
    const x = [1e-6, 1e-5, 1e-4, 1e-3];
    const [rounded, exact] = [printed, valuesOf(fit.parameters)].map(
      (values) => binaryCurve(requireModel(fit.model), { temperatureK: 298.15, values }, x).sigma,
    );
    rounded.forEach((sigma, i) => expect(Math.abs(sigma - exact[i])).toBeLessThan(0.0011));
  });

  it('prints the errors of the datasets that match, with their names escaped', async () => {
    const { stdout } = await report('--latex', 'rmse', '--match', 'onerror');
    const { rmse } = readLines(out, 'fits.jsonl').find(({ dataset }) => dataset === HOSTILE_ID);
    expect(stdout).toContain(`$${rmse.toPrecision(3)}$`);
    expect(stdout).toContain('\\textbackslash{}input\\{a\\} 100\\% \\& \\#');
    expect(stdout).not.toContain('methanol');
  });

  it('writes a figure of the named models to a file', async () => {
    const path = join(scratchFolder(), 'lines.svg');
    await report(
      '--svg',
      'lines',
      '--dataset',
      TERNARY,
      '--models',
      'eberhart',
      '--width',
      '900',
      '--output',
      path,
    );
    const svg = readFileSync(path, 'utf8');
    expect(svg).toMatch(/^<\?xml.*\n<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^>]* width="900"/);
    expect(svg).toContain('>Eberhart (fitted)<');
    expect(svg).not.toContain('Connors');
  });

  it.each([
    [['--svg', 'isotherm'], 'name it with --dataset'],
    [['--svg', 'isotherm', '--dataset', 'slat'], 'Did you mean "salt"?'],
    [['--svg', 'parity', '--dataset', 'salt'], 'It has: isotherm, residuals, starts.'],
    [['--latex', 'ranking', '--models', 'eberhard'], 'Did you mean "eberhart"?'],
    [['--match', 'nothing-like-it'], 'No dataset matches'],
    [['--dataset', 'salt'], 'go with --svg or --latex'],
  ])('refuses %j', async (flags, message) => {
    expect(await report(...flags)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it('draws a user’s model once it is given the module', async () => {
    const [own, flag] = [scratchFolder(), userModelFlags()];
    await menisca([
      'run',
      `examples/${SURFACTANT}.csv`,
      '--out',
      own,
      '--models',
      'power',
      '--steps',
      'fit',
      ...flag,
    ]);
    const figure = ['report', own, '--svg', 'isotherm', '--dataset', SURFACTANT, '--models', 'power'];
    expect((await menisca(figure)).stderr).toContain('--model-modules');
    expect((await menisca([...figure, ...flag])).stdout).toContain('>My power law<');
  });
});

describe('writeReport', () => {
  it('stays within its size by leaving out the last datasets’ pages', async () => {
    const folder = copyOfRun();
    const [dataset] = readLines(out, 'datasets.jsonl');
    const copies = Array.from({ length: 400 }, (_, i) => `copy ${1000 + i}`);
    editLines(join(folder, 'datasets.jsonl'), ({ id }) =>
      id === dataset.id ? copies.map((copy) => ({ ...dataset, id: copy })) : [],
    );
    for (const file of ['fits.jsonl', 'mixtures.jsonl']) rmSync(join(folder, file));
    const limit = statSync((await writeReport(folder)).path).size - 5000;
    const { path, datasets, detailed } = await writeReport(folder, { maxMegabytes: limit / 1e6 });
    expect(statSync(path).size).toBeLessThanOrEqual(limit);
    expect(datasets).toBe(400);
    expect(detailed).toBeGreaterThan(0);
    expect(detailed).toBeLessThan(400);
  });

  it('refuses results that have no dataset, and a folder that is no output', async () => {
    const folder = copyOfRun();
    editLines(join(folder, 'datasets.jsonl'), (dataset) => (dataset.id === 'salt' ? [] : dataset));
    await expect(writeReport(folder)).rejects.toThrow(/fits\.jsonl has results for "salt"/);
    expect(existsSync(join(folder, 'report.html'))).toBe(true);
    await expect(writeReport(scratchFolder())).rejects.toThrow('has no datasets.jsonl');
  });
});
