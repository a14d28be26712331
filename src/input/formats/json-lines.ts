import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { splitLines } from './delimited.js';
import { cellOfNumber, type CellGrid, type GridRow } from './grid.js';

type Fields = Record<string, unknown>;

interface Entry {
  line: number;
  fields?: Fields;
}

/** Python writes these, although JSON has no such values. */
const NOT_FINITE = /:\s*(NaN|-?Infinity)(?=\s*[,}])/g;

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function cellOf(value: unknown): string {
  if (typeof value === 'number') return cellOfNumber(value);
  if (typeof value === 'string' || typeof value === 'boolean') return String(value).trim();
  return value === null || value === undefined ? '' : '(nested)';
}

/** The rows of a line that `menisca check --json` printed. */
function rowsOfDataset(
  { dataset, source, temperatureK }: Fields,
  names: unknown[],
  points: Fields[],
): Fields[] {
  const [solvent, ...solutes] = names.map(cellOf);
  return points.map(({ x, sigma, uncertainty }) => ({
    dataset,
    source,
    solvent,
    'T [K]': temperatureK,
    ...Object.fromEntries(solutes.map((name, i) => [`x(${name})`, Array.isArray(x) ? (x[i] as unknown) : x])),
    'sigma [mN/m]': sigma,
    'u [mN/m]': uncertainty,
  }));
}

/** An object is one row, unless it holds a series: a list of points, or lists of equal length. */
function rowsOf(fields: Fields): Fields[] {
  const { components, points, ...shared } = fields;
  if (Array.isArray(points) && points.every(isObject)) {
    if (Array.isArray(components)) return rowsOfDataset(fields, components, points);
    return points.map((point) => ({ ...shared, ...point }));
  }
  const lengths = Object.values(fields).flatMap((value) => (Array.isArray(value) ? [value.length] : []));
  if (lengths.length < 2 || lengths.some((length) => length !== lengths[0])) return [fields];
  const entries = Object.entries(fields);
  return Array.from({ length: lengths[0] }, (_, i) =>
    Object.fromEntries(
      entries.map(([key, value]) => [key, Array.isArray(value) ? (value[i] as unknown) : value]),
    ),
  );
}

function entriesOf(text: string): Entry[] {
  const whole = parseJson(text);
  const values =
    whole === undefined
      ? splitLines(text)
          .filter((line) => !/^\s*($|#|\/\/)/.test(line.text))
          .map(({ line, text }) => ({
            line,
            value: parseJson(text) ?? parseJson(text.replace(NOT_FINITE, ':null')),
          }))
      : [whole].flat().map((value, i) => ({ line: i + 1, value }));
  return values.flatMap(({ line, value }): Entry[] =>
    isObject(value) ? rowsOf(value).map((fields) => ({ line, fields })) : [{ line }],
  );
}

/** One object on each line, or a list of objects. Objects with the same keys form a table. */
export function readJsonLines(text: string): CellGrid {
  const rows: GridRow[] = [];
  const entries = entriesOf(text);
  const tables: { keys: Set<string>; entries: Entry[] }[] = [];
  for (const entry of entries) {
    const keys = Object.keys(entry.fields ?? {});
    // Optional keys may come and go, but an object that both lacks and adds keys starts another table.
    const fits = (known: Set<string>): boolean =>
      keys.every((key) => known.has(key)) || [...known].every((key) => keys.includes(key));
    if (keys.length > LIMITS.columns)
      throw new Refusal(`It has more than ${LIMITS.columns} keys.`, entry.line);
    if (tables.length === 0 || !fits(tables[tables.length - 1].keys))
      tables.push({ keys: new Set(), entries: [] });
    const table = tables[tables.length - 1];
    keys.forEach((key) => table.keys.add(key));
    table.entries.push(entry);
  }
  for (const table of tables) {
    const keys = [...table.keys];
    rows.push({ line: table.entries[0].line, cells: keys.map((key) => key.trim()) });
    for (const { line, fields } of table.entries) {
      const cells = keys.map((key) => cellOf(fields && Object.hasOwn(fields, key) ? fields[key] : undefined));
      rows.push({ line, cells, fault: fields ? undefined : 'The line is not a JSON object.' });
    }
    rows.push({ line: 0, cells: [] });
  }
  return { rows };
}
