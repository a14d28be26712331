import { quoted } from '../input/refusal.js';
import { NUMBER, type Composition } from '../input/amounts.js';
import { UsageError } from '../support/errors.js';

const USUAL_POINTS = 11;
const MOST_POINTS = 100_000;
const RANGE = new RegExp(String.raw`^\s*(${NUMBER})\s*\.\.\s*(${NUMBER})(.*)$`);
const PLAIN = new RegExp(`^${NUMBER}$`);

export interface RangeFlags {
  points?: number;
  log?: boolean;
}

/** Names may hold commas, and values no `=`. */
function assignments(entries: readonly string[], flag: string, example: string): [string, string][] {
  const pairs = entries.map((entry): [string, string] => {
    const at = entry.lastIndexOf('=');
    const [name, value] = [entry.slice(0, Math.max(at, 0)).trim(), entry.slice(at + 1).trim()];
    if (name === '' || name.includes('='))
      throw new UsageError(`${flag} ${quoted(entry)}: write each one by itself, as in ${example}.`);
    return [name, value];
  });
  const twice = pairs.find(([name], k) => pairs.findIndex(([other]) => other === name) < k);
  if (twice) throw new UsageError(`${flag}: ${quoted(twice[0])} is given twice.`);
  return pairs;
}

export function parametersFrom(entries: readonly string[]): Record<string, number> {
  const values = assignments(entries, '--param', 'sigma1=72').map(([name, text]): [string, number] => {
    if (PLAIN.test(text) && Number.isFinite(Number(text))) return [name, Number(text)];
    throw new UsageError(`--param ${name}: ${quoted(text)} is not a number.`);
  });
  return Object.fromEntries(values);
}

/** The amounts at each step. Several ranges advance together, as in a dilution series. */
function stepsOf(amounts: readonly string[], { points = USUAL_POINTS, log }: RangeFlags): string[][] {
  const ranges = amounts.map((amount) => RANGE.exec(amount));
  if (ranges.every((range) => !range)) return [[...amounts]];
  if (points < 2 || points > MOST_POINTS) throw new UsageError(`--points must be from 2 to ${MOST_POINTS}.`);
  return Array.from({ length: points }, (_, step) =>
    ranges.map((range, k) => {
      if (!range) return amounts[k];
      const [from, to, share] = [Number(range[1]), Number(range[2]), step / (points - 1)];
      if (log && !(from > 0 && to > 0))
        throw new UsageError(`--log: both ends of ${quoted(amounts[k])} must be above 0.`);
      const value = log ? from * (to / from) ** share : from * (1 - share) + to * share;
      return `${Number(value.toPrecision(14))}${range[3]}`;
    }),
  );
}

/** All NAME=AMOUNT entries make one mixture; each X2,X3 entry is a mixture of its own. */
export function compositionsFrom(entries: readonly string[], flags: RangeFlags): Composition[] {
  if (!entries.some((entry) => entry.includes('=')))
    return entries.flatMap((entry) => stepsOf(entry.split(','), flags));
  const named = assignments(entries, '--x', 'ethanol=0.1 "NaCl=1 mol/kg"');
  const steps = stepsOf(
    named.map(([, amount]) => amount),
    flags,
  );
  return steps.map((amounts) => Object.fromEntries(named.map(([name], k) => [name, amounts[k]])));
}
