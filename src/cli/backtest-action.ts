import { backtest, scoresOf, type BacktestCase } from '../analyses/extrapolation/backtest.js';
import { heldOutCalibrations } from '../analyses/extrapolation/calibrate.js';
import type { InputOptions } from '../input/options.js';
import { readInputs } from '../input/read-inputs.js';
import { loadUserModels } from '../models/load-modules.js';
import { selectModels } from '../models/registry.js';
import { alignedLines } from '../report/tables/table.js';
import { UsageError } from '../support/errors.js';
import { describeProblem } from '../support/problem.js';
import { counted, printable } from '../support/text.js';
import { inputOptionsFrom } from './input-flags.js';

export interface BacktestFlags extends InputOptions {
  cut: number[];
  models?: string[];
  modelModules?: string[];
  minPoints: number;
  minDifference: number;
  heldOut?: boolean;
  each?: boolean;
  json?: boolean;
}

const SHIPPED_NOTE =
  'The recommended estimate uses the shipped constants. On the ThermoML papers that they were fitted to, its figures are in-sample: use --held-out there.';

const fixed = (value: number | null): string => value?.toFixed(2) ?? 'open';

function summaryTable(cases: readonly BacktestCase[]): string[] {
  const rows = scoresOf(cases).map(({ estimator, n, medianError, p90Error, coverage, medianWidth }) => [
    estimator,
    String(n),
    fixed(medianError),
    fixed(p90Error),
    ...(coverage === null ? ['', ''] : [`${(100 * coverage).toFixed(1)} %`, fixed(medianWidth)]),
  ]);
  const titles = ['estimate', 'n', 'median error', '90th percentile', 'coverage', 'median width'];
  return alignedLines([titles, ...rows], 1);
}

function caseTable(cases: readonly BacktestCase[]): string[] {
  const rows = cases.map(({ dataset, truth, estimate, ci95 }) => [
    printable(dataset),
    ...[truth, estimate, ...ci95].map(fixed),
  ]);
  return alignedLines([['dataset', 'measured', 'recommended', 'low', 'high'], ...rows], 1);
}

function linesFor(cut: number, cases: readonly BacktestCase[], { each, json }: BacktestFlags): string[] {
  if (json) {
    const rows = each ? cases : scoresOf(cases).map((score) => ({ cut, ...score }));
    return rows.map((row) => printable(JSON.stringify(row)));
  }
  const sources = new Set(cases.map(({ paper }) => paper)).size;
  return [
    `Cut at x = ${cut}: ${counted(cases.length, 'isotherm')} from ${counted(sources, 'source')}, in mN/m`,
    ...(each ? caseTable : summaryTable)(cases),
    '',
  ];
}

function whyNone(cut: number, { minPoints, minDifference }: BacktestFlags): string {
  return (
    `No isotherm can be tested at x = ${cut}. It needs a measured pure solute, at least ${minDifference} mN/m from the ` +
    `solvent (--min-difference), and ${minPoints} mixed compositions up to the cut (--min-points).`
  );
}

export async function runBacktest(paths: string[], flags: BacktestFlags): Promise<void> {
  await loadUserModels(flags.modelModules ?? []);
  const models = selectModels(flags.models);
  const unfit = flags.models && models.find(({ lacksSigma2 }) => lacksSigma2);
  if (unfit) throw new UsageError(`The model "${unfit.id}" has no sigma2 to test.`);

  const { datasets, problems } = await readInputs(paths, inputOptionsFrom(flags));
  const errors = problems.filter(({ severity }) => severity === 'error');
  for (const problem of datasets.length > 0 ? errors : problems)
    console.error(printable(describeProblem(problem)));

  const calibrations = flags.heldOut ? heldOutCalibrations(datasets) : undefined;
  let tested = 0;
  for (const cut of flags.cut) {
    const cases = backtest(datasets, { ...flags, cut, models, calibrations });
    if (cases.length > 0) console.log(linesFor(cut, cases, flags).join('\n'));
    else console.error(whyNone(cut, flags));
    tested += cases.length;
  }
  if (tested > 0 && !flags.heldOut) console.error(SHIPPED_NOTE);
  process.exitCode = tested === 0 ? 2 : Number(errors.length > 0);
}
