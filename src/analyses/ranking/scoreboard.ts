/** What the ranking needs of a record. */
export interface Scored {
  dataset: string;
  model: string;
  status?: string;
  rmse: number | null;
  cvRmse?: number | null;
  aicc?: number | null;
}

export type Measure = 'rmse' | 'cvRmse' | 'aicc' | 'doubtful';

/** Every model's errors on every dataset, as columns of plain numbers: small enough to hold for any campaign. */
export class Scoreboard {
  private readonly rows = new Map<string, number>();
  private readonly columns = new Map<string, Record<Measure, number[]>>();

  add({ dataset, model, status = 'converged', rmse, cvRmse, aicc }: Scored): void {
    const row = this.rows.get(dataset) ?? this.rows.size;
    this.rows.set(dataset, row);
    const column = this.columns.get(model) ?? { rmse: [], cvRmse: [], aicc: [], doubtful: [] };
    this.columns.set(model, column);
    column.rmse[row] = rmse ?? NaN;
    column.cvRmse[row] = cvRmse ?? NaN;
    column.aicc[row] = aicc ?? NaN;
    column.doubtful[row] = Number(status !== 'converged');
  }

  /** In the order in which they were first added. A dataset's place here is its row. */
  get datasets(): string[] {
    return [...this.rows.keys()];
  }

  get models(): string[] {
    return [...this.columns.keys()];
  }

  /** By row; not finite where the model has no such number. */
  column(model: string, measure: Measure): readonly number[] {
    return this.columns.get(model)?.[measure] ?? [];
  }
}
