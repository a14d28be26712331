import { mean, median } from '../../support/statistics.js';
import { compareText } from '../../support/text.js';
import type { MixtureRecord } from '../mixtures/record.js';

/** The fields of a record that are ranked. */
const STATISTICS = ['rmse', 'cvRmse', 'aicc'] as const;
type Statistic = (typeof STATISTICS)[number] | 'doubtful';

/** What the ranking needs of a record. */
export type Scored = { model: string; status?: string } & Partial<
  Record<(typeof STATISTICS)[number], number | null>
>;

/** Every model's errors on every dataset, as columns of plain numbers: small enough to hold for any campaign. */
export class Scoreboard {
  private readonly rows = new Map<string, number>();
  private readonly columns = new Map<string, Partial<Record<Statistic, number[]>>>();

  add(dataset: string, record: Scored, model = record.model): void {
    const row = this.rows.get(dataset) ?? this.rows.size;
    this.rows.set(dataset, row);
    const column = this.columns.get(model) ?? {};
    this.columns.set(model, column);
    for (const statistic of STATISTICS) (column[statistic] ??= [])[row] = record[statistic] ?? NaN;
    (column.doubtful ??= [])[row] = Number((record.status ?? 'converged') !== 'converged');
  }

  /** In the order in which they were first added. A dataset's place here is its row. */
  get datasets(): string[] {
    return [...this.rows.keys()];
  }

  get models(): string[] {
    return [...this.columns.keys()];
  }

  /** By row; not finite where the model has no such number. */
  column(model: string, measure: Statistic): readonly number[] {
    return this.columns.get(model)?.[measure] ?? [];
  }
}

/** A model joins a comparison only if this share of its datasets remains. */
const KEPT_SHARE = 0.75;
const TIE = 1e-6;

export interface RankedModel {
  model: string;
  /** By mean RMSE, as in Kleinheins et al. (2023). */
  rank: number;
  /** How many of the scope's datasets it could fit. */
  coverage: number;
  meanRmse: number;
  medianRmse: number;
  cvRank: number | null;
  meanCvRmse: number | null;
  medianCvRmse: number | null;
  aiccRank: number | null;
  meanAiccWeight: number | null;
  /** Datasets on which no model of the comparison has a lower RMSE. */
  wins: number;
  /** Fits with a status other than `converged`. */
  doubtful: number;
}

/** Models ranked on the datasets that every one of them could fit. */
export interface Comparison {
  /** `all`, or a solute class. */
  scope: string;
  scopeDatasets: number;
  datasets: number;
  /** The part of `datasets` on which every model has a cross-validated RMSE, and an AICc. */
  cvDatasets: number;
  aiccDatasets: number;
  models: RankedModel[];
}

const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** 1 for the lowest; equal values share a rank. */
const rankAmong = (value: number, all: readonly number[]): number =>
  1 + all.filter((other) => other < value - TIE * Math.abs(value)).length;

function rowsWith(
  board: Scoreboard,
  rows: readonly number[],
  models: readonly string[],
  measure: Statistic,
): number[] {
  const columns = models.map((model) => board.column(model, measure));
  return rows.filter((row) => columns.every((column) => Number.isFinite(column[row])));
}

/** Each model's values on the rows where all have one. */
function commonValues(
  board: Scoreboard,
  rows: readonly number[],
  models: readonly string[],
  measure: Statistic,
): number[][] {
  const common = rowsWith(board, rows, models, measure);
  return models
    .map((model) => board.column(model, measure))
    .map((column) => common.map((row) => column[row]));
}

const leastOfEach = (values: number[][]): number[] =>
  values.reduce((least, own) => least.map((value, i) => Math.min(value, own[i])));

function meanAkaikeWeights(aicc: number[][]): number[] {
  const least = leastOfEach(aicc);
  const likelihoods = aicc.map((own) => own.map((value, i) => Math.exp((least[i] - value) / 2)));
  const totals = likelihoods.reduce((sums, own) => sums.map((sum, i) => sum + own[i]));
  return likelihoods.map((own) => mean(own.map((value, i) => value / totals[i])));
}

