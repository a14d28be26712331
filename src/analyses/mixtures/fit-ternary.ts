// Stages 3 and 4, for the solvent and two solutes: their pairs that have no binary data, then A and B.

import { isMixed, type Fractions } from '../../chemistry/dataset.js';
import { systemOf } from '../../fitting/evaluate.js';
import { aiccOf, fit, SOLVER_BY_NAME, type Fit } from '../../fitting/fit.js';
import {
  FitProblem,
  observationsOf,
  pairVariables,
  pureVariable,
  type Observations,
  type Variable,
} from '../../fitting/problem.js';
import { requestedProfiles } from '../../fitting/profile-interval.js';
import { polish, searchInBlocks } from '../../fitting/search.js';
import { fitWarnings, withHeldErrors } from '../../fitting/uncertainty.js';
import { isUsed, slotsOf } from '../../models/layout.js';
import type { Members, Pair } from '../../models/mixture-form.js';
import { NotApplicable } from '../../models/model.js';
import { curvatureAt, diagonalOf } from '../../numerics/covariance.js';
import type { Solver } from '../../numerics/problem.js';
import { studentT95 } from '../../numerics/quantiles.js';
import { pairName, type MixtureEstimate, type SlotOrigin } from './estimate.js';
import { countPresent, pointsAt, shareOf, type Mixture, type MixturePoints } from './input.js';
import { candidatesFor, effectOf, type Candidate } from './interactions.js';
import type { Effect } from './record.js';

/** What a pair of solutes must gain in AICc. A difference this large leaves the worse model no support. */
const DECISIVE = 10;
/** mN/m: no measurement scatters less, so a closer fit justifies no parameter. */
const LEAST_SCATTER = 0.01;
/** The data constrain a ratio if they hold it within this factor. */
const CONSTRAINED = Math.log(3);
/** Where xᵢxⱼ stays below this, two solutes hardly meet. A fit of their pair would only mimic A or soak up other errors. */
const DILUTE_PAIR = 1e-4;

/** A pair without binary data. */
interface OpenPair {
  pair: Pair;
  variables: Variable[];
}

/** What is left to fit, and the points to fit it to. */
interface Unknowns {
  pairs: OpenPair[];
  /** Those that are not worth a try. */
  dilutePairs: Pair[];
  pure: Variable[];
  points: MixturePoints;
}

interface Trial {
  result: Fit;
  /** Infinite where it is undefined. */
  aicc: number;
  kept: OpenPair[];
  candidate?: Candidate;
}

export interface TernaryFit {
  estimate: MixtureEstimate;
  result?: Fit;
  effect?: Effect;
}

function unknownsOf({ layout, u, origins }: MixtureEstimate, solutes: Members, all: MixturePoints): Unknowns {
  const members = [0, solutes.first, solutes.second];
  const isOpen = (slot: number): boolean => (origins[slot]?.origin ?? 'ideal') === 'ideal';
  const open = layout.pairs.filter(
    (pair) => members.includes(pair.first) && members.includes(pair.second) && slotsOf(pair).some(isOpen),
  );
  const dilutePairs = open.filter(
    ({ first, second }) => first > 0 && all.x.every((x) => x[first] * x[second] < DILUTE_PAIR),
  );
  const tried = open.filter((pair) => !dilutePairs.includes(pair));
  const isInformative = (x: Fractions): boolean =>
    countPresent(x) > 2 || tried.some(({ first, second }) => x[first] > 0 && x[second] > 0);
  const variablesOf = (pair: Pair): Variable[] => {
    const shares = new Float64Array(all.x.map((x) => shareOf(x, pair)).filter(isMixed));
    return shares.length > 0 ? pairVariables(pair, systemOf(layout, pair, shares)) : [];
  };
  return {
    pairs: tried.map((pair) => ({ pair, variables: variablesOf(pair).filter(({ slot }) => isOpen(slot)) })),
    dilutePairs,
    pure: members.filter((i) => !origins[i] && isUsed(layout, i)).map((i) => pureVariable(i, u[0], [u[i]])),
    points: pointsAt(
      all,
      all.x.flatMap((x, row) => (isInformative(x) ? [row] : [])),
    ),
  };
}

