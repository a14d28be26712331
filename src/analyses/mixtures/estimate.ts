// The parameters of a mixture as far as they are known, where each comes from, and what to distrust about them.

import type { Fractions } from '../../chemistry/dataset.js';
import type { Curve } from '../../fitting/evaluate.js';
import type { FitStatus, GoodnessOfFit } from '../../fitting/records.js';
import { parameterUncertainties, withInterval, type Estimate } from '../../fitting/uncertainty.js';
import { isUsed, printedValue, slotsOf, type Layout } from '../../models/layout.js';
import type { Members, Pair } from '../../models/mixture-form.js';
import { rounded } from '../../support/statistics.js';
import { shareOf, type MixtureRequest } from './input.js';
import type { MixtureParameter } from './record.js';

const WORST_FIRST: readonly FitStatus[] = ['failed', 'not-converged', 'unidentifiable', 'at-bound'];
/** Conversions between bases move a composition by less than this share. */
export const RANGE_SLACK = 0.02;

export interface SlotOrigin extends Pick<MixtureParameter, 'origin' | 'dataset' | 'profile95'> {
  /** As its source printed it. A way through the coordinate and back would change the last digit. */
  printed?: number;
  isAtBound?: boolean;
}

/** Of a fit that did not end `converged`. */
export type BadStatus = Pick<GoodnessOfFit, 'status' | 'reason'>;

export interface MixtureEstimate extends Estimate {
  layout: Layout;
  /** Undefined for a slot that nothing has filled, and that has no ideal value. */
  origins: (SlotOrigin | undefined)[];
  /** Of the fits that it rests on. */
  statuses: BadStatus[];
  warnings: string[];
}

/** A model with all its parameters, and what they rest on. */
export interface ParameterisedModel {
  estimate: MixtureEstimate;
  names: string[];
  request: Pick<MixtureRequest, 'binaries' | 'ternaries' | 'constants'>;
}

export function worstStatus(statuses: readonly BadStatus[]): BadStatus {
  const status = WORST_FIRST.find((worst) => statuses.some((other) => other.status === worst));
  return status
    ? { status, reason: statuses.map(({ reason }) => reason).join('; ') }
    : { status: 'converged' };
}

export function mixtureParameters({
  estimate,
  request: { constants },
}: ParameterisedModel): Record<string, MixtureParameter> {
  const { layout, u, origins } = estimate;
  const uncertainties = parameterUncertainties(layout, estimate);
  const parameters: Record<string, MixtureParameter> = {};
  origins.forEach((source, k) => {
    if (!source) return;
    const { origin, dataset, profile95, printed = NaN, isAtBound } = source;
    const computed = printedValue(layout, k, u);
    const value = Math.abs(printed - computed) <= 1e-12 * Math.abs(computed) ? printed : computed;
    const uncertainty = uncertainties.at(k)?.stderr && !isAtBound ? uncertainties[k] : undefined;
    parameters[layout.slots[k].name] = {
      value,
      origin,
      dataset,
      ...withInterval(value, uncertainty),
      profile95,
    };
  });
  for (const name in constants) parameters[name] = { ...constants[name], stderr: null, ci95: null };
  return parameters;
}

/** Names the parameters that the model needs and that have no value. */
export function whyIncomplete({
  estimate: { layout, origins },
  names,
}: ParameterisedModel): string | undefined {
  const unknown = layout.slots.flatMap(({ name }, k) => {
    if (origins[k] || !isUsed(layout, k)) return [];
    return [k < layout.count ? `${name} (${names[k]})` : name];
  });
  return unknown.length > 0 ? `no binary data or table value gives ${unknown.join(', ')}` : undefined;
}

export const pairName = (names: readonly string[], { first, second }: Members): string =>
  `${names[first]} + ${names[second]}`;

const idealSlots = ({ origins }: MixtureEstimate, pair: Pair): number[] =>
  slotsOf(pair).filter((slot) => origins[slot]?.origin === 'ideal');

export function idealPairNames({ estimate, names }: ParameterisedModel): [string, string][] {
  const pairs = estimate.layout.pairs.filter((pair) => idealSlots(estimate, pair).length > 0);
  return pairs.map(({ first, second }) => [names[first], names[second]]);
}

/** Those that hold at all compositions. */
export function estimateWarnings(
  { estimate, names, request: { binaries } }: ParameterisedModel,
  { warnings, activityModel }: Curve,
): string[] {
  const { layout, u } = estimate;
  const ideal = layout.pairs.flatMap((pair) => {
    const parameters = idealSlots(estimate, pair).map((slot) => layout.slots[slot].name);
    return parameters.length > 0 ? [`${parameters.join(', ')} of ${pairName(names, pair)}`] : [];
  });
  const unstable = layout.pairs.flatMap((pair) => {
    const warning =
      layout.count > 2 && layout.form.mixture?.warningAbout?.(slotsOf(pair).map((slot) => u[slot]));
    return warning ? [`The pair ${pairName(names, pair)} ${warning}.`] : [];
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
  { names, request: { binaries } }: ParameterisedModel,
  x: readonly Fractions[],
): string[] {
  return binaries.flatMap((fit) => {
    const [low, high] = fit.range ?? [0, 1];
    const isOutside = (fractions: Fractions): boolean => {
      const share = shareOf(fractions, fit);
      const isUsed = fractions[fit.second] > 0 && (fractions[fit.first] > 0 || fit.first === 0);
      return isUsed && (share < low * (1 - RANGE_SLACK) || share > high * (1 + RANGE_SLACK));
    };
    const [from, to] = [low, high].map((end) => rounded(end, 3));
    return x.some(isOutside)
      ? [
          `Outside the measured range: "${fit.dataset}" covers mole fractions of ${names[fit.second]} in ${names[fit.first]} from ${from} to ${to}.`,
        ]
      : [];
  });
}