function compare(
  board: Scoreboard,
  scope: string,
  scopeRows: readonly number[],
  models: readonly string[],
): Comparison {
  const rows = rowsWith(board, scopeRows, models, 'rmse');
  const [rmse, cv, aicc, doubtful] = (['rmse', 'cvRmse', 'aicc', 'doubtful'] as const).map((measure) =>
    commonValues(board, rows, models, measure),
  );
  const [means, cvMeans, least] = [rmse.map(mean), cv.map(mean), leastOfEach(rmse)];
  const weights = meanAkaikeWeights(aicc);
  const ranked = models.map((model, i) => ({
    model,
    rank: rankAmong(means[i], means),
    coverage: rowsWith(board, scopeRows, [model], 'rmse').length,
    meanRmse: means[i],
    medianRmse: median(rmse[i]),
    cvRank: cv[i].length > 0 ? rankAmong(cvMeans[i], cvMeans) : null,
    meanCvRmse: orNull(cvMeans[i]),
    medianCvRmse: orNull(median(cv[i])),
    aiccRank:
      aicc[i].length > 0
        ? rankAmong(
            -weights[i],
            weights.map((weight) => -weight),
          )
        : null,
    meanAiccWeight: orNull(weights[i]),
    wins: rmse[i].filter((value, row) => value <= least[row] * (1 + TIE) + 1e-12).length,
    doubtful: doubtful[i].filter(Boolean).length,
  }));
  ranked.sort((a, b) => a.rank - b.rank || compareText(a.model, b.model));
  return {
    scope,
    scopeDatasets: scopeRows.length,
    datasets: rows.length,
    cvDatasets: cv[0].length,
    aiccDatasets: aicc[0].length,
    models: ranked,
  };
}

/**
 * Some models hold only for salts, or only in water, so few datasets or none are common to all. The widest model not yet
 * compared therefore opens a comparison, and every model that fits most of the same datasets joins it.
 */
function comparableSets(board: Scoreboard, rows: readonly number[]): string[][] {
  const candidates = board.models
    .map((model) => ({ model, rows: rowsWith(board, rows, [model], 'rmse') }))
    .filter((candidate) => candidate.rows.length > 0)
    .sort((a, b) => b.rows.length - a.rows.length || compareText(a.model, b.model));
  const sets: string[][] = [];
  for (const opener of candidates) {
    if (sets.some((set) => set.includes(opener.model))) continue;
    let common = opener.rows;
    const set: string[] = [];
    for (const { model } of candidates) {
      const remaining = rowsWith(board, common, [model], 'rmse');
      if (remaining.length < KEPT_SHARE * opener.rows.length) continue;
      common = remaining;
      set.push(model);
    }
    sets.push(set);
  }
  // A model alone is no comparison, and is kept only if it would otherwise go unmentioned.
  return sets.filter(
    (set) => set.length > 1 || !sets.some((other) => other !== set && other.includes(set[0])),
  );
}

/** The overall comparisons, the widest first, then those within each solute class. */
export function rankModels(
  board: Scoreboard,
  classOf: ReadonlyMap<string, string> = new Map(),
): Comparison[] {
  const classes = new Map<string, number[]>();
  const { datasets } = board;
  datasets.forEach((dataset, row) => {
    const name = classOf.get(dataset);
    if (name !== undefined) (classes.get(name) ?? classes.set(name, []).get(name))?.push(row);
  });
  const scopes: [string, number[]][] = [['all', datasets.map((_, row) => row)]];
  if (classes.size > 1) scopes.push(...[...classes].sort(([a], [b]) => compareText(a, b)));
  return scopes.flatMap(([scope, rows]) =>
    comparableSets(board, rows).map((models) => compare(board, scope, rows, models)),
  );
}

type Ranked = Pick<MixtureRecord, 'model' | 'kind' | 'status' | 'rmse' | 'idealPairs'>;

/** `incomplete` predictions took a solute as ideal in the solvent, which says nothing of how good a model is. */
export const MIXTURE_SCOPES = ['predicted', 'incomplete', 'fitted'] as const;
type Scope = (typeof MIXTURE_SCOPES)[number];

function scopeOf({ kind, idealPairs }: Ranked, solvent: string): Scope {
  return kind === 'predicted' && idealPairs.some((pair) => pair.includes(solvent)) ? 'incomplete' : kind;
}

/** Ranks predictions and fits of mixtures apart, each beside the linear rule. */
export class MixtureBoards {
  private readonly boards = {
    predicted: new Scoreboard(),
    incomplete: new Scoreboard(),
    fitted: new Scoreboard(),
  };

  add(dataset: string, solvent: string, records: readonly Ranked[]): void {
    const yardstick = records.filter(({ model }) => model === 'linear');
    const results = records.filter(({ model, rmse }) => model !== 'linear' && rmse !== null);
    for (const scope of MIXTURE_SCOPES) {
      const own = results.filter((record) => scopeOf(record, solvent) === scope);
      if (own.length === 0) continue;
      // The linear rule has seen none of the points, so its error is a cross-validated one.
      const rivals =
        scope === 'fitted' ? yardstick.map((record) => ({ ...record, cvRmse: record.rmse })) : yardstick;
      for (const record of [...own, ...rivals]) this.boards[scope].add(dataset, record);
    }
  }

  rank(scope: Scope): Comparison[] {
    return rankModels(this.boards[scope]);
  }
}
