import { expect, test } from 'vitest';
import { resolveCards } from '../../src/cards/items.ts';
import { publishedBy } from '../../src/features.ts';
import { AppError } from '../../src/lib/errors.ts';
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

async function cardOf(items, more) {
  const config = await configOf(withCard({ items }, more));
  return resolveCards(config.cards, () => publishedBy(config))[0];
}

test.each([
  [{ items: ['cpuu'] }, 'unknown item "cpuu"; did you mean "cpu"?'],
  [{ items: ['/badges/cpuu'] }, 'did you mean "cpu"?'],
  [{ items: ['cpu/atlas'] }, '"cpu" has no each'],
  [{ items: ['json'] }, 'add badge to its formats'],
  [{ items: ['status/health'] }, 'if the config has a status section'],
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
  expect(diagnostics).toEqual([expect.stringContaining('"status/blog/speed" cannot be shown: status items are like')]);
});

test.each(['/status/health', 'status/blog/uptime/7d.svg'])('%s is a status badge', async (item) => {
  expect(await diagnosticsOf(withCard({ items: [item] }, { status }))).toEqual([]);
});

test('an error points at its item', async () => {
  const yaml = 'badges: [{id: cpu, query: up}]\ncards:\n  - id: c\n    items: [cpu, nope]\n';
  expect(await diagnosticsOf(yaml)).toEqual([expect.stringMatching(/^c\.yaml:4:18: error/)]);
});

test.each([
  ['a/b', 'a/b', undefined],
  ['a%2Fb', 'a/b', undefined],
  ['caf\u00e9', 'cafe\u0301', undefined],
  ['/badges/cpu', 'cpu', undefined],
  ['badges/cpu.svg', 'cpu', undefined],
  ['/badges/disk.png?member=a', 'disk', 'a'],
  ['disk/a.svg', 'disk', 'a.svg'],
  ['disk', 'disk', undefined],
  ['disk?member=%2Fmnt+a', 'disk', '/mnt a'],
  ['disk/%2Fmnt%20a', 'disk', '/mnt a'],
  ['disk//mnt/a', 'disk', '/mnt/a'],
  ['disk/50%', 'disk', '50%'],
])('the item %s is the entry %s, member %s', async (written, name, member) => {
  const [item] = (await cardOf([written])).items;
  const failing = { query: () => Promise.reject(new AppError('unavailable')) };
  const [tile] = await Promise.all((await item.query(failing)).take(1));
  expect(tile.failure.item).toBe(member === undefined ? name : `${name}/${member}`);
});

test('a card is kept for as long as its shortest-lived badge', async () => {
  expect((await cardOf(['disk', 'cpu'])).maxAge).toBe(10);
  expect((await cardOf(['disk'])).maxAge).toBe(900);
});

test('a card is listed only if everything on it is', async () => {
  expect((await cardOf(['cpu', 'status/health'], { status })).hiddenNames).toEqual([]);
  expect((await cardOf(['cpu', 'private'])).hiddenNames).toEqual(['private']);
  expect((await cardOf(['status/health'], { status, defaults: { hidden: true } })).hiddenNames).toEqual(['status']);
});
