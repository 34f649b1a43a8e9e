import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { joinBatch } from '../../src/server/batch.ts';

const upTo = (length) => Array.from({ length }, (_, index) => index);

/** `workFor` gives what the app does for a request, or nothing for one that the fast path answers. */
function join(count, workFor) {
  const started = [];
  for (const index of upTo(count)) joinBatch(() => (started.push(index) ? workFor(index) : undefined));
  return started;
}

test('each turn of the event loop lets eight requests into the app, in order, and replays do not count', async () => {
  const started = join(30, (index) => (index < 10 ? undefined : Promise.resolve()));
  for (const count of [18, 26, 30]) {
    await nextTurn();
    expect(started).toEqual(upTo(count));
  }
});

test('of a thousand replays that come together, at most 96 wait', async () => {
  const started = join(1000, () => undefined);
  expect(started).toHaveLength(1000 - 96);
  await nextTurn();
  expect(started).toEqual(upTo(1000));
});

test('a thousand requests for a slow query enter the app by turns, and none is held for good', async () => {
  const query = sleep(50);
  const started = join(1000, () => query);
  expect(started).toHaveLength(32);
  await nextTurn();
  expect(started).toHaveLength(40);
  await vi.waitFor(() => expect(started).toEqual(upTo(1000)));
});
