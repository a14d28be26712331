import { mixturesJob } from '../../../jobs/mixtures.js';
import { CampaignSources } from '../../analyses/mixtures/campaign-sources.js';
import { Catalogue } from '../../analyses/mixtures/catalogue.js';
import { mixtureOf, type Mixture, type MixtureRequest } from '../../analyses/mixtures/mixture-input.js';
import type { MixtureResult } from '../../analyses/mixtures/mixture-record.js';
import { mixtureRequestFor, notApplicable } from '../../analyses/mixtures/mixture-request.js';
import type { Dataset } from '../../chemistry/dataset.js';
import type { MixtureModel } from '../../models/mixtures/mixture-model.js';
import { linearMixture, MIXTURE_MODELS } from '../../models/mixtures/registry.js';
import { selectModels } from '../../models/registry.js';
import type { Step } from './step.js';

/** A guess at the milliseconds of one item. A pair without a binary is fitted, which costs far more than a prediction. */
function costOf({ notApplicable: reason, binaries, components }: MixtureRequest, dataset: Dataset): number {
  if (reason) return 0.01;
  const perPoint = (components ? 0.1 : 0.01) * (binaries.length < dataset.components.length ? 10 : 1);
  return 0.2 + perPoint * dataset.points.length;
}

/** The mixture forms of the chosen models with the linear rule, and the ids that were named but have no such form. */
function formsOf(ids: readonly string[] | undefined): { forms: MixtureModel[]; without: string[] } {
  const chosen = selectModels(ids);
  const forms = MIXTURE_MODELS.filter((form) => form === linearMixture || chosen.includes(form.binary));
  const without = ids ? chosen.filter((model) => forms.every(({ binary }) => binary !== model)) : [];
  return { forms, without: without.map(({ id }) => id) };
}

export const mixturesStep: Step<Mixture, MixtureRequest, MixtureResult[]> = {
  name: 'mixtures',
  job: mixturesJob,
  needsFits: true,
  output: { file: 'mixtures.jsonl' },
  *plan(context) {
    const { datasets, settings } = context;
    const mixtures = datasets.filter(({ components }) => components.length > 2);
    if (mixtures.length === 0) return;
    const campaign = { catalogue: new Catalogue(datasets), settings, fitsOf: context.fitsOf.bind(context) };
    const { forms, without } = formsOf(context.models);
    for (const dataset of mixtures) {
      const { id, temperatureK, warnings } = dataset;
      const shared = mixtureOf(dataset, settings);
      const sources = new CampaignSources(campaign, dataset);
      const specs = [
        ...forms.map((form) => mixtureRequestFor(form, dataset, { sources, settings })),
        ...without.map((model) => notApplicable(model, 'the model has no form for more than two components')),
      ];
      const items = specs.map((spec) => {
        const label = { dataset: id, model: spec.model, components: shared.names, temperatureK, warnings };
        return { label, spec, cost: costOf(spec, dataset) };
      });
      yield { shared, items };
    }
  },
};
