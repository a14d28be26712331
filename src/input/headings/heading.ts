import { parseNotation, withoutBrackets, type HeaderNotation } from './notation.js';
import { extractTemperature } from './temperatures.js';
import * as units from './units.js';
import * as terms from './vocabulary.js';
import { fold, type AmountKind, type Label } from './vocabulary.js';

export type Role =
  | Label
  | 'amount'
  | 'share'
  | 'sigma'
  | 'uncertainty'
  | 'temperature'
  | 'density'
  | 'activity'
  | 'activity coefficient'
  | 'time'
  | 'ignore'
  | 'unknown';

/** What a column's header says. */
export interface Heading extends HeaderNotation {
  role: Role;
  /** What remains of the header: a solute, a replicate's number, or what an uncertainty belongs to. */
  subject: string;
  kind?: AmountKind;
  /** The temperature at which the whole column was measured. */
  temperatureK?: number;
}

type Meaning = Pick<Heading, 'role' | 'subject'> & Partial<Heading>;

const LONGEST_HEADER = 200;
/** In c(NAME) the name is a substance, whatever words it holds. */
const PLAIN_AMOUNT = /^[xwmc]\(.+\)( ?\[[^[]*\])?$/i;
const EDGES = /^[\s_,:;./@-]+|[\s_,:;./@-]+$/g;

function tidySubject(text: string): string {
  const bare = withoutBrackets(text.replace(/\([\s,;]*\)|\[[\s,;]*\]/g, ' ').replace(EDGES, ''));
  const words = bare.split(/[\s_]+/).filter((word, i, all) => word !== 'at' || i < all.length - 1);
  while (words.length > 0 && terms.FILLER.test(fold(words[0]))) words.shift();
  while (words.length > 0 && terms.FILLER.test(fold(words[words.length - 1]))) words.pop();
  return withoutBrackets(words.join(' ').replace(EDGES, '')).replace(/^<(.+)>$/, '$1');
}

/** The text without the term, if it holds it. */
export function without(term: RegExp, text: string): string | undefined {
  const match = term.exec(fold(text));
  return match
    ? tidySubject(`${text.slice(0, match.index)} ${text.slice(match.index + match[0].length)}`)
    : undefined;
}

/** The subject of a one-letter symbol, as in x, x2, x_ethanol, x(ethanol) and xEtOH. */
function afterSymbol(name: string): string | undefined {
  const rest = name.slice(1);
  if (/^ ?\(.+\)$/.test(rest) && withoutBrackets(rest) !== rest.trim()) {
    return terms.FILLER.test(fold(withoutBrackets(rest))) ? '' : withoutBrackets(rest);
  }
  const isSubscript = /^[a-z][A-Z]/.test(name) || /^(\d|tot(al)?|s|)$/i.test(rest) || /^[ _([]/.test(rest);
  return isSubscript ? tidySubject(rest) : undefined;
}

function asLabel(text: string): Meaning | undefined {
  const [, before, index = '', after = ''] =
    /^(.*?)(?: ?\(?(\d)\)?( name| smiles)?)? ?:?$/.exec(fold(text)) ?? [];
  const name = before + after;
  if (index !== '' && terms.COMPONENT.test(name)) return { role: 'solute', subject: index, unit: undefined };
  const role = (Object.keys(terms.LABELS) as Label[]).find((label) => terms.LABELS[label].test(name));
  if (role === 'smiles')
    return { role, subject: index || (name.includes('solvent') ? 'solvent' : ''), unit: undefined };
  if (role && (index === '' || role === 'solute')) return { role, subject: index, unit: undefined };
  return /^(ignore|skip)$/i.test(text) ? { role: 'ignore', subject: '' } : undefined;
}

function asUncertainty({ name }: HeaderNotation): Meaning | undefined {
  const spaced = name.replace(/^(sdv|sd|std|err)(?=surf|sigma|gamma)/i, '$1 ').replace('±', ' +/- ');
  const subject = without(terms.UNCERTAINTY, spaced.replace(/^([uU])_?c(?=\()/, '$1'));
  return subject === undefined ? undefined : { role: 'uncertainty', subject };
}

function asCondition({ name, unit }: HeaderNotation): Meaning | undefined {
  const isSymbol = /^[tθ]$/i.test(name) || /^t[ _(]/i.test(name);
  const isForeign = unit !== undefined && units.temperatureScale(unit) === undefined;
  if (isSymbol ? isForeign : terms.TIME.test(fold(name))) return { role: 'time', subject: '' };
  const glued = /^(?:temp(?:erature)?|t)([ck])$/i.exec(name);
  if (glued) return { role: 'temperature', subject: '', unit: glued[1] };
  const subject = isSymbol ? tidySubject(name.slice(1)) : without(terms.TEMPERATURE, name);
  if (subject !== undefined) return { role: 'temperature', subject };
  if (name === '' && unit !== undefined && !isForeign) return { role: 'temperature', subject: '' };
  const isDensity = terms.DENSITY.test(fold(name)) || (name === 'd' && units.densityFactor(unit ?? ''));
  return isDensity ? { role: 'density', subject: without(terms.DENSITY, name) ?? '' } : undefined;
}

function asActivity({ name, unit }: HeaderNotation): Meaning | undefined {
  if (unit !== undefined) return undefined;
  const coefficient = without(terms.ACTIVITY_COEFFICIENT, name);
  if (coefficient !== undefined) return { role: 'activity coefficient', subject: coefficient };
  const subject = /^a ?[_(]|^a[w\d]$/i.test(name)
    ? withoutBrackets(name.replace(/^a[ _]?/i, ''))
    : without(terms.ACTIVITY, name);
  return subject === undefined ? undefined : { role: 'activity', subject: subject.replace(/^w$/i, 'water') };
}

function asSigma({ name, unit }: HeaderNotation): Meaning | undefined {
  const isInItsUnit = unit !== undefined && units.isPlainlySigmaUnit(unit);
  let subject =
    without(terms.SIGMA_SHORT, name) ?? without(terms.SIGMA, name.replace(/^([σγ])(?=[a-z]{2})/, '$1 '));
  // "Surface tension, σ" names it twice.
  if (subject) subject = without(terms.SIGMA, subject) ?? subject;
  if (subject === undefined && !isInItsUnit) return undefined;
  if (terms.SIGMA_RELATIVE.test(fold(name)) || name.startsWith('Δ'))
    return { role: 'unknown', subject: name };
  return { role: 'sigma', subject: subject ?? tidySubject(name) };
}

function asAmount({ name, unit }: HeaderNotation): Meaning | undefined {
  const kind = terms.AMOUNT_SYMBOLS.get(fold(name.slice(0, 1)));
  const ofSymbol = kind && afterSymbol(name);
  const isPlain = PLAIN_AMOUNT.test(name);
  const isOther = !isPlain && terms.NOT_COMPOSITION.test(fold(name));
  for (const [named, term] of isPlain ? [] : terms.AMOUNTS) {
    const subject = without(term, name);
    if (subject === undefined || isOther) continue;
    // "Mole fraction, x" names it twice.
    const isSymbol = terms.AMOUNT_SYMBOLS.has(fold(subject.slice(0, 1))) && !/^[A-Z] /.test(subject);
    return { role: 'amount', kind: named, subject: (isSymbol ? afterSymbol(subject) : undefined) ?? subject };
  }
  if (isOther) return undefined;
  // m [g] is a mass and x [mm] a position, but c is a concentration even in a unit that is not known.
  const isOtherQuantity =
    unit !== undefined && (kind === 'any' ? !ofSymbol && units.isForeignUnit(unit) : !units.amountUnit(unit));
  if (ofSymbol !== undefined && !isOtherQuantity) return { role: 'amount', kind, subject: ofSymbol };
  const isBracketed = /^\[[^[\]]+\]$/.test(name);
  const isAmount = isBracketed || (unit !== undefined && units.isPlainlyAmountUnit(unit));
  return isAmount ? { role: 'amount', kind: 'any', subject: tidySubject(name) } : undefined;
}

function asShare({ name }: HeaderNotation): Meaning | undefined {
  const subject = without(terms.SHARE, name);
  return subject === undefined || /^[αa]\w*-/i.test(name)
    ? undefined
    : { role: 'share', subject: subject.replace(/^1$/, '') };
}

/** Takes text that is written like a unit for one, so that it is refused and not passed over. */
function withUnknownUnit(notation: HeaderNotation): HeaderNotation {
  if (notation.unit !== undefined) return notation;
  const [, name, square, round, slashed] =
    /^(.+?) ?(?:\[(.+)\]|\(([^()]*\/.*)\)|\/(.+))$/.exec(notation.name) ?? [];
  const isSolute = /^[xwa]$/i.test(name) && (round !== undefined || square?.includes('/') === false);
  return name && !isSolute ? { ...notation, name, unit: square ?? round ?? slashed } : notation;
}

function meaningOf(notation: HeaderNotation): Meaning | undefined {
  const readers = [asUncertainty, asActivity, asSigma, asCondition, asShare, asAmount];
  for (const read of PLAIN_AMOUNT.test(notation.name) ? [asAmount] : readers) {
    const meaning = read(notation);
    if (meaning) return meaning;
  }
  return undefined;
}

export function parseHeading(header: string): Heading {
  const text = units
    .normalise(header.slice(0, LONGEST_HEADER))
    .replace(/^'(.*)'$/, '$1')
    .replace(/^[СсХхТ](?!\p{L})/u, (letter) => 'CcXxT'['СсХхТ'.indexOf(letter)]); // Cyrillic look-alikes
  const label = asLabel(text);
  if (label) return { name: text, scale: 1, ...label };
  const { temperatureK, rest } = PLAIN_AMOUNT.test(text) ? { rest: text } : extractTemperature(text);
  const bare =
    rest === text ? text : rest.replace(/[,;]? +(?=[)\]])|(?<=[([]) +[,;]? ?/g, '').replace(/\(\)|\[\]/g, '');
  const notation = withUnknownUnit(
    parseNotation(bare.replace(/\s+/g, ' ').replace(/^[ _,]+|([ _,@:]| at)+$/g, '')),
  );
  const meaning = meaningOf(notation) ?? { role: 'unknown', subject: tidySubject(notation.name) };
  const subject = meaning.subject.replace(/^(?:comp(?:onent|ound)?|species)[ _]?\(?(\d)\)?$/i, '$1');
  return { ...notation, temperatureK, ...meaning, subject };
}
