import type { Dataset, Point } from '../../chemistry/dataset.js';
import type { SubstanceTable } from '../../chemistry/substance-table.js';
import { groupBy } from '../../support/collections.js';
import type { Problem } from '../../support/problem.js';
import { ascending, sum } from '../../support/statistics.js';
import { compareText, counted } from '../../support/text.js';
import { suffixSplitIds } from '../combine/distinct-ids.js';
import { idHash } from '../combine/points.js';
import { pureMeansOf, sharePureValuesInSeries } from '../combine/pure-values.js';
import { groupIntoIsotherms, isothermTemperature } from '../isotherms.js';
import { LIMITS } from '../limits.js';
import { unknownSubstanceWarnings, type Reading } from '../reading.js';
import { Refusal } from '../refusal.js';
import { checkUnreadColumns } from './hidden-series.js';
import { UNNAMED, type SeriesIdentity } from './identity.js';
import type { MeasuredRow, Report } from './read-rows.js';
import { checkSolvent, type SolventContext, type SolventHint } from './solvent.js';
import type { FindSubstance } from './substance-names.js';

/** A fraction below this is the rounding left by 1 − x₂ − x₃. */
const TRACE = 1e-12;

const keyOf = ({ dataset, source, parts, components }: SeriesIdentity): string =>
  JSON.stringify([
    dataset,
    source,
    dataset === undefined ? parts : parts.slice(-1),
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

const tooManyPoints = (count: string): string =>
  `The dataset has ${count} points; the limit is ${LIMITS.pointsPerDataset}. Split it with a dataset column.`;

function datasetOf(members: readonly MeasuredRow[], id: string, given: number | undefined): Dataset {
  if (members.length > LIMITS.pointsPerDataset) throw new Refusal(tooManyPoints(`${members.length}`));
  const identities = [...new Set(members.map(({ identity }) => identity))];
  const all = (field: 'doi' | 'method'): string | undefined =>
    [...new Set(identities.flatMap((identity) => identity[field] ?? []))].sort(compareText).join('; ') ||
    undefined;
  const { temperatureK, warnings } = isothermTemperature(
    members.map(({ temperatureK }) => temperatureK ?? given),
    ' Give another with --temperature.',
  );
  const [{ source, components }, doi, method] = [identities[0], all('doi'), all('method')];
  if (new Set(identities.flatMap((identity) => identity.method ?? [])).size > 1)
    warnings.push(
      'Rows of several methods are read as replicates. To fit them apart, give their column the meaning "series".',
    );
  return withoutAbsentComponents({
    id,
    ...(source !== undefined && { source }),
    ...(doi && { doi }),
    ...(method && { method }),
    components: components.all,
    temperatureK,
    points: members.map(({ point }) => point),
    warnings: [...identities.flatMap((identity) => identity.warnings), ...warnings],
  });
}

/** Two unnamed solutes must never count as one substance, so each is named after its own data. */
function nameUnnamedSolute(datasets: readonly Dataset[], members: readonly MeasuredRow[]): void {
  if (!members[0].identity.components.all.includes(UNNAMED)) return;
  const name = `${UNNAMED.name} ${idHash(ascending(members.map(({ point }) => point.sigma)))}`;
  for (const dataset of datasets.filter(({ components }) => components.includes(UNNAMED))) {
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

export interface FileContext {
  stem: string;
  /** The temperature that the user gave. */
  givenK?: number;
  find: FindSubstance;
  substances: SubstanceTable;
  /** What the file's name and remarks, and a sheet's name, say that may name the solvent. */
  hintsIn: (sheet: string | undefined) => readonly SolventHint[];
}

/** A large file has millions of rows, so they are kept column by column, and a series only points to its own. */
interface StoredSeries {
  identity: SeriesIdentity;
  /** Pairs of the first index and the one after the last. */
  runs: number[];
  count: number;
}

const blankKeyOf = ({ dataset, source, parts, components }: SeriesIdentity): string =>
  JSON.stringify([dataset, source, parts, components.all[0].name]);

/** A row of the solvent alone, as a point of a solution's series. */
function asPointOf({ identity, point: like }: MeasuredRow, blank: MeasuredRow): MeasuredRow {
  const zeros = like.x.map(() => 0);
  const point = { ...blank.point, x: zeros, activities: undefined, molarity: like.molarity && zeros };
  return { ...blank, identity, point, unread: undefined };
}

/** Takes a file's rows as they are read, and gathers them into isotherms. Those of a pure liquid become pure values. */
export class DatasetCollector {
  private readonly series = new Map<string, StoredSeries>();
  private readonly points: Point[] = [];
  private readonly identities: SeriesIdentity[] = [];
  /** Each row's temperature and line, outside the heap. */
  private numbers = new Float64Array(64);
  private readonly unread: MeasuredRow['unread'][] = [];

  constructor(private readonly context: FileContext) {}

  get size(): number {
    return this.points.length;
  }

  add(rows: readonly MeasuredRow[]): void {
    let series: StoredSeries | undefined;
    for (const { point, identity, temperatureK, line, unread } of rows) {
      const index = this.points.push(point) - 1;
      if (!series || identity !== this.identities[index - 1]) {
        const key = keyOf(identity);
        series = this.series.get(key) ?? { identity, runs: [index, index], count: 0 };
        this.series.set(key, series);
      }
      if (series.runs.at(-1) === index) series.runs[series.runs.length - 1]++;
      else series.runs.push(index, index + 1);
      series.count++;
      this.identities.push(identity);
      if (2 * index === this.numbers.length) this.numbers = doubled(this.numbers);
      this.numbers[2 * index] = temperatureK ?? NaN;
      this.numbers[2 * index + 1] = line;
      if (unread) this.unread[index] = unread;
    }
    if (this.size > LIMITS.pointsPerFile)
      throw new Refusal(
        `The file has more than the limit of ${LIMITS.pointsPerFile} points. Split it.`,
        rows.at(-1)?.line,
      );
  }

  /** Throws a Refusal as soon as some isotherm is sure to pass the limit, so that the rest need not be read. */
  checkLimit(): void {
    for (const { runs, count } of this.series.values()) {
      const counts = new Map<number, number>();
      for (const index of count > LIMITS.pointsPerDataset ? indicesOf(runs) : []) {
        const tenths = Math.round(10 * this.numbers[2 * index]);
        counts.set(tenths, (counts.get(tenths) ?? 0) + 1);
        if ((counts.get(tenths) ?? 0) <= LIMITS.pointsPerDataset) continue;
        const cause = tooManyPoints(`more than ${LIMITS.pointsPerDataset}`);
        throw new Refusal(
          `${cause} Reading stopped here, and none of the file is used.`,
          this.numbers[2 * index + 1],
        );
      }
    }
  }

  private rowsOf({ runs }: StoredSeries): MeasuredRow[] {
    return indicesOf(runs).map((i) => ({
      point: this.points[i],
      identity: this.identities[i],
      temperatureK: this.numbers[2 * i] || undefined,
      line: this.numbers[2 * i + 1],
      unread: this.unread[i],
    }));
  }

  /** The rows of each series. A row of the solvent alone belongs to every solute that nothing else sets apart from it. */
  private *groups(): Generator<MeasuredRow[]> {
    const all = [...this.series.values()];
    const isBlank = ({ identity }: StoredSeries): boolean => identity.components.isBlank;
    for (const related of all.some(isBlank)
      ? groupBy(all, ({ identity }) => blankKeyOf(identity)).values()
      : [all]) {
      const blanks = related.filter(isBlank).flatMap((series) => this.rowsOf(series));
      const areShared =
        !related.every(isBlank) && blanks.every(({ point }) => point.x.every((value) => value === 0));
      for (const series of areShared ? related.filter((one) => !isBlank(one)) : related) {
        const rows = this.rowsOf(series);
        yield areShared ? [...blanks.map((blank) => asPointOf(rows[0], blank)), ...rows] : rows;
      }
    }
  }

  /** Throws a Refusal where the rows may not be of one system, or not of the one that they were taken for. */
  private checked(
    dataset: Dataset,
    rows: readonly MeasuredRow[],
    file: Pick<SolventContext, 'inFile' | 'hasSections'>,
  ): Dataset {
    const { find, substances, hintsIn } = this.context;
    const { components, hints, parts } = rows[0].identity;
    const warnings = [
      ...dataset.warnings,
      ...checkUnreadColumns(rows, dataset, find),
      ...unknownSubstanceWarnings(
        dataset.components.filter((one) => one !== UNNAMED),
        substances,
      ),
    ];
    if (dataset.components.length > 1 && dataset.components[0] === components.all[0]) {
      const context = {
        origin: components.solventOrigin,
        lacksSolute: components.all.includes(UNNAMED),
        ...file,
        find,
      };
      warnings.push(...checkSolvent(dataset, { ...context, hints: [...hints, ...hintsIn(parts[0])] }));
    }
    dataset.warnings = [...new Set(warnings)].sort(compareText);
    return dataset;
  }

  finish(): Reading {
    const { stem, givenK } = this.context;
    const reading: Reading = { datasets: [], pure: [], problems: [] };
    const idOf = idFinder(this.identities, stem);
    const inFile = new Set<string>();
    for (const { identity } of this.series.values())
      for (const { name } of identity.components.all) inFile.add(name);
    const [sheet, title] = this.identities.at(0)?.parts ?? [];
    const hasSections = this.identities.some(({ parts }) => parts[0] !== sheet || parts[1] !== title);
    for (const members of this.groups()) {
      const { identity } = members[0];
      const report: Report = (severity, line, cause) =>
        void reading.problems.push({ severity, file: '', line, place: identity.parts[0], cause });
      const isotherms = isothermsOf(members, givenK, reading.problems).flatMap((isotherm) => {
        const { line } = isotherm[0];
        try {
          const dataset = this.checked(datasetOf(isotherm, idOf(identity), givenK), isotherm, {
            inFile,
            hasSections,
          });
          const { components, temperatureK } = dataset;
          if (components.length === 1)
            report(
              'skipped',
              line,
              `There is only pure ${components[0].name} at ${temperatureK} K, and no mixture to fit.`,
            );
          return [dataset];
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          report(
            'error',
            line,
            `${error.message} This series (${counted(isotherm.length, 'row')}) is left out.`,
          );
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
          for (const { substance, source, temperatureK, sigma } of pureMeansOf(dataset))
            reading.pure.push({ substance, source, temperatureK, sigma });
      }
    }
    suffixSplitIds(reading.datasets);
    return reading;
  }
}

function doubled(numbers: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * numbers.length);
  larger.set(numbers);
  return larger;
}

function indicesOf(runs: readonly number[]): number[] {
  const indices: number[] = [];
  for (let k = 0; k < runs.length; k += 2) for (let i = runs[k]; i < runs[k + 1]; i++) indices.push(i);
  return indices;
}
