import { molarities } from '../../chemistry/composition.js';
import type { Dataset, Point } from '../../chemistry/dataset.js';
import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Substance } from '../../chemistry/substance.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { groupBy } from '../../support/collections.js';
import type { Problem } from '../../support/problem.js';
import { mean, most } from '../../support/statistics.js';
import { compareText } from '../../support/text.js';
import { stemOf } from '../combine/distinct-ids.js';
import { groupIntoIsotherms, isothermTemperature } from '../isotherms.js';
import { LIMITS } from '../limits.js';
import { unknownSubstanceWarnings, type PureMeasurement, type Reading } from '../reading.js';
import { Refusal } from '../refusal.js';
import { readDataBlock, type BlockPoint, type DataBlock } from './block.js';
import { OutOfScope } from './conditions.js';
import { childrenOf, type XmlElement } from './element.js';
import { citationOf, compoundsOf } from './paper.js';
import { NotThermoml, parseDocument, surfaceTensionsIn } from './parse-document.js';

/** A pure value from this near is good enough to rank liquids. */
const NEAR_K = 1;

interface Isotherm {
  components: readonly Substance[];
  measurements: readonly BlockPoint[];
  temperatureK: number;
}

/** σ of a component as a liquid, as well as the paper and the table tell. −∞ for one that is only ever a solute. */
function tensionOf(
  i: number,
  { components, measurements, temperatureK }: Isotherm,
  pure: readonly PureMeasurement[],
): number {
  const substance = components[i];
  const richest = most(measurements.map(({ x }) => x[i]));
  const atRichest = mean(measurements.filter(({ x }) => x[i] === richest).map(({ sigma }) => sigma));
  if (richest === 1) return atRichest;
  const inPaper = pure.filter(
    (p) => p.substance === substance && Math.abs(p.temperatureK - temperatureK) <= NEAR_K,
  );
  if (inPaper.length > 0) return mean(inPaper.map(({ sigma }) => sigma));
  const isLiquid = substance.tension?.equation !== 'melt' && temperatureK >= (substance.meltingPointK ?? 0);
  const tabulated = isLiquid ? tabulatedTension(substance, temperatureK)?.value : undefined;
  return tabulated ?? (richest >= 1 / components.length ? atRichest : -Infinity);
}

/** The indices of the components: first water, or else the liquid of highest σ; then the solutes by name. */
function componentOrder(isotherm: Isotherm, pure: readonly PureMeasurement[]): number[] {
  const { components } = isotherm;
  const byName = components
    .map((_, i) => i)
    .sort((a, b) => compareText(components[a].name, components[b].name));
  let solvent = components.findIndex((substance) => substance.class === 'water');
  if (solvent < 0) {
    const tensions = byName.map((i) => tensionOf(i, isotherm, pure));
    solvent = byName[tensions.indexOf(most(tensions))];
  }
  return [solvent, ...byName.filter((i) => i !== solvent)];
}

function toPoint(measurement: BlockPoint, order: readonly number[], components: readonly Substance[]): Point {
  const { sigma, uncertainty, isByVolume, density } = measurement;
  const solutes = order.slice(1);
  const x = solutes.map((i) => measurement.x[i]);
  const computed = isByVolume ? molarities(components, x, density) : undefined;
  const molarity = computed?.map((value, k) => measurement.molarity.get(solutes[k]) ?? value);
  return { x, sigma, ...(uncertainty && { uncertainty }), ...(molarity && { molarity }) };
}

/** One isotherm of a block. `name` is the id without its temperature. */
function toDataset(
  name: string,
  block: DataBlock,
  measurements: readonly BlockPoint[],
  pure: readonly PureMeasurement[],
): Dataset {
  if (measurements.length > LIMITS.pointsPerDataset) {
    throw new Refusal(
      `An isotherm has ${measurements.length} points; the limit is ${LIMITS.pointsPerDataset}.`,
    );
  }
  const { temperatureK: average, warnings } = isothermTemperature(
    measurements.map((measurement) => measurement.temperatureK),
  );
  const isSteady = measurements.every((measurement) => measurement.temperatureK === average);
  const temperatureK = isSteady ? average : Number(average.toFixed(2));
  const order = componentOrder({ components: block.components, measurements, temperatureK }, pure);
  const components = order.map((i) => block.components[i]);
  return {
    id: `${name}@${temperatureK}`,
    ...(block.method && { method: block.method }),
    components,
    temperatureK,
    points: measurements.map((measurement) => toPoint(measurement, order, components)),
    warnings: [
      ...new Set([
        ...warnings,
        ...block.warnings,
        ...measurements.flatMap((measurement) => measurement.warnings),
      ]),
    ],
  };
}

