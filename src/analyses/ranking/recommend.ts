import { hasNumbers, type FitRecord } from '../../fitting/records.js';
import { rounded } from '../../support/statistics.js';
import { compareText } from '../../support/text.js';

/** Errors within this factor of the lowest count as equal, and the simpler or sounder fit is then preferred. */
const AS_GOOD = 1.1;
/** AICc differences below this are no evidence (Burnham and Anderson). */
const AS_LIKELY = 2;

export interface Recommendation {
  model: string;
  reason: string;
}

type Fit = FitRecord & { rmse: number };

interface Criterion {
  name: string;
  of(fit: Fit): number | null | undefined;
  limit(least: number): number;
  unit: string;
}

const CRITERIA: Criterion[] = [
  {
    name: 'cross-validated RMSE',
    of: (fit) => fit.cvRmse,
    limit: (least) => least * AS_GOOD + 1e-9,
    unit: ' mN/m',
  },
  { name: 'AICc', of: (fit) => fit.aicc, limit: (least) => least + AS_LIKELY, unit: '' },
  { name: 'RMSE', of: (fit) => fit.rmse, limit: (least) => least * AS_GOOD + 1e-9, unit: ' mN/m' },
];

const fittedCount = ({ parameters }: Fit): number =>
  Object.values(parameters).filter(({ origin }) => origin === 'fitted').length;
const isDoubtful = ({ status }: Fit): number => Number(status !== 'converged');

function recommendBy(criterion: Criterion, fits: Fit[]): (Recommendation & { fit: Fit }) | undefined {
  const scored = fits
    .flatMap((fit) =>
      [criterion.of(fit)].filter((score) => typeof score === 'number').map((score) => ({ fit, score })),
    )
    .sort((a, b) => a.score - b.score || compareText(a.fit.model, b.fit.model));
  if (scored.length === 0) return undefined;
  const [lowest] = scored;
  const [chosen] = scored
    .filter(({ score }) => score <= criterion.limit(lowest.score))
    .sort((a, b) => isDoubtful(a.fit) - isDoubtful(b.fit) || fittedCount(a.fit) - fittedCount(b.fit));
  const shown = (score: number): string => `${rounded(score, 3)}${criterion.unit}`;
  const advantage =
    isDoubtful(chosen.fit) < isDoubtful(lowest.fit)
      ? 'parameters that the data determine'
      : 'fewer parameters';
  const reason =
    chosen === lowest
      ? `lowest ${criterion.name} (${shown(chosen.score)})`
      : `${criterion.name} (${shown(chosen.score)}) about as low as that of ${lowest.fit.model} (${shown(lowest.score)}), with ${advantage}`;
  return { model: chosen.fit.model, reason, fit: chosen.fit };
}

/** The model to use for one dataset, from all its fits. Nothing if none has numbers. */
export function recommendModel(records: readonly FitRecord[]): Recommendation | undefined {
  const fits = records.filter(hasNumbers);
  const sound = fits.filter(({ status, isPhysical }) => status !== 'not-converged' && isPhysical !== false);
  for (const criterion of CRITERIA) {
    const found = recommendBy(criterion, sound.length > 0 ? sound : fits);
    if (!found) continue;
    const { model, reason, fit } = found;
    const notes = [reason];
    const isPassedOver = (other: Fit): boolean =>
      !sound.includes(other) && (criterion.of(other) ?? Infinity) < (criterion.of(fit) ?? 0);
    const passedOver = fits.filter(isPassedOver).map((other) => other.model);
    if (passedOver.length > 0)
      notes.push(`passed over as unphysical beyond the data or not converged: ${passedOver.join(', ')}`);
    if (fit.isPhysical === false) notes.push('but it is unphysical beyond the data');
    if (fit.reason) notes.push(`but ${fit.reason}`);
    return { model, reason: notes.join('; ') };
  }
  return undefined;
}
