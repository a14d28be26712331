import type { Members } from '../../models/mixtures/mixture-model.js';
import { NotApplicable } from '../../models/model.js';
import { SOLVER_BY_NAME } from '../fit/optimiser.js';
import { pairName } from './cautions.js';
import type { Estimate, Provenance } from './estimate.js';
import { deviationsAfter, doubtsAbout, judge, type Judged } from './fit-verdict.js';
import { candidatesFor, effectOf, type Candidate } from './interactions.js';
import type { Mixture, MixturePoints } from './mixture-input.js';
import type { Effect } from './mixture-record.js';
import { unknownsOf, type OpenPair, type Unknowns } from './open-pairs.js';
import { residualsOf, Search } from './search.js';

/** What a pair of solutes must gain in AICc. A difference this large leaves the worse model no support. */
const DECISIVE = 10;

interface Trial {
  fit: Judged;
  kept: OpenPair[];
  candidate?: Candidate;
}

export interface TernaryFit {
  estimate: Estimate;
  effect?: Effect;
}

function constrains({ variables, bounded, loose, undetermined }: Judged, open: OpenPair): boolean {
  return [...bounded, ...loose, ...undetermined].every((j) => !open.variables.includes(variables[j]));
}

/** Stages 3 and 4, for the solvent and two solutes: their pairs that have no binary data, then A and B. */
export class TernaryFitter {
  private readonly unknowns: Unknowns;
  /** The most parameters that the points allow: AICc needs three to spare, and replicates determine nothing. */
  private readonly room: number;

  constructor(
    private readonly mixture: Mixture,
    private readonly estimate: Estimate,
    private readonly solutes: Members,
    points: MixturePoints,
  ) {
    this.unknowns = unknownsOf(estimate, solutes, points);
    const { x } = this.unknowns.points;
    this.room = Math.max(0, Math.min(x.length - 3, new Set(x.map((row) => row.join())).size - 1));
  }

  /** Undefined where nothing is left to fit. Throws NotApplicable where there are too few points. */
  fit(provenance: Provenance): TernaryFit | undefined {
    const { pairs, pure, points } = this.unknowns;
    if (pairs.length + pure.length === 0 && !this.estimate.layout.model.hasInteractions) return undefined;
    const plain = this.withoutSparePairs(this.estimate, undefined);
    const candidates = plain
      ? candidatesFor(this.mixture, { ...this.estimate, u: plain.fit.u }, this.solutes, points.x)
      : [];
    const richer = candidates.flatMap((one) => this.withoutSparePairs(one.estimate, one) ?? []);
    const wasTried =
      richer.length + pure.length > 0 || pairs.some(({ variables }) => variables.length <= this.room);
    if (!plain || !wasTried) {
      if (pairs.length + pure.length + candidates.length === 0) return undefined;
      throw new NotApplicable(`too few mixed points for a fit (${points.x.length})`);
    }
    const best = richer.reduce((a, b) => (b.fit.aicc < a.fit.aicc ? b : a), plain);
    const result = this.resultOf(best, provenance);
    if (candidates.length > 0 && !best.candidate) {
      const why = richer.length > 0 ? 'do not improve the AICc' : 'need more points';
      const solutes = pairName(this.mixture.names, this.solutes);
      result.estimate.warnings.push(`A and B of ${solutes} ${why}, and are left at 0.`);
    }
    return result;
  }

  /** The fit in which each open pair is either constrained by the data, needed by the AICc, or ideal. */
  private withoutSparePairs({ layout, u }: Estimate, candidate: Candidate | undefined): Trial | undefined {
    const { pairs, pure, points } = this.unknowns;
    const search = new Search(
      residualsOf(layout, points),
      points.x.length,
      SOLVER_BY_NAME[this.mixture.solver],
    );
    const attempt = (kept: OpenPair[], fuller?: Trial): Trial | undefined => {
      const groups = [...kept, ...(candidate ? [candidate] : [])].map(({ variables }) => variables);
      if (groups.flat().length + pure.length > this.room) return undefined;
      const optimum = search.best(this.withIdealPairs(fuller?.fit.u ?? u, kept), groups, pure);
      return { fit: judge(optimum, search), kept, candidate };
    };
    let kept = pairs;
    let trial = attempt(kept);
    for (const open of layout.model.ideal ? pairs.toReversed() : []) {
      // An extreme pair of solutes can stand in for A, and then looks well constrained, so it must earn its place.
      const mayMimic = candidate !== undefined && open.pair.first > 0;
      if (trial && !mayMimic && constrains(trial.fit, open)) continue;
      const fewer = kept.filter((other) => other !== open);
      const simpler = attempt(fewer, trial);
      const margin = open.pair.first > 0 ? DECISIVE : 0;
      if (!trial || (simpler && simpler.fit.aicc <= trial.fit.aicc + margin))
        [kept, trial] = [fewer, simpler];
    }
    return trial;
  }

  private withIdealPairs(u: readonly number[], kept: readonly OpenPair[]): number[] {
    const dropped = this.unknowns.pairs.flatMap((open) => (kept.includes(open) ? [] : open.variables));
    return u.map((value, k) => (dropped.some(({ slot }) => slot === k) ? this.estimate.u[k] : value));
  }

  private resultOf({ fit: rough, kept, candidate }: Trial, provenance: Provenance): TernaryFit {
    const { pairs, dilutePairs, points } = this.unknowns;
    const { names, loss } = this.mixture;
    const fit = judge(rough.search.polished(rough), rough.search);
    const before = candidate?.estimate ?? this.estimate;
    const dropped = [...pairs.filter((open) => !kept.includes(open)).map(({ pair }) => pair), ...dilutePairs];
    const isFitted = (k: number): boolean => fit.variables.some(({ slot }) => slot === k);
    const estimate: Estimate = {
      ...before,
      u: fit.u,
      origins: before.origins.map((origin, k) => (isFitted(k) ? provenance : origin)),
      deviations: deviationsAfter(before.deviations, fit),
      doubts: [...before.doubts, ...doubtsAbout(before, fit)],
      warnings: [
        ...before.warnings,
        ...dropped.map((pair) => `The mixed points do not constrain the pair ${pairName(names, pair)}.`),
        ...(loss === 'squared' ? [] : ['The robust loss applies to the binary fits only.']),
      ],
    };
    return { estimate, effect: candidate && effectOf(estimate, candidate.interaction, points.x) };
  }
}
