import { curvatureAt } from '../../numerics/covariance.js';
import { hasConverged } from '../../numerics/problem.js';
import { studentT95 } from '../../numerics/student-t.js';
import { aicc } from '../../fitting/statistics.js';
import { independentParts, responseTo, type Deviation, type Doubt, type Estimate } from './estimate.js';
import { placed, type Optimum, type Search } from './search.js';

/** mN/m: no measurement scatters less, so a closer fit justifies neither a parameter nor a narrower interval. */
const LEAST_SCATTER = 0.01;
const AT_BOUND = 1e-6;
/** The data constrain a ratio if they hold it within this factor. */
const CONSTRAINED = Math.log(3);

/** An optimum, with how well the data determine it. */
export interface Judged extends Optimum {
  search: Search;
  /** Infinite where it is undefined. */
  aicc: number;
  /** Places among the variables. */
  bounded: number[];
  undetermined: number[];
  loose: number[];
  /** (JᵀJ)⁻¹ of the variables that are not on a bound. */
  inverse?: number[][];
}

const interiorOf = ({ variables, bounded }: Pick<Judged, 'variables' | 'bounded'>): number[] =>
  [...variables.keys()].filter((j) => !bounded.includes(j));

const flooredCost = ({ solution }: Optimum, { rows }: Search): number =>
  Math.max(solution.cost, rows * LEAST_SCATTER ** 2);

export function judge(optimum: Optimum, search: Search): Judged {
  const { variables, problem, solution } = optimum;
  const cost = flooredCost(optimum, search);
  const bounded = variables.flatMap(({ lower, upper }, j) =>
    Math.min(solution.parameters[j] - lower, upper - solution.parameters[j]) < AT_BOUND ? [j] : [],
  );
  const interior = interiorOf({ variables, bounded });
  const known = { ...optimum, search, bounded, aicc: aicc(cost, search.rows, variables.length) ?? Infinity };
  const curvature =
    interior.length > 0 ? curvatureAt(problem, solution.parameters, interior) : { inverse: [] };
  if (!('inverse' in curvature)) return { ...known, undetermined: curvature.undetermined, loose: interior };

  const freedom = search.rows - variables.length;
  const stderr = interior.map((_, k) => Math.sqrt((curvature.inverse[k][k] * cost) / freedom));
  const undetermined = interior.filter((j, k) => !(stderr[k] < variables[j].upper - variables[j].lower));
  const loose = interior.filter(
    (j, k) => !variables[j].isLinear && !(studentT95(freedom) * stderr[k] < CONSTRAINED),
  );
  return { ...known, undetermined, loose, inverse: undetermined.length > 0 ? undefined : curvature.inverse };
}

export function doubtsAbout({ layout }: Estimate, fit: Judged): Doubt[] {
  const { variables, solution, bounded, undetermined } = fit;
  const names = (places: number[]): string =>
    places.map((j) => layout.slots[variables[j].slot].name).join(', ');
  const doubts: Doubt[] = [];
  if (!hasConverged(solution.termination)) {
    const reason = `the search for ${names([...variables.keys()])} ended with ${solution.termination}`;
    doubts.push({ status: 'not-converged', reason });
  }
  if (undetermined.length > 0)
    doubts.push({ status: 'unidentifiable', reason: `the data do not determine ${names(undetermined)}` });
  if (bounded.length > 0)
    doubts.push({ status: 'at-bound', reason: `at the edge of the domain: ${names(bounded)}` });
  return doubts;
}

/**
 * The errors after a fit. The scatter of the points adds its own. An error of a binary moves the fitted parameters too,
 * by −(JᵀJ)⁻¹Jᵀ times what it does to the residuals; without that their intervals would be too narrow.
 */
export function deviationsAfter(earlier: readonly Deviation[], fit: Judged): Deviation[] {
  const { u, search, inverse, solution, problem } = fit;
  if (!inverse || inverse.length === 0) return [...earlier];
  const interior = interiorOf(fit);
  const moving = interior.map((j) => fit.variables[j]);
  const { rows } = search;
  const jacobian = new Float64Array(rows * fit.variables.length);
  problem.evaluate(Float64Array.from(solution.parameters), new Float64Array(rows), jacobian);

  const carried = earlier.map((deviation): Deviation => {
    const response = responseTo(deviation, u, search.residuals);
    const pull = interior.map((j) => response.reduce((sum, r, row) => sum + jacobian[j * rows + row] * r, 0));
    const moves = inverse.map((row) => row.reduce((sum, entry, k) => sum - entry * pull[k], 0));
    const du = u.map((_, k) => deviation.du[k] ?? 0);
    return { du: placed(du, moving, moves), t: deviation.t };
  });
  const freedom = rows - fit.variables.length;
  const covariance = inverse.map((row) => row.map((entry) => (entry * flooredCost(fit, search)) / freedom));
  const still = u.map(() => 0);
  const own = independentParts(covariance).map((part) => ({
    du: placed(still, moving, part),
    t: studentT95(freedom),
  }));
  return [...carried, ...own];
}
