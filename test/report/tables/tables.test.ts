import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { markdownText } from '../../../src/report/tables/table.js';
import { csvLine } from '../../../src/support/csv.js';
import { menisca, readLines, scratchFolder } from '../../support/cli.js';
import { simulate } from '../../support/simulated.js';

describe('text from users', () => {
  it('survives CSV, and never starts a formula', () => {
    const property = fc.property(
      fc.array(fc.string({ unit: 'grapheme-ascii' }), { minLength: 2 }),
      (cells) => {
        const [read] = parse(csvLine(cells));
        expect(read).toEqual(cells.map((cell) => (/^\s*[=+@-]/.test(cell) ? `'${cell}` : cell)));
      },
    );
    fc.assert(property, { seed: 3 });
  });

  it('leaves negative numbers as numbers', () => {
    expect(csvLine([-1.5, null, NaN, 'a\u001b[2J\nb'])).toBe('-1.5,,,a\\u001b[2J\\u000ab\n');
  });

  it('is inert in Markdown', () => {
    expect(markdownText('a|b <i> [x](http://y) @team')).toBe(
      'a\\|b &#60;i&#62; \\[x\\](http&#58;//y) &#64;team',
    );
  });
});

describe('the tables of a run', () => {
  const folder = scratchFolder();
  const out = join(folder, 'out');
  const table = (name) => parse(readFileSync(join(out, name)), { columns: true });
  const HOSTILE = '=1+1|<b>';
  let summary;

  beforeAll(async () => {
    const x = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1];
    const rows = [HOSTILE, 'plain'].flatMap((id, i) =>
      simulate('connors-wright', { sigma1: 72, sigma2: 22 + i, a: 0.93, b: 0.8 }, x, {
        noise: 0.05,
      }).points.map(({ x, sigma }) => `${id},simulated ${i},298.15,${x},${sigma}\n`),
    );
    writeFileSync(join(folder, 'data.csv'), `dataset,solute,T [K],x,sigma [mN/m]\n${rows.join('')}`);
    summary = (
      await menisca([
        'run',
        join(folder, 'data.csv'),
        '--out',
        out,
        '--steps',
        'fit,validate',
        '--models',
        'eberhart,connors-wright,tamura',
      ])
    ).stdout;
  });

  it('hold the numbers of fits.jsonl', () => {
    const fits = readLines(out, 'fits.jsonl');
    expect(table('fits.csv').map(({ rmse, cvRmse }) => [rmse, cvRmse])).toEqual(
      fits.map(({ rmse, cvRmse }) => [`${rmse ?? ''}`, `${cvRmse ?? ''}`]),
    );
    expect(table('comparison.csv')[0]).toEqual({
      dataset: `'${HOSTILE}`,
      eberhart: `${fits[0].rmse}`,
      'connors-wright': `${fits[1].rmse}`,
      tamura: '',
      doubtful: '',
    });
    expect(Number(table('ranking.csv')[0].meanRmse)).toBeCloseTo((fits[1].rmse + fits[4].rmse) / 2, 12);
  });

  it('put the model that made the data first', () => {
    expect(table('ranking.csv').map(({ model }) => model)).toEqual(['connors-wright', 'eberhart']);
    expect(table('recommendations.csv').map(({ model }) => model)).toEqual([
      'connors-wright',
      'connors-wright',
    ]);
    expect(summary).toMatch(/1 +connors-wright/);
  });

  it('keep their columns in Markdown', () => {
    const rows = readFileSync(join(out, 'comparison.md'), 'utf8')
      .split('\n')
      .filter((line) => line.startsWith('|'));
    expect(rows.map((row) => row.split(/(?<!\\)\|/).length)).toEqual([6, 6, 6, 6]);
  });
});
