import type { ActivityChoice } from '../activity/activity-model.js';
import type { Dataset, Point } from '../chemistry/dataset.js';
import type { Substance } from '../chemistry/substance.js';
import type { MixtureForm } from './mixture-form.js';
import type { Parameter, ParameterName } from './parameter.js';

/** Where σ₁, σ₂ and a model's own parameters stand among the search coordinates. */
export const SIGMA1 = 0;
export const SIGMA2 = 1;
export const FIRST_PARAMETER = 2;
export const PURE_NAMES = ['sigma1', 'sigma2'] as const;

/** A number that a model takes from the substances instead of fitting it. `--fix` overrides it. */
export interface Constant extends ParameterName {
  components: readonly [0 | 1];
  unit: string;
  from(components: readonly Substance[]): number | undefined;
  /** What its component lacks when `from` gives nothing. */
  property: string;
  /** For a prediction that names no substances. */
  fallback?: number;
}

/** The compositions at which an equation is evaluated. */
export interface System<Context = unknown> {
  temperatureK: number;
  /** Solute mole fractions, strictly between 0 and 1: the pure liquids never reach an equation. */
  x: Float64Array;
  /** What else is known of each composition. Empty for a prediction. */
  points: readonly Pick<Point, 'molarity' | 'activities'>[];
  constants: Readonly<Record<string, number>>;
  context: Context;
}

/** A model bound to compositions. `u` holds σ₁, σ₂, then each parameter's search coordinate. */
export interface Equation {
  /** Fills σ and, unless it is null, ∂σ/∂u: one column of `x.length` rows for each entry of `u`. */
  evaluate(u: Float64Array, sigma: Float64Array, jacobian: Float64Array | null): void;
  /** The solute's surface mole fraction at each composition, where the model defines one. */
  surface?(u: ArrayLike<number>): number[];
  /** Positive quantities that follow from the parameters. They get an interval by the delta method. */
  derived?(u: ArrayLike<number>): Record<string, number>;
  /** Why a parameter means nothing at these values, although the fit is regular. The fit is then `unidentifiable`. */
  whyUndetermined?(u: ArrayLike<number>): string | undefined;
  /** Warnings about using the model here, such as an activity model out of its range. */
  warnings?: string[];
  /** The activity model in use, and the limits in x of its phase gap at these parameters. */
  activity?(u: ArrayLike<number>): { model: string; phaseGap?: [number, number] };
}

/** A simpler model that is a special case. Its optimum is always one of the starts, so the fit is never worse. */
export interface SpecialCase {
  model: Model;
  /** This model's own coordinates for the simpler one's `u`, or undefined where it has no counterpart. */
  embed(u: readonly number[], temperatureK: number): number[] | undefined;
  /** Further starts, for minima that share a valley with it and that a scan cannot tell apart. */
  neighbours?(u: readonly number[]): number[][];
  /** Set where the special case is an edge of this model's domain: a fit that ends there is `at-bound` for this reason. */
  edgeReason?: string;
}

export interface Model<Context = unknown> {
  id: string;
  title: string;
  reference: string;
  /** Whether it runs when the user names no models. */
  byDefault: boolean;
  parameters: readonly Parameter<Context>[];
  /** True for an equation that ignores σ₂, and so cannot reach x = 1. */
  lacksSigma2?: boolean;
  /** True where σ is so far from linear in σ₂ that one start for it is not enough. */
  isCurvedInSigma2?: boolean;
  constants?: readonly Constant[];
  specialCases?: readonly SpecialCase[];
  /** Own coordinates that give the same curve, and whether they are the ones to report. */
  twin?(u: readonly number[]): { coordinates: number[]; isPreferred: boolean };
  /** Roughly the milliseconds of one fit, where that is far above 0.1. */
  cost?: number;
  /** For a user's model, the hash of its module. */
  codeHash?: string;
  /** Why the model does not apply to a dataset, or nothing if it does. */
  whyNot?(dataset: Dataset): string | undefined;
  /** What the equation needs beyond its constants, as plain JSON. It is hashed, so it holds no more than that. */
  context?(
    dataset: Pick<Dataset, 'components'> & Partial<Pick<Dataset, 'points'>>,
    options: ContextOptions,
  ): Context;
  /** Its other forms, with other parameters, and the choice of the one that a context calls for. */
  variants?: readonly Model<Context>[];
  variant?(context: Context): Model<Context>;
  /** Its context holds the substances, which must therefore be named. */
  usesActivities?: true;
  /** The equation for two components. May throw NotApplicable. */
  binary(system: System<Context>): Equation;
  /** Its form for any number of components, or one for each mixing rule. */
  mixture?: MixtureForm | readonly MixtureForm[];
  /** Set where one set of parameters serves all temperatures. */
  temperature?: TemperatureForm;
}

export interface TemperatureForm {
  /** The parameters that may vary as c₁ + c₂/T + c₃T. One that is searched as a logarithm varies by a share of itself. */
  varying?: readonly { symbol: string; isRelative: boolean }[];
}

export interface ContextOptions {
  activity: ActivityChoice;
}

/** The model cannot describe this system. The message says what is missing and how to supply it. */
export class NotApplicable extends Error {
  override name = 'NotApplicable';
}

export const KLEINHEINS_2023 =
  'Kleinheins et al., Phys. Chem. Chem. Phys. 25, 11055 (2023), doi:10.1039/d3cp00322a';
export const LI_WANG_2001 =
  'Li and Wang, A surface tension model for liquid mixtures based on NRTL equation (2001)';
export const WANG_2011 =
  'Wang, Anderko and Young, surface tension of mixed-solvent electrolyte systems (2011)';

/** The highest solute mole fraction that counts as dilute. Saturated brines stay below it. */
export const DILUTE = 0.2;
