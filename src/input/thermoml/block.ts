import { createRequire } from 'node:module';
import { CompositionError, toMoleFractions, type Share } from '../../chemistry/composition.js';
import type { Substance } from '../../chemistry/substance.js';
import { tidy } from '../../support/statistics.js';
import { LIMITS } from '../limits.js';
import { quoted, Refusal } from '../refusal.js';
import { conditionsOf, isLiquid, OutOfScope, type Condition } from './conditions.js';
import { childrenOf, findIn, numberIn, textIn, type XmlElement } from './element.js';
import { compoundKey } from './paper.js';

/** Up to here, pressure changes σ by far less than it can be measured. */
const AMBIENT_KPA = 200;
/** No liquid reaches this, not even molten tungsten. */
const HIGHEST_SIGMA = 3000;
/** Beyond this the "solvent" would be a trace: the number is in ppm or per cent. */
const HIGHEST_MASS_RATIO = 100;

export interface BlockPoint {
  temperatureK?: number;
  /** Mole fractions of all components, in the block's order. */
  x: number[];
  /** The stated mol/L, by component. */
  molarity: Map<number, number>;
  /** g/cm³ */
  density?: number;
  isByVolume: boolean;
  sigma: number;
  uncertainty?: number;
  warnings: string[];
}

export interface DataBlock {
  components: Substance[];
  method?: string;
  measurements: BlockPoint[];
  warnings: string[];
  /** The points that were left out, counted from 1. */
  leftOut: { point: number; line?: number; cause: string }[];
}

/** The surface tensions of one data block. Throws OutOfScope where none of them can be used. */
export function readDataBlock(
  block: XmlElement,
  property: XmlElement,
  compound: (key: string) => Substance | undefined,
): DataBlock {
  const keys = childrenOf(block, 'Component').map((component) => compoundKey(component) ?? '');
  if (keys.length > LIMITS.components) {
    throw new Refusal(`It has ${keys.length} components; the limit is ${LIMITS.components}.`);
  }
  const components = keys.flatMap((key) => compound(key) ?? []);
  if (keys.length === 0 || components.length < keys.length) {
    throw new Refusal('It names a component that the document does not describe.');
  }
  checkPhases(block, property);
  const conditions = conditionsOf(block, property, keys);
  checkComposition(components, conditions);
  const warnings = auxiliaryWarnings(block, components.length, compound);
  const rows = childrenOf(block, 'NumValues');
  if (!rows.some((row) => valueOf(row, property))) {
    const instead = findIn(block, 'Equation') ? 'only an equation for σ, and ' : '';
    throw new OutOfScope(`It holds ${instead}no measured values.`);
  }

  const density = childrenOf(block, 'Property').find((p) => textIn(p, 'ePropName') === 'Mass density, kg/m3');
  const layout = { components, conditions, property, density };
  const result: DataBlock = {
    components,
    method: methodOf(property),
    measurements: [],
    warnings,
    leftOut: [],
  };
  for (const [index, row] of rows.entries()) {
    try {
      if (valueOf(row, property)) result.measurements.push(readRow(row, layout));
    } catch (error) {
      if (!(error instanceof BadPoint || error instanceof CompositionError)) throw error;
      result.leftOut.push({ point: index + 1, line: row.line, cause: error.message });
    }
  }
  return result;
}

/** An auxiliary substance is in the sample, but has no composition. */
function auxiliaryWarnings(
  block: XmlElement,
  components: number,
  compound: (key: string) => Substance | undefined,
): string[] {
  return childrenOf(block, 'AuxiliarySubstance').map((element) => {
    const name = quoted(compound(compoundKey(element) ?? '')?.name ?? 'a substance');
    const purpose = (
      textIn(element, 'eFunction') ??
      textIn(element, 'sFunction') ??
      'auxiliary'
    ).toLowerCase();
    const fact = `The sample also holds ${name} (${purpose}), in an amount that is not given`;
    if (purpose === 'solvent' || (components === 1 && purpose !== 'inert')) throw new OutOfScope(`${fact}.`);
    return `${fact}; it is not among the components.`;
  });
}

