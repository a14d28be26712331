import { FEWEST_COMPOSITIONS, type Dataset } from '../../chemistry/dataset.js';
import type { Problem } from '../../support/problem.js';
import type { Reading } from '../reading.js';
import { withoutOlderEditions } from '../thermoml/editions.js';
import { checkData } from './data-checks.js';
import { withDistinctIds } from './distinct-ids.js';
import { countMixedCompositions } from './points.js';
import { poolDatasets, type Window } from './pool.js';
import { sharePureValuesBySource, shareTabulatedPureValues, pureMeansOf } from './pure-values.js';

function tooShort(dataset: Dataset): Problem[] {
  const count = countMixedCompositions(dataset);
  if (count >= FEWEST_COMPOSITIONS) return [];
  const cause = `Too short to fit: it has ${count} of the ${FEWEST_COMPOSITIONS} different mixed compositions that a fit needs.`;
  return [{ severity: 'skipped', file: dataset.file ?? '', dataset: dataset.id, cause }];
}

/** All that takes more than one file to know: ids, borrowed pure values, data checks and pools. */
export function combineReadings(files: readonly { reading: Reading; window?: Window }[]): {
  datasets: Dataset[];
  problems: Problem[];
} {
  const readings = withoutOlderEditions(files.map(({ reading }) => reading));
  const problems = readings.flatMap((reading) => reading.problems);
  const datasets = withDistinctIds(
    readings.flatMap((reading) => reading.datasets),
    problems,
  );
  const pure = [...readings.flatMap((reading) => reading.pure), ...datasets.flatMap(pureMeansOf)];
  sharePureValuesBySource(datasets, pure);
  shareTabulatedPureValues(datasets, pure);
  checkData(datasets, pure);
  const windows = new Map(
    files.flatMap(({ reading, window }) => reading.datasets.map((one) => [one, window] as const)),
  );
  const isPooled = files.some(({ window }) => window);
  const final = isPooled ? withDistinctIds(poolDatasets(datasets, windows), problems) : datasets;
  return { datasets: final, problems: [...problems, ...final.flatMap(tooShort)] };
}
