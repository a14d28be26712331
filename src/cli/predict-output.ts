import type { PredictedPoint, Prediction } from '../predict/prediction.js';
import { alignedLines } from '../report/tables/table.js';
import { printable } from '../support/text.js';

export interface Answer {
  prediction: Prediction;
  point: PredictedPoint;
  place?: string;
}

const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));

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
  type Column = [title: string, cell: (answer: Answer) => string | undefined];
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
    .map(([title, cell]) => [title, ...answers.map((answer) => cell(answer) ?? '')])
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
export function printAnswers(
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
