import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { messageOf } from '../../support/errors.js';
import { LIMITS, megabytes } from '../limits.js';
import { Refusal } from '../refusal.js';
import { tidy } from '../../support/statistics.js';
import { cellOfNumber, rowOfCells, UNSAVED_FORMULA, type CellGrid } from './grid.js';

const BUILT_IN_PERCENT_FORMATS = ['9', '10'];

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];

/** The XML parts. No part can grow beyond the size that it declares, so the sum of those is a real bound. */
function unpack(bytes: Buffer): Unzipped {
  let unpacked = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels)$/.test(name)) return false;
      unpacked += originalSize;
      if (unpacked <= LIMITS.tableBytes) return true;
      throw new Refusal(`The workbook unpacks to more than the limit of ${megabytes(LIMITS.tableBytes)}.`);
    },
  });
  if ('xl/workbook.xml' in parts) return parts;
  throw new Refusal('This zip file is not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.');
}

/** Whether each cell style shows its number as a percentage. */
function percentStyles(styles: string): boolean[] {
  const custom = (styles.match(/<(\w+:)?numFmt\s[^<>]*>/g) ?? [])
    .filter((tag) =>
      attribute(tag, 'formatCode')
        ?.replace(/&quot;.*?&quot;|\[.*?\]|[\\_*]./g, '')
        .includes('%'),
    )
    .map((tag) => attribute(tag, 'numFmtId'));
  const formats = new Set([...BUILT_IN_PERCENT_FORMATS, ...custom]);
  const cellStyles = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? '';
  return (cellStyles.match(/<(\w+:)?xf\b[^<>]*>/g) ?? []).map((tag) =>
    formats.has(attribute(tag, 'numFmtId')),
  );
}

/** A cell that shows 5% holds 0.05, which a header "mass %" would divide by 100 again. */
function spellOutPercentages(sheet: string, isPercent: readonly boolean[]): string {
  const cell = /<((?:\w+:)?)c(\s[^<>]*[^/<>])>(?:<\1f\b[^<>]*>(?:[^<]*<\/\1f>)?)?<\1v>([^<]+)<\/\1v>/g;
  return sheet.replace(cell, (whole, prefix: string, attributes: string, value: string) => {
    const isNumber = (attribute(attributes, 't') ?? 'n') === 'n';
    if (!isNumber || !isPercent[Number(attribute(attributes, 's') ?? 0)]) return whole;
    const text = `${cellOfNumber(tidy(Number(value) * 100))}%`;
    return `<${prefix}c${attributes.replace(' t="n"', '')} t="str"><${prefix}v>${text}</${prefix}v>`;
  });
}

/** Programs that write formulas seldom calculate them, and such a cell would look empty. */
function markUnsavedFormulas(sheet: string): string {
  const cell =
    /<((?:\w+:)?)c(\s[^<>]*[^/<>])><\1f\b[^<>]*>(?:[^<]*<\/\1f>)?(<\1v ?\/>|<\1v><\/\1v>)?<\/\1c>/g;
  return sheet.replace(cell, (whole, prefix: string, attributes: string, value?: string) =>
    value && attribute(attributes, 't') === 'str'
      ? whole
      : `<${prefix}c${attributes.replace(/ t="\w+"/, '')} t="str"><${prefix}v>${UNSAVED_FORMULA}</${prefix}v></${prefix}c>`,
  );
}

/** Whether each sheet is hidden. */
function hiddenSheets(parts: Unzipped): boolean[] {
  const tags = strFromU8(parts['xl/workbook.xml']).match(/<(\w+:)?sheet\s("[^"]*"|[^<>"])*>/g) ?? [];
  return tags.map((tag) => /hidden/i.test(attribute(tag, 'state') ?? ''));
}

/** The reader fills the rectangle up to the last cell, however empty it is. */
function checkExtent(sheet: string): void {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of sheet.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    const column = [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
    columns = Math.max(columns, column);
  }
  if (rows * columns <= LIMITS.workbookCells) return;
  throw new Refusal(
    `A sheet spans more than the limit of ${LIMITS.workbookCells} cells. Delete unused cells.`,
  );
}

function prepared(parts: Unzipped): Buffer {
  const isPercent = percentStyles(strFromU8(parts['xl/styles.xml'] ?? new Uint8Array()));
  for (const name of Object.keys(parts)) {
    const text = strFromU8(parts[name]);
    if (!text.includes('sheetData')) continue;
    // Some programs state a wrong dimension, and cells outside it would be lost.
    const sheet = markUnsavedFormulas(text.replace(/<(\w+:)?dimension\s[^<>]*\/>/, ''));
    checkExtent(sheet);
    parts[name] = strToU8(isPercent.includes(true) ? spellOutPercentages(sheet, isPercent) : sheet);
  }
  return Buffer.from(zipSync(parts, { level: 0 }));
}

function cellOf(value: unknown): string {
  if (typeof value === 'number') return cellOfNumber(value);
  if (value instanceof Date) return `the date ${(value.toJSON() as string | null)?.slice(0, 10)}`;
  return typeof value === 'string' || typeof value === 'boolean'
    ? String(value).replace(/\s+/g, ' ').trim()
    : '';
}

/** Every sheet of an .xlsx file. Formulas give the value that they had when it was saved. */
export async function readWorkbook(bytes: Buffer): Promise<CellGrid[]> {
  try {
    const parts = unpack(bytes);
    const isHidden = hiddenSheets(parts);
    const sheets = await readXlsxFile(prepared(parts));
    return sheets.map(({ sheet, data }, index) => ({
      sheet,
      isHidden: isHidden[index],
      rows: data.map((cells, i) => rowOfCells(i + 1, cells.map(cellOf))),
    }));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`The workbook is damaged (${messageOf(error)}). Save it again, or as CSV.`);
  }
}
