import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { join } from 'node:path';
import { packageFile } from '../support/package-file.js';
import { writeFileAtomically } from '../support/atomic-file.js';
import type { DatasetResults } from './figures/dataset-results.js';
import { forPage } from './html/for-page.js';
import { DATASETS_PER_BLOCK, detailsBlock, OVERVIEW_BLOCK, type Overview } from './html/page-data.js';
import { readResults } from './html/read-results.js';
import { problemsBySeverity, readChanges, readProblems, readRunFacts } from './html/run-notes.js';
import { Tally } from './html/tally.js';

/** Base64 holds no markup, so nothing that users wrote ever meets the HTML parser. */
function dataBlock(id: string, json: string): string {
  const packed = deflateRawSync(json, { level: 5 }).toString('base64');
  return `<script type="text/plain" id="${id}">${packed}</script>\n`;
}

/** The text before the data blocks, and after them. */
function pageFrame(): [head: string, tail: string] {
  const [script, style] = ['js', 'css'].map((kind) =>
    readFileSync(packageFile(`dist/report/page.${kind}`), 'utf8').replaceAll('\r', ''),
  );
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  const head = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<title>Menisca report</title>
<style>${style}</style>
</head>
<body>
<p id="waiting">This report is drawn by a script. If this text stays, save the file and open it in a browser that runs scripts. The file may also have been cut short.</p>
`;
  return [head, `<script>${script}</script>\n</body>\n</html>\n`];
}

const DEFAULT_MEGABYTES = 24;

export interface ReportOptions {
  /** By default `report.html` in the folder. */
  output?: string;
  /** Only the datasets that this search finds. */
  match?: string;
  /** The last datasets lose their own pages until the file is no larger. */
  maxMegabytes?: number;
}

export interface WrittenReport {
  path: string;
  datasets: number;
  /** Those with a page of their own. */
  detailed: number;
}

/** Blocks of details for the first datasets, until `room` bytes are used. The rest only pass by. */
function packDetails(datasets: Iterable<DatasetResults>, room: number): string[] {
  const blocks: string[] = [];
  let pending: DatasetResults[] = [];
  const flush = (): void => {
    const block = dataBlock(detailsBlock(blocks.length * DATASETS_PER_BLOCK), JSON.stringify(pending));
    blocks.push(block);
    room -= block.length;
    pending = [];
  };
  for (const results of datasets) {
    if (room > 0 && pending.push(forPage(results)) === DATASETS_PER_BLOCK) flush();
  }
  if (pending.length > 0) flush();
  return blocks;
}

/** Writes `report.html` from the result files in an output folder. */
export function writeReport(folder: string, options: ReportOptions = {}): Promise<WrittenReport> {
  return new Promise((resolve) => resolve(write(folder, options)));
}

function write(folder: string, options: ReportOptions): WrittenReport {
  const { output: path = join(folder, 'report.html'), match, maxMegabytes = DEFAULT_MEGABYTES } = options;
  const [head, tail] = pageFrame();
  const room = maxMegabytes * 1e6 - Buffer.byteLength(head + tail);
  const problems = readProblems(folder);
  const tally = new Tally();
  const blocks = packDetails(tally.take(readResults(folder, problems), match), room);
  const overview: Overview = {
    run: readRunFacts(folder),
    match,
    binaries: tally.binaries,
    mixtures: tally.mixtures,
    series: tally.series,
    rankings: tally.rankings(),
    problems: problemsBySeverity(problems),
    changes: readChanges(folder),
  };
  const overviewBlock = dataBlock(OVERVIEW_BLOCK, JSON.stringify(overview));
  let left = room - overviewBlock.length;
  const kept = blocks.filter(({ length }) => (left -= length) >= 0);
  writeFileAtomically(path, [head, overviewBlock, ...kept, tail]);
  return { path, datasets: tally.count, detailed: Math.min(tally.count, kept.length * DATASETS_PER_BLOCK) };
}
