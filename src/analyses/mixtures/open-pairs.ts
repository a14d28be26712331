import { slotsOf, usesPureValue } from '../../models/mixtures/layout.js';
import type { Fractions, Members, Pair } from '../../models/mixtures/mixture-model.js';
import type { Estimate } from './estimate.js';
import { countPresent, pointsAt, type MixturePoints } from './mixture-input.js';
import { pairVariables, type Variable } from './search.js';

/** A fitted pure value is searched between these multiples of σ₁. */
const PURE_RANGE = [0.01, 10] as const;
/** Where xᵢxⱼ stays below this, two solutes hardly meet. A fit of their pair would only mimic A or soak up other errors. */
const DILUTE = 1e-4;

/** A pair without binary data. */
export interface OpenPair {
  pair: Pair;
  variables: Variable[];
}

/** What is left to fit for the solvent and two solutes, and the points to fit it to. */
export interface Unknowns {
  pairs: OpenPair[];
  /** Those that are not worth a try. */
  dilutePairs: Pair[];
  pure: Variable[];
  points: MixturePoints;
}

export function unknownsOf({ layout, u, origins }: Estimate, solutes: Members, all: MixturePoints): Unknowns {
  const members = [0, solutes.first, solutes.second];
  const isOpen = (slot: number): boolean => (origins[slot]?.origin ?? 'ideal') === 'ideal';
  const open = layout.pairs.filter(
    (pair) => members.includes(pair.first) && members.includes(pair.second) && slotsOf(pair).some(isOpen),
  );
  const dilutePairs = open.filter(
    ({ first, second }) => first > 0 && all.x.every((x) => x[first] * x[second] < DILUTE),
  );
  const tried = open.filter((pair) => !dilutePairs.includes(pair));
  const isInformative = (x: Fractions): boolean =>
    countPresent(x) > 2 || tried.some(({ first, second }) => x[first] > 0 && x[second] > 0);
  const [lower, upper] = PURE_RANGE.map((multiple) => multiple * u[0]);
  return {
    pairs: tried.map((pair) => {
      return { pair, variables: pairVariables(layout, pair, all.x).filter(({ slot }) => isOpen(slot)) };
    }),
    dilutePairs,
    pure: members
      .filter((i) => !origins[i] && usesPureValue(layout, i))
      .map((slot) => ({ slot, lower, upper, grid: [u[slot]], isLinear: true })),
    points: pointsAt(
      all,
      all.x.flatMap((x, row) => (isInformative(x) ? [row] : [])),
    ),
  };
}
