import type { Interval } from '../../../fitting/records.js';
import { digitsOfInterval, notationOf } from '../numbers.js';

export const PREAMBLE = '% Needs \\usepackage{booktabs,longtable}\n';
const NO_VALUE = '--';

function scientific(value: number, significant: number): string {
  const { digits, exponent } = notationOf(value, significant);
  return value === 0 ? '0' : exponent === 0 ? digits : `${digits}\\times10^{${exponent}}`;
}

export function latexNumber(value: number | null | undefined, significant = 3): string {
  return typeof value === 'number' ? `$${scientific(value, significant)}$` : NO_VALUE;
}

export function latexInterval(interval: Interval | null): string {
  if (!interval) return NO_VALUE;
  const digits = digitsOfInterval(interval);
  const [low, high] = interval.map((end) => (end === null ? '\\mathrm{open}' : scientific(end, digits)));
  return `$(${low},\\ ${high})$`;
}

export const latexRow = (cells: readonly string[]): string => `${cells.join(' & ')} \\\\\n`;

/** A table that may run over pages. All its parts are LaTeX already. */
export function* longTable(
  { caption, alignment, titles }: { caption: string; alignment: string; titles: readonly string[] },
  body: Iterable<string>,
): Generator<string> {
  const head = `\\toprule\n${latexRow(titles)}\\midrule\n`;
  yield `{\\footnotesize\\setlength{\\tabcolsep}{4pt}\n\\begin{longtable}{@{}${alignment}@{}}\n`;
  yield `\\caption{${caption}} \\\\\n${head}\\endfirsthead\n${head}\\endhead\n\\bottomrule\n\\endfoot\n`;
  yield* body;
  yield '\\end{longtable}}\n';
}
