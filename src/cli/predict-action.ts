import type { FitSettings } from '../fitting/settings.js';
import { assignments, isList, kelvinFrom, NUMBER, type Amounts } from '../input/amounts.js';
import { quoted } from '../input/refusal.js';
import type { CompositionRow, CompositionTable } from '../input/table/composition-table.js';
import { loadUserModels } from '../models/load-modules.js';
import { openPredictor, type Predictor } from '../predict/predict.js';
import type { PredictedPoint, Prediction } from '../predict/prediction.js';
import { alignedLines } from '../report/tables/table.js';
import { groupBy } from '../support/collections.js';
import { UsageError } from '../support/errors.js';
import { rounded } from '../support/statistics.js';
import { printable } from '../support/text.js';

export interface Answer {
  prediction: Prediction;
  point: PredictedPoint;
  place?: string;
}

function asJson({ prediction, point }: Answer, isNamed: boolean): string {
  const { model, components, temperatureK, idealPairs } = prediction;
  const { warnings, ...numbers } = point;
  const all = [...prediction.warnings, ...warnings];
  const named = isNamed && { components, idealPairs };
  return JSON.stringify({
    ...numbers,
    model,
    temperatureK,
    ...named,
    ...(all.length > 0 && { warnings: all }),
  });
}

function asTable(answers: readonly Answer[], isNamed: boolean): string[] {
  const labels = answers[0].prediction.components
    .slice(1)
    .map((name, k) => (isNamed ? `(${printable(name)})` : `${k + 2}`));
  const interval = ({ ci95 }: PredictedPoint): string | undefined =>
    ci95?.map((end) => end?.toFixed(3) ?? 'open').join(' to ');
  type Column = [title: string, cell: (answer: Answer) => string | number | undefined];
  const columns: Column[] = [
    ['T [K]', ({ prediction }) => rounded(prediction.temperatureK, 6)],
    ...labels.map((label, k): Column => [`x${label}`, ({ point }) => rounded(point.x[k], 6)]),
    ['sigma [mN/m]', ({ point }) => (point.sigma === null ? undefined : point.sigma.toPrecision(6))],
    ['95 % interval', ({ point }) => interval(point)],
    ...labels.map((label, k): Column => [
      `surface x${label}`,
      ({ point }) => point.surface && rounded(point.surface[k], 4),
    ]),
  ];
  const filled = columns
    .map(([title, cell]) => [title, ...answers.map((answer) => String(cell(answer) ?? ''))])
    .filter((cells) => cells.some((cell, row) => row > 0 && cell !== ''));
  return alignedLines(
    filled[0].map((_, row) => filled.map((cells) => cells[row])),
    0,
  );
}

/** The model, and which parameters come from where. */
function provenanceOf({ model, parameters }: Prediction): string[] {
  const groups = new Map<string, string[]>();
  for (const [name, { value, origin, dataset }] of Object.entries(parameters)) {
    const from = dataset === undefined ? origin : `${origin}: ${dataset}`;
    groups.set(from, [
      ...(groups.get(from) ?? []),
      `${name}=${rounded(value, Math.abs(value - 1) < 1e-3 ? 13 : 6)}`,
    ]);
  }
  if ([...groups.keys()].every((from) => from === 'given')) return [];
  return [`model: ${model}`, ...[...groups].map(([from, values]) => `  ${values.join(' ')}  (${from})`)];
}

/** Results go to standard output; where they come from, warnings and refusals to standard error. */
function printAnswers(
  answers: readonly Answer[],
  { json, isNamed }: { json?: boolean; isNamed: boolean },
): void {
  const predictions = [...new Set(answers.map(({ prediction }) => prediction))];
  const warnings = [...predictions, ...answers.map(({ point }) => point)].flatMap((one) => one.warnings);
  const refusals = answers
    .filter(({ point }) => point.sigma === null)
    .map(
      ({ point, place }) => `refused: ${place ? `${place}: ` : ''}x = ${point.x.join(',')}: ${point.reason}`,
    );
  const messages = [...predictions.flatMap(provenanceOf), ...warnings.map((text) => `warning: ${text}`)];
  for (const line of [...new Set(messages), ...refusals]) console.error(printable(line));

  const answered = answers.filter(({ point }) => point.sigma !== null);
  if (answered.length === 0) return;
  console.log(
    (json ? answered.map((answer) => asJson(answer, isNamed)) : asTable(answered, isNamed)).join('\n'),
  );
}

const USUAL_POINTS = 11;
const MOST_POINTS = 100_000;
const RANGE = new RegExp(String.raw`^\s*(${NUMBER})\s*\.\.\s*(${NUMBER})(.*)$`);
const PLAIN = new RegExp(`^${NUMBER}$`);

