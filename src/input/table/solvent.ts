// Water is the solvent only where nothing points to another. Words raise the doubt, and σ settles it.

import { ROOM_TEMPERATURE_K } from '../../chemistry/constants.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { brief, least, median, most, sum } from '../../support/statistics.js';
import { replicatesOf } from '../combine/points.js';
import { parseHeading } from '../headings/heading.js';
import { isUnit } from '../headings/units.js';
import { flag, quoted, Refusal } from '../refusal.js';
import { mayBeSolvent, mentionedIn, nameAt, type FindSubstance } from './substance-names.js';

/** σ in mN/m where a series has least, and where it has most, of its solute. */
export interface SeriesEnds {
  dilute: number;
  rich: number;
}

/** The solvent is named as such, follows from a title or a list of components, or is water for lack of either. */
export type SolventOrigin = 'stated' | 'system' | 'assumed';

/** A text that may name the solvent. */
export interface SolventHint {
  /** For messages: "The title", "The file's name". */
  place: string;
  text: string;
  /** It is about the whole file, so it may name the components of other series. */
  isGeneral?: boolean;
  /** What to propose in place of one solvent for the whole file. */
  remedy?: string;
}

/** In mN/m: a dilute solution lies this near its solvent, whatever the temperature. */
const NEAR = 10;
/** In mN/m: laboratories agree within this. */
const AGREEMENT = 1;
/** In mN/m: no contamination or error of method takes a pure solvent this far from its value. */
const OTHER_LIQUID = 25;
/** In mN/m: most organic liquids lie below this. */
const ORGANIC = 35;
/** Above this mole fraction a solution says little of its solvent. */
const DILUTE = 0.1;
const WATER: Substance = { name: 'water', class: 'water' };

const tensionOf = (substance: Substance | undefined, temperatureK = ROOM_TEMPERATURE_K): number =>
  (substance && tabulatedTension(substance, temperatureK)?.value) ?? NaN;
const isLiquid = (substance: Substance): boolean =>
  mayBeSolvent(substance) && substance.class !== 'inorganic acid' && (substance.meltingPointK ?? 0) < 303;

/** The ends of (amount, σ) pairs. Pairs with a NaN do not count. */
export function endsOf(pairs: readonly (readonly number[])[]): SeriesEnds {
  const valid = pairs.filter((pair) => !pair.some(Number.isNaN));
  const at = (amount: number): number =>
    median(valid.filter(([x]) => x === amount).map(([, sigma]) => sigma));
  const amounts = valid.map(([x]) => x);
  return { dilute: at(least(amounts)), rich: at(most(amounts)) };
}

/** Whether σ comes nearer to this liquid's as the solute runs out (−1), or as it takes over (1). NaN if unknown. */
export function approaches(liquid: Substance | undefined, { dilute, rich }: SeriesEnds): number {
  return Math.sign(Math.abs(dilute - tensionOf(liquid)) - Math.abs(rich - tensionOf(liquid)));
}

const looksAqueous = ({ dilute }: SeriesEnds): boolean => dilute > tensionOf(WATER) - NEAR;

/** σ tends to a solute's own as that takes over. */
export const suitsSolute = (substance: Substance | undefined, ends: SeriesEnds): boolean =>
  !(approaches(substance, ends) < 0) || (looksAqueous(ends) && substance?.class !== 'water');

/** σ tends to a solvent's own as the solute runs out, or stays beside it. */
export const suitsSolvent = (liquid: Substance | undefined, ends: SeriesEnds): boolean =>
  !(approaches(liquid, ends) > 0) || Math.abs(ends.dilute - tensionOf(liquid)) < AGREEMENT;

const looksLikeSolvent = (liquid: Substance | undefined, ends: SeriesEnds): boolean =>
  approaches(liquid, ends) < 0 &&
  Math.abs(ends.dilute - tensionOf(liquid)) < Math.abs(ends.dilute - tensionOf(WATER));

