import { fitStep } from '../../../jobs/fit.js';
import { mixturesStep } from '../../../jobs/mixtures.js';
import { withBinaryEdges } from '../../../src/analyses/binary-edges.js';
import { loadSubstanceTable } from '../../../src/chemistry/substance-table.js';
import { evaluate } from '../../../src/fitting/evaluate.js';
import { DEFAULT_SETTINGS } from '../../../src/fitting/settings.js';
import { groupBy } from '../../../src/support/collections.js';

const table = loadSubstanceTable();
const substance = (name) => table.find(name) ?? { name, class: 'unknown' };
const asJson = (value) => JSON.parse(JSON.stringify(value));

function resultsOf(step, groups) {
  return groups.flatMap(({ shared, items }) => {
    const handle = step.compute(asJson(shared));
    return items.flatMap(({ label, spec }) =>
      [handle(asJson(spec))].flat().map((result) => asJson({ ...label, ...result })),
    );
  });
}

/** Both steps in this process, with payloads and results passed as JSON. */
export function runCampaign(read, { models = ['eberhart'], steps = [], ...settings } = {}) {
  const context = {
    datasets: withBinaryEdges(read),
    models: models ?? undefined,
    steps,
    settings: { ...DEFAULT_SETTINGS, ...settings },
  };
  const fits = resultsOf(fitStep, [...fitStep.plan(context)]);
  const byDataset = groupBy(fits, ({ dataset }) => dataset);
  const groups = [...mixturesStep.plan({ ...context, recordsOf: (_, id) => byDataset.get(id) ?? [] })];
  const records = resultsOf(mixturesStep, groups);
  const record = (kind, model = 'eberhart', dataset = undefined) =>
    records.find(
      (one) => one.kind === kind && one.model === model && (dataset ?? one.dataset) === one.dataset,
    );
  return { fits, groups, records, record };
}

/** Seeded normal errors. */
export function noise(seed, size) {
  let state = seed * 7919 + 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => size * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** A model's truth, from which simulated datasets of any of its components are drawn. */
export function world(model, names, values) {
  return (id, members, x, { error = () => 0, ...rest } = {}) => {
    const solutes = x.map((own) => {
      const all = [1 - own.reduce((a, b) => a + b), ...own];
      return names.slice(1).map((name) => all[members.indexOf(name)] ?? 0);
    });
    const isPure = (own) => own.includes(1) || own.every((fraction) => fraction === 0);
    const points = evaluate(model, values, {
      temperatureK: 298.15,
      x: solutes,
      components: names.map(substance),
    }).sigma.map((sigma, row) => ({
      x: x[row],
      sigma: sigma + (isPure(x[row]) ? 0 : error()),
    }));
    const components = members.map(substance);
    return { id, components, temperatureK: 298.15, points, warnings: [], ...rest };
  };
}

export const grid = (...axes) =>
  axes.reduce((rows, axis) => rows.flatMap((row) => axis.map((value) => [...row, value])), [[]]);
export const WHOLE_RANGE = grid([0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 1]);
