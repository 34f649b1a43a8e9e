import { expect, test } from 'vitest';
import { configOf, diagnosticsOf } from '../support/config.ts';

const badges = [
  { id: 'cpu', query: 'up', cacheSeconds: 10 },
  { id: 'a/b', query: 'up' },
  { id: 'cafe\u0301', query: 'up' },
  { id: 'disk', query: 'up', each: 'node', cacheSeconds: 900 },
  { id: 'json', query: 'up', formats: ['shields'] },
  { id: 'private', query: 'up', hidden: true },
];
const status = { services: [{ source: 'up', match: '{job="a"}' }] };
const withCard = (keys, more = {}) => ({ badges, cards: [{ id: 'c', ...keys }], ...more });
const cardOf = async (items, more) => (await configOf(withCard({ items }, more))).cards.get('c');

test.each([
  [{ items: ['cpuu'] }, 'unknown item "cpuu"; did you mean "cpu"?'],
  [{ items: ['/badges/cpu'] }, 'did you mean "cpu"?'],
  [{ items: ['cpu/atlas'] }, '"cpu" has no each'],
  [{ items: ['json'] }, 'add badge to its formats'],
  [{ items: ['status/health'] }, 'the config has no status block'],
  [{ items: [] }, 'items is empty'],
  [{}, 'items is missing'],
  [{ items: 'cpu' }, 'items must be a list'],
  [{ items: [{ name: 'cpu' }] }, 'each item of items must be a single value'],
  [{ items: Array(49).fill('cpu') }, 'items has 49, and a card holds 48 tiles'],
  [{ items: ['cpu'], columns: 0 }, 'columns must be a whole number from 1 to 12'],
  [{ items: ['cpu'], theme: 'drak' }, 'did you mean "dark"?'],
])('the card %j has one error', async (keys, message) => {
  const diagnostics = await diagnosticsOf(withCard(keys));
  expect(diagnostics).toEqual([expect.stringContaining(message)]);
  expect(diagnostics[0]).toContain('error: "c": ');
});

test('a path that no status badge has is an error', async () => {
  const diagnostics = await diagnosticsOf(withCard({ items: ['status/blog/speed'] }, { status }));
  expect(diagnostics).toEqual([expect.stringContaining('unknown item "status/blog/speed"')]);
});

test('an error points at its item', async () => {
  const yaml = 'badges: [{id: cpu, query: up}]\ncards:\n  - id: c\n    items: [cpu, nope]\n';
  expect(await diagnosticsOf(yaml)).toEqual([expect.stringMatching(/^c\.yaml:4:18: error/)]);
});

test.each([
  ['a/b', 'a/b', undefined],
  ['a%2Fb', 'a/b', undefined],
  ['caf\u00e9', 'cafe\u0301', undefined],
  ['disk', 'disk', undefined],
  ['disk/%2Fmnt%20a', 'disk', '/mnt a'],
  ['disk//mnt/a', 'disk', '/mnt/a'],
  ['disk/50%', 'disk', '50%'],
])('the item %s is the entry %s, member %s', async (written, name, member) => {
  const [item] = (await cardOf([written])).items;
  expect({ name: item.entry.name, member: item.member }).toEqual({ name, member });
});

test('a card is kept for as long as its shortest-lived badge', async () => {
  expect((await cardOf(['disk', 'cpu'])).maxAge).toBe(10);
  expect((await cardOf(['disk'])).maxAge).toBe(900);
});

test('a card is listed only if everything on it is', async () => {
  expect((await cardOf(['cpu', 'status/health'], { status })).isListed).toBe(true);
  expect((await cardOf(['cpu', 'private'])).isListed).toBe(false);
  expect((await cardOf(['status/health'], { status, defaults: { hidden: true } })).isListed).toBe(false);
});
