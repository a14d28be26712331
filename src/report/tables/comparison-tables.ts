import type { Scoreboard } from '../../analyses/ranking/scoreboard.js';
import { csvLine } from '../../support/csv.js';
import { markdownHead, markdownLine, markdownText, rounded } from './table-text.js';

interface Row {
  dataset: string;
  rmse: number[];
  isDoubtful: boolean[];
}

function* rowsOf(board: Scoreboard): Generator<Row> {
  const rmse = board.models.map((model) => board.column(model, 'rmse'));
  const doubtful = board.models.map((model) => board.column(model, 'doubtful'));
  for (const [row, dataset] of board.datasets.entries()) {
    yield {
      dataset,
      rmse: rmse.map((column) => column[row]),
      isDoubtful: doubtful.map((column, i) => column[row] === 1 && Number.isFinite(rmse[i][row])),
    };
  }
}

export function* comparisonCsv(board: Scoreboard): Generator<string> {
  const { models } = board;
  yield csvLine(['dataset', ...models, 'doubtful']);
  for (const { dataset, rmse, isDoubtful } of rowsOf(board)) {
    yield csvLine([dataset, ...rmse, models.filter((_, i) => isDoubtful[i]).join(' ')]);
  }
}

export function* comparisonMarkdown(board: Scoreboard, title: string): Generator<string> {
  yield `# ${title}\n\nRMSE in mN/m. The lowest of each row is bold. † marks a fit whose status is not \`converged\`, `;
  yield 'and a dash one that failed or does not apply.\n\n';
  yield markdownHead(['dataset', ...board.models], 1);
  for (const { dataset, rmse, isDoubtful } of rowsOf(board)) {
    const texts = rmse.map(rounded);
    const least = rounded(Math.min(...rmse.filter(Number.isFinite)));
    const cells = texts.map((text, i) =>
      text === '' ? '–' : `${text === least ? `**${text}**` : text}${isDoubtful[i] ? ' †' : ''}`,
    );
    yield markdownLine([markdownText(dataset), ...cells]);
  }
}
