import type { Basis, Share } from '../../chemistry/composition.js';
import { quoted } from '../refusal.js';
import { childrenOf, findIn, numberIn, textIn, type XmlElement } from './element.js';
import { compoundKey } from './paper.js';

/** The block is valid ThermoML, but holds no surface tension of a liquid of known composition. */
export class OutOfScope extends Error {}

/** A variable or a constraint. */
export interface Condition {
  /** A variable's number; a constraint has its value instead. */
  variable?: string;
  value?: number;
  kind: 'temperature' | 'pressure' | Omit<Share, 'value'>;
}

const OF_SOLUTE = new Map<string, Basis>([
  ['Mole fraction', 'mole-fraction'],
  ['Mass fraction', 'mass-fraction'],
  ['Volume fraction', 'volume-fraction'],
  ['Molality, mol/kg', 'molality'],
  ['Amount concentration (molarity), mol/dm3', 'molarity'],
  ['Ratio of amount of solute to mass of solution, mol/kg', 'amount-per-mass'],
  ['Ratio of mass of solute to volume of solution, kg/m3', 'mass-concentration'],
  ['Amount ratio of solute to solvent', 'amount-ratio'],
  ['Mass ratio of solute to solvent', 'mass-ratio'],
  ['Volume ratio of solute to solvent', 'volume-ratio'],
]);

/** These follow `Solvent: `, as do the first five above. */
const IN_SOLVENT = new Map<string, Basis>([
  ...[...OF_SOLUTE].slice(0, 5),
  ['Amount ratio of component to other component of binary solvent', 'amount-ratio'],
  ['Mass ratio of component to other component of binary solvent', 'mass-ratio'],
  ['Volume ratio of component to other component of binary solvent', 'volume-ratio'],
  ['Ratio of amount of component to mass of solvent, mol/kg', 'amount-per-mass'],
  ['Ratio of component mass to volume of solvent, kg/m3', 'mass-concentration'],
]);

interface Stated {
  element: XmlElement;
  /** The schema's name for the quantity. */
  type: string;
  component: number;
}

const isInSolvent = ({ type }: Stated): boolean => type.startsWith('Solvent: ');
const basisOf = (stated: Stated): Basis | undefined =>
  isInSolvent(stated) ? IN_SOLVENT.get(stated.type.slice('Solvent: '.length)) : OF_SOLUTE.get(stated.type);

/** The variables and constraints of a block whose components have these keys. */
export function conditionsOf(block: XmlElement, property: XmlElement, keys: readonly string[]): Condition[] {
  const all = ['Constraint', 'Variable'].flatMap((tag) =>
    childrenOf(block, tag).map((element): Stated => {
      const type = findIn(element, `${tag}Type`)?.children.at(0)?.text ?? '';
      return { element, type, component: keys.indexOf(compoundKey(findIn(element, `${tag}ID`)) ?? '') };
    }),
  );
  const compositions = all.filter(basisOf);
  const solventOf = ({ element }: Stated): number[] => {
    const listed = (findIn(element, 'Solvent') ?? findIn(property, 'Solvent'))?.children ?? [];
    const members = listed.map((member) =>
      keys.indexOf(compoundKey({ ...member, children: [member] }) ?? ''),
    );
    if (members.includes(-1)) throw new OutOfScope('Its solvent is not among its components.');
    const isSolute = (i: number): boolean => compositions.some((c) => c.component === i && !isInSolvent(c));
    return members.length > 0 ? members : keys.map((_, i) => i).filter((i) => !isSolute(i));
  };
  return all.map((stated) => ({
    variable: textIn(stated.element, 'nVarNumber'),
    value: numberIn(stated.element, 'nConstraintValue'),
    kind: kindOf(stated, () => solventOf(stated)),
  }));
}

function kindOf(stated: Stated, solvent: () => number[]): Condition['kind'] {
  const { element, type, component } = stated;
  if (type === 'Temperature, K') return 'temperature';
  if (type === 'Pressure, kPa') return 'pressure';
  const basis = basisOf(stated);
  if (!basis) throw new OutOfScope(`It depends on ${quoted(type)}, which no model here takes.`);
  const phase = textIn(element, 'eVarPhase') ?? textIn(element, 'eConstraintPhase') ?? 'Liquid';
  if (!isLiquid(phase))
    throw new OutOfScope(`The composition is that of the phase ${quoted(phase)}, not of the liquid.`);
  if (component < 0) throw new OutOfScope(`Its ${quoted(type)} belongs to none of its components.`);

  const isPerSolvent = basis === 'molality' || basis.endsWith('-ratio');
  if (!isPerSolvent && !isInSolvent(stated)) return { component, basis };
  const relativeTo = solvent().filter((i) => !isPerSolvent || i !== component);
  if (relativeTo.length === 0 || !(isPerSolvent || relativeTo.includes(component))) {
    throw new OutOfScope(`Its ${quoted(type)} refers to a solvent that it does not list.`);
  }
  return { component, basis, relativeTo };
}

export const isLiquid = (phase: string): boolean =>
  /^(Liquid( mixture \d)?|Metastable liquid|Solution( \d)?)$/.test(phase);
