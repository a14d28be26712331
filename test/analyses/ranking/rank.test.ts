import { describe, expect, it } from 'vitest';
import { MIXTURE_SCOPES, MixtureBoards, rankModels, Scoreboard } from '../../../src/analyses/ranking/rank.js';
import { recommendModel } from '../../../src/analyses/ranking/recommend.js';

/** Each model's RMSE on datasets d0, d1…, or an object of measures. */
function boardOf(columns) {
  const board = new Scoreboard();
  for (const [model, column] of Object.entries(columns)) {
    column.forEach((entry, i) => board.add(`d${i}`, { model, ...(entry?.rmse ? entry : { rmse: entry }) }));
  }
  return board;
}

const order = ({ models }) => models.map(({ model }) => model);

describe('the ranking', () => {
  it('compares on common datasets, so that a model gains nothing by missing a hard one', () => {
    const [comparison, ...others] = rankModels(boardOf({ whole: [1, 1, 1, 50], partial: [2, 2, 2, null] }));
    expect(others).toEqual([]);
    expect(comparison).toMatchObject({
      datasets: 3,
      models: [
        { model: 'whole', rank: 1, meanRmse: 1, coverage: 4, wins: 3 },
        { model: 'partial', rank: 2, meanRmse: 2, coverage: 3, wins: 0 },
      ],
    });
  });

  it('gives models with little in common comparisons of their own', () => {
    const comparisons = rankModels(
      boardOf({
        a: [1, 1, 1, 1],
        b: [2, 2, 2, 2],
        salts: [0.5, null, null, null],
        oils: [null, 3, null, null],
        none: [null],
      }),
    );
    expect(comparisons.map(order)).toEqual([
      ['a', 'b'],
      ['a', 'b', 'oils'],
      ['salts', 'a', 'b'],
    ]);
    expect(comparisons.map(({ datasets }) => datasets)).toEqual([4, 1, 1]);
  });

  it('ranks by cross-validation and AICc weight as well, and counts doubtful fits', () => {
    const [{ models }] = rankModels(
      boardOf({
        rich: [{ rmse: 1, cvRmse: 5, aicc: 12, status: 'at-bound' }],
        plain: [{ rmse: 2, cvRmse: 3, aicc: 10 }],
      }),
    );
    expect(models).toMatchObject([
      {
        model: 'rich',
        cvRank: 2,
        aiccRank: 2,
        doubtful: 1,
        meanAiccWeight: expect.closeTo(1 / (1 + Math.E), 12),
      },
      { model: 'plain', cvRank: 1, aiccRank: 1, doubtful: 0 },
    ]);
  });

  it('is repeated within each solute class', () => {
    const comparisons = rankModels(
      boardOf({ a: [1, 9], b: [2, 3] }),
      new Map([
        ['d0', 'salt'],
        ['d1', 'alcohol'],
      ]),
    );
    expect(comparisons.map((comparison) => [comparison.scope, order(comparison)[0]])).toEqual([
      ['all', 'b'],
      ['alcohol', 'b'],
      ['salt', 'a'],
    ]);
  });
});

describe('the recommended model', () => {
  const record = (model, cvRmse, fitted, rest = {}) => ({
    model,
    cvRmse,
    rmse: 0.1,
    status: 'converged',
    parameters: Object.fromEntries(Array.from({ length: fitted }, (_, i) => [`p${i}`, { origin: 'fitted' }])),
    ...rest,
  });

  it('predicts best', () => {
    expect(recommendModel([record('a', 1, 1), record('b', 0.5, 2)])).toEqual({
      model: 'b',
      reason: 'lowest cross-validated RMSE (0.5 mN/m)',
    });
  });

  it('is the simpler of two that predict alike', () => {
    expect(recommendModel([record('a', 0.52, 1), record('b', 0.5, 2)])).toEqual({
      model: 'a',
      reason: expect.stringContaining('fewer parameters'),
    });
  });

  it('is not one that is unphysical beyond the data', () => {
    expect(recommendModel([record('a', 1, 1), record('b', 0.5, 2, { isPhysical: false })])).toEqual({
      model: 'a',
      reason: expect.stringMatching(/unphysical.*: b/),
    });
  });

  it('carries its doubt', () => {
    expect(
      recommendModel([record('a', 1, 1, { status: 'at-bound', reason: 'S is at the edge' })]).reason,
    ).toContain('but S is at the edge');
  });

  it('rests on AICc without cross-validation', () => {
    expect(
      recommendModel([record('a', undefined, 1, { aicc: -3 }), record('b', undefined, 2, { aicc: -9 })])
        .reason,
    ).toBe('lowest AICc (-9)');
  });
});

it('ranks mixtures’ predictions, incomplete predictions and fits apart, each beside the linear rule', () => {
  const record = (model, kind, rmse, idealPairs = []) => ({ model, kind, rmse, idealPairs });
  const boards = new MixtureBoards();
  boards.add('1', 'water', [
    record('eberhart', 'predicted', 2, [['a', 'b']]),
    record('eberhart', 'fitted', 1),
    record('linear', 'predicted', 9),
  ]);
  boards.add('2', 'water', [
    record('eberhart', 'predicted', 7, [['water', 'b']]),
    record('linear', 'predicted', 8),
  ]);
  expect(
    MIXTURE_SCOPES.map((scope) => [scope, ...boards.rank(scope)[0].models.map(({ meanRmse }) => meanRmse)]),
  ).toEqual([
    ['predicted', 2, 9],
    ['incomplete', 7, 8],
    ['fitted', 1, 9],
  ]);
});
