import { NotApplicable, SIGMA1, SIGMA2, type Model, type SpecialCase } from '../../models/model.js';
import { levenbergMarquardt } from '../../numerics/levenberg-marquardt.js';
import { mlSolver } from '../../numerics/ml-solver.js';
import { multiStart, type MultiStartResult, type Start } from '../../numerics/multi-start.js';
import type { Solver } from '../../numerics/problem.js';
import type { IterationTrace } from '../../fitting/records.js';
import type { FitSettings } from '../../fitting/settings.js';
import { variantFor, type Isotherm, type ModelRequest } from './fit-input.js';
import type { Objective } from './objective.js';
import { mixedPointsOf, objectiveOf, type MixedPoints } from './set-up.js';
import { scannedStarts, startsNear } from './starts.js';

export const SOLVER_BY_NAME: Record<FitSettings['solver'], Solver> = {
  default: levenbergMarquardt,
  ml: mlSolver,
};

// A richer model that gains less than this on its special case has merely crept towards it.
const NO_GAIN = 1e-9;

/** The global least-squares minimum of one model, and how it was found. */
export interface Optimum extends MultiStartResult {
  model: Model;
  objective: Objective;
  /** Set where the minimum is a special case on the edge of the domain. */
  edgeReason?: string;
  trace?: IterationTrace[];
}

interface Embedding {
  special: SpecialCase;
  simpler: Optimum;
  parameters: number[];
  neighbours: number[][];
}

/** Minimises models on one isotherm. A special case is solved once, however many richer models start from it. */
export class Optimiser {
  readonly solver: Solver;
  private readonly solved = new Map<Model, { key: string; optimum: Optimum }>();

  constructor(
    readonly isotherm: Isotherm,
    readonly mixed: MixedPoints = mixedPointsOf(isotherm),
  ) {
    this.solver = SOLVER_BY_NAME[isotherm.solver];
  }

  /** Throws NotApplicable. */
  optimumOf(generalModel: Model, request: ModelRequest): Optimum {
    const model = variantFor(generalModel, request);
    const key = JSON.stringify([
      model.context && request.context,
      model.constants && request.constants,
      request.fixed,
    ]);
    const known = this.solved.get(model);
    if (known?.key === key) return known.optimum;

    const objective = objectiveOf(model, request, this.isotherm, this.mixed);
    const embeddings = (model.specialCases ?? []).flatMap((special) =>
      this.embed(special, objective, request),
    );
    const starts = [
      ...scannedStarts(objective),
      ...embeddings
        .flatMap(({ parameters, neighbours }) => [parameters, ...neighbours])
        .flatMap((start) => startsNear(objective, start)),
    ];
    const optimum = this.search(model, objective, starts);
    if (!request.fixed) {
      this.chooseTwin(optimum);
      for (const embedding of embeddings) this.settleOnEdge(optimum, embedding);
    }
    this.solved.set(model, { key, optimum });
    return optimum;
  }

  private embed(special: SpecialCase, objective: Objective, request: ModelRequest): Embedding[] {
    let simpler: Optimum;
    try {
      simpler = this.optimumOf(special.model, { ...request, fixed: undefined });
    } catch (error) {
      if (error instanceof NotApplicable) return [];
      throw error;
    }
    const u = simpler.objective.coordinatesAt(simpler.best.parameters);
    const own = special.embed(u, this.isotherm.temperatureK);
    const withPure = (coordinates: number[]): number[] =>
      objective.parametersAt([u[SIGMA1], u[SIGMA2], ...coordinates]);
    return own
      ? [
          {
            special,
            simpler,
            parameters: withPure(own),
            neighbours: special.neighbours?.(u).map(withPure) ?? [],
          },
        ]
      : [];
  }

  private search(model: Model, objective: Objective, starts: Start[]): Optimum {
    if (!this.isotherm.trace) return { model, objective, ...multiStart(this.solver, starts) };
    const trace: IterationTrace[] = [];
    const found = multiStart(this.solver, starts, (start, iteration, cost, accepted) => {
      trace.push({ start, iteration, cost, accepted });
    });
    return { model, objective, trace, ...found };
  }

  /** Goes on from the twin where a bound stopped the search, and ends on the twin that is to be reported. */
  private chooseTwin(optimum: Optimum): void {
    const { objective } = optimum;
    const stopped = objective.boundsReached(optimum.best.parameters).length > 0 && twinOf(optimum);
    if (stopped) {
      const onwards = this.solver(objective, stopped.parameters);
      if (onwards.cost < optimum.best.cost)
        optimum.best = { ...onwards, iterations: optimum.best.iterations + onwards.iterations };
    }
    const twin = twinOf(optimum);
    if (twin?.isPreferred) optimum.best = { ...optimum.best, parameters: twin.parameters };
  }

  private settleOnEdge(optimum: Optimum, { special, simpler, parameters }: Embedding): void {
    if (!special.edgeReason) return;
    const edge = levenbergMarquardt(optimum.objective, parameters, { maxIterations: 0 });
    if (optimum.best.cost < edge.cost * (1 - NO_GAIN) - 1e-20) return;
    optimum.best = { ...edge, iterations: simpler.best.iterations, termination: simpler.best.termination };
    optimum.edgeReason = special.edgeReason;
  }
}

/** The other parameters that give the best curve, if the model has such and they lie in the domain. */
function twinOf({
  model,
  objective,
  best,
}: Optimum): { parameters: number[]; isPreferred: boolean } | undefined {
  if (!model.twin) return undefined;
  const u = objective.coordinatesAt(best.parameters);
  const { coordinates, isPreferred } = model.twin(u);
  const parameters = objective.parametersAt([u[SIGMA1], u[SIGMA2], ...coordinates]);
  const isInside = parameters.every((value, j) => value >= objective.lower[j] && value <= objective.upper[j]);
  return isInside ? { parameters, isPreferred } : undefined;
}
