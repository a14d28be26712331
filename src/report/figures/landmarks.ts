import type { DerivedValue } from '../../fitting/records.js';
import type { DatasetResults, ShownFit } from './dataset-results.js';

const FEWEST_ON_PLATEAU = 2;

export interface Cmc {
  model: string;
  x: number;
  /** mol/L, where the molar volumes are known. */
  molarity?: DerivedValue;
}

export interface PredictedGap {
  activityModel: string;
  limits: [number, number];
}

function cmcOfFit({ model, status, parameters, derived = {} }: ShownFit): Cmc | undefined {
  if (status !== 'converged') return undefined;
  const { cmc, V1, V2 } = parameters;
  if (cmc && V1 && V2) {
    const x = (cmc.value * V1.value) / (1000 + cmc.value * (V1.value - V2.value));
    return { model, x, molarity: { value: cmc.value, ci95: cmc.profile95 ?? cmc.ci95 ?? undefined } };
  }
  return derived.xCmc && { model, x: derived.xCmc.value, molarity: derived.cmc };
}

/**
 * The CMC of the best fit that has one with a measured plateau beyond it. A model will put a bend anywhere, so for a
 * solute that is not known as a surfactant only the recommended fit counts, and its bend is not called a CMC.
 */
export function cmcOf({ dataset, fits }: DatasetResults): (Cmc & { title: string }) | undefined {
  const isSurfactant = dataset.components[1].class === 'surfactant';
  const compositions = [...new Set(dataset.points.map(({ x }) => x[0]))];
  const cmc = (isSurfactant ? fits : fits.slice(0, 1))
    .map(cmcOfFit)
    .find((found) => found && compositions.filter((x) => x > found.x).length >= FEWEST_ON_PLATEAU);
  return cmc && { ...cmc, title: isSurfactant ? 'CMC' : 'Onset of a plateau' };
}

export function phaseGapOf(fits: readonly ShownFit[]): PredictedGap | undefined {
  const activity = fits.find((fit) => fit.activity?.phaseGap)?.activity;
  return activity?.phaseGap && { activityModel: activity.model.toUpperCase(), limits: activity.phaseGap };
}
