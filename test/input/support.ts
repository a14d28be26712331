import { strToU8, zipSync } from 'fflate';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { loadSubstanceTable } from '../../src/chemistry/substance-table.js';
import { readInputs } from '../../src/input/read-inputs.js';
import { readTableFile } from '../../src/input/table/read-table-file.js';
import { scratchFolder } from '../support/cli.js';

const substances = loadSubstanceTable();

/** A new folder that holds these files. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const readFiles = (files, options = {}) => readInputs([folderWith(files)], options);

/** One table from memory. In a string, `|` stands for a line break. */
export const readTable = (content, options = {}, name = 'data.csv') =>
  readTableFile(typeof content === 'string' ? Buffer.from(content.replaceAll('|', '\n')) : content, {
    name,
    isInFolder: false,
    options,
    substances,
  });

export const errorsOf = ({ problems }) => problems.filter(({ severity }) => severity === 'error');
export const namesOf = ({ components }) => components.map(({ name }) => name.replace(/^(unnamed) .*/, '$1'));

/** Six digits of each point, as `x2 x3:sigma`. */
export const pointsOf = ({ points }) =>
  points
    .map(({ x, sigma }) => `${x.map((value) => Number(value.toPrecision(6))).join(' ')}:${sigma}`)
    .join(', ');

/** Each dataset in a line, for tables that must be read without an error. */
export async function summary(content, options = {}) {
  const reading = await readTable(content, options);
  expect(errorsOf(reading)).toEqual([]);
  return reading.datasets.map((one) => `${namesOf(one).join('+')} ${one.temperatureK} ${pointsOf(one)}`);
}

/** The cause for which a table gives no dataset. */
export async function refusal(content, options = {}) {
  const reading = await readTable(content, options);
  expect(reading.datasets).toEqual([]);
  return errorsOf(reading)[0].cause;
}

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function cellXml(cell, address) {
  if (cell === null || cell === '') return '';
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  if (cell.xml) return `<c r="${address}"${cell.xml}</c>`;
  return `<c r="${address}" s="${cell.percent === undefined ? 0 : 1}"><v>${cell.percent ?? cell}</v></c>`;
}

/** An .xlsx file of `{ sheet: rows }`. A cell `{ percent: 0.05 }` is shown as 5%, and `{ xml }` is written as it is. */
export function workbook(sheets, parts = {}) {
  const names = Object.keys(sheets);
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const rowXml = (cells, r) =>
    `<row r="${r + 1}">${cells.map((cell, c) => cellXml(cell, String.fromCharCode(65 + c) + (r + 1))).join('')}</row>`;
  const files = {
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="s" Type="${type}/styles" Target="styles.xml"/>${names.map((_, i) => `<Relationship Id="r${i}" Type="${type}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
    ...parts,
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)]))),
  );
}
