import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import type { TextPiece } from './decode.js';
import { linesOf } from './delimited.js';
import { cellOfNumber, peek, type GridRow } from './grid.js';

export type JsonObject = Record<string, unknown>;

interface Entry {
  line: number;
  fields?: JsonObject;
}

/** Python writes these, although JSON has no such values. */
const NOT_FINITE = /:\s*(NaN|-?Infinity)(?=\s*[,}])/g;

export const isJsonObject = (value: unknown): value is JsonObject =>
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
  { dataset, source, temperatureK }: JsonObject,
  names: unknown[],
  points: JsonObject[],
): JsonObject[] {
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
function rowsOf(fields: JsonObject): JsonObject[] {
  const { components, points, ...shared } = fields;
  if (Array.isArray(points) && points.every(isJsonObject)) {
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

function* valuesOf(stream: Iterable<TextPiece>): Generator<{ line: number; value: unknown }> {
  const [[first], all] = peek(stream, 1);
  const isLines = !first.isLast && /^\s*\{.*\}\s*$/m.test(first.text) && !/^\s*\[/.test(first.text);
  const pieces = isLines ? all : [...all];
  const whole = Array.isArray(pieces)
    ? parseJson(pieces.map(({ text }: TextPiece) => text).join(''))
    : undefined;
  if (whole !== undefined) return yield* [whole].flat().map((value, i) => ({ line: i + 1, value }));
  for (const { lines } of linesOf(pieces)) {
    for (const { line, text } of lines) {
      if (/^\s*($|#|\/\/)/.test(text)) continue;
      yield { line, value: parseJson(text) ?? parseJson(text.replace(NOT_FINITE, ':null')) };
    }
  }
}

/** One object on each line, or a list of objects. Objects with the same keys form a table. */
export function* readJsonLines(pieces: Iterable<TextPiece>): Generator<GridRow> {
  let keys = new Set<string>();
  let header: string | undefined;
  let entries: Entry[] = [];
  function* flush(): Generator<GridRow> {
    const names = [...keys];
    if (entries.length > 0 && header !== JSON.stringify(names)) {
      if (header !== undefined) yield { line: 0, cells: [] };
      yield { line: entries[0].line, cells: names.map((key) => key.trim()) };
      header = JSON.stringify(names);
    }
    for (const { line, fields } of entries) {
      const cells = names.map((key) =>
        cellOf(fields && Object.hasOwn(fields, key) ? fields[key] : undefined),
      );
      yield { line, cells, fault: fields ? undefined : 'The line is not a JSON object.' };
    }
    entries = [];
  }
  for (const { line, value } of valuesOf(pieces)) {
    for (const fields of isJsonObject(value) ? rowsOf(value) : [undefined]) {
      const own = Object.keys(fields ?? {});
      if (own.length > LIMITS.columns) throw new Refusal(`It has more than ${LIMITS.columns} keys.`, line);
      // Optional keys may come and go, but an object that both lacks and adds keys starts another table.
      const fits = own.every((key) => keys.has(key)) || [...keys].every((key) => own.includes(key));
      if (!fits || entries.length * keys.size > LIMITS.batchCells) yield* flush();
      if (!fits) keys = new Set();
      for (const key of own) keys.add(key);
      entries.push({ line, fields });
    }
  }
  yield* flush();
}
