import { slotsOf } from '../../models/mixtures/layout.js';
import type { Fractions, Members } from '../../models/mixtures/mixture-model.js';
import type { FitStatus } from '../../fitting/records.js';
import { idealPairsOf, type BoundEstimate, type Doubt, type Estimate } from './estimate.js';
import type { Mixture, MixtureRequest } from './mixture-input.js';
import { shareOf } from './search.js';

const WORST_FIRST: readonly FitStatus[] = ['not-converged', 'unidentifiable', 'at-bound'];
/** Conversions between bases move a composition by less than this share. */
export const RANGE_SLACK = 0.02;

export function verdictOn(doubts: readonly Doubt[]): { status: FitStatus; reason?: string } {
  const status = WORST_FIRST.find((worst) => doubts.some((doubt) => doubt.status === worst));
  return status ? { status, reason: doubts.map(({ reason }) => reason).join('; ') } : { status: 'converged' };
}

export const pairName = (names: readonly string[], { first, second }: Members): string =>
  `${names[first]} + ${names[second]}`;

export function idealPairNames(names: readonly string[], estimate: Estimate): [string, string][] {
  return idealPairsOf(estimate).map(({ first, second }) => [names[first], names[second]]);
}

/** Every doubt about an estimate that holds at all compositions. */
export function cautionsAt(
  { names }: Pick<Mixture, 'names'>,
  { binaries }: Pick<MixtureRequest, 'binaries'>,
  estimate: Estimate,
  { warnings, activityModel }: BoundEstimate,
): string[] {
  const { layout, u } = estimate;
  const ideal = idealPairsOf(estimate).map((pair) => {
    const parameters = slotsOf(pair).filter((slot) => estimate.origins[slot]?.origin === 'ideal');
    return `${parameters.map((slot) => layout.slots[slot].name).join(', ')} of ${pairName(names, pair)}`;
  });
  const unstable = layout.pairs.flatMap((pair) => {
    const doubt = layout.count > 2 && layout.model.doubtAbout?.(slotsOf(pair).map((slot) => u[slot]));
    return doubt ? [`The pair ${pairName(names, pair)} ${doubt}.`] : [];
  });
  const onOtherActivities = binaries
    .filter((fit) => activityModel && fit.activityModel && fit.activityModel !== activityModel)
    .map(
      (fit) =>
        `"${fit.dataset}" was fitted on other activities (${fit.activityModel}) than the mixture's (${activityModel}).`,
    );
  return [
    ...(ideal.length > 0 ? [`Taken as ideal, for lack of data: ${ideal.join('; ')}.`] : []),
    ...estimate.warnings,
    ...unstable,
    ...onOtherActivities,
    ...warnings,
  ];
}

/** Names each binary that is used beyond its data at some of these compositions. */
export function rangeWarnings(
  { names }: Pick<Mixture, 'names'>,
  { binaries }: Pick<MixtureRequest, 'binaries'>,
  x: readonly Fractions[],
): string[] {
  return binaries.flatMap((fit) => {
    const [low, high] = fit.range ?? [0, 1];
    const isOutside = (fractions: Fractions): boolean => {
      const share = shareOf(fractions, fit);
      const isUsed = fractions[fit.second] > 0 && (fractions[fit.first] > 0 || fit.first === 0);
      return isUsed && (share < low * (1 - RANGE_SLACK) || share > high * (1 + RANGE_SLACK));
    };
    const [from, to] = [low, high].map((end) => Number(end.toPrecision(3)));
    return x.some(isOutside)
      ? [
          `Outside the measured range: "${fit.dataset}" covers mole fractions of ${names[fit.second]} in ${names[fit.first]} from ${from} to ${to}.`,
        ]
      : [];
  });
}
