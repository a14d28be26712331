import type { Dataset } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { findModel } from '../../models/registry.js';
import { UsageError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { fractionsOf } from '../binary-edges.js';
import { hasNumbers, type FitRecord } from '../../fitting/records.js';
import { CampaignSources } from '../mixtures/campaign-sources.js';
import { Catalogue, identityOf, SAME_TEMPERATURE, systemKey } from '../mixtures/catalogue.js';
import { recommendModel } from '../ranking/recommend.js';
import type { FitSettings } from '../../fitting/settings.js';
import type { ParameterSource } from './from-sources.js';

/** The part of a run's results that is about some substances. */
export interface RunResults {
  description: string;
  datasets: Dataset[];
  fits: Map<string, FitRecord[]>;
  settings: FitSettings;
}

/** The run's dataset of exactly these components: the one that is named, else the best near this temperature. */
export function measuredSystem(
  { datasets, fits, description }: RunResults,
  components: readonly Substance[],
  { id, temperatureK }: { id?: string; temperatureK: number },
): Dataset | undefined {
  const same = datasets.filter((dataset) => systemKey(dataset.components) === systemKey(components));
  if (id !== undefined) {
    const named = same.find((dataset) => dataset.id === id);
    if (named) return named;
    const hint = didYouMean(
      id,
      same.map((dataset) => dataset.id),
    );
    throw new UsageError(`There is no dataset "${id}" of exactly these components in ${description}.${hint}`);
  }
  const usable = same.filter((dataset) => components.length > 2 || fits.get(dataset.id)?.some(hasNumbers));
  const distance = (dataset: Dataset): number => Math.abs(dataset.temperatureK - temperatureK);
  return (
    new Catalogue(usable).find(components, { ids: [], temperatureK }).at(0) ??
    usable.sort((a, b) => distance(a) - distance(b)).at(0)
  );
}

/** The measured mixture with its components in the order asked for. At another temperature, only its source counts. */
function rearranged(measured: Dataset, target: Dataset): Dataset {
  const { id, source, warnings } = measured;
  const isHere = Math.abs(measured.temperatureK - target.temperatureK) <= SAME_TEMPERATURE;
  if (!isHere || target.components.length === 2) return { ...target, id, source, warnings };
  const places = target.components.map((substance) =>
    measured.components.map(identityOf).indexOf(identityOf(substance)),
  );
  const points = measured.points.map(({ x, sigma, uncertainty }) => {
    return { x: places.slice(1).map((place) => fractionsOf(x)[place]), sigma, uncertainty };
  });
  return {
    ...target,
    id,
    source,
    warnings,
    points,
    pureInSource: places.map((place) => measured.pureInSource?.[place] ?? null),
  };
}

/** The pairs are chosen, and what is open is fitted, as in the run itself: a measured ternary gets its `fitted` result. */
export function runSource(
  results: RunResults,
  asked: Dataset,
  measured: Dataset | undefined,
): ParameterSource {
  const { datasets, fits, description } = results;
  const target = measured ? rearranged(measured, asked) : asked;
  const isBinary = target.components.length === 2;
  // A binary's held values are in its fits. A mixture's are named by number, so they need the run's own order.
  const isInOrder = measured?.components.every(
    (one, i) => identityOf(one) === identityOf(target.components[i]),
  );
  const settings = { ...results.settings, fix: isInOrder && !isBinary ? results.settings.fix : {} };
  const losesFixed = measured && !isInOrder && !isBinary && Object.keys(results.settings.fix).length > 0;
  const catalogue = new Catalogue(isBinary && measured ? [measured] : datasets);
  const fitsOf = (id: string): FitRecord[] => (fits.get(id) ?? []).filter(({ model }) => findModel(model));
  const recommended = isBinary && measured ? recommendModel(fitsOf(measured.id)) : undefined;
  return {
    target,
    sources: new CampaignSources({ catalogue, fitsOf, settings }, target, false),
    settings,
    description,
    preferred: [recommended?.model ?? 'eberhart'],
    extras: () => ({
      warnings: [
        ...(measured?.warnings ?? []).map((text) => `Of "${target.id}": ${text}`),
        ...(losesFixed
          ? [
              `The run's --fix values are not applied, because "${target.id}" numbers its components otherwise.`,
            ]
          : []),
      ],
    }),
  };
}