type Place = Pick<Problem, 'file' | 'line' | 'place'>;

/** Reads one ThermoML document. A bad document gives a problem; only a failure of the stream itself is thrown. */
export async function readThermoml(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  substances: SubstanceTable,
): Promise<Reading> {
  try {
    return readPaper(await parseDocument(chunks), file, substances);
  } catch (error) {
    return { datasets: [], pure: [], problems: [toProblem(error, { file })] };
  }
}

function toProblem(error: unknown, place: Place): Problem {
  if (error instanceof OutOfScope || error instanceof NotThermoml)
    return { severity: 'skipped', ...place, cause: error.message };
  if (error instanceof Refusal)
    return { severity: 'error', line: error.line, ...place, cause: error.message };
  throw error;
}

export function readPaper(root: XmlElement, file: string, substances: SubstanceTable): Reading {
  const paper = stemOf(file);
  const provenance = citationOf(root, paper);
  const compound = compoundsOf(root, substances);
  const problems: Problem[] = [];
  const attempt = <Result>(place: Place, read: () => Result[]): Result[] => {
    try {
      return read();
    } catch (error) {
      problems.push(toProblem(error, place));
      return [];
    }
  };

  const blocks = childrenOf(root, 'PureOrMixtureData').flatMap((element, index) =>
    surfaceTensionsIn(element).flatMap((property, repeat) => {
      const number = repeat === 0 ? `${index + 1}` : `${index + 1}.${repeat + 1}`;
      const place = { file, line: element.line, place: `block ${number}` };
      const readOne = (): DataBlock & { number: string; place: Place } => {
        const block = readDataBlock(element, property, compound);
        block.warnings.push(...unknownSubstanceWarnings(block.components, substances));
        return { ...block, number, place };
      };
      return attempt(place, () => [readOne()]);
    }),
  );
  const pure = blocks.flatMap((block) => attempt(block.place, () => pureValuesIn(block, provenance.source)));
  const datasets = blocks
    .filter(({ components }) => components.length > 1)
    .flatMap((block) =>
      attempt(block.place, () =>
        groupIntoIsotherms(
          block.measurements,
          ({ temperatureK }) => temperatureK ?? 0,
          ({ x }) => x,
        ).map((isotherm) => ({
          ...toDataset(`${paper}#${block.number}`, block, isotherm, pure),
          ...provenance,
          file,
        })),
      ),
    );
  return {
    datasets,
    pure,
    problems: [...problems, ...blocks.flatMap((block) => leftOutOf(block, block.place))],
  };
}

function pureValuesIn({ components, measurements }: DataBlock, source?: string): PureMeasurement[] {
  if (components.length > 1) return [];
  return measurements.map(({ temperatureK, sigma }) => {
    if (temperatureK === undefined) throw new OutOfScope('It is a pure liquid at no stated temperature.');
    return { substance: components[0], source, temperatureK, sigma };
  });
}

/** One problem for each cause. */
function leftOutOf({ leftOut, measurements }: DataBlock, { file, place }: Place): Problem[] {
  const causes = [...groupBy(leftOut, ({ cause }) => cause)];
  const listed = causes.slice(0, LIMITS.listedRows).map(([cause, points]): Problem => {
    const numbers = points
      .slice(0, 10)
      .map(({ point }) => point)
      .join(', ');
    const which =
      points.length === 1
        ? `point ${numbers}`
        : `points ${numbers}${points.length > 10 ? ` and ${points.length - 10} more` : ''}`;
    const isWhole = measurements.length === 0 && causes.length === 1;
    return {
      severity: 'skipped',
      file,
      line: points[0].line,
      place: isWhole ? place : `${place}, ${which}`,
      cause,
    };
  });
  const unlisted = causes.slice(LIMITS.listedRows).flatMap(([, points]) => points).length;
  return unlisted === 0
    ? listed
    : [...listed, { severity: 'skipped', file, place, cause: `${unlisted} more points cannot be used.` }];
}
