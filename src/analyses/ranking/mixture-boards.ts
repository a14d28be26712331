import type { MixtureRecord } from '../mixtures/mixture-record.js';
import { rankModels, type Comparison } from './rank.js';
import { Scoreboard } from './scoreboard.js';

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
      if (own.length > 0)
        for (const record of [...own, ...yardstick]) this.boards[scope].add({ ...record, dataset });
    }
  }

  rank(scope: Scope): Comparison[] {
    return rankModels(this.boards[scope]);
  }
}
