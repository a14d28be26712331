import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeProblems } from '../../../src/pipeline/output/input-files.js';
import { IndexedLines, labelled } from '../../../src/pipeline/output/step-output.js';
import { scratchFolder } from '../../support/cli.js';

function linesWith(records) {
  const lines = new IndexedLines(join(scratchFolder(), 'lines.jsonl'));
  for (const record of records) lines.append(record.dataset, JSON.stringify(record));
  lines.commit();
  return lines;
}

test("a label leads its result, and its warnings lead the result's", () => {
  const lineOf = (label, result) => labelled(label, result, JSON.stringify(result)).line;
  const label = { dataset: 'd', warnings: ['data'] };
  expect(lineOf(label, { n: 1, warnings: ['fit'] })).toBe('{"dataset":"d","n":1,"warnings":["data","fit"]}');
  expect(lineOf(label, { n: 1 })).toBe('{"dataset":"d","n":1,"warnings":["data"]}');
  expect(lineOf({ dataset: 'd' }, { n: 1, trace: [] })).toBe('{"dataset":"d","n":1}');
  expect(lineOf({ dataset: 'd' }, { dataset: 'e' })).toBe('{"dataset":"e"}');
  expect(lineOf({ dataset: 'd' }, {})).toBe('{"dataset":"d"}');
});

test("a dataset's lines are found again, whatever its name and place", () => {
  const records = ['σ 💧', '__proto__', '__proto__', 'σ 💧'].map((dataset, place) => ({ dataset, place }));
  const lines = linesWith(records);
  const placesOf = (dataset) => lines.linesOf(dataset).map((line) => JSON.parse(line).place);
  expect(['σ 💧', '__proto__', 'other'].map(placesOf)).toEqual([[0, 3], [1, 2], []]);
});

test('problems.csv holds no formula and no terminal escape', () => {
  const folder = scratchFolder();
  writeProblems(folder, [
    { severity: 'error', file: '=1+1', line: 3, dataset: '@a,"b"', cause: '\u001b[2Jgone' },
  ]);
  expect(parse(readFileSync(join(folder, 'problems.csv')), { columns: true })).toEqual([
    { severity: 'error', file: "'=1+1", line: '3', place: '', dataset: '\'@a,"b"', cause: '\\u001b[2Jgone' },
  ]);
});
