import { fitStep } from '../jobs/fit.js';
import type { Dataset } from '../src/chemistry/dataset.js';
import { DEFAULT_SETTINGS } from '../src/fitting/settings.js';
import { readInputs } from '../src/input/read-inputs.js';
import { selectModels } from '../src/models/registry.js';
import { atMost, figure, printRow } from './rows.js';

const ROUNDS = 3;

/** Plans and fits as a run does, and returns the datasets that gave numbers. */
function fitAll(datasets: readonly Dataset[], models: readonly string[]): Set<string> {
  const fitted = new Set<string>();
  for (const { shared, items } of fitStep.plan({
    datasets,
    models,
    settings: DEFAULT_SETTINGS,
    steps: ['fit'],
    recordsOf: () => [],
  })) {
    const fit = fitStep.compute(shared);
    for (const { label, spec } of items) if (fit(spec).rmse !== null) fitted.add(label.dataset);
  }
  return fitted;
}

function cpuMilliseconds(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** The CPU time of the three non-ideal models against that of all default ideal ones, on the datasets that they fit. */
export async function benchActivityCost(input: string): Promise<void> {
  const defaults = selectModels(undefined).map(({ id }) => id);
  const nonideal = defaults.filter((id) => id.endsWith('-nonideal'));
  const ideal = defaults.filter((id) => !nonideal.includes(id) && id !== 'wang-electrolyte');
  const { datasets: all } = await readInputs([input]);
  const covered = fitAll(all, nonideal);
  const datasets = all.filter(({ id }) => covered.has(id));

  const rounds = Array.from({ length: ROUNDS }, () =>
    [ideal, nonideal].map((models) => cpuMilliseconds(() => fitAll(datasets, models)) / datasets.length),
  );
  const [idealCost, cost] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
  const ratio = cost / idealCost;
  printRow(
    `CPU of the three non-ideal models for each of ${datasets.length} datasets`,
    `${figure(cost)} ms`,
    `the ideal ones: ${figure(idealCost)} ms`,
    `${figure(ratio)} times as long`,
    atMost(ratio, 3),
  );
}
