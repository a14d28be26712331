import type { Interval } from '../../fitting/records.js';
import { isBinary, type DatasetResults } from '../figures/dataset-results.js';
import { cmcOf, phaseGapOf } from '../figures/landmarks.js';
import { modelTitle } from '../figures/names.js';
import { intervalText, significant } from '../figures/numbers.js';
import { h, type Child } from './dom.js';
import { sentence, sharedWarnings } from './result-tables.js';

function fact(term: string, value: string, ...remarks: (string | false | undefined)[]): HTMLElement {
  const small = h(
    'small',
    {},
    remarks
      .filter((text) => typeof text === 'string')
      .map(sentence)
      .join(' '),
  );
  return h('div', {}, h('dt', {}, term), h('dd', {}, h('strong', {}, value), small));
}

function cmcFact(results: DatasetResults): Child {
  const cmc = isBinary(results) && cmcOf(results);
  if (!cmc) return undefined;
  const { title, model, x, molarity } = cmc;
  const [fraction, origin] = [`x₂\u00a0=\u00a0${significant(x)}`, `From ${modelTitle(model)}`];
  if (!molarity) return fact(title, fraction, origin);
  const interval = molarity.ci95?.map((end) => end && 1000 * end) as Interval | undefined;
  const value = `${significant(1000 * molarity.value)} mmol/L`;
  return fact(
    title,
    value,
    interval && `95 % interval: ${intervalText(interval)}`,
    `${origin}, at ${fraction}`,
  );
}

function gapFact({ fits }: DatasetResults): Child {
  const gap = phaseGapOf(fits);
  if (!gap) return undefined;
  const [from, to] = gap.limits.map((x) => significant(x, x > 0.999 ? 6 : 3));
  return fact(
    'Two liquid phases',
    `x₂ = ${from} to ${to}`,
    `Predicted by ${gap.activityModel}, not measured`,
  );
}

function pureSoluteFact({ dataset, extrapolation }: DatasetResults): Child {
  if (typeof extrapolation?.estimate !== 'number') return undefined;
  const { estimate, ci95, warnings } = extrapolation;
  const term = `Pure ${dataset.components[1].name}, estimated`;
  return fact(
    term,
    `${significant(estimate)} mN/m`,
    `95 % interval: ${intervalText(ci95)}`,
    warnings.length > 0 && 'Doubtful: see “The pure solute”',
  );
}

function mixtureFacts({ mixtures }: DatasetResults): Child {
  const scored = mixtures.filter(({ rmse }) => rmse !== null);
  const yardstick = scored.find(({ model }) => model === 'linear');
  return Object.entries({ predicted: 'Best prediction', fitted: 'Best fit' }).map(([kind, term]) => {
    const best = scored.find((mixture) => mixture.kind === kind);
    if (!best) return undefined;
    const linear = kind === 'predicted' && yardstick ? ` (linear rule: ${significant(yardstick.rmse)})` : '';
    const error = `RMSE ${significant(best.rmse)} mN/m${linear}`;
    return fact(
      term,
      modelTitle(best.model),
      error,
      best.effect,
      best.status !== 'converged' && `Status: ${best.status}`,
    );
  });
}

/** What to take from a dataset, and what to distrust. */
export function keyResults(results: DatasetResults): Child {
  const { dataset, fits, mixtures, recommendation, problems } = results;
  const facts = [
    recommendation && fact('Recommended model', modelTitle(recommendation.model), recommendation.reason),
    cmcFact(results),
    gapFact(results),
    pureSoluteFact(results),
    mixtureFacts(results),
  ];
  const shared = sharedWarnings([...fits, ...mixtures]);
  const ofRecommended = recommendation ? fits[0].warnings.filter((warning) => !shared.includes(warning)) : [];
  const warnings = new Set([
    ...dataset.warnings,
    ...problems.map(({ cause }) => cause),
    ...shared,
    ...ofRecommended.map((warning) => `${modelTitle(fits[0].model)}: ${warning}`),
  ]);
  return [h('dl', { class: 'facts' }, facts), warningList([...warnings])];
}

export function warningList(warnings: readonly string[]): Child {
  const items = warnings.map((warning) => h('li', {}, sentence(warning)));
  return items.length > 0 && h('ul', { class: 'callout caution', 'aria-label': 'Warnings' }, items);
}
