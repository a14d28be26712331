import type { Dataset, Point } from '../../chemistry/dataset.js';
import type { Problem } from '../../support/problem.js';
import { ascending, sum } from '../../support/statistics.js';
import { compareText } from '../../support/text.js';
import { suffixSplitIds } from '../combine/distinct-ids.js';
import { idHash } from '../combine/points.js';
import { sharePureValuesInSeries, pureMeansOf } from '../combine/pure-values.js';
import { groupBy } from '../group-by.js';
import { groupIntoIsotherms, isothermTemperature } from '../isotherms.js';
import { LIMITS } from '../limits.js';
import type { Reading } from '../reading.js';
import { Refusal } from '../refusal.js';
import { UNNAMED, type SeriesIdentity } from './identity.js';
import { checkUnreadColumns } from './hidden-series.js';
import type { MeasuredRow } from './read-rows.js';

function seriesOf([{ identity }]: readonly MeasuredRow[]): string {
  return JSON.stringify([identity.dataset, identity.source, identity.parts, identity.components.all[0].name]);
}

/** A row of the solvent alone belongs to every solute that nothing else sets apart from it. */
function withBlanks(groups: MeasuredRow[][]): MeasuredRow[][] {
  const isBlank = ([{ identity }]: readonly MeasuredRow[]): boolean => identity.components.isBlank;
  if (!groups.some(isBlank)) return groups;
  return [...groupBy(groups, seriesOf).values()].flatMap((series) => {
    const blanks = series.filter(isBlank).flat();
    const isPure = blanks.every(({ point }) => point.x.every((value) => value === 0));
    const solutions = series.filter((group) => !isBlank(group));
    if (!isPure || solutions.length === 0) return series;
    return solutions.map((members) => {
      const { identity, point: like } = members[0];
      const zeros = like.x.map(() => 0);
      const copies = blanks.map(({ point, ...blank }) => ({
        ...blank,
        identity,
        point: { ...point, x: zeros, activities: undefined, molarity: like.molarity && zeros },
      }));
      return [...copies, ...members];
    });
  });
}

/** A fraction below this is the rounding left by 1 − x₂ − x₃. */
const TRACE = 1e-12;

const keyOf = ({ dataset, source, parts, components }: SeriesIdentity): string =>
  JSON.stringify([
    dataset,
    source,
    dataset === undefined ? parts : [],
    components.all.map(({ name }) => name),
  ]);

/** Without the components that no row holds. If the solvent is one of them, the next takes its place. */
function withoutAbsentComponents(dataset: Dataset): Dataset {
  const { components, points } = dataset;
  const isPresent = (i: number): boolean =>
    points.some(({ x }) => (i === 0 ? 1 - sum(x) > TRACE : x[i - 1] > 0));
  const kept = components.map((_, i) => i).filter(isPresent);
  if (kept.length === components.length) return dataset;
  const ofSolutes = (values: number[]): number[] => kept.slice(1).map((i) => values[i - 1]);
  const narrow = ({ x, molarity, activities, ...rest }: Point): Point => ({
    x: ofSolutes(x),
    ...rest,
    ...(molarity && { molarity: ofSolutes(molarity) }),
    ...(activities && { activities: kept.map((i) => activities[i]) }),
  });
  return { ...dataset, components: kept.map((i) => components[i]), points: points.map(narrow) };
}

/** Rows without a temperature join the others only if those form a single isotherm. */
function isothermsOf(
  members: readonly MeasuredRow[],
  given: number | undefined,
  problems: Problem[],
): (readonly MeasuredRow[])[] {
  if (members.every(({ temperatureK }) => temperatureK === members[0].temperatureK)) return [members];
  const stated = members.filter(({ temperatureK = given }) => temperatureK !== undefined);
  const isotherms = groupIntoIsotherms(
    stated,
    ({ temperatureK = given ?? 0 }) => temperatureK,
    ({ point }) => point.x,
  );
  if (isotherms.length <= 1) return [members];
  for (const { temperatureK = given, line, identity } of members) {
    const cause = 'The row has no temperature, and the other rows have several.';
    if (temperatureK === undefined)
      problems.push({ severity: 'error', file: '', line, place: identity.parts[0], cause });
  }
  return isotherms;
}