/** Flags for the solutes, and for the solvent if it is among the names. A name that σ does not bear out is not proposed. */
export function proposeNames(
  names: readonly string[],
  count: number,
  find: FindSubstance,
  ends?: SeriesEnds,
): string {
  const others = names.filter((name) => find(name)?.class !== 'water');
  const distance = (name: string): number => Math.abs((ends?.dilute ?? NaN) - tensionOf(find(name)));
  const [solvent] = others
    .filter((name) => ends && others.length === names.length && looksLikeSolvent(find(name), ends))
    .sort((a, b) => distance(a) - distance(b)) as [string?];
  const solutes = others.filter((name) => name !== solvent);
  const areClear =
    solutes.length === count && solutes.every((name) => !ends || suitsSolute(find(name), ends));
  const flags = Array.from({ length: count }, (_, i) => flag('solute', areClear ? solutes[i] : 'NAME'));
  return [...(solvent ? [flag('solvent', solvent)] : []), ...flags].join(' ');
}

/** The unknown half of "ethanol + foo" or "ethanol in foo", where ethanol is a component. */
function unknownPartner(
  text: string,
  components: readonly Substance[],
  find: FindSubstance,
): string | undefined {
  const parts = text.replaceAll('_', ' ').split(/ ?(\+|(?<= )in(?= )) ?/);
  const isComponent = (part: string, end: 'start' | 'end'): boolean =>
    components.some(
      ({ name }) =>
        name === nameAt(end, part, find)?.name ||
        (end === 'end' ? part.endsWith(name) : part.startsWith(name)),
    );
  const isUnknown = (part: string, end: 'start' | 'end'): boolean =>
    /\p{L}{2}/u.test(part) &&
    !nameAt(end, part, find) &&
    !isComponent(part, end) &&
    !isUnit(part) &&
    parseHeading(part).role === 'unknown';
  for (let i = 1; i < parts.length; i += 2) {
    const [before, sign, after] = parts.slice(i - 1, i + 2);
    if (isComponent(before, 'end') && isUnknown(after, 'start') && !/^air\b/i.test(after)) return after;
    if (sign === '+' && isComponent(after, 'start') && isUnknown(before, 'end')) return before;
  }
  return undefined;
}

/** What the numbers themselves have against the solvent. */
function contradiction({ components, points, temperatureK }: Dataset, ends: SeriesEnds): string | undefined {
  const [solvent, ...solutes] = components;
  const expected = tensionOf(solvent, temperatureK);
  const totals = points.map(({ x }) => sum(x));
  // Beyond these the unit is wrong, and the data checks say so.
  if (!(ends.dilute > 10 && ends.dilute < 250)) return undefined;
  if (least(totals) === 0 && Math.abs(ends.dilute - expected) > OTHER_LIQUID)
    return `The pure solvent has σ = ${brief(ends.dilute)} mN/m, and ${solvent.name} has ${expected.toFixed(1)}.`;
  if (solvent.class !== 'water') return undefined;
  const insoluble = solutes.find(
    (solute, i) => solute.class === 'hydrocarbon' && points.some(({ x }) => x[i] > DILUTE && x[i] < 0.99),
  );
  if (insoluble && solutes.length === 1) return `Water does not dissolve this much ${insoluble.name}.`;
  if (solutes.length > 1 || most(totals) - least(totals) < DILUTE || ends.dilute > expected - 2 * NEAR)
    return undefined;
  const curve = replicatesOf(points).map((group) => median(group.map(({ sigma }) => sigma)));
  return curve.length >= 4 &&
    curve.every((sigma, i) => i === 0 || sigma >= curve[i - 1]) &&
    ends.rich > ends.dilute + 1
    ? `σ falls to ${brief(ends.dilute)} mN/m as the solute runs out, and water has ${expected.toFixed(1)}. If the composition is that of the other component, name that in the header, as in x(NAME).`
    : undefined;
}