interface RangeFlags {
  points?: number;
  log?: boolean;
}

function parametersFrom(entries: readonly string[]): Record<string, number> {
  const values = assignments(entries, '--param', 'sigma1=72').map(([name, text]): [string, number] => {
    if (PLAIN.test(text) && Number.isFinite(Number(text))) return [name, Number(text)];
    throw new UsageError(`--param ${name}: ${quoted(text)} is not a number.`);
  });
  return Object.fromEntries(values);
}

/** The amounts at each step. Several ranges advance together, as in a dilution series. */
function stepsOf(amounts: readonly string[], { points = USUAL_POINTS, log }: RangeFlags): string[][] {
  const ranges = amounts.map((amount) => RANGE.exec(amount));
  if (ranges.every((range) => !range)) return [[...amounts]];
  if (points < 2 || points > MOST_POINTS) throw new UsageError(`--points must be from 2 to ${MOST_POINTS}.`);
  return Array.from({ length: points }, (_, step) =>
    ranges.map((range, k) => {
      if (!range) return amounts[k];
      const [from, to, share] = [Number(range[1]), Number(range[2]), step / (points - 1)];
      if (log && !(from > 0 && to > 0))
        throw new UsageError(`--log: both ends of ${quoted(amounts[k])} must be above 0.`);
      const value = log ? from * (to / from) ** share : from * (1 - share) + to * share;
      return `${rounded(value, 14)}${range[3]}`;
    }),
  );
}

/** All NAME=AMOUNT entries make one mixture; each X2,X3 entry is a mixture of its own. */
export function compositionsFrom(entries: readonly string[], flags: RangeFlags): Amounts[] {
  if (!entries.some((entry) => entry.includes('=')))
    return entries.flatMap((entry) => stepsOf(entry.split(','), flags));
  const named = assignments(entries, '--x', 'ethanol=0.1 "NaCl=1 mol/kg"');
  const steps = stepsOf(
    named.map(([, amount]) => amount),
    flags,
  );
  return steps.map((amounts) => Object.fromEntries(named.map(([name], k) => [name, amounts[k]])));
}

export interface PredictFlags extends RangeFlags {
  x?: string[];
  table?: string;
  solute?: string[];
  solvent?: string;
  temperature?: string;
  decimal?: 'point' | 'comma';
  encoding?: string;
  from?: string;
  dataset?: string;
  model?: string;
  param?: string[];
  activity?: FitSettings['activity'];
  substances?: string[];
  modelModules?: string[];
  json?: boolean;
}

async function compositionsOf(flags: PredictFlags): Promise<CompositionTable> {
  const { x, table } = flags;
  if (x && table === undefined)
    return { rows: compositionsFrom(x, flags).map((composition) => ({ composition })), warnings: [] };
  if (!x && table !== undefined)
    return (await import('../input/table/composition-table.js')).readCompositionTable(table, flags);
  throw new UsageError(
    'Give the compositions with either --x or --table. "menisca predict --help" has examples.',
  );
}

function converted(
  predictor: Predictor,
  { composition, density, place }: CompositionRow,
): ReturnType<Predictor['convert']> {
  try {
    return predictor.convert(composition, density);
  } catch (error) {
    throw error instanceof UsageError && place ? new UsageError(`${place}: ${error.message}`) : error;
  }
}

export async function runPrediction(flags: PredictFlags): Promise<void> {
  const askedK = flags.temperature === undefined ? undefined : kelvinFrom(flags.temperature);
  const parameters = parametersFrom(flags.param ?? []);
  const { rows, solvent = flags.solvent, solutes = flags.solute, warnings } = await compositionsOf(flags);
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  await loadUserModels(flags.modelModules ?? []);
  const at = rows.map(({ composition }) => composition);
  const predictor = openPredictor({ ...flags, parameters, at, solvent, solutes });

  const answers: Answer[] = [];
  for (const group of groupBy([...rows.keys()], (row) => String(rows[row].temperatureK)).values()) {
    const compositions = group.map((row) => converted(predictor, rows[row]));
    const prediction = predictor.at(compositions, rows[group[0]].temperatureK ?? askedK);
    group.forEach(
      (row, k) => (answers[row] = { prediction, point: prediction.points[k], place: rows[row].place }),
    );
  }
  printAnswers(answers, { json: flags.json, isNamed: solutes !== undefined || !isList(at[0]) });
  const refused = answers.filter(({ point }) => point.sigma === null).length;
  process.exitCode = refused === answers.length ? 2 : Number(refused > 0);
}
