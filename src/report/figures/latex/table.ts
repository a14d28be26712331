import { printable } from '../../../support/text.js';
import type { Interval } from '../../../fitting/records.js';
import { digitsOfInterval, notationOf } from '../numbers.js';

// prettier-ignore
const COMMANDS = {
  α: 'alpha', β: 'beta', γ: 'gamma', δ: 'delta', ε: 'varepsilon', ζ: 'zeta', η: 'eta', θ: 'theta', ι: 'iota',
  κ: 'kappa', λ: 'lambda', μ: 'mu', µ: 'mu', ν: 'nu', ξ: 'xi', π: 'pi', ρ: 'rho', σ: 'sigma', τ: 'tau',
  υ: 'upsilon', φ: 'varphi', χ: 'chi', ψ: 'psi', ω: 'omega',
  Γ: 'Gamma', Δ: 'Delta', Θ: 'Theta', Λ: 'Lambda', Π: 'Pi', Σ: 'Sigma', Φ: 'Phi', Ψ: 'Psi', Ω: 'Omega',
  '≤': 'leq', '≥': 'geq', '≈': 'approx', '±': 'pm', '×': 'times', '·': 'cdot', '→': 'to',
};

const SPELLINGS = new Map<string, string>([
  ...[...'#$%&_{}'].map((mark): [string, string] => [mark, `\\${mark}`]),
  // After a row's end, these would be read as its options.
  ...[...'[]*'].map((mark): [string, string] => [mark, `{${mark}}`]),
  ...Object.entries(COMMANDS).map(([mark, name]): [string, string] => [mark, `$\\${name}$`]),
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
  ['|', '\\textbar{}'],
  ['"', "''"],
  ['`', '\\textasciigrave{}'],
  ['′', "$'$"],
  ['−', '$-$'],
  ['–', '--'],
  ['—', '---'],
  ['\u00a0', '~'],
]);

/** Text that LaTeX prints as it is. Letters beyond Latin and Greek need LuaLaTeX or XeLaTeX. */
export function escapeLatex(text: string): string {
  const pieces = /([⁰¹²³⁴-⁹⁺⁻]+)|([₀-₉]+)|./gsu;
  return printable(text).replace(pieces, (piece, raised?: string, lowered?: string) => {
    if (!raised && !lowered) return SPELLINGS.get(piece) ?? piece;
    return `$${raised ? '^' : '_'}{${piece.normalize('NFKD').replace('−', '-')}}$`;
  });
}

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
