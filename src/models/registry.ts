import { UsageError } from '../support/errors.js';
import { didYouMean } from '../support/text.js';
import { butler, butlerGoldsack, butlerSprow } from './butler.js';
import { chunxi, connorsWright } from './connors-wright.js';
import { eberhart, shereshefsky } from './eberhart.js';
import { liLu } from './li-lu.js';
import { linear } from './linear.js';
import type { MixtureForm } from './mixture-form.js';
import type { Model } from './model.js';
import { butlerNonideal } from './nonideal/butler-nonideal.js';
import { liLuNonideal } from './nonideal/li-lu-nonideal.js';
import { butlerShifted, liLuShifted, statisticalShifted } from './nonideal/shifted.js';
import { statisticalNonideal } from './nonideal/statistical-nonideal.js';
import { wangElectrolyte } from './nonideal/wang-electrolyte.js';
import { nrtl } from './nrtl.js';
import { printedName } from './parameter.js';
import { sigmoid } from './sigmoid.js';
import { statistical, statisticalPhysical } from './statistical.js';
import { szyszkowski, szyszkowskiCmc } from './szyszkowski.js';
import { tamura } from './tamura.js';
import { wang, wangK } from './wang.js';

const BUILT_IN: readonly Model[] = [
  eberhart,
  shereshefsky,
  connorsWright,
  chunxi,
  sigmoid,
  liLu,
  statistical,
  statisticalPhysical,
  butler,
  butlerGoldsack,
  butlerSprow,
  tamura,
  nrtl,
  wang,
  wangK,
  szyszkowski,
  szyszkowskiCmc,
  linear,
  liLuNonideal,
  statisticalNonideal,
  butlerNonideal,
  wangElectrolyte,
  liLuShifted,
  statisticalShifted,
  butlerShifted,
];

const models = new Map(BUILT_IN.map((model) => [model.id, model]));

/** The built-in models, then those that users have added. */
export function allModels(): Model[] {
  return [...models.values()];
}

export function findModel(id: string): Model | undefined {
  return models.get(id);
}

export function requireModel(id: string): Model {
  const model = models.get(id);
  if (model) return model;
  throw new UsageError(
    `There is no model "${id}".${didYouMean(id, models.keys())} "menisca models" lists them.`,
  );
}

/** The named models in the registry's order, whatever theirs; the default ones if none are named. */
export function selectModels(ids: readonly string[] | undefined): Model[] {
  const chosen = ids?.map(requireModel);
  return allModels().filter((model) => chosen?.includes(model) ?? model.byDefault);
}

export const isBuiltIn = (id: string): boolean => BUILT_IN.some((model) => model.id === id);

/** Replaces the users' models, so that one campaign's do not run in the next. */
export function setUserModels(own: readonly Model[]): void {
  models.clear();
  for (const model of [...BUILT_IN, ...own]) models.set(model.id, model);
}

/** A model for some number of components: its binary equation, or one of its mixture forms. */
export interface Form {
  id: string;
  model: Model;
  mixture?: MixtureForm;
}

export const binaryForm = (model: Model): Form => ({ id: model.id, model });

export function mixtureForms(of: readonly Model[] = BUILT_IN): Required<Form>[] {
  return of.flatMap((model) =>
    [model.mixture ?? []].flat().map((mixture) => {
      return { id: mixture.rule ? `${model.id}-${mixture.rule}` : model.id, model, mixture };
    }),
  );
}

const MIXTURE_FORMS = new Map(mixtureForms().map((form) => [form.id, form]));

/** The model behind the id of a record, be it a binary's or a mixture's. */
export const modelBehind = (id: string): Model | undefined => models.get(id) ?? MIXTURE_FORMS.get(id)?.model;

export function requireMixtureForm(id: string): Required<Form> {
  const form = MIXTURE_FORMS.get(id);
  if (form) return form;
  const ids = [...MIXTURE_FORMS.keys()];
  const fault = models.has(id)
    ? `${id} has no form for more than two components.`
    : `There is no model "${id}".${didYouMean(id, ids)}`;
  throw new UsageError(`${fault} For mixtures there are ${ids.join(', ')}.`);
}

export const requireForm = (id: string, count: number): Form =>
  count === 2 ? binaryForm(modelBehind(id) ?? requireModel(id)) : requireMixtureForm(id);

export interface ModelDescription {
  id: string;
  title: string;
  reference: string;
  /** Whether it runs when no models are named. */
  byDefault: boolean;
  hasSigma2: boolean;
  /** Those that are fitted, besides the pure values. */
  parameters: { name: string; unit?: string }[];
  /** Those that are taken from the substances. */
  constants: { name: string; unit: string }[];
}

export function listModels(): ModelDescription[] {
  return allModels().map(({ id, title, reference, byDefault, lacksSigma2, parameters, constants = [] }) => ({
    id,
    title,
    reference,
    byDefault,
    hasSigma2: !lacksSigma2,
    parameters: parameters.map((parameter) => ({ name: printedName(parameter), unit: parameter.unit })),
    constants: constants.map((constant) => ({ name: printedName(constant), unit: constant.unit })),
  }));
}