function checkPhases(block: XmlElement, property: XmlElement): void {
  const phases = childrenOf(block, 'PhaseID').map((phase) => textIn(phase, 'ePhase') ?? '');
  if (new Set(phases.filter(isLiquid)).size > 1) {
    throw new OutOfScope(
      'It has two liquid phases: this is a liquid–liquid tension, or that of a saturated phase.',
    );
  }
  const phase = textIn(property, 'ePropPhase') ?? 'Liquid';
  if (!isLiquid(phase) && !(phase === 'Gas' && phases.some(isLiquid))) {
    throw new OutOfScope(`It was measured on the phase ${quoted(phase)}, not on a liquid.`);
  }
  const presentation = textIn(property, 'ePresentation') ?? 'Direct value, X';
  if (presentation !== 'Direct value, X')
    throw new OutOfScope(`Its values are ${quoted(presentation)}, not σ itself.`);
}

function checkComposition(components: readonly Substance[], conditions: readonly Condition[]): void {
  const names = components.map(({ name }) => quoted(name));
  if (new Set(components.map(({ name }) => name)).size < names.length) {
    throw new OutOfScope(`It lists one substance twice: ${names.join(', ')}.`);
  }
  const stated = new Set(conditions.flatMap(({ kind }) => (typeof kind === 'string' ? [] : kind.component)));
  const open = names.filter((_, i) => !stated.has(i));
  if (open.length < 2) return;
  const reason = conditions.some(({ kind }) => kind === 'pressure')
    ? ', as for a gas or a second phase at a set pressure'
    : '';
  throw new OutOfScope(
    `The liquid's composition is incomplete: none is given for ${open.join(' or ')}${reason}.`,
  );
}

const METHOD_CODES = new Map([
  ['RINGTE', 'Ring tensiometer'],
  ['DROPV', 'Drop volume'],
  ['DROPSH', 'Pendant drop shape'],
  ['BUBBLEP', 'Maximal bubble pressure'],
  ['CAPRISE', 'Capillary rise'],
]);

/** NIST's internal codes, such as `RINGTE:UFactor:2`, are spelled out. */
function methodOf(property: XmlElement): string | undefined {
  const text = textIn(property, 'eMethodName') ?? textIn(property, 'sMethodName');
  const name = text?.replace(/:+UFactor:.*/, '').replace(/^OTHER:+sMethod:/, '');
  return METHOD_CODES.get(name ?? '') ?? name;
}

class BadPoint extends Error {}

interface Layout {
  components: Substance[];
  conditions: Condition[];
  property: XmlElement;
  density?: XmlElement;
}

function valueOf(row: XmlElement, property: XmlElement | undefined): XmlElement | undefined {
  const number = textIn(property, 'nPropNumber');
  return (
    property && childrenOf(row, 'PropertyValue').find((value) => textIn(value, 'nPropNumber') === number)
  );
}

function readConditions(
  row: XmlElement,
  conditions: readonly Condition[],
): { temperatureK?: number; shares: Share[] } {
  const variables = childrenOf(row, 'VariableValue');
  const state: ReturnType<typeof readConditions> = { shares: [] };
  for (const { kind, variable, value: fixed } of conditions) {
    const value =
      fixed ??
      numberIn(
        variables.find((v) => textIn(v, 'nVarNumber') === variable),
        'nVarValue',
      );
    if (value === undefined || !Number.isFinite(value)) {
      throw new BadPoint(
        `The ${typeof kind === 'string' ? kind : 'composition'} is missing or not a number.`,
      );
    }
    if (kind === 'pressure') {
      if (value > AMBIENT_KPA) throw new BadPoint(`The pressure is above ${AMBIENT_KPA} kPa.`);
    } else if (kind === 'temperature') {
      if (value <= 0) throw new BadPoint('The temperature is not above 0 K.');
      state.temperatureK = value;
    } else if (kind.basis === 'mass-ratio' && value > HIGHEST_MASS_RATIO) {
      throw new OutOfScope(
        `A solute-to-solvent mass ratio of ${value} is not credible: the unit must be wrong, perhaps ppm.`,
      );
    } else state.shares.push({ ...kind, value });
  }
  return state;
}

