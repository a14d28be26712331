import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { launchBrowser } from '../../support/browser.js';
import { menisca, readLines, scratchFolder } from '../../support/cli.js';
import { corpusFile, describeCorpus } from '../../support/corpus.js';

describeCorpus('the page', () => {
  it("draws every record's curve for a large surfactant, whose mixture splits into two liquids", async () => {
    const [folder, paper] = [scratchFolder(), 'thermoml/je400667c.xml'];
    const out = join(folder, 'out');
    execFileSync('tar', ['-xzf', corpusFile('thermoml.tar.gz'), '-C', folder, paper]);
    await menisca(['run', join(folder, paper), '--out', out, '--steps', 'mixtures,report']);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();

    const id = 'je400667c#5@308.15';
    await page.goto(`${pathToFileURL(join(out, 'report.html'))}#dataset=${encodeURIComponent(id)}`);
    await page.getByRole('button', { name: 'Show all models' }).click();
    await page.getByRole('button', { name: 'All', exact: true }).click();
    const records = readLines(out, 'mixtures.jsonl').filter(
      ({ dataset, rmse }) => dataset === id && rmse !== null,
    );
    expect(records.map(({ model }) => model)).toContain('li-lu-nonideal');
    // A curve that misses the record is replaced by straight lines between the record's values, with fewer corners.
    const corners = await page
      .locator('[data-figure=lines] [aria-label=line] path')
      .evaluateAll((paths) => paths.map((path) => path.getAttribute('d').split(/[ML]/).length));
    expect(corners.length).toBeGreaterThanOrEqual(records.length);
    expect(Math.min(...corners)).toBeGreaterThan(30);
  });
});
