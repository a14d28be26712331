import type { Dataset } from '../../chemistry/dataset.js';
import { groupBy } from '../../support/collections.js';
import { compareText } from '../../support/text.js';
import { stemOf } from '../combine/distinct-ids.js';
import type { Reading } from '../reading.js';

/** Older editions may lack the DOI, so the name and a DOI that does not differ make it the same paper. */
function supersedes(newer: Dataset, older: Dataset): boolean {
  const isSamePaper =
    newer.doi !== undefined && (older.doi ?? newer.doi).toLowerCase() === newer.doi.toLowerCase();
  return isSamePaper && compareText(newer.edition ?? '', older.edition ?? '') > 0;
}

/** Of ThermoML documents with one name, only the latest edition is used. The others are listed as skipped. */
export function withoutOlderEditions(readings: readonly Reading[]): Reading[] {
  const dated = readings.flatMap(({ datasets }) => datasets).filter(({ edition }) => edition);
  const documents = [...groupBy(dated, ({ file }) => file).values()].map(([first]) => first);
  const replacements = new Map<string | undefined, Dataset>();
  for (const namesakes of groupBy(documents, ({ file = '' }) => stemOf(file)).values()) {
    namesakes.sort(
      (a, b) => compareText(b.edition ?? '', a.edition ?? '') || compareText(a.file ?? '', b.file ?? ''),
    );
    for (const older of namesakes) {
      const newer = namesakes.find((candidate) => supersedes(candidate, older));
      if (newer) replacements.set(older.file, newer);
    }
  }
  return readings.map((reading) => {
    const { file = '', edition } = reading.datasets.at(0) ?? {};
    const newer = replacements.get(file);
    if (!newer || reading.datasets.some((dataset) => dataset.file !== file)) return reading;
    const cause = `This edition (${edition}) is superseded by that of ${newer.edition}, which is used instead. Read it alone to fit it.`;
    return { datasets: [], pure: [], problems: [{ severity: 'skipped', file, cause }] };
  });
}
