import { expect, test } from 'vitest';
import { largeJson, largeJsonInTurns } from '../../src/server/large-json.ts';

const HEAD = { title: 'Küche', items: [] };
const itemsOf = (length) => Array.from({ length }, (_, index) => ({ name: `日本 ${index}` }));

test.each([0, 1, 10, 35])('%d items give the same JSON at once and in turns', async (length) => {
  const items = itemsOf(length);
  const expected = JSON.stringify({ ...HEAD, items });
  expect(`${largeJson(HEAD, items, JSON.stringify)}`).toBe(expected);
  expect(`${await largeJsonInTurns(HEAD, items, JSON.stringify)}`).toBe(expected);
});

test('other work runs while it is written in turns', async () => {
  const order = [];
  setImmediate(() => order.push('other'));
  await largeJsonInTurns(HEAD, itemsOf(35), JSON.stringify);
  expect([...order, 'json']).toEqual(['other', 'json']);
});
