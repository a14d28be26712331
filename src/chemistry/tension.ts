import type { Substance, TensionCorrelation } from './substance.js';

type Coefficients = Record<string, number>;

/** The published forms, with their sources' symbols, each giving mN/m. */
export const TENSION_EQUATIONS = new Map<
  string,
  { coefficients: string[]; evaluate(k: Coefficients, T: number): number }
>([
  [
    'IAPWS',
    {
      coefficients: ['B', 'mu', 'b', 'Tc'],
      evaluate: ({ B, mu, b, Tc }, T) => 1000 * B * (1 - T / Tc) ** mu * (1 + b * (1 - T / Tc)),
    },
  ],
  ['Mulero', { coefficients: ['s0', 'n0', 's1', 'n1', 's2', 'n2', 'Tc'], evaluate: mulero }],
  ['DIPPR106', { coefficients: ['A', 'B', 'C', 'D', 'E', 'Tc'], evaluate: dippr106 }],
  [
    'ChemSep16',
    {
      coefficients: ['A', 'B', 'C', 'D', 'E'],
      evaluate: ({ A, B, C, D, E }, T) => 1000 * (A + Math.exp(B / T + C + D * T + E * T * T)),
    },
  ],
  ['Jasper', { coefficients: ['a', 'b'], evaluate: ({ a, b }, T) => a - b * (T - 273.15) }],
  ['melt', { coefficients: ['c1', 'c2'], evaluate: ({ c1, c2 }, T) => c1 + c2 * T }],
  ['constant', { coefficients: ['sigma'], evaluate: ({ sigma }) => sigma }],
]);

function mulero({ s0, n0, s1, n1, s2, n2, Tc }: Coefficients, T: number): number {
  const t = 1 - T / Tc;
  return 1000 * (s0 * t ** n0 + s1 * t ** n1 + s2 * t ** n2);
}

function dippr106({ A, B, C, D, E, Tc }: Coefficients, T: number): number {
  const Tr = T / Tc;
  return 1000 * A * (1 - Tr) ** (B + C * Tr + D * Tr ** 2 + E * Tr ** 3);
}

/** A range counts as met within this, since 298 K and 25 °C mean the same. */
const SAME_TEMPERATURE_K = 0.5;
/** How far a value for one temperature is stretched, with a warning. */
const SINGLE_VALUE_REACH_K = 5.5;

/** IAPWS R1-76(2014), in mN/m. */
export function waterTension(temperatureK: number): number {
  const t = 1 - temperatureK / 647.096;
  return 235.8 * t ** 1.256 * (1 - 0.625 * t);
}

/** The table's σ at this temperature in mN/m, with a warning where it is an extrapolation. Never for a surfactant. */
export function tabulatedTension(
  substance: Substance,
  temperatureK: number,
): { value: number; warning?: string } | undefined {
  const { tension } = substance;
  if (substance.class === 'surfactant' || !(temperatureK > 0)) return undefined;
  if (!tension) return substance.class === 'water' ? positive(waterTension(temperatureK)) : undefined;

  const { equation, coefficients, minK = 0, maxK = Infinity } = tension;
  const critical = 'Tc' in coefficients ? coefficients.Tc : substance.criticalTemperatureK;
  const beyond = Math.max(minK - temperatureK, temperatureK - maxK);
  if (temperatureK >= (critical ?? Infinity) || (minK === maxK && beyond > SINGLE_VALUE_REACH_K))
    return undefined;

  const result = positive(TENSION_EQUATIONS.get(equation)?.evaluate(coefficients, temperatureK) ?? NaN);
  const warnings = warningsAbout(tension, beyond > SAME_TEMPERATURE_K);
  if (!result || warnings.length === 0) return result;
  return {
    ...result,
    warning: `The table's σ of ${substance.name} at ${temperatureK} K: ${warnings.join('; ')}`,
  };
}

function positive(value: number): { value: number } | undefined {
  return value > 0 && Number.isFinite(value) ? { value } : undefined;
}

function warningsAbout({ equation, minK, maxK, note }: TensionCorrelation, isOutside: boolean): string[] {
  const range = minK === maxK ? `at ${minK} K only` : `from ${minK ?? 0} K${maxK ? ` to ${maxK} K` : ''}`;
  return [
    ...(equation === 'melt' ? ['it is extrapolated from the melt'] : []),
    ...(isOutside ? [`its source holds ${range}`] : []),
    ...(note ? [note] : []),
  ];
}