function datasetOf(members: readonly MeasuredRow[], id: string, given: number | undefined): Dataset {
  if (members.length > LIMITS.pointsPerDataset) {
    throw new Refusal(
      `The dataset has ${members.length} points; the limit is ${LIMITS.pointsPerDataset}. Split it with a dataset column.`,
      members[0].line,
    );
  }
  const identities = [...new Set(members.map(({ identity }) => identity))];
  const all = (field: 'doi' | 'method'): string | undefined =>
    [...new Set(identities.flatMap((identity) => identity[field] ?? []))].sort(compareText).join('; ') ||
    undefined;
  const { temperatureK, warnings } = isothermTemperature(
    members.map(({ temperatureK }) => temperatureK ?? given),
    ' Give another with --temperature.',
  );
  const [{ source, components }, doi, method] = [identities[0], all('doi'), all('method')];
  return withoutAbsentComponents({
    id,
    ...(source !== undefined && { source }),
    ...(doi && { doi }),
    ...(method && { method }),
    components: components.all,
    temperatureK,
    points: members.map(({ point }) => point),
    warnings: [
      ...new Set([
        ...identities.flatMap((identity) => identity.warnings),
        ...warnings,
        ...checkUnreadColumns(members),
      ]),
    ].sort(compareText),
  });
}

/** Two unnamed solutes must never count as one substance, so each is named after its own data. */
function nameUnnamedSolute(datasets: readonly Dataset[], members: readonly MeasuredRow[]): void {
  if (!members[0].identity.components.all.includes(UNNAMED)) return;
  const name = `${UNNAMED.name} ${idHash(ascending(members.map(({ point }) => point.sigma)))}`;
  for (const dataset of datasets) {
    dataset.components = dataset.components.map((substance) =>
      substance === UNNAMED ? { ...UNNAMED, name } : substance,
    );
    dataset.warnings.push(
      'The solute is not named, so models that need its properties do not apply. Name it with --solute.',
    );
  }
}

/** The file's name, followed by whichever of sheet, title and sample differ within the file. */
function idFinder(identities: readonly SeriesIdentity[], stem: string): (identity: SeriesIdentity) => string {
  const differs = (identities[0]?.parts ?? []).map((part, i) =>
    identities.some(({ parts }) => parts[i] !== part),
  );
  return ({ dataset, parts }) =>
    dataset ??
    [stem, ...parts.filter((part, i) => part && differs[i]).map((part) => part?.slice(0, 60))].join(':');
}

/** Gathers a file's measurements into isotherms. Those of a pure liquid become pure values. */
export function gatherDatasets(
  measurements: readonly MeasuredRow[],
  stem: string,
  givenK: number | undefined,
): Reading {
  const reading: Reading = { datasets: [], pure: [], problems: [] };
  const keys = new Map(
    [...new Set(measurements.map(({ identity }) => identity))].map((identity) => [identity, keyOf(identity)]),
  );
  const idOf = idFinder([...keys.keys()], stem);
  for (const members of withBlanks([
    ...groupBy(measurements, ({ identity }) => keys.get(identity)).values(),
  ])) {
    const { identity } = members[0];
    const report = (severity: Problem['severity'], line: number | undefined, cause: string): void =>
      void reading.problems.push({ severity, file: '', line, place: identity.parts[0], cause });
    const isotherms = isothermsOf(members, givenK, reading.problems).flatMap((isotherm) => {
      try {
        const dataset = datasetOf(isotherm, idOf(identity), givenK);
        if (dataset.components.length === 1)
          report(
            'skipped',
            isotherm[0].line,
            `There is only pure ${dataset.components[0].name} at ${dataset.temperatureK} K, and no mixture to fit.`,
          );
        return [dataset];
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        report('error', error.line, error.message);
        return [];
      }
    });
    nameUnnamedSolute(isotherms, members);

    // A series without a source has only its own other temperatures to learn from.
    if (identity.source === undefined && isotherms.length > 1)
      sharePureValuesInSeries(isotherms, isotherms.flatMap(pureMeansOf));
    for (const dataset of isotherms) {
      if (dataset.components.length > 1) reading.datasets.push(dataset);
      else
        reading.pure.push(
          ...pureMeansOf(dataset).map(({ substance, source, temperatureK, sigma }) => ({
            substance,
            source,
            temperatureK,
            sigma,
          })),
        );
    }
  }
  suffixSplitIds(reading.datasets);
  return reading;
}
