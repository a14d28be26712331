// NIST's two JSON formats. Both are turned into the elements of a ThermoML document, so that one reader judges them.

import type { SubstanceTable } from '../../chemistry/substance-table.js';
import { messageOf } from '../../support/errors.js';
import { isJsonObject, type JsonObject } from '../formats/json-lines.js';
import { LIMITS } from '../limits.js';
import type { Reading } from '../reading.js';
import { quoted, Refusal } from '../refusal.js';
import type { XmlElement } from './element.js';
import { MAX_DEPTH, SURFACE_TENSION } from './parse-document.js';
import { readPaper } from './read-thermoml.js';

/** ThermoML's JSON has a key for each element, and a list where one repeats. `tml_elements` gives their order. */
function elementsOf(name: string, value: unknown, depth = 0): XmlElement[] {
  if (depth > MAX_DEPTH)
    throw new Refusal(`The JSON is nested deeper than the limit of ${MAX_DEPTH} levels.`);
  if (Array.isArray(value)) return value.flatMap((item) => elementsOf(name, item, depth + 1));
  if (isJsonObject(value)) {
    const children = Object.entries(value).flatMap(([key, item]) =>
      key === 'tml_elements' ? [] : elementsOf(key, item, depth + 1),
    );
    return [{ name, text: '', children }];
  }
  if (typeof value !== 'string' && typeof value !== 'number') return [];
  return [
    {
      name,
      text: String(value)
        .trim()
        .slice(0, 4 * LIMITS.labelCharacters),
      children: [],
    },
  ];
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const plainText = (value: unknown): string =>
  typeof value === 'string' ? value.replace(/<\/?[a-z]+>/gi, '').trim() : '';
const regNum = (index: number): JsonObject => ({ RegNum: { nOrgNum: index + 1 } });

/** ThermoML's name for each of ILThermo's, once the component is taken out of it. */
const ILTHERMO_NAMES = new Map([
  ['weight fraction', 'Mass fraction'],
  ['molality, mol/kg', 'Molality, mol/kg'],
  ['molarity, mol/dm3', 'Amount concentration (molarity), mol/dm3'],
  ['specific density, kg/m3', 'Mass density, kg/m3'],
]);

/** A column's head, such as "Weight fraction of water", as a ThermoML quantity and the index of its component. */
function quantityOf(head: string, names: readonly string[]): { type: string; component: number } {
  const rest = (name: string): string | undefined => {
    const [before, after] = head.split(` of ${name}`) as [string, string?];
    return after !== undefined && /^(, |$)/.test(after) ? before + after : undefined;
  };
  const component = names.findIndex(rest);
  const type = rest(names[component]) ?? head;
  return { type: ILTHERMO_NAMES.get(type.toLowerCase()) ?? type, component };
}

/**
 * An ILThermo data set: `dhead` has a quantity and a phase for each column, and each cell of `data` has a value and
 * perhaps its uncertainty.
 */
function fromIlthermo({ dhead, data, components, phases, ref, expmeth, solvent }: JsonObject): JsonObject {
  const compounds = listOf(components).filter(isJsonObject);
  const names = compounds.map(({ name }) => plainText(name));
  const columns = listOf(dhead).map((head, number) => {
    const [title, phase] = listOf(head).map(plainText);
    return { ...quantityOf(title ?? '', names), phase, number };
  });
  const isProperty = ({ type }: { type: string }): boolean => /^(Surface tension|Mass density)/.test(type);
  const [properties, variables] = [columns.filter(isProperty), columns.filter((one) => !isProperty(one))];
  const solvents = plainText(solvent)
    .split(/ \+ |; /)
    .filter(Boolean);
  const block = {
    Component: names.map((_, i) => regNum(i)),
    PhaseID: listOf(phases).map((ePhase) => ({ ePhase })),
    Property: properties.map(({ type, phase, number }) => ({
      nPropNumber: number,
      ePropName: type,
      ePropPhase: phase,
      sMethodName: expmeth,
      Solvent: { RegNum: solvents.map((name) => regNum(names.indexOf(name)).RegNum) },
    })),
    Variable: variables.map(({ type, component, phase, number }) => ({
      nVarNumber: number,
      VariableID: { VariableType: { type }, ...regNum(component) },
      eVarPhase: phase,
    })),
    NumValues: listOf(data).map((row) => {
      const cell = (number: number): unknown[] => listOf(listOf(row)[number]);
      return {
        VariableValue: variables.map(({ number }) => ({ nVarNumber: number, nVarValue: cell(number)[0] })),
        PropertyValue: properties.map(({ number }) => ({
          nPropNumber: number,
          nPropValue: cell(number)[0],
          CombinedUncertainty: cell(number)
            .slice(1, 2)
            .map((nCombExpandUncertValue) => ({ nCombExpandUncertValue })),
        })),
      };
    }),
  };
  return {
    Citation: { sPubName: isJsonObject(ref) ? plainText(ref.full) : '' },
    Compound: compounds.map(({ formula }, i) => ({
      ...regNum(i),
      sCommonName: names[i],
      sFormulaMolec: plainText(formula).replaceAll(' ', ''),
    })),
    PureOrMixtureData: block,
  };
}

function readIlthermo(set: JsonObject, file: string, substances: SubstanceTable): Reading {
  const heads = listOf(set.dhead).map((head) => plainText(listOf(head)[0]));
  if (!heads.includes(SURFACE_TENSION)) {
    const cause = `This ILThermo data set holds ${quoted(heads.at(-1) ?? '')}, and no surface tension.`;
    return { datasets: [], pure: [], problems: [{ severity: 'skipped', file, cause }] };
  }
  const reading = readPaper(elementsOf('DataReport', fromIlthermo(set))[0], file, substances);
  const constraints = listOf(set.constr).map((text) => quoted([text].flat(2).map(plainText).join(' ')));
  for (const { warnings, points } of reading.datasets) {
    if (points.some(({ uncertainty }) => uncertainty))
      warnings.push('The uncertainty is read as an expanded one, and is halved.');
    if (constraints.length > 0)
      warnings.push(`These stated constraints are not read: ${constraints.join(', ')}.`);
  }
  return reading;
}

/** A ThermoML document in JSON, or a data set of ILThermo. */
export function readNistJson(text: string, file: string, substances: SubstanceTable): Reading {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw new Refusal(`The JSON is damaged or cut short: ${messageOf(error).slice(0, 200)}`);
  }
  const root = isJsonObject(content) ? (content.DataReport ?? content) : undefined;
  if (isJsonObject(root) && 'dhead' in root) return readIlthermo(root, file, substances);
  if (isJsonObject(root) && 'Compound' in root)
    return readPaper(elementsOf('DataReport', root)[0], file, substances);
  throw new Refusal(
    'Save each ThermoML document or ILThermo data set as a file of its own, as NIST serves it.',
  );
}
