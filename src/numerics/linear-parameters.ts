import { clamp, type LeastSquaresProblem } from './problem.js';
import type { Workspace } from './workspace.js';

/** Puts the Gauss–Newton solution for the linear parameters into `spare`, and returns the gain that it promises. */
function proposeLinear(problem: LeastSquaresProblem, linear: readonly number[], space: Workspace): number {
  const { trial, spare, linearStep, freeScales } = space;
  for (let j = 0; j < trial.columns; j++) {
    freeScales[j] = 0;
    spare.parameters[j] = trial.parameters[j];
  }
  for (const j of linear) freeScales[j] = trial.columnNorm(j);
  for (let blocked = true; blocked;) {
    linearStep.linearise(trial, freeScales);
    linearStep.solve(Infinity);
    blocked = false;
    for (const j of linear) {
      if (freeScales[j] === 0 || !trial.isBlocked(problem, j, linearStep.step[j])) continue;
      freeScales[j] = 0;
      blocked = true;
    }
  }
  for (const j of linear) {
    spare.parameters[j] = clamp(trial.parameters[j] + linearStep.step[j], problem.lower[j], problem.upper[j]);
  }
  return linearStep.bestGain;
}

/** The same for a single one, which is the usual case and needs no decomposition. */
function proposeSingle(problem: LeastSquaresProblem, parameter: number, { trial, spare }: Workspace): number {
  const gradient = trial.gradient(parameter);
  const step = -gradient / trial.columnNorm(parameter) ** 2;
  if (!Number.isFinite(step) || trial.isBlocked(problem, parameter, step)) return 0;
  for (let j = 0; j < trial.columns; j++) spare.parameters[j] = trial.parameters[j];
  spare.parameters[parameter] = clamp(
    trial.parameters[parameter] + step,
    problem.lower[parameter],
    problem.upper[parameter],
  );
  return -gradient * step;
}

function reachesBound(problem: LeastSquaresProblem, linear: readonly number[], space: Workspace): boolean {
  const { trial, spare } = space;
  for (const j of linear) {
    const change = spare.parameters[j] - trial.parameters[j];
    if (change !== 0 && spare.isBlocked(problem, j, change)) return true;
  }
  return false;
}

/**
 * Solves for the linear parameters of the workspace's trial point, the others held. This is what lets a search follow
 * a curved valley in long strides (variable projection; Ruhe and Wedin 1980).
 */
export function solveLinearParameters(problem: LeastSquaresProblem, space: Workspace, passes: number): void {
  const { linear } = problem;
  for (let pass = 0; linear?.length && pass < passes && space.trial.cost < Infinity; pass++) {
    const gain =
      linear.length === 1 ? proposeSingle(problem, linear[0], space) : proposeLinear(problem, linear, space);
    if (!(gain > (pass === 0 ? 1e-12 : 1e-2) * space.trial.cost)) return;
    // A step cut short by a bound leaves the other linear parameters wrong, which the next pass mends.
    const needsAnotherPass = linear.length > 1 && pass + 1 < passes && reachesBound(problem, linear, space);
    const { trial, spare } = space;
    spare.evaluate(problem);
    if (!(spare.cost < trial.cost || (needsAnotherPass && spare.cost < Infinity))) return;
    space.adoptSpare();
  }
}
