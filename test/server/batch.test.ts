import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { joinBatch } from '../../src/server/batch.ts';

function join(count, isReplayed) {
  const served = [];
  for (let index = 0; index < count; index++) joinBatch(() => served.push(index) && isReplayed);
  return served;
}

test('of a thousand requests that come together, at most 96 wait, and all are served in order', async () => {
  const served = join(1000, true);
  expect(served).toHaveLength(1000 - 96);
  await nextTurn();
  expect(served).toEqual(Array.from({ length: 1000 }, (_, index) => index));
});

test('eight requests enter the app in one turn', async () => {
  const served = join(20, false);
  await nextTurn();
  expect(served).toHaveLength(8);
  await vi.waitFor(() => expect(served).toHaveLength(20));
});
