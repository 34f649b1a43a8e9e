import { expect, test } from 'vitest';
import { readSettings } from '../../src/config/environment.ts';
import { diagnosticsOf } from '../support/config.ts';

const badges = [{ id: 'a', query: 'up' }];

test('a metrics entry beside badges is said to be hidden, to hide its card, and to move the health port', async () => {
  const metrics = [
    { name: 'b', query: 'up' },
    { name: 'meant', query: 'up', hidden: true },
  ];
  expect(await diagnosticsOf({ badges, metrics, cards: [{ id: 'c', items: ['a', 'b'] }] })).toEqual([
    expect.stringMatching(/note: .*health port moves from 8081 to 8888/),
    expect.stringMatching(/note: "b": .*hidden from the gallery, and so keeps the card c out/),
  ]);
  expect(await diagnosticsOf({ metrics })).toEqual([]);
});

test.each([
  [{ title: `$\{SITE}` }, 1],
  [{ query: `up{cluster="$\{CLUSTER:-main}"}` }, 1],
  [{ query: `label_replace(up, "a", "$\{1} $\{HOST}", "b", "(?P<HOST>.*)")` }, 0],
])('a variable in %j gets %d warnings that say where variables work', async (keys, count) => {
  const lines = await diagnosticsOf({ badges: [{ ...badges[0], ...keys }] });
  expect(lines).toEqual(Array(count).fill(expect.stringContaining('only under prometheus and auth')));
});

test.each([
  ['/badges', 1],
  ['/graphs/', 1],
  ['/cards', 1],
  ['/lab', 0],
])('PUBLIC_URL with the path %s gets %d warnings that name the proxy setting', async (path, count) => {
  const lines = await diagnosticsOf({ badges }, { publicUrl: new URL(`https://example.org${path}`) });
  expect(lines).toEqual(Array(count).fill(expect.stringContaining('proxy_pass with no path')));
});

test('expr is taken for query', async () => {
  expect((await diagnosticsOf({ badges: [{ id: 'a', expr: 'up' }] })).join()).toMatch(/"expr".*did you mean "query"/);
});

test('a URL in literal quotes is said to have them', () => {
  expect(() => readSettings({ PROMETHEUS_URL: '"http://p:9090"' })).toThrow('PROMETHEUS_URL has quotes');
});

test('an ambiguous time zone is warned of', async () => {
  expect(await diagnosticsOf({ badges, timezone: 'BST' })).toEqual([expect.stringMatching(/warning: .*Europe.London/)]);
});
