import { readFileSync } from 'node:fs';
import { withFiniteDifferences } from '../../src/numerics/finite-differences.js';
import { corpusFile } from '../support/corpus.js';

const { exp, cos, sin, atan, PI } = Math;
const polynomial = (coefficients, x) => coefficients.reduceRight((sum, c) => sum * x + c, 0);
const rational = (top) => (b, x) => polynomial(b.slice(0, top), x) / polynomial([1, ...b.slice(top)], x);
const saturation = (b, x) => b[0] * (1 - exp(-b[1] * x));
const chwirut = (b, x) => exp(-b[0] * x) / (b[1] + b[2] * x);
const lanczos = (b, x) => b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x);
const peak = (height, centre, width, x) => height * exp(-((x - centre) ** 2) / width ** 2);
const gauss = (b, x) => b[0] * exp(-b[1] * x) + peak(b[2], b[3], b[4], x) + peak(b[5], b[6], b[7], x);
const cycle = (period, a, b, x) => a * cos((2 * PI * x) / period) + b * sin((2 * PI * x) / period);

/** The equations of NIST's Statistical Reference Datasets for nonlinear regression. */
export const NIST_MODELS = {
  Bennett5: (b, x) => b[0] * (b[1] + x) ** (-1 / b[2]),
  BoxBOD: saturation,
  Chwirut1: chwirut,
  Chwirut2: chwirut,
  DanWood: (b, x) => b[0] * x ** b[1],
  ENSO: (b, x) => b[0] + cycle(12, b[1], b[2], x) + cycle(b[3], b[4], b[5], x) + cycle(b[6], b[7], b[8], x),
  Eckerle4: (b, x) => (b[0] / b[1]) * exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
  Gauss1: gauss,
  Gauss2: gauss,
  Gauss3: gauss,
  Hahn1: rational(4),
  Kirby2: rational(3),
  Lanczos1: lanczos,
  Lanczos2: lanczos,
  Lanczos3: lanczos,
  MGH09: (b, x) => (b[0] * (x * x + x * b[1])) / (x * x + x * b[2] + b[3]),
  MGH10: (b, x) => b[0] * exp(b[1] / (x + b[2])),
  MGH17: (b, x) => b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
  Misra1a: saturation,
  Misra1b: (b, x) => b[0] * (1 - (1 + (b[1] * x) / 2) ** -2),
  Misra1c: (b, x) => b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
  Misra1d: (b, x) => (b[0] * b[1] * x) / (1 + b[1] * x),
  Nelson: (b, x1, x2) => b[0] - b[1] * x1 * exp(-b[2] * x2),
  Rat42: (b, x) => b[0] / (1 + exp(b[1] - b[2] * x)),
  Rat43: (b, x) => b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
  Roszman1: (b, x) => b[0] - b[1] * x - atan(b[2] / (x - b[3])) / PI,
  Thurber: rational(4),
};

export function nistProblem(name) {
  const lines = readFileSync(corpusFile('nist-strd', `${name}.dat`), 'utf8').split('\n');
  const numbers = (text) => text.trim().split(/\s+/).map(Number);
  const table = lines.filter((line) => /^\s*b\d+ *=/.test(line)).map((line) => numbers(line.split('=')[1]));
  const rows = lines
    .slice(lines.findLastIndex((line) => line.startsWith('Data:')) + 1)
    .filter((line) => line.trim())
    .map(numbers);
  const residuals = (point, values) => {
    const b = [...point];
    rows.forEach(
      ([y, ...x], i) => (values[i] = NIST_MODELS[name](b, ...x) - (name === 'Nelson' ? Math.log(y) : y)),
    );
  };
  const column = (index) => table.map((row) => row[index]);
  return {
    problem: {
      residualCount: rows.length,
      lower: new Float64Array(table.length).fill(-Infinity),
      upper: new Float64Array(table.length).fill(Infinity),
      evaluate: withFiniteDifferences(residuals, rows.length, 1e-12),
    },
    starts: [column(0), column(1)],
    certified: column(2),
    deviations: column(3),
  };
}
