// The search for a model's global minimum on one isotherm.

import { isMixed } from '../chemistry/dataset.js';
import { placeValues, systemOf } from '../fitting/evaluate.js';
import { fit, SOLVER_BY_NAME, type Fit, type Minima } from '../fitting/fit.js';
import {
  FitProblem,
  observationsOf,
  pairVariables,
  pureVariable,
  type Observations,
  type ProblemDefinition,
} from '../fitting/problem.js';
import { unlessNotApplicable, type IterationTrace } from '../fitting/records.js';
import { scannedStarts, startsNear } from '../fitting/search.js';
import type { Layout } from '../models/layout.js';
import {
  FIRST_PARAMETER,
  NotApplicable,
  SIGMA1,
  SIGMA2,
  type Equation,
  type Model,
  type SpecialCase,
  type System,
} from '../models/model.js';
import { levenbergMarquardt } from '../numerics/levenberg-marquardt.js';
import { FULL_PRECISION, multiStart, type IterationListener } from '../numerics/multi-start.js';
import type { Solution, Solver } from '../numerics/problem.js';
import { binaryLayout, variantFor, whyTooShort, type Isotherm, type ModelRequest } from './isotherm.js';

// A richer model that gains less than this on its special case has merely crept towards it.
const NO_GAIN = 1e-9;

/** A model bound to an isotherm. */
export interface BoundModel {
  layout: Layout;
  system: System;
  equation: Equation;
}

/** Throws NotApplicable. */
export function bindModel(model: Model, isotherm: Isotherm, request: ModelRequest): BoundModel {
  const { temperatureK, x, extras = [] } = isotherm;
  const layout = binaryLayout(model, temperatureK, request);
  const [pair] = layout.pairs;
  if (pair.binary.lacksSigma2 && x.includes(1))
    throw new NotApplicable('the model has no sigma2, and the data include the pure solute');
  const system = systemOf(
    layout,
    pair,
    new Float64Array(x.filter(isMixed)),
    extras.filter((_, i) => isMixed(x[i])),
  );
  return { layout, system, equation: pair.binary.binary(system) };
}

interface Prepared extends BoundModel {
  key: string;
  problem: FitProblem;
  /** For the weights of the last search. */
  found?: { weights: Float64Array; minima: Minima };
}

interface Embedding {
  special: SpecialCase;
  simpler: Solution;
  parameters: number[];
  neighbours: number[][];
}

/** The other parameters that give the same curve, if the model has such and they lie in the domain. */
function twinOf(
  model: Model,
  problem: FitProblem,
  own: number[],
): { parameters: number[]; isPreferred: boolean } | undefined {
  if (!model.twin) return undefined;
  const u = problem.coordinatesAt(own);
  const { coordinates, isPreferred } = model.twin(u);
  const parameters = problem.parametersAt([u[SIGMA1], u[SIGMA2], ...coordinates]);
  const isInside = parameters.every((value, j) => value >= problem.lower[j] && value <= problem.upper[j]);
  return isInside ? { parameters, isPreferred } : undefined;
}

function settleOnEdge(
  problem: FitProblem,
  minima: Minima,
  { special, simpler, parameters }: Embedding,
): void {
  if (!special.edgeReason) return;
  const edge = levenbergMarquardt(problem, parameters, { maxIterations: 0 });
  if (minima.best.cost < edge.cost * (1 - NO_GAIN) - 1e-20) return;
  minima.best = { ...edge, iterations: simpler.iterations, termination: simpler.termination };
  minima.edgeReason = special.edgeReason;
}

/** Fits models to one isotherm. A special case is solved once, however many richer models start from it. */
export class BinaryFitter {
  private readonly observations: Observations;
  private readonly solver: Solver;
  private readonly prepared = new Map<Model, Prepared>();

  constructor(readonly isotherm: Isotherm) {
    const { x, sigma, uncertainty } = isotherm;
    const mixed = (values: readonly number[]): number[] => values.filter((_, i) => isMixed(x[i]));
    this.observations = observationsOf(
      mixed(x).map((x2) => [x2]),
      mixed(sigma),
      uncertainty && mixed(uncertainty),
    );
    this.solver = SOLVER_BY_NAME[isotherm.solver];
  }

  whyNot({ notApplicable }: ModelRequest): string | undefined {
    return whyTooShort(this.isotherm.x) ?? notApplicable;
  }

  /** Throws NotApplicable. */
  fit(model: Model, request: ModelRequest): Fit & BoundModel {
    const reason = this.whyNot(request);
    if (reason) throw new NotApplicable(reason);
    const { problem, layout, system, equation } = this.prepare(model, request);
    const result = fit(problem, ({ weights }) => this.minimise(model, request, weights), this.isotherm);
    return Object.assign(result, { layout, system, equation });
  }

  /** The coordinates at the least-squares minimum, or at the one downhill of `near`. Throws NotApplicable. */
  optimum(model: Model, request: ModelRequest, near?: readonly number[]): { u: number[]; cost: number } {
    const { problem } = this.prepare(model, request);
    const { parameters, cost } = near
      ? this.solver(problem, problem.parametersAt(near))
      : this.minimise(model, request, problem.weights).best;
    return { u: problem.coordinatesAt(parameters), cost };
  }

