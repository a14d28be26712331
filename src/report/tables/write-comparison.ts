import { join } from 'node:path';
import type { Comparison } from '../../analyses/ranking/rank.js';
import type { Scoreboard } from '../../analyses/ranking/scoreboard.js';
import { writeFileAtomically } from '../../support/atomic-file.js';
import { comparisonCsv, comparisonMarkdown } from './comparison-tables.js';
import { rankingCsv, rankingMarkdown } from './ranking-tables.js';

/** The comparison and the ranking, each as CSV and Markdown. */
export function writeComparison(
  folder: string,
  prefix: string,
  subject: string,
  board: Scoreboard,
  comparisons: Comparison[],
): void {
  writeFileAtomically(join(folder, `${prefix}comparison.csv`), comparisonCsv(board));
  writeFileAtomically(
    join(folder, `${prefix}comparison.md`),
    comparisonMarkdown(board, `Comparison of ${subject}`),
  );
  writeFileAtomically(join(folder, `${prefix}ranking.csv`), rankingCsv(comparisons));
  writeFileAtomically(
    join(folder, `${prefix}ranking.md`),
    rankingMarkdown(comparisons, `Ranking of ${subject}`),
  );
}
