import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { joinBatch } from '../../src/server/cache/fast-path.ts';

test('each turn of the event loop lets eight requests into the app, in order, and replays do not count', async () => {
  const started = [];
  const all = Array.from({ length: 30 }, (_, index) => index);
  for (const index of all) joinBatch(() => started.push(index) <= 10);
  for (const count of [18, 26, 30]) {
    await nextTurn();
    expect(started).toEqual(all.slice(0, count));
  }
});
