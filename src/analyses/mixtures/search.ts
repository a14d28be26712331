import { slotsOf, type Layout } from '../../models/mixtures/layout.js';
import type { Fractions, Members, Pair } from '../../models/mixtures/mixture-model.js';
import { withFiniteDifferences } from '../../numerics/finite-differences.js';
import { scanGrid } from '../../numerics/grid-scan.js';
import {
  clamp,
  type LeastSquaresProblem,
  type Solution,
  type Solver,
  type SolverOptions,
} from '../../numerics/problem.js';
import { isMixed } from '../fit/fit-input.js';
import type { MixturePoints } from './mixture-input.js';

const STARTS_PER_GROUP = 2;
const MOST_STARTS = 4;
const RELATIVE_STEP = 1e-7;
// Enough to tell minima and AICc apart. Most of the time would otherwise go into crawling along flat valleys.
const ROUGH = { tolerance: 1e-4, maxIterations: 25 };
const FINE = { tolerance: 1e-10, maxIterations: 200 };

/** An entry of `u` that is fitted. */
export interface Variable {
  slot: number;
  lower: number;
  upper: number;
  grid: readonly number[];
  isLinear?: boolean;
}

/** Variables that are scanned together. */
export type Group = readonly Variable[];

/** The weighted errors at `u`. */
export type Residuals = (u: ArrayLike<number>, into?: Float64Array) => Float64Array;

export interface Optimum {
  u: number[];
  variables: Variable[];
  problem: LeastSquaresProblem;
  solution: Solution;
}

/** The second component's share of the two. */
export const shareOf = (x: Fractions, { first, second }: Members): number =>
  x[second] / (x[first] + x[second]);

/** A pair's coordinates, with the domains and starts that its binary model takes for such data. */
export function pairVariables({ temperatureK }: Layout, pair: Pair, x: readonly Fractions[]): Variable[] {
  const shares = new Float64Array(x.map((fractions) => shareOf(fractions, pair)).filter(isMixed));
  if (shares.length === 0) return [];
  const system = { temperatureK, x: shares, points: [], constants: pair.constants, context: pair.context };
  return slotsOf(pair).map((slot, k) => {
    const parameter = pair.binary.parameters[k];
    const [lower, upper] = parameter.domain(system);
    const grid = parameter.grid(system).map((node) => clamp(node, lower, upper));
    return { slot, lower, upper, grid, isLinear: parameter.isLinear };
  });
}

/** No point may be a pure liquid. */
export function residualsOf(layout: Layout, { x, sigma, uncertainty }: MixturePoints): Residuals {
  const equation = layout.model.bind(layout, x);
  // Weights have a mean square of 1, so that costs stay in (mN/m)².
  const typical = Math.sqrt(x.length / (uncertainty ?? []).reduce((sum, u) => sum + 1 / u ** 2, 0));
  const weights = sigma.map((_, row) => (uncertainty ? typical / uncertainty[row] : 1));
  return (u, errors = new Float64Array(x.length)) => {
    equation.evaluate(u, errors);
    for (let row = 0; row < x.length; row++) errors[row] = (errors[row] - sigma[row]) * weights[row];
    return errors;
  };
}

export function placed(u: readonly number[], variables: Group, values: ArrayLike<number>): number[] {
  const moved = u.slice();
  for (let j = 0; j < variables.length; j++) moved[variables[j].slot] = values[j];
  return moved;
}

const byCost = (a: Optimum, b: Optimum): number => a.solution.cost - b.solution.cost || 0;

/** Fits some entries of `u` to one set of points. */
export class Search {
  constructor(
    readonly residuals: Residuals,
    readonly rows: number,
    private readonly solver: Solver,
  ) {}

  /**
   * A grid over all pairs at once would be too large, so each group is scanned in turn with the others held, and once
   * more from the best minimum. `everywhere` are linear variables that every scan solves for.
   */
  best(start: readonly number[], groups: readonly Group[], everywhere: Group = []): Optimum {
    const variables = [...groups.flat(), ...everywhere];
    let centre = start;
    const starts = groups.flatMap((group) => {
      const found = this.scan(centre, [...group, ...everywhere]);
      centre = found[0];
      return found;
    });
    const first = this.downhill([start, ...starts.slice(-MOST_STARTS)], variables);
    if (groups.length < 2) return first;
    const elsewhere = groups
      .flatMap((group) => this.scan(first.u, [...group, ...everywhere]))
      .filter((u) => variables.some((variable) => isInOtherCell(variable, u, first.u)));
    return [first, this.downhill([first.u, ...elsewhere], variables)].sort(byCost)[0];
  }

  /** The lowest of the minima downhill of the starts, which differ only in the variables. It is found only roughly. */
  downhill(starts: readonly (readonly number[])[], variables: Variable[]): Optimum {
    const problem = this.problemOver(starts[0], variables, [...variables.keys()]);
    return starts.map((u) => this.descend({ u: [...u], variables, problem }, ROUGH)).sort(byCost)[0];
  }

  /** The same minimum to full precision. */
  polished({ u, variables, problem: rough }: Optimum): Optimum {
    const evaluate = (values: Float64Array, errors: Float64Array): void =>
      rough.evaluate(values, errors, null);
    const problem = { ...rough, evaluate: withFiniteDifferences(evaluate, this.rows) };
    return this.descend({ u, variables, problem }, FINE);
  }

  private descend({ u, variables, problem }: Omit<Optimum, 'solution'>, options: SolverOptions): Optimum {
    const start = variables.map(({ slot, lower, upper }) => clamp(u[slot], lower, upper));
    const solution = this.solver(problem, start, options);
    return { u: placed(u, variables, solution.parameters), variables, problem, solution };
  }

  private scan(centre: readonly number[], variables: Group): number[][] {
    const linear = variables.flatMap(({ isLinear }, j) => (isLinear ? [j] : []));
    const problem = { ...this.problemOver(centre, variables, linear), linear };
    const minima = scanGrid(
      problem,
      variables.map(({ grid }) => grid),
      STARTS_PER_GROUP,
    );
    return minima.map(({ parameters }) => placed(centre, variables, parameters));
  }

  /** With forward differences, and only for `columns`: a scan needs no others. */
  private problemOver(centre: readonly number[], variables: Group, columns: number[]): LeastSquaresProblem {
    const { rows, residuals } = this;
    const u = Float64Array.from(centre);
    const moved = new Float64Array(rows);
    return {
      residualCount: rows,
      lower: new Float64Array(variables.map(({ lower }) => lower)),
      upper: new Float64Array(variables.map(({ upper }) => upper)),
      evaluate(values, errors, jacobian) {
        for (let j = 0; j < variables.length; j++) u[variables[j].slot] = values[j];
        residuals(u, errors);
        if (!jacobian) return;
        jacobian.fill(0);
        for (const j of columns) {
          const step = RELATIVE_STEP * Math.max(Math.abs(values[j]), 1);
          u[variables[j].slot] += step;
          residuals(u, moved);
          u[variables[j].slot] = values[j];
          for (let row = 0; row < rows; row++) jacobian[j * rows + row] = (moved[row] - errors[row]) / step;
        }
      },
    };
  }
}

/** Whether a node of the grid lies between the two, so that they may belong to different minima. */
function isInOtherCell({ slot, grid }: Variable, a: readonly number[], b: readonly number[]): boolean {
  return grid.length > 1 && grid.some((node) => (node - a[slot]) * (node - b[slot]) < 0);
}
