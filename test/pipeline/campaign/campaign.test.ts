import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { readCampaignFile } from '../../../src/pipeline/campaign/campaign-file.js';
import { campaignSchema } from '../../../src/pipeline/campaign/campaign-schema.js';
import { resolveCampaign } from '../../../src/pipeline/campaign/resolve-campaign.js';
import { scratchFolder } from '../../support/cli.js';

function campaignFile(text) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'my lab.yaml'), text);
  return { folder, file: join(folder, 'my lab.yaml') };
}

test('paths start at the file, and given options beat it', async () => {
  const { folder, file } = campaignFile(`
inputs: [a.csv, { path: b.csv, solute: SDS, substances: [s.csv] }]
out: results
pure: fit
loss: huber
fix: { sigma2: 30, b: 1 }
steps: [report, validate]
`);
  expect(
    await resolveCampaign({ pure: 'lowest', loss: undefined, fix: { b: 2 }, inputs: ['c.csv'] }, file),
  ).toMatchObject({
    name: 'my_lab',
    inputs: [
      join(folder, 'a.csv'),
      { path: join(folder, 'b.csv'), substances: [join(folder, 's.csv')] },
      'c.csv',
    ],
    store: join(folder, 'results', 'store.db'),
    steps: ['fit', 'validate', 'report'],
    settings: { pure: 'lowest', loss: 'huber', fix: { b: 2, sigma2: 30 } },
  });
});

test.for([
  ['out: o\nmodles: [a]', /line 2: modles: There is no such setting here. Did you mean "models"/],
  ['pure: maybe', /line 1: pure: .*Choose from auto/],
  ['inputs:\n  - a.csv\n  - path: b.csv\n    soluet: SDS', /line 4: inputs.1.soluet: .*"solute"/],
  ['fix:\n  b: one', /line 2: fix.b: .*number/],
  ['out: a\nout: b', /line 2: Map keys must be unique/],
  ['- a.csv', /line 1: the file: .*object/],
  ['redis: redis://:hunter2@h\n  x: [', /^(?!.*hunter2).*line 1/s],
])('the mistake in %j is located', ([text, message]) => {
  expect(() => readCampaignFile(campaignFile(text).file)).toThrow(message);
});

test.for([
  [{ inputs: [] }, /no input/],
  [{ out: undefined }, /--out/],
  [{ out: './data/' }, /both input and output/],
  [{ steps: ['valdate'] }, /Did you mean "validate"/],
  [{ solver: 'simplex' }, /Choose from default, ml/],
  [{ fix: { b: NaN } }, /finite/],
  [{ workers: 0 }, /at least 1/],
])('the options %j are refused', async ([options, message]) => {
  await expect(resolveCampaign({ inputs: ['data'], out: 'out', ...options })).rejects.toThrow(message);
});

test('default.yaml holds the defaults', async () => {
  const given = { name: 'a', inputs: ['data'], out: 'out' };
  expect(await resolveCampaign(given, 'config/default.yaml')).toEqual(
    await resolveCampaign({ ...given, pool: false }),
  );
});

test('the JSON Schema is that of the code (vitest -u renews it)', async () => {
  const schema = JSON.stringify(z.toJSONSchema(campaignSchema, { target: 'draft-7' }));
  const text = await format(schema, { parser: 'json', printWidth: 110 });
  await expect(text).toMatchFileSnapshot('../../../config/campaign.schema.json');
});

test('Compose keeps Redis private, and mounts what the nightly campaign names', () => {
  const { services } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });
  expect(Object.values(services).filter(({ ports }) => ports)).toEqual([]);
  expect(services.redis.command).toContain('--requirepass');
  const { inputs, out, schedule } = readCampaignFile('config/nightly.yaml');
  expect(schedule.cron).toBe('0 2 * * *');
  for (const path of [...inputs, out]) expect(services.nightly.volumes.join()).toContain(`}:${path}`);
  expect(readFileSync('config/redis.conf', 'utf8')).toMatch(
    /^appendonly yes$.*^maxmemory-policy noeviction$/ms,
  );
});