function readSigma(value: XmlElement | undefined): number {
  if (findIn(value, 'PropLimit')) throw new BadPoint('Only a limit of σ is given.');
  const sigma = tidy(1000 * (numberIn(value, 'nPropValue') ?? NaN));
  if (!(sigma > 0)) throw new BadPoint('σ is not a positive number.');
  if (sigma > HIGHEST_SIGMA)
    throw new BadPoint(
      `σ is above ${HIGHEST_SIGMA / 1000} N/m, which no liquid reaches: the unit must be wrong.`,
    );
  return sigma;
}

function readRow(
  row: XmlElement,
  { components, conditions, property, density: densityProperty }: Layout,
): BlockPoint {
  const { temperatureK, shares } = readConditions(row, conditions);
  const value = valueOf(row, property);
  const sigma = readSigma(value);
  const density = (numberIn(valueOf(row, densityProperty), 'nPropValue') ?? 0) / 1000 || undefined;
  const { all, molarity, warnings } = toMoleFractions(components, shares, density);
  const stated = shares.filter(({ basis, relativeTo }) => basis === 'molarity' && !relativeTo);
  const uncertainty = standardUncertainty(value, property);
  if (uncertainty === undefined && SPELLINGS.some(({ tag }) => findIn(value, tag)))
    warnings.push('An uncertainty is stated in a form that gives no standard uncertainty, and is not used.');
  return {
    temperatureK,
    x: all,
    molarity: new Map(stated.map((share) => [share.component, share.value])),
    density,
    isByVolume: molarity !== undefined,
    sigma,
    uncertainty,
    warnings,
  };
}

/** The combined uncertainty, which includes that of temperature and composition, and then the property's own. */
const SPELLINGS = [
  { tag: 'CombinedUncertainty', prefix: 'nComb' },
  { tag: 'PropUncertainty', prefix: 'n' },
];

/** By level of confidence in per cent. Metrologists expand by 2 for 95 %, which is also assumed where none is stated. */
const COVERAGE_FACTORS = new Map([
  [68, 1],
  [90, 1.645],
  [95, 2],
  [99, 2.576],
  [100, 3],
]);

/** That of a normal distribution, where no convention sets it. */
function coverageFactor(percent: number): number {
  const conventional = COVERAGE_FACTORS.get(Math.round(percent));
  if (conventional && Math.abs(percent - Math.round(percent)) <= (percent < 98 ? 0.5 : 0))
    return conventional;
  if (!(percent > 1 && percent < 100)) return NaN;
  const { normal } = createRequire(import.meta.url)('jstat') as {
    normal: { inv(probability: number, mean: number, deviation: number): number };
  };
  return normal.inv((1 + percent / 100) / 2, 0, 1);
}

/** The standard uncertainty of a value in mN/m. The property's header says how an expanded one was expanded. */
function standardUncertainty(value: XmlElement | undefined, property: XmlElement): number | undefined {
  for (const { tag, prefix } of SPELLINGS) {
    for (const stated of childrenOf(value, tag)) {
      const assessment = (element: XmlElement): string | undefined =>
        textIn(element, `${prefix}UncertAssessNum`);
      const header = childrenOf(property, tag).find((element) => assessment(element) === assessment(stated));
      const level = numberIn(header, `${prefix}UncertLevOfConfid`) ?? 95;
      const factor = numberIn(header, `${prefix}CoverageFactor`) ?? coverageFactor(level);
      const standard =
        numberIn(stated, `${prefix}StdUncertValue`) ??
        (numberIn(stated, `${prefix}ExpandUncertValue`) ?? NaN) / factor;
      if (standard > 0 && Number.isFinite(standard)) return tidy(1000 * standard);
    }
  }
  return undefined;
}
