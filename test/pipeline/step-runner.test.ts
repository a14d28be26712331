import fc from 'fast-check';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { computeBatch } from '../../src/pipeline/local/compute-batch.js';
import { StepRunner } from '../../src/pipeline/step-runner.js';

const squares = {
  name: 'squares',
  compute:
    ({ padding }) =>
    (n) => ({ square: n * n, padding: 'x'.repeat(padding) }),
  empty: (_, n, reason) => ({ n, reason }),
};

/** Runs a step of `count` squares. `before` may delay a batch, or end it with an outcome of its own. */
async function runSquares({ count, before, padding = 0, stored = new Map() }) {
  const executor = {
    capacity: () => 3,
    async run(text) {
      const batch = JSON.parse(text);
      const outcome = await before(batch.groups.flatMap(({ specs }) => specs));
      return outcome ?? { results: computeBatch(squares, batch, () => {}), milliseconds: 100 };
    },
  };
  const cache = {
    lookUp: (keys) => new Map(keys.filter((key) => stored.has(key)).map((key) => [key, stored.get(key)])),
    save: (results) => padding === 0 && results.forEach(([key, json]) => stored.set(key, json)),
  };
  function* plan() {
    for (let n = 0; n < count; n++) {
      yield { shared: { padding, n }, items: [{ label: { dataset: `${n}` }, spec: n, cost: 3 }] };
    }
  }
  const delivered = [];
  const services = { executor, cache, fingerprint: '', emit: () => {} };
  const deliver = ({ json, failure }) => delivered.push(failure ?? JSON.parse(json).square);
  await new StepRunner({ ...squares, plan }, {}, services, deliver).run();
  return delivered;
}

test('whatever the order of arrival, every item is delivered once, in order, and a poisonous one fails alone', async () => {
  const poisons = fc.uniqueArray(fc.nat(299), { maxLength: 5 });
  const delays = fc.infiniteStream(fc.nat(5));
  const property = fc.asyncProperty(poisons, delays, fc.boolean(), async (poison, turns, culpritKnown) => {
    const before = async (items) => {
      for (let turn = turns.next().value; turn > 0; turn--) await setImmediate();
      const culprit = items.findIndex((n) => poison.includes(n));
      return culprit < 0 ? undefined : { crash: 'died', culprit: culpritKnown ? culprit : undefined };
    };
    const stored = new Map();
    const expected = Array.from({ length: 300 }, (_, n) => (poison.includes(n) ? 'The job died' : n * n));
    expect(await runSquares({ count: 300, before, stored })).toEqual(expected);
    expect(stored.size).toBe(300 - poison.length);
    expect(await runSquares({ count: 300, before, stored })).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('planning pauses while results pile up behind a slow one', async () => {
  let [planned, plannedWhileSlow] = [0, 0];
  const before = async (items) => {
    planned = Math.max(planned, ...items);
    if (items[0] !== 0) return;
    for (let turn = 0; turn < 200; turn++) await setImmediate();
    plannedWhileSlow = planned;
  };
  const delivered = await runSquares({ count: 1200, before, padding: 100_000 });
  expect(delivered).toHaveLength(1200);
  expect(plannedWhileSlow).toBeLessThan(800);
});

test('crashes that pile up stop the step, even where most items succeed', async () => {
  const before = (items) => (items.some((n) => n % 20 === 19) ? { crash: 'died' } : undefined);
  await expect(runSquares({ count: 1000, before })).rejects.toThrow(/Stopped, because 25 of/);
});
