import type { TemperatureRecord } from '../../analyses/temperature/temperature-record.js';
import type { DatasetResults, ShownTemperature } from '../figures/dataset-results.js';
import { resultsIn } from '../result-files.js';

/** The results across temperatures, by dataset. Their file has an order of its own, so they are held, as compact text. */
export function readTemperatures(
  folder: string,
): (id: string) => Pick<DatasetResults, 'temperatures' | 'referenceIsotherm'> {
  const [records, references] = [new Map<string, string[]>(), new Map<string, string>()];
  for (const record of resultsIn<TemperatureRecord>(folder, 'temperatures.jsonl')) {
    const { dataset, datasets, model, kind, n, status, reason, rmse, aadPercent, maxError, warnings } =
      record;
    const { temperaturesK, rmseByDataset } = record;
    const shown: ShownTemperature = {
      ...{
        model,
        kind,
        n,
        status,
        reason,
        rmse,
        aadPercent,
        maxError,
        warnings,
        temperaturesK,
        rmseByDataset,
      },
      // A prediction's parameters are those of the reference isotherm's own fit.
      parameters: kind === 'fitted' ? record.parameters : {},
    };
    records.set(dataset, [...(records.get(dataset) ?? []), JSON.stringify(shown)]);
    for (const id of datasets) if (id !== dataset) references.set(id, dataset);
  }
  return (id) => ({
    temperatures: (records.get(id) ?? []).map((text) => JSON.parse(text) as ShownTemperature),
    referenceIsotherm: references.get(id),
  });
}
