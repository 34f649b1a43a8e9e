import { expect, test } from 'vitest';
import { BoundedQueue } from '../../src/lib/bounded-queue.ts';

/** The names of the jobs in the order in which they end. Each is a name, a rank and the places that it takes. */
async function outcomeOf(jobs) {
  const queue = new BoundedQueue('jobs', { running: 1, waiting: 3 });
  const ended = [];
  const run = ([name, rank, places = 1]) =>
    queue.run(async () => ended.push(name), { rank, places }).catch(() => ended.push(`${name} refused`));
  await Promise.all(jobs.map(run));
  return ended;
}

test('a lower rank goes first, and a full line keeps no other out', async () => {
  const jobs = [...'abcde'].map((name) => [name, 1]);
  expect(await outcomeOf([...jobs, ['f', 0]])).toEqual(['a', 'e refused', 'f', 'b', 'c', 'd']);
});

test('a job that holds much takes several places', async () => {
  expect(
    await outcomeOf([
      ['a', 0],
      ['b', 0, 5],
      ['c', 0],
    ]),
  ).toEqual(['a', 'c refused', 'b']);
});
