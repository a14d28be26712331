import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Problem } from '../../support/problem.js';
import { stemOf } from '../combine/distinct-ids.js';
import { groupBy } from '../group-by.js';
import { groupIntoIsotherms } from '../isotherms.js';
import { LIMITS } from '../limits.js';
import { unknownSubstanceWarnings, type PureMeasurement, type Reading } from '../reading.js';
import { Refusal } from '../refusal.js';
import { readDataBlock, type DataBlock } from './block.js';
import { OutOfScope } from './conditions.js';
import { childrenOf, type XmlElement } from './element.js';
import { compoundsOf, citationOf } from './paper.js';
import { NotThermoml, parseDocument, surfaceTensionsIn } from './parse-document.js';
import { toDataset } from './to-dataset.js';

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
