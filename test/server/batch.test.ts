import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { joinBatch } from '../../src/server/cache/fast-path.ts';

test('a full batch starts at once, and the rest at the next turn of the event loop, all in order', async () => {
  const started = [];
  const all = Array.from({ length: 40 }, (_, index) => index);
  for (const index of all) joinBatch().then(() => started.push(index));
  await Promise.resolve();
  expect(started).toEqual(all.slice(0, 32));
  await nextTurn();
  expect(started).toEqual(all);
});
