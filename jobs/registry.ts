import { extrapolateStep } from './extrapolate.js';
import { fitStep } from './fit.js';
import { mixturesStep } from './mixtures.js';
import type { Step } from './step.js';
import { temperatureStep } from './temperature.js';

/** In the order in which they run. */
const ALL = [fitStep, extrapolateStep, mixturesStep, temperatureStep] as const;

/** The report is made from the files of all the others. */
export type StepName = (typeof ALL)[number]['name'] | 'validate' | 'report';

export const STEPS: readonly Step<StepName>[] = ALL;

export const STEP_NAMES: readonly StepName[] = [
  ...STEPS.flatMap(({ name, includes = [] }) => [name, ...includes]),
  'report',
];