/** Whether the data hold each of a pair's variables inside its domain, and each ratio within a factor of three. */
function constrains({ problem, minima, bounded, cost, degreesOfFreedom }: Fit, open: OpenPair): boolean {
  const interior = [...problem.variables.keys()].filter((j) => !bounded.includes(j));
  const curvature = curvatureAt(problem, minima.best.parameters, interior);
  const variance = Math.max(cost, problem.residualCount * LEAST_SCATTER ** 2) / degreesOfFreedom;
  return open.variables.every(({ slot, lower, upper, isLinear }) => {
    const place = interior.findIndex((j) => problem.variables[j].slot === slot);
    if (place < 0 || curvature.condition === null) return false;
    const stderr = Math.sqrt(diagonalOf(curvature.root, place) * variance);
    return stderr < upper - lower && (isLinear || studentT95(degreesOfFreedom) * stderr < CONSTRAINED);
  });
}

export class TernaryFitter {
  private readonly unknowns: Unknowns;
  private readonly observations: Observations;
  private readonly solver: Solver;
  /** The most parameters that the points allow: AICc needs three to spare, and replicates determine nothing. */
  private readonly mostVariables: number;

  constructor(
    private readonly mixture: Mixture,
    private readonly estimate: MixtureEstimate,
    private readonly solutes: Members,
    points: MixturePoints,
  ) {
    this.unknowns = unknownsOf(estimate, solutes, points);
    const { x, sigma, uncertainty } = this.unknowns.points;
    this.observations = observationsOf(
      x.map((fractions) => fractions.slice(1)),
      sigma,
      uncertainty,
    );
    this.solver = SOLVER_BY_NAME[mixture.solver];
    this.mostVariables = Math.max(0, Math.min(x.length - 3, new Set(x.map((row) => row.join())).size - 1));
  }

  /**
   * The plain form and each candidate interaction are fitted, and the lowest AICc wins. Undefined where nothing is left
   * to fit. Throws NotApplicable where there are too few points.
   */
  fit(origin: SlotOrigin, profile?: readonly string[]): TernaryFit | undefined {
    const { pairs, pure, points } = this.unknowns;
    if (pairs.length + pure.length === 0 && !this.estimate.layout.form.mixture?.hasInteractions)
      return undefined;
    const plain = this.eliminatePairs(this.estimate, undefined);
    const candidates = plain
      ? candidatesFor(this.mixture, { ...this.estimate, u: plain.result.u }, this.solutes, points.x)
      : [];
    const richer = candidates.flatMap((one) => this.eliminatePairs(one.estimate, one) ?? []);
    const wasTried =
      richer.length + pure.length > 0 ||
      pairs.some(({ variables }) => variables.length <= this.mostVariables);
    if (!plain || !wasTried) {
      if (pairs.length + pure.length + candidates.length === 0) return undefined;
      throw new NotApplicable(`too few mixed points for a fit (${points.x.length})`);
    }
    const best = richer.reduce((a, b) => (b.aicc < a.aicc ? b : a), plain);
    const finished = this.finish(best, origin, profile);
    if (candidates.length > 0 && !best.candidate) {
      const why = richer.length > 0 ? 'do not improve the AICc' : 'need more points';
      finished.estimate.warnings.push(
        `A and B of ${pairName(this.mixture.names, this.solutes)} ${why}, and are left at 0.`,
      );
    }
    return finished;
  }

