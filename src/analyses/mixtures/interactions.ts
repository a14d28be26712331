import type { Fractions } from '../../chemistry/dataset.js';
import { bindLayout } from '../../fitting/evaluate.js';
import type { Variable } from '../../fitting/problem.js';
import { strengthOf } from '../../models/eberhart.js';
import { withInteraction } from '../../models/layout.js';
import type { Interaction, Members } from '../../models/mixture-form.js';
import { evenGrid } from '../../models/parameter.js';
import type { MixtureEstimate } from './estimate.js';
import type { Mixture } from './input.js';
import type { Effect } from './record.js';

/** Of 1 + B. */
const B_LIMITS = [1e-6, 1e9] as const;
/** What A must leave of a solute's σ at every point. */
const LEAST_SHARE = 1e-3;

/** An estimate that has slots for A and B, and those of them that are to be fitted. */
export interface Candidate {
  estimate: MixtureEstimate;
  interaction: Interaction;
  variables: Variable[];
}

/**
 * Mixed micelles for two surfactants, else salting-out of the more surface-active solute by the other. A substance of
 * unknown class may be a surfactant, so both are tried.
 */
function kindsFor(
  { classes }: Mixture,
  { first, second }: Members,
  { layout, u }: MixtureEstimate,
): Omit<Interaction, 'at' | 'reach'>[] {
  const initialFall = (i: number): number => Math.exp(u[layout.pairs[i - 1].at]) * (u[0] - u[i]);
  const salted =
    initialFall(first) >= initialFall(second) ? { first, second } : { first: second, second: first };
  const both = [classes[first], classes[second]];
  const mayFormMicelles = both.every((kind) => kind === 'surfactant' || kind === 'unknown');
  return [
    ...(mayFormMicelles ? [{ kind: 'mm' as const, first, second }] : []),
    ...(both.every((kind) => kind === 'surfactant') ? [] : [{ kind: 'so' as const, ...salted }]),
  ];
}

const reachOf = (interaction: Omit<Interaction, 'at' | 'reach'>, x: readonly Fractions[]): number =>
  x.reduce((most, fractions) => Math.max(most, strengthOf(interaction, fractions)), 0);

function candidateOf(
  estimate: MixtureEstimate,
  interaction: Interaction,
  x: readonly Fractions[],
): Candidate {
  const { at, reach } = interaction;
  const [lower, upper] = B_LIMITS.map((limit) => Math.log1p((limit - 1) * reach));
  const variables: Variable[] = [
    {
      slot: at,
      lower: -Infinity,
      upper: ((1 - LEAST_SHARE) * reach) / reachOf(interaction, x),
      grid: [0],
      isLinear: true,
    },
    { slot: at + 1, lower, upper, grid: [...evenGrid(lower, 0, 2), ...evenGrid(0, upper, 1).slice(1)] },
  ];
  return {
    estimate,
    interaction,
    variables: variables.filter(({ slot }) => estimate.origins[slot]?.origin === 'ideal'),
  };
}

/** The interactions of two solutes that are worth a fit. One that the user has named is the only one. */
export function candidatesFor(
  mixture: Mixture,
  estimate: MixtureEstimate,
  solutes: Members,
  x: readonly Fractions[],
): Candidate[] {
  const { layout, u, origins } = estimate;
  if (!layout.form.mixture?.hasInteractions) return [];
  const named = layout.interactions.find(({ first, second }) =>
    [first, second].every((i) => i === solutes.first || i === solutes.second),
  );
  if (named) return [candidateOf(estimate, named, x)].filter(({ variables }) => variables.length > 0);
  return kindsFor(mixture, solutes, estimate).map((kind) => {
    const wider = withInteraction(layout, { ...kind, reach: reachOf(kind, x) });
    const ideal = { origin: 'ideal' as const };
    const extended = { ...estimate, layout: wider, u: [...u, 0, 0], origins: [...origins, ideal, ideal] };
    return candidateOf(extended, wider.interactions[layout.interactions.length], x);
  });
}

/** A and B may pull opposite ways, so the name follows from what they do together at these compositions. */
export function effectOf(
  { layout, u }: MixtureEstimate,
  { kind, at }: Interaction,
  x: readonly Fractions[],
): Effect {
  const { sigmaAt } = bindLayout(layout, x);
  const [total, without] = [u, u.toSpliced(at, 2, 0, 0)].map((values) =>
    sigmaAt(values).reduce((a, b) => a + b),
  );
  if (kind === 'mm') return total < without ? 'synergism' : 'antagonism';
  return total < without ? 'salting-out' : 'salting-in';
}
