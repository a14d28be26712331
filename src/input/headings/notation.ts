import { amountUnit, isDimensionless, isUnit } from './units.js';

/** A header taken apart, before its words are understood. */
export interface HeaderNotation {
  name: string;
  unit?: string;
  /** The quantity is a cell's number times this. */
  scale: number;
  /** The column holds the logarithm to this base; 0.1 for −log. */
  logBase?: number;
  /** Whether the power of ten could be meant either way. */
  hasAmbiguousScale?: boolean;
}

const POWER = String.raw`(10(?:\^|\*\*)\(?[-+]?\d+\)?|10-\d+|1e[-+]?\d+|10{2,})`;
const SCALED_UNIT = new RegExp(String.raw`^([×x*·] ?)?${POWER} ?[×*·]? ?(.*)$`, 'i');
const LEADING_POWER = new RegExp(
  String.raw`^(?:${POWER}|(10)(?=\D))(?: ?[×*·] ?| x (?=\p{L})| ?)(?=\p{L})(.*)$`,
  'iu',
);
const TRAILING_POWER = new RegExp(String.raw`^(.*?\S) ?([×*·/]| x|(?<=\))x) ?${POWER}$`, 'i');
const LOGARITHM = /^(- ?)?(log(?:_?10)?|lg|ln)(?:[ _]+|(?=[([])|(?=[cxmw](?![a-z])))(.+)$/i;

function powerOf(text: string): number {
  const exponent = /^(?:10(?:\^|\*\*)\(?|10(?=-)|1e)([-+]?\d+)/i.exec(text);
  return Number(exponent ? `1e${exponent[1]}` : text);
}

/** The index of the bracket that closes the one at the start, or −1. */
function closingBracket(text: string): number {
  let depth = 0;
  for (let i = 0; i < text.length && '(['.includes(text[0]); i++) {
    depth += Number('(['.includes(text[i])) - Number(')]'.includes(text[i]));
    if (depth === 0) return i;
  }
  return -1;
}

export function withoutBrackets(text: string): string {
  const bare = text.trim();
  return bare !== '' && closingBracket(bare) === bare.length - 1 ? withoutBrackets(bare.slice(1, -1)) : bare;
}

function asUnit(text: string, name: string): HeaderNotation | undefined {
  const bare = withoutBrackets(text);
  const [, times, power, unit = bare] = SCALED_UNIT.exec(bare) ?? [];
  const isEmpty = isDimensionless(unit) && (power !== undefined || /^\[|^\((-|\D{2,})\)$/.test(text.trim()));
  const isBalanced = unit.split(/[([]/).length === unit.split(/[)\]]/).length;
  if (!isBalanced || !(isEmpty || isUnit(unit))) return undefined;
  const scale = power ? powerOf(power) : 1;
  return {
    name: name.replace(/([\s/_,:;]| in)+$/i, '').trim(),
    unit: isEmpty ? undefined : withoutBrackets(unit),
    scale,
    hasAmbiguousScale: Boolean(times) && scale > 1,
  };
}

/** The longest unit that ends the header, else one in brackets, else one that starts it. */
function splitUnit(text: string): HeaderNotation {
  const candidates: [unit: string, name: string][] = text.length > 1 || text === '%' ? [[text, '']] : [];
  for (const { 0: mark, index } of text.matchAll(/[([%]|[ /_,]/g)) {
    const start = '([%'.includes(mark) ? index : index + 1;
    // In "c ×10^3 (M)" the power belongs to c.
    if (
      index > 0 &&
      !(mark === ' ' && /^([×x*·] ?)?1[0e]/.test(text.slice(start)) && !/[/,]$/.test(text.slice(0, index)))
    ) {
      candidates.push([text.slice(start), text.slice(0, index)]);
    }
  }
  for (const { 0: group, index } of text.matchAll(/\([^()]*\)|\[[^[\]]*\]/g)) {
    candidates.push([group, `${text.slice(0, index)} ${text.slice(index + group.length)}`]);
  }
  for (const { index } of [...text.matchAll(/[ _]/g)].reverse()) {
    if ((index > 1 || text[0] === '%') && amountUnit(text.slice(0, index)))
      candidates.push([text.slice(0, index), text.slice(index + 1)]);
  }
  for (const [unit, name] of candidates) {
    const notation = asUnit(unit, name);
    if (notation) return notation;
  }
  return { name: text, scale: 1 };
}

/** By the algebra of quantities, a column `10³ c` or `c × 10³` holds a thousand times c. */
function withPowerOfName(notation: HeaderNotation): HeaderNotation {
  const { name, scale } = notation;
  const leading = LEADING_POWER.exec(name);
  const trailing = TRAILING_POWER.exec(name);
  if (!leading && !trailing) return notation;
  const [power, rest] = leading
    ? [leading[1] ?? leading[2], leading[3]]
    : [trailing?.[3] ?? '', trailing?.[1] ?? ''];
  if (!leading && trailing?.[2] === '/') return { ...notation, name: rest, scale: scale * powerOf(power) };
  // Authors write c × 10⁻³ for both a thousandth of c and thousandths of its unit.
  return { ...notation, name: rest, scale: scale / powerOf(power), hasAmbiguousScale: powerOf(power) < 1 };
}

/** Separates the logarithm, the power of ten and the unit of a normalised header from its name. */
export function parseNotation(text: string): HeaderNotation {
  const [, minus, logarithm, argument] = LOGARITHM.exec(text) ?? [];
  if (!logarithm) return withPowerOfName(splitUnit(text));
  const end = argument[0] === '(' ? closingBracket(argument) : -1;
  const inner = end < 0 ? argument : `${argument.slice(1, end)}${argument.slice(end + 1)}`;
  const base = logarithm.toLowerCase() === 'ln' ? Math.E : 10;
  return { ...withPowerOfName(splitUnit(inner.trim())), logBase: minus ? 1 / base : base };
}
