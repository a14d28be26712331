import { basename } from 'node:path';
import type { Dataset } from '../../chemistry/dataset.js';
import { groupBy } from '../../support/collections.js';
import type { Problem } from '../../support/problem.js';
import { compareText } from '../../support/text.js';
import { comparePoints, componentNames, idHash } from './points.js';

type Suffix = (dataset: Dataset) => string;

const SOURCE_CHARACTERS = 40;

/** A file's name without its folder and format. */
export const stemOf = (file: string): string => basename(file).replace(/(?<=.)\.\w+(\.gz)?$/i, '');

function measurementsOf(dataset: Dataset): string {
  const points = dataset.points.toSorted(comparePoints).map(({ x, sigma }) => [x, sigma]);
  return JSON.stringify([componentNames(dataset), dataset.temperatureK, points]);
}

const bySource: Suffix = ({ source = 'no source' }) =>
  `:${source.length > SOURCE_CHARACTERS ? `${source.slice(0, SOURCE_CHARACTERS - 7)}-${idHash(source)}` : source}`;
const bySolvent: Suffix = ({ components }) => `:${components[0].name}`;
const bySolutes: Suffix = (dataset) => `:${componentNames(dataset).slice(1).join('+')}`;
const byTemperature: Suffix = ({ temperatureK }) => `@${Number(temperatureK.toFixed(2))}`;
const byFile: Suffix = ({ file = '' }) => `:${stemOf(file)}`;
const byContent: Suffix = (dataset) => `~${idHash([measurementsOf(dataset), dataset.source])}`;

/** Adds each suffix in turn to the ids that are shared, where it tells their datasets apart. */
function addSuffixes(datasets: readonly Dataset[], suffixes: readonly Suffix[]): void {
  let clashes = [datasets];
  for (const suffix of suffixes) {
    clashes = [...groupBy(clashes.flat(), ({ id }) => id).values()].filter((group) => group.length > 1);
    for (const group of clashes) {
      const texts = group.map(suffix);
      if (new Set(texts).size > 1) group.forEach((dataset, i) => (dataset.id += texts[i]));
    }
  }
}

/** Tells apart the parts into which the rows of one file's series were split. */
export function suffixSplitIds(datasets: readonly Dataset[]): void {
  addSuffixes(datasets, [bySource, bySolvent, bySolutes, byTemperature, byContent]);
}

/** Of datasets that agree in id, source and every measurement, the one that says most. */
function withoutCopies(sameId: Dataset[], problems: Problem[]): Dataset[] {
  if (sameId.length === 1) return sameId;
  const detail = (dataset: Dataset): string =>
    JSON.stringify({ ...dataset, file: '', points: dataset.points.toSorted(comparePoints) });
  const copies = groupBy(sameId, (dataset) => `${dataset.source}\0${measurementsOf(dataset)}`);
  return [...copies.values()].map((group) => {
    const [kept, ...others] = group.sort(
      (a, b) => detail(b).length - detail(a).length || compareText(detail(a), detail(b)),
    );
    for (const { file = '', id } of others) {
      const cause = `It duplicates the dataset of the same id in ${kept.file}, and is used once.`;
      problems.push({ severity: 'skipped', file, dataset: id, cause });
    }
    return kept;
  });
}

/** The datasets of all files, sorted by ids that are unique and hold no folder. */
export function withDistinctIds(all: readonly Dataset[], problems: Problem[]): Dataset[] {
  const datasets = [...groupBy(all, ({ id }) => id).values()].flatMap((group) =>
    withoutCopies(group, problems),
  );
  addSuffixes(datasets, [byFile, bySource, bySolvent, bySolutes, byTemperature, byContent]);
  // A suffix can produce an id that a user has also chosen.
  addSuffixes(datasets, [byContent]);
  return datasets.sort((a, b) => compareText(a.id, b.id));
}
