import type { Dataset } from '../../chemistry/dataset.js';
import { identityOf } from '../../chemistry/substance.js';
import { hasNumbers, type FitRecord } from '../../fitting/records.js';
import type { FitSettings } from '../../fitting/settings.js';
import { covarianceMatrix } from '../../fitting/uncertainty.js';
import { allMembers, type Members } from '../../models/mixture-form.js';
import type { Model } from '../../models/model.js';
import { edgeId } from '../binary-edges.js';
import { rangeOf, type DatasetIndex } from './dataset-index.js';
import { countPresent, pointsAt, pointsOf, scoredRows, type PairFit, type Ternary } from './input.js';
import { carriedTo, shiftOf, type KnownParts } from './request.js';

// Beyond these, a model that fits none of a pair's datasets is not likely to fit the next.
const MOST_CANDIDATES = 6;
// A and B cannot be judged on fewer.
const FEWEST_TERNARY_POINTS = 5;

export interface Measurements {
  index: DatasetIndex;
  fitsOf(datasetId: string): FitRecord[];
  settings: FitSettings;
}

/** All that a model without parameters takes from a binary: the pure values of its first fit that has both. */
function pureValuesIn(fits: readonly FitRecord[]): FitRecord | undefined {
  const fit = fits.find(({ parameters }) => 'sigma2' in parameters);
  if (!fit) return undefined;
  const { sigma1, sigma2 } = fit.parameters;
  const uncertain = [sigma1, sigma2].filter(({ stderr }) => stderr !== null).length;
  const covariance = covarianceMatrix(fit)
    .slice(0, uncertain)
    .flatMap((row, i) => row.slice(i, uncertain));
  const pure = { ...fit, parameters: { sigma1, sigma2 }, covariance, activity: undefined };
  return sigma2.origin === 'fitted'
    ? pure
    : { ...pure, status: 'converged', reason: undefined, warnings: [] };
}

/** What a campaign has measured of one mixture's parts. */
export class MeasuredParts implements KnownParts {
  private readonly fits = new Map<Dataset, FitRecord[]>();
  private readonly candidates = new Map<string, Dataset[]>();

  constructor(
    private readonly campaign: Measurements,
    private readonly mixture: Dataset,
    /** Whether the result will be scored on the mixture's points, and so must not see them. */
    private readonly isScored = true,
  ) {}

  pairFit(members: Members, model: Model): PairFit | undefined {
    for (const dataset of this.binariesOf(members)) {
      const fits = this.fits.get(dataset) ?? this.campaign.fitsOf(dataset.id);
      this.fits.set(dataset, fits);
      const fit =
        model.parameters.length > 0 ? fits.find((record) => record.model === model.id) : pureValuesIn(fits);
      // Parameters fitted on supplied activities do not hold with computed ones, and there are no others away from the data.
      if (fit && hasNumbers(fit) && fit.activity?.model !== 'user') return this.placed(dataset, fit);
    }
    return undefined;
  }

  /** For the solvent with each two solutes: the mixture's own rows, else another dataset. */
  ternaries(): Ternary[] {
    const { components } = this.mixture;
    const { x } = pointsOf(this.mixture, this.campaign.settings);
    const mayUseOwnRows = !this.isScored || x.some((fractions) => countPresent(fractions) > 3);
    if (components.length === 3 && this.isScored) return [];
    return allMembers(components.length)
      .filter(({ first }) => first > 0)
      .flatMap((members) => {
        const three = [0, members.first, members.second].map((i) => components[i]);
        const others = this.campaign.index
          .find(three, { ...this.mixture, ids: [this.mixture.id] })
          .slice(0, MOST_CANDIDATES);
        return [...(mayUseOwnRows ? [this.mixture] : []), ...others]
          .map((dataset) => this.ternaryOf(dataset, members))
          .filter(({ x }) => scoredRows(x).length >= FEWEST_TERNARY_POINTS)
          .slice(0, 1);
      });
  }

  private binariesOf({ first, second }: Members): Dataset[] {
    const { mixture, campaign } = this;
    const ids = [mixture.id, edgeId(mixture, first, second), edgeId(mixture, second, first)];
    const two = [mixture.components[first], mixture.components[second]];
    const key = `${first} ${second}`;
    const found =
      this.candidates.get(key) ?? campaign.index.find(two, { ...mixture, ids }).slice(0, MOST_CANDIDATES);
    this.candidates.set(key, found);
    return found;
  }

  /** Where each component of a dataset stands in the mixture. */
  private placesOf({ components }: Dataset): number[] {
    const identities = this.mixture.components.map(identityOf);
    return components.map((substance) => identities.indexOf(identityOf(substance)));
  }

  private placed(dataset: Dataset, fit: FitRecord): PairFit {
    const [first, second] = this.placesOf(dataset);
    const parameters = Object.entries(fit.parameters).map(([name, { value, origin, stderr }]) => {
      return [name, { value, origin, stderr }] as const;
    });
    const soluteOrigin = 'sigma2' in fit.parameters ? fit.parameters.sigma2.origin : 'fitted';
    const carried = carriedTo(this.mixture.temperatureK, dataset);
    return {
      first,
      second,
      dataset: dataset.id,
      parameters: Object.fromEntries(parameters),
      covariance: fit.covariance,
      degreesOfFreedom: fit.degreesOfFreedom,
      status: fit.status,
      reason: fit.reason,
      warnings: [
        ...carried.warnings,
        ...fit.warnings.filter((text) => !this.mixture.warnings.includes(text)),
      ],
      shift: carried.shift,
      range: rangeOf(dataset, soluteOrigin !== 'fitted' && soluteOrigin !== 'lowest'),
      activityModel: fit.activity?.model,
    };
  }

  private ternaryOf(dataset: Dataset, members: Members): Ternary {
    const { components, temperatureK } = this.mixture;
    const places = this.placesOf(dataset);
    const points = pointsOf(dataset, this.campaign.settings);
    const x = points.x.map((fractions) => components.map((_, i) => fractions[places.indexOf(i)] ?? 0));
    const isMember = (i: number): boolean => i === 0 || i === members.first || i === members.second;
    const rows = x.flatMap((fractions, row) =>
      fractions.every((v, i) => v === 0 || isMember(i)) ? [row] : [],
    );
    return {
      ...members,
      ...pointsAt({ ...points, x }, rows),
      dataset: dataset.id,
      shift: components.map((substance) => shiftOf(substance, dataset.temperatureK, temperatureK) ?? 0),
    };
  }
}