  /** Backward elimination by AICc: each open pair ends constrained by the data, needed by the AICc, or ideal. */
  private eliminatePairs(
    { layout, u, origins }: MixtureEstimate,
    candidate: Candidate | undefined,
  ): Trial | undefined {
    const { pairs, pure, points } = this.unknowns;
    const { mixture: form } = layout.form;
    if (!form) return undefined;
    const equation = form.bind(layout, points.x);
    const held = origins.map((source) => (source?.origin === 'given' ? source.printed : undefined));
    const attempt = (kept: OpenPair[], fuller?: Trial): Trial | undefined => {
      const blocks = [...kept, ...(candidate ? [candidate] : [])];
      const variables = [
        ...blocks.flatMap((one, block) => one.variables.map((variable) => ({ ...variable, block }))),
        ...pure,
      ];
      if (variables.length > this.mostVariables) return undefined;
      const start = this.withIdealPairs(fuller?.result.u ?? u, kept);
      const problem = new FitProblem({
        layout,
        equation,
        differences: 'forward',
        observations: this.observations,
        variables,
        u: start,
        held,
      });
      const result = fit(problem, (weighted) => searchInBlocks(weighted, this.solver), this.mixture);
      return { result, aicc: aiccOf(result, LEAST_SCATTER) ?? Infinity, kept, candidate };
    };

    let kept = pairs;
    let trial = attempt(kept);
    for (const open of form.ideal ? pairs.toReversed() : []) {
      // An extreme pair of solutes can stand in for A, and then looks well constrained, so it must earn its place.
      const mayMimic = candidate !== undefined && open.pair.first > 0;
      if (trial && !mayMimic && constrains(trial.result, open)) continue;
      const fewer = kept.filter((other) => other !== open);
      const simpler = attempt(fewer, trial);
      const margin = open.pair.first > 0 ? DECISIVE : 0;
      if (!trial || (simpler && simpler.aicc <= trial.aicc + margin)) [kept, trial] = [fewer, simpler];
    }
    return trial;
  }

  private withIdealPairs(u: readonly number[], kept: readonly OpenPair[]): number[] {
    const dropped = this.unknowns.pairs.flatMap((open) => (kept.includes(open) ? [] : open.variables));
    return u.map((value, k) => (dropped.some(({ slot }) => slot === k) ? this.estimate.u[k] : value));
  }

  private finish(
    { result: rough, kept, candidate }: Trial,
    origin: SlotOrigin,
    profile?: readonly string[],
  ): TernaryFit {
    const { pairs, dilutePairs, points } = this.unknowns;
    const stated = rough.problem.with({ differences: 'central', weights: undefined, u: rough.u });
    const result = fit(stated, (problem) => polish(problem, this.solver, rough.minima), this.mixture);
    const { u, status, reason, bounded } = result;
    if (status === 'failed') throw new NotApplicable(reason);

    const before = candidate?.estimate ?? this.estimate;
    const origins = [...before.origins];
    const held = before.covariance ?? [];
    const covariance = withHeldErrors(result, held);
    const profiles = requestedProfiles(result, profile, covariance.slice(0, held.length));
    const omitsHeld = profiles.size > 0 && held.length > 0 && !result.covariance;
    stated.variables.forEach(({ slot }, j) => {
      origins[slot] = { ...origin, isAtBound: bounded.includes(j), profile95: profiles.get(slot) };
    });
    const dropped = [...pairs.filter((open) => !kept.includes(open)).map(({ pair }) => pair), ...dilutePairs];
    const estimate: MixtureEstimate = {
      layout: before.layout,
      u,
      origins,
      covariance,
      statuses: status === 'converged' ? before.statuses : [...before.statuses, { status, reason }],
      warnings: [
        ...before.warnings,
        ...dropped.map(
          (pair) => `The mixed points do not constrain the pair ${pairName(this.mixture.names, pair)}.`,
        ),
        ...(points.warnings ?? []),
        ...fitWarnings(result),
        ...(omitsHeld
          ? ["The profile intervals leave out the binaries' uncertainty, and may be far too narrow."]
          : []),
      ],
    };
    return { estimate, result, effect: candidate && effectOf(estimate, candidate.interaction, points.x) };
  }
}