export interface SolventContext {
  hints: readonly SolventHint[];
  origin: SolventOrigin;
  lacksSolute: boolean;
  /** The components of all series of the file. */
  inFile: ReadonlySet<string>;
  /** The file has several sheets or sections, each of which may have its own solvent. */
  hasSections: boolean;
  find: FindSubstance;
}

/** Throws a Refusal where a solvent that is not stated is in doubt. Returns warnings of what else is mentioned. */
export function checkSolvent(
  dataset: Dataset,
  { hints, origin, lacksSolute, inFile, hasSections, find }: SolventContext,
): string[] {
  const { components, points, temperatureK } = dataset;
  const isAssumed = origin === 'assumed';
  const pairs = points.map(({ x, sigma }) => [sum(x), sigma]);
  const ends = endsOf(pairs);
  const fromWater = Math.abs(ends.dilute - tensionOf(WATER, temperatureK));
  const warnings: string[] = [];
  let isSaidAqueous = false;
  for (const { place, text, isGeneral, remedy } of hints) {
    const words = mentionedIn(text, find);
    const isAccounted = (word: string, { name } = find(word) ?? WATER): boolean =>
      name === 'water' ||
      components.some((one) => one.name === name || mentionedIn(one.name, find).includes(word)) ||
      (isGeneral === true && inFile.has(name));
    const strangers = words.filter((word) => !isAccounted(word));
    const saysWater = /aq(ueous|\b)/i.test(text) || words.some((word) => find(word)?.class === 'water');
    isSaidAqueous ||= saysWater;
    const liquids = strangers.filter((word) => isLiquid(find(word) ?? WATER));
    // One name may be that of a solute that has none.
    const candidates = liquids.filter(
      (word) => !lacksSolute || strangers.length > 1 || looksLikeSolvent(find(word), ends),
    );
    const isRuledOut = (word: string): boolean =>
      least(pairs.map(([x]) => x)) <= DILUTE &&
      fromWater < (Math.abs(ends.dilute - tensionOf(find(word), temperatureK)) || NEAR);
    const rivals = candidates.filter((word) => !isRuledOut(word));
    const partner = unknownPartner(text, components, find);
    if (isAssumed && !saysWater && (rivals.length > 0 || (partner && fromWater > NEAR))) {
      // Under a surfactant σ starts at the solvent's; any other value may be a tension against an oil.
      const isBorneOut = components.every(mayBeSolvent)
        ? suitsSolvent(find(rivals[0] ?? ''), ends)
        : Math.abs(ends.dilute - tensionOf(find(rivals[0] ?? ''), temperatureK)) < 2 * AGREEMENT;
      const named = rivals.length === 1 && !lacksSolute && isBorneOut ? rivals[0] : 'NAME';
      const proposed = lacksSolute ? proposeNames(strangers, 1, find, ends) : '';
      const flags = hasSections
        ? 'a line "# solvent: NAME" above each series, or --solvent NAME for all'
        : proposed.includes('--solvent')
          ? proposed
          : flag('solvent', named);
      throw new Refusal(
        `${place} mentions ${(rivals.length > 0 ? rivals : [partner ?? '']).map(quoted).join(' and ')}, so the solvent may not be water. Name the solvent, even if it is water: ${remedy ?? flags}.`,
      );
    }
    for (const word of place === 'A remark' ? [] : strangers)
      warnings.push(
        `${place} mentions ${word}, which is not among the components. Name it with --solute or --solvent if it should be.`,
      );
  }
  const cause = origin !== 'stated' && contradiction(dataset, ends);
  if (cause) throw new Refusal(`${cause} If the solvent is another, name it: --solvent NAME.`);
  if (isAssumed && !isSaidAqueous && points.length >= 3 && ends.dilute > 10 && ends.dilute < ORGANIC)
    warnings.push(
      'No solvent is stated; water is assumed, though no point is near its σ. Name another with --solvent.',
    );
  return warnings;
}