  /** Model less measurement at every point, from those at the mixed ones. */
  allErrors(mixedErrors: ArrayLike<number>): number[] {
    let row = 0;
    return this.isotherm.x.map((x, i) => (isMixed(x) ? mixedErrors[row++] : this.pureError(i)));
  }

  private pureError(i: number): number {
    const { x, sigma, sigma1, sigma2 } = this.isotherm;
    return ((x[i] === 0 ? sigma1 : sigma2)?.value ?? NaN) - sigma[i];
  }

  private purePoints({ lacksSigma2 }: Model): ProblemDefinition['pure'] {
    const { x, uncertainty, sigma1, sigma2 } = this.isotherm;
    const pure = { count: 0, cost: 0 };
    x.forEach((x2, i) => {
      if (isMixed(x2)) return;
      pure.count++;
      pure.cost +=
        (this.pureError(i) *
          (uncertainty?.[i] ? this.observations.typicalUncertainty / uncertainty[i] : 1)) **
        2;
    });
    if (sigma1?.isFromLonePoint) pure.count--;
    if (sigma2?.isFromLonePoint && !lacksSigma2) pure.count--;
    return pure;
  }

  private prepare(general: Model, request: ModelRequest): Prepared {
    const model = variantFor(general, request);
    const key = JSON.stringify([
      model.context && request.context,
      model.constants && request.constants,
      request.fixed,
    ]);
    const known = this.prepared.get(model);
    if (known?.key === key) return known;

    const { isotherm, observations } = this;
    const { layout, system, equation } = bindModel(model, isotherm, request);
    const sigma1 = isotherm.sigma1?.value ?? observations.sigma[0];
    // Off σ₁, where no other parameter would have any effect.
    const nearest = observations.sigma[observations.sigma.length - 1] - 1e-3 * sigma1;
    const all = [
      pureVariable(SIGMA1, sigma1, [sigma1]),
      pureVariable(SIGMA2, sigma1, model.isCurvedInSigma2 ? [nearest / 3, nearest] : [nearest]),
      ...pairVariables(layout.pairs[0], system),
    ];
    const pure = [isotherm.sigma1?.value, model.lacksSigma2 ? 0 : isotherm.sigma2?.value];
    const held = layout.slots.map(({ name }, slot) =>
      slot < FIRST_PARAMETER ? pure[slot] : request.fixed?.[name],
    );
    if (request.fixed)
      placeValues(
        layout,
        request.fixed,
        all.map(({ slot, grid }) => pure[slot] ?? grid[0]),
      );
    const variables = all.filter(({ slot }) => held[slot] === undefined);
    const problem = new FitProblem({
      layout,
      equation,
      observations,
      pure: this.purePoints(model),
      variables,
      held,
    });
    const prepared = { key, layout, system, equation, problem };
    this.prepared.set(model, prepared);
    return prepared;
  }

  private minimise(general: Model, request: ModelRequest, weights: Float64Array): Minima {
    const prepared = this.prepare(general, request);
    if (prepared.found?.weights === weights) return prepared.found.minima;
    const problem =
      weights === prepared.problem.weights ? prepared.problem : prepared.problem.with({ weights });
    const model = prepared.layout.pairs[0].binary;

    const embeddings = (model.specialCases ?? []).flatMap((special) => this.embed(special, problem, request));
    const starts = [
      ...scannedStarts(problem),
      ...embeddings
        .flatMap(({ parameters, neighbours }) => [parameters, ...neighbours])
        .flatMap((start) => startsNear(problem, start)),
    ];
    const trace: IterationTrace[] | undefined = this.isotherm.trace && [];
    const listener: IterationListener | undefined =
      trace && ((start, iteration, cost, accepted) => trace.push({ start, iteration, cost, accepted }));
    const minima = {
      ...multiStart(this.solver, starts, FULL_PRECISION, listener),
      trace,
      hasTwins: model.twin !== undefined,
    };
    if (!request.fixed) {
      this.chooseTwin(model, problem, minima);
      for (const embedding of embeddings) settleOnEdge(problem, minima, embedding);
    }
    prepared.found = { weights, minima };
    return minima;
  }

  private embed(special: SpecialCase, problem: FitProblem, request: ModelRequest): Embedding[] {
    const free = { ...request, fixed: undefined };
    const simpler = unlessNotApplicable(
      () => this.minimise(special.model, free, problem.weights).best,
      () => undefined,
    );
    if (!simpler) return [];
    const u = this.prepare(special.model, free).problem.coordinatesAt(simpler.parameters);
    const own = special.embed(u, this.isotherm.temperatureK);
    const withPure = (coordinates: number[]): number[] =>
      problem.parametersAt([u[SIGMA1], u[SIGMA2], ...coordinates]);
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

  /** Goes on from the twin where a bound stopped the search, and ends on the twin that is to be reported. */
  private chooseTwin(model: Model, problem: FitProblem, minima: Minima): void {
    const stopped =
      problem.boundsReached(minima.best.parameters).length > 0 &&
      twinOf(model, problem, minima.best.parameters);
    if (stopped) {
      const onwards = this.solver(problem, stopped.parameters);
      if (onwards.cost < minima.best.cost)
        minima.best = { ...onwards, iterations: minima.best.iterations + onwards.iterations };
    }
    const twin = twinOf(model, problem, minima.best.parameters);
    if (twin?.isPreferred) minima.best = { ...minima.best, parameters: twin.parameters };
  }
}
