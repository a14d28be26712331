import type { FitStatus } from '../../fitting/records.js';
import { isDoubtful, cellStatus, type DatasetRow, type ErrorCell } from '../figures/error-table.js';

/** mN/m: several times the uncertainty of any usual method. */
const POOR_RMSE = 1;

/** A reason to look at a dataset. The overview counts them, and the table filters by them. */
export interface Concern {
  id: string;
  title: string;
  holds(row: DatasetRow): boolean;
}

const anyCell =
  (test: (cell: ErrorCell) => boolean): Concern['holds'] =>
  ({ cells }) =>
    cells.some((cell) => cell && test(cell));

const withStatus = (id: FitStatus, title: string): Concern => ({
  id,
  title,
  holds: anyCell((cell) => cellStatus(cell) === id),
});

const leastRmse = ({ cells }: DatasetRow): number =>
  cells.reduce((least, cell) => Math.min(least, cell?.[1] ?? Infinity), Infinity);

export const hasResult = (row: DatasetRow): boolean => leastRmse(row) < Infinity;

export const CONCERNS: readonly Concern[] = [
  withStatus('failed', 'A fit failed'),
  {
    id: 'warnings',
    title: 'Fitted data have warnings',
    holds: (row) => row.warnings.length > 0 && hasResult(row),
  },
  {
    id: 'poor',
    title: `No model comes within ${POOR_RMSE} mN/m`,
    holds: (row) => leastRmse(row) > POOR_RMSE && hasResult(row),
  },
  {
    id: 'doubtful',
    title: 'The recommended fit is doubtful',
    holds({ cells, recommended = -1 }: DatasetRow): boolean {
      const cell = cells[recommended];
      return cell ? isDoubtful(cell) : false;
    },
  },
  { id: 'unfitted', title: 'No model has a result', holds: (row) => !hasResult(row) },
  withStatus('not-converged', 'A fit did not converge'),
  withStatus('unidentifiable', 'A fit is unidentifiable'),
  withStatus('at-bound', 'A fit is at a parameter’s bound'),
  {
    id: 'unphysical',
    title: 'A curve is unphysical beyond the data',
    holds: anyCell((cell) => cell[3] === 1),
  },
];
