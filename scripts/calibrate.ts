// Regenerates the constants of the recommended estimate: npx tsx scripts/calibrate.ts INPUT...
import { format, resolveConfig } from 'prettier';
import { knownCaseOf } from '../src/analyses/extrapolation/backtest.js';
import { calibrate } from '../src/analyses/extrapolation/calibrate.js';
import { CALIBRATION_FILE } from '../src/analyses/extrapolation/calibration.js';
import { routesFor } from '../src/analyses/extrapolation/routes.js';
import type { Dataset } from '../src/chemistry/dataset.js';
import { readInputs } from '../src/input/read-inputs.js';
import { quantile } from '../src/numerics/quantiles.js';
import { writeFileAtomically } from '../src/support/atomic-file.js';
import { packageFile } from '../src/support/package-file.js';

function printRouteErrors(datasets: readonly Dataset[]): void {
  const errors = new Map<string, number[]>();
  for (const { dataset, truth } of datasets.flatMap(knownCaseOf)) {
    for (const { id, value } of routesFor({ substance: dataset.components[1] }, dataset.temperatureK))
      errors.set(id, [...(errors.get(id) ?? []), Math.abs(value - truth)]);
  }
  for (const [id, values] of errors) {
    const [median, p90] = [0.5, 0.9].map((level) => quantile(values, level).toFixed(2));
    console.log(`${id}: ${values.length} isotherms, median error ${median}, 90th percentile ${p90} mN/m`);
  }
}

const { datasets, problems } = await readInputs(process.argv.slice(2));
const refused = problems.find(({ severity }) => severity === 'error');
if (refused) throw new Error(`${refused.file}: ${refused.cause}`);

const path = packageFile(CALIBRATION_FILE);
const json = JSON.stringify(calibrate(datasets), (_, value: unknown) =>
  typeof value === 'number' ? Number(value.toFixed(3)) : value,
);
writeFileAtomically(path, await format(json, { ...(await resolveConfig(path)), filepath: path }));
console.log(`Wrote ${CALIBRATION_FILE} from ${datasets.flatMap(knownCaseOf).length} isotherms.`);
printRouteErrors(datasets);
