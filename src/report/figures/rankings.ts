import type { Comparison } from '../../analyses/ranking/rank.js';
import { mixtureId } from './dataset-results.js';

/** What is ranked apart, since its errors cannot be compared with the others. */
export const RANKING_TITLES = {
  binaries: 'Ranking on binaries',
  predictedMixtures: 'Mixtures, predicted without their data',
  incompleteMixtures: 'Mixtures, predicted with no binary of some solute',
  fittedMixtures: 'Mixtures, fitted',
  predictedTemperatures: 'Other temperatures, predicted from one isotherm',
  fittedTemperatures: 'All temperatures, fitted with one parameter set',
};

export type RankingKind = keyof typeof RANKING_TITLES;
export type Rankings = Record<RankingKind, Comparison[]>;

export const RANKING_KINDS = Object.keys(RANKING_TITLES) as RankingKind[];

/** The columns of the error tables, best first. */
export function modelOrder({ binaries, predictedMixtures, fittedMixtures }: Rankings): string[] {
  const ids = (comparisons: Comparison[]): string[] =>
    comparisons.flatMap(({ models }) => models.map(({ model }) => model));
  return [
    ...ids(binaries),
    ...ids(predictedMixtures).map((model) => mixtureId({ model, kind: 'predicted' })),
    ...ids(fittedMixtures).map((model) => mixtureId({ model, kind: 'fitted' })),
  ];
}
