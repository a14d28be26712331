import type { FitSettings } from '../fitting/settings.js';
import { isList } from '../input/amounts.js';
import { groupBy } from '../input/group-by.js';
import { parseTemperature } from '../input/headings/temperatures.js';
import { quoted } from '../input/refusal.js';
import { loadUserModels } from '../models/load-modules.js';
import { openPredictor, type Predictor } from '../predict/predict.js';
import { UsageError } from '../support/errors.js';
import { printable } from '../support/text.js';
import { compositionsFrom, parametersFrom, type RangeFlags } from './predict-arguments.js';
import { printOutcomes, type Outcome } from './predict-output.js';
import type { CompositionRow, CompositionTable } from './predict-table.js';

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
    return (await import('./predict-table.js')).readCompositionTable(table, flags);
  throw new UsageError(
    'Give the compositions with either --x or --table. "menisca predict --help" has examples.',
  );
}

function temperatureOf(text: string | undefined): number | undefined {
  // A bare number is in kelvin, unless only °C would leave anything liquid.
  const kelvin = text === undefined ? undefined : Number(text) > 150 ? Number(text) : parseTemperature(text);
  if (text === undefined || kelvin !== undefined) return kelvin;
  throw new UsageError(`--temperature ${quoted(text)}: write it as 298.15 or 25C.`);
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
  const askedK = temperatureOf(flags.temperature);
  const parameters = parametersFrom(flags.param ?? []);
  const { rows, solvent = flags.solvent, solutes = flags.solute, warnings } = await compositionsOf(flags);
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  await loadUserModels(flags.modelModules ?? []);
  const at = rows.map(({ composition }) => composition);
  const predictor = openPredictor({ ...flags, parameters, at, solvent, solutes });

  const outcomes: Outcome[] = [];
  for (const group of groupBy([...rows.keys()], (row) => String(rows[row].temperatureK)).values()) {
    const compositions = group.map((row) => converted(predictor, rows[row]));
    const prediction = predictor.at(compositions, rows[group[0]].temperatureK ?? askedK);
    group.forEach(
      (row, k) => (outcomes[row] = { prediction, point: prediction.points[k], place: rows[row].place }),
    );
  }
  printOutcomes(outcomes, { json: flags.json, isNamed: solutes !== undefined || !isList(at[0]) });
  const refused = outcomes.filter(({ point }) => point.sigma === null).length;
  process.exitCode = refused === outcomes.length ? 2 : Number(refused > 0);
}
