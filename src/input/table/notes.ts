import { filledCells, type GridRow } from '../formats/grid.js';
import { parseHeading } from '../headings/heading.js';
import { extractTemperature, parseTemperature } from '../headings/temperatures.js';
import { amountUnit, normalise } from '../headings/units.js';
import { fold, type Label } from '../headings/vocabulary.js';
import { isMissing } from './numbers.js';
import { systemIn, type FindSubstance } from './substance-names.js';

/** What comments and titles say about the rows below them. */
export interface Notes extends Partial<Record<Label, string>> {
  title?: string;
  /** The components, in the order in which a title numbers them. */
  system?: string[];
  unit?: string;
  temperature?: { kelvin?: number; text: string; isFromTitle?: boolean };
}

const LONGEST_NOTE = 2000;
const NEXT_SETTING = /[,;]\s*(?=(?:solvent|solute|T|temperature)\s*[:=])/i;
/** In an export's preamble these name a background salt or a calibration liquid. */
const DOUBTFUL_KEYS = /^(salt|salz|electrolyte|component|ref\.?|reference|id|label)$/;

export const isStated = (text: string): boolean => !isMissing(text) && !/^(not stated|unknown$)/i.test(text);

export function textOf(row: GridRow): string {
  const cells = filledCells(row);
  const text = row.comment ?? cells.join(cells[0]?.endsWith(':') ? ' ' : ', ');
  return text.slice(0, LONGEST_NOTE).trim();
}

function temperatureNote(value: string, unit = ''): Notes {
  if (/^(room|rt\b|ambient)/i.test(value) && !/\d/.test(value)) return {};
  if (!isStated(value)) return {};
  const text = normalise(value).replace(/(?<=\d), ?(?=[^\d\s])/, ' ');
  const [, low, high, scale] = /^([\d.]+) ?(?:-|to) ?([\d.]+)(\D*)$/.exec(text) ?? [];
  const single = low && Math.abs(+high - +low) <= 5 ? `${(+low + +high) / 2}${scale}` : text;
  const isList = (text.match(/\d[\d.,]* ?(°|K\b)/g) ?? []).length > 1 || /^[\d.]+(,? | ?-)[\d]/.test(single);
  const kelvin = parseTemperature(`${single} ${unit}`) ?? parseTemperature(single);
  return {
    temperature: {
      kelvin: kelvin ?? (isList ? undefined : extractTemperature(`T = ${text}`).temperatureK),
      text: value,
    },
  };
}

function setting(key: string, value: string, find: FindSubstance): Notes {
  if (/\bunits?$/i.test(key)) return amountUnit(value) && !/tension|sigma/i.test(key) ? { unit: value } : {};
  const { role, unit, subject } = parseHeading(key);
  if (role === 'temperature')
    return /^(|measurement|set|bath)$/i.test(subject) ? temperatureNote(value, unit) : {};
  // Whatever leads up to "binary: ethanol + acetonitrile", the line is a title.
  const system =
    role === 'series' || (role === 'unknown' && value.includes('+')) ? systemIn(value, find) : undefined;
  if (system) return { series: value, system };
  if (DOUBTFUL_KEYS.test(fold(key)) || subject !== '' || !isStated(value)) return {};
  const isLabel = ['dataset', 'source', 'doi', 'method', 'solvent', 'solute', 'series'].includes(role);
  return isLabel ? { [role]: value } : {};
}

/** What a line `key: value`, `key = value` or `key,value` says. Undefined for a line of another shape. */
export function settingsIn(row: GridRow, find: FindSubstance): Notes | undefined {
  const text = textOf(row);
  const parts = /^source/i.test(text) ? [text] : text.split(NEXT_SETTING);
  const pairs = parts.map((part) => /^([^:=]{1,40}?)\s*[:=][\s,;]*(.*)$/s.exec(part));
  // "Table 2: ethanol at 25 °C" and "ethanol at T = 25 °C" are titles.
  if (pairs[0] && !/^(tab(le|elle|\.)|fig|title)|\bat T/i.test(pairs[0][1])) {
    const unquoted = (value: string): string => value.replace(/^"(.*)"$/, '$1');
    return pairs.reduce(
      (notes, pair) => ({ ...notes, ...(pair && setting(pair[1], unquoted(pair[2]), find)) }),
      {},
    );
  }
  const [key, ...values] = filledCells(row);
  const notes = values.length > 0 && values.length <= 2 ? setting(key, values.join(' '), find) : {};
  return Object.keys(notes).length > 0 ? notes : undefined;
}

/** A title's system, its temperature if it gives just one, and the rest of its words. */
export function titleIn(row: GridRow, find: FindSubstance): Notes {
  const text = normalise(textOf(row)).replace(/^title\s*:\s*/i, '');
  const { temperatureK: kelvin, rest } = extractTemperature(text);
  const isOneOfSeveral =
    /\d ?(K|°C)? ?(-|to|and|,) ?\(?\d+[\d.)]* ?(K|°C)/.test(text) || extractTemperature(rest).temperatureK;
  const system = systemIn(text, find);
  const title = rest.replace(/^[\s,=*([-]+|(\s+at)?[\s,:=*([-]*$/g, '').replace(/^[)\]]$/, '');
  return {
    ...(title !== '' && { title }),
    ...(system && { system }),
    ...(kelvin !== undefined &&
      !isOneOfSeveral && { temperature: { kelvin, text, isFromTitle: title !== '' } }),
  };
}
