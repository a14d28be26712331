import type { ExtrapolationResult } from '../../analyses/extrapolation/extrapolation-record.js';
import type { DatasetResults, ShownFit, ShownMixture, ShownTemperature } from '../figures/dataset-results.js';
import { fittedCurve } from '../figures/fitted-curve.js';
import { modelTitle } from '../figures/names.js';
import { fixed, intervalText, significant } from '../figures/numbers.js';
import { estimateRows } from '../figures/pure-solute.js';
import { h, headRow, note, numberCell, scrolling, section, type Child } from './dom.js';

type ShownResult = ShownFit | ShownMixture | ShownTemperature;

const SHORT_REMARK = 30;
// A reason may open with a parameter's name, which must keep its case.
const ORDINARY_START =
  /^(the|there|in|an?(?! is| =)|no|its?|needs|lowest|cross|salting|synergism|antagonism)\b/;

export function sentence(text: string): string {
  const opened = text.replace(ORDINARY_START, (word) => word[0].toUpperCase() + word.slice(1));
  return opened === '' || /[.!?]$/.test(opened) ? opened : `${opened}.`;
}

export function statusBadge(status: string): HTMLElement {
  return h(
    'span',
    { class: status === 'converged' ? 'quiet' : `badge ${status === 'failed' ? 'alarm' : 'caution'}` },
    status,
  );
}

/** Warnings that every fit has, which are said once. */
export function sharedWarnings(outcomes: readonly ShownResult[]): string[] {
  const [first, ...others] = outcomes.filter(({ rmse }) => rmse !== null);
  return (
    first?.warnings.filter((warning) => others.every(({ warnings }) => warnings.includes(warning))) ?? []
  );
}

interface Row {
  numbers: string[];
  remarks: (string | false | undefined)[];
}

/** A remark on several models stands once, under the table. */
function outcomeTable(title: string, titles: string[], rows: (Row & { outcome: ShownResult })[]): Child {
  const remarks = rows.map(({ outcome, remarks }) =>
    [outcome.reason, ...remarks].filter((text) => typeof text === 'string').map(sentence),
  );
  const footnotes = [
    ...new Set(remarks.flat().filter((text, i, all) => text.length > SHORT_REMARK && all.indexOf(text) < i)),
  ];
  const lines = rows.map(({ outcome: { model, status }, numbers }, i) => {
    const own = remarks[i].filter((text) => !footnotes.includes(text));
    const marks = remarks[i]
      .map((text) => footnotes.indexOf(text) + 1)
      .filter(Boolean)
      .sort((a, b) => a - b);
    return h(
      'tr',
      {},
      h('th', { scope: 'row', title: model }, modelTitle(model)),
      numbers.map((text) => numberCell(text)),
      h('td', {}, statusBadge(status)),
      h('td', { class: 'remarks' }, own.join(' '), marks.length > 0 && ` See ${marks.join(', ')}.`),
    );
  });
  return [
    scrolling(title, headRow(['Model', ...titles, 'Status', 'Remarks']), h('tbody', {}, lines)),
    footnotes.length > 0 &&
      h(
        'ol',
        { class: 'note footnotes' },
        footnotes.map((text) => h('li', {}, text)),
      ),
  ];
}

/** Models that do not apply, by their reason. */
function inapplicable(outcomes: readonly ShownResult[]): Child {
  const byReason = new Map<string, Set<string>>();
  for (const { model, status, reason = '' } of outcomes) {
    if (status === 'not-applicable')
      byReason.set(reason, (byReason.get(reason) ?? new Set<string>()).add(modelTitle(model)));
  }
  return [...byReason].map(([reason, titles]) =>
    note(h('strong', {}, `Not applicable: ${[...titles].join('; ')}. `), sentence(reason)),
  );
}

function outcomeSection<T extends ShownResult>(
  title: string,
  outcomes: T[],
  titles: string[],
  row: (outcome: T) => Row,
): Child {
  const rows = outcomes
    .filter(({ status }) => status !== 'not-applicable')
    .map((outcome) => ({ outcome, ...row(outcome) }));
  const table = rows.length > 0 && outcomeTable(title, titles, rows);
  return outcomes.length > 0 && section(title, undefined, table, inapplicable(outcomes));
}

export function fitSection({ dataset, fits }: DatasetResults): Child {
  const leastAicc = Math.min(...fits.map(({ aicc }) => aicc ?? Infinity));
  const shared = sharedWarnings(fits);
  const titles = ['#RMSE (mN/m)', '#Cross-validated', '#Largest error', '#AAD (%)', '#ΔAICc'];
  return outcomeSection('Fits', fits, titles, (fit) => {
    const { rmse, cvRmse, maxError, aadPercent, aicc, activity, warnings } = fit;
    const curve = fittedCurve(dataset, fit);
    const numbers = [
      fixed(rmse),
      fixed(cvRmse),
      fixed(maxError),
      fixed(aadPercent, 2),
      fixed(aicc === null ? null : aicc - leastAicc, 1),
    ];
    const remarks = [
      ...warnings.filter((warning) => !shared.includes(warning)),
      activity && `Activities: ${activity.model === 'user' ? 'as supplied' : activity.model.toUpperCase()}`,
      rmse !== null && 'reason' in curve && `Not drawn: ${curve.reason}`,
    ];
    return { numbers, remarks };
  });
}

/** Predictions and fits, each under their own title. */
export function sectionsByKind(
  outcomes: (ShownMixture | ShownTemperature)[],
  titles: Record<ShownMixture['kind'], string>,
  alreadySaid: readonly string[],
): Child {
  const columns = ['#RMSE (mN/m)', '#Largest error', '#AAD (%)', '#Points'];
  return Object.entries(titles).map(([kind, title]) => {
    const own = outcomes.filter((outcome) => outcome.kind === kind);
    own.sort((a, b) => (a.rmse ?? Number.MAX_VALUE) - (b.rmse ?? Number.MAX_VALUE));
    return outcomeSection(title, own, columns, (outcome) => {
      const { rmse, maxError, aadPercent, n, warnings } = outcome;
      const numbers = [fixed(rmse), fixed(maxError), fixed(aadPercent, 2), `${n}`];
      const effect = 'effect' in outcome && outcome.effect;
      const remarks = [effect, ...warnings.filter((warning) => !alreadySaid.includes(warning))];
      return { numbers, remarks };
    });
  });
}

export function estimateTable(extrapolation: ExtrapolationResult): HTMLElement {
  const rows = estimateRows(extrapolation)
    .filter(({ status }) => status !== 'not-applicable')
    .map(({ title, value, ci95, status, note: remark }) =>
      h(
        'tr',
        {},
        h('th', { scope: 'row' }, title),
        numberCell(significant(value, 4)),
        numberCell(intervalText(value === null ? null : ci95)),
        h('td', {}, status && statusBadge(status)),
        h('td', { class: 'remarks' }, remark && sentence(remark)),
      ),
    );
  const head = headRow(['Route or model', '#σ₂ (mN/m)', '#95 % interval', 'Status', 'Remarks']);
  return scrolling('The pure solute by route and model', head, h('tbody', {}, rows));
}
