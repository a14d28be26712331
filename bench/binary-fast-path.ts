// Whether the binary models earn their own equations: the time of a σ and its derivatives, by the general form and by them.

import { readValues, systemOf } from '../src/fitting/evaluate.js';
import { requireMixtureForm } from '../src/models/registry.js';
import { withFiniteDifferences } from '../src/numerics/finite-differences.js';

import { figure, printRow } from './rows.js';

const POINTS = 12;
const CASES: Record<string, Record<string, number>> = {
  eberhart: { S12: 6.8 },
  'connors-wright': { a12: 0.89, b12: 0.76 },
  nrtl: { U12: 3050, D12: 32 },
  wang: { tau12: 7.9, tau21: 0.21 },
  'li-lu': { gammaMax2: 5.3 },
  butler: { A2: 39000 },
};

function cpuTime(work: () => void, repeats: number): number {
  for (let k = 0; k < repeats; k++) work();
  const start = process.cpuUsage();
  for (let k = 0; k < repeats; k++) work();
  const { user, system } = process.cpuUsage(start);
  return user + system;
}

function ratioFor(id: string, repeats: number): number {
  const form = requireMixtureForm(id);
  const { layout, u: coordinates } = readValues(
    form,
    { sigma1: 72, sigma2: 22, ...CASES[id] },
    { temperatureK: 298.15, count: 2 },
  );
  const x = Float64Array.from({ length: POINTS }, (_, i) => (i + 1) / (POINTS + 1));
  const fast = form.model.binary(systemOf(layout, layout.pairs[0], x));
  const general = form.mixture.bind(
    layout,
    Array.from(x, (x2) => [1 - x2, x2]),
  );

  // As in a fit with both pure values known, only the model's own coordinates are varied.
  const u = Float64Array.from(coordinates);
  const own = u.slice(2);
  const withDerivatives = withFiniteDifferences((point, sigma) => {
    u.set(point, 2);
    general.evaluate(u, sigma);
  }, POINTS);
  const [sigma, jacobian] = [new Float64Array(POINTS), new Float64Array(POINTS * u.length)];
  const slow = cpuTime(() => withDerivatives(own, sigma, jacobian), repeats);
  return slow / cpuTime(() => fast.evaluate(u, sigma, jacobian), repeats);
}

/** How many times as fast the binary equations are as the general forms with differences. */
export function benchFastPath(): void {
  const ratios = Object.keys(CASES).map((id) => ratioFor(id, 30_000));
  const range = `${figure(Math.min(...ratios))} to ${figure(Math.max(...ratios))} times as fast`;
  printRow(`Binary equations of ${ratios.length} models, with derivatives`, '', 'their general forms', range);
}
