import fc from 'fast-check';
import { beforeAll, expect, test, vi } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { resolveCards } from '../../src/cards/items.ts';
import { queryCard } from '../../src/cards/tiles.ts';
import { publishedBy } from '../../src/features.ts';
import { naturalOrder } from '../../src/lib/text.ts';
import { QueryContext } from '../../src/prometheus/query-context.ts';
import { testApp } from '../support/app.ts';
import { sizeOf, tilesOf } from '../support/cards.ts';
import { promshield } from '../support/command.ts';
import { diagnosticsOf } from '../support/config.ts';
import { family, series } from '../support/promql.ts';
import { proxy } from '../support/servers.ts';
import { said, textsOf } from '../support/xml.ts';

const status = { services: [{ source: 'up', match: '{job="web"}' }] };
const badges = [
  { id: 'cores', title: 'Cores', query: family('node', ['node10', 'node2', 'atlas']), each: 'node' },
  { id: 'load', title: '{{labels.node}}', query: family('node', ['atlas', 'node10']), each: 'node', unit: 'percent' },
  { id: 'ports', query: family('node', ['atlas:9100']), each: 'node' },
  { id: 'many', query: 'many', each: 'n' },
  { id: 'nobody', query: 'nothing', each: 'n' },
  { id: 'broken', query: 'sum(', each: 'node' },
  { id: 'one', query: 'vector(1)' },
];
const withTable = (items, keys) => ({ badges, status, cards: [{ id: 't', layout: 'table', items, ...keys }] });

let prometheus;
beforeAll(async () => {
  const now = Math.floor(Date.now() / 1000);
  const many = Array.from({ length: 60 }, (_, index) => ({ series: `many{n="m${index}"}`, value: () => index }));
  const up = { series: 'up{job="web",instance="blog"}', value: (time) => Number(Math.abs(now - 1800 - time) > 300) };
  const history = [...many, up].map((one) => ({ ...one, from: now - 3600, to: now + 240, step: 60 }));
  prometheus = await startPrometheus({ history });
});

async function draw(items, keys, path = '/cards/t') {
  return (await testApp(withTable(items, keys), prometheus.url)).get(path);
}

test('each cell says what its own badge says, and no other label comes out', async () => {
  const NAMES = ['atlas', 'node2', 'node10', '<b>&"x"', '日本', 'a/b', '__proto__', 'Atlas'];
  const member = fc.tuple(fc.constantFrom(...NAMES), fc.integer({ min: -5, max: 5e9 }));
  const column = fc.record({
    members: fc.uniqueArray(member, { minLength: 1, selector: ([name]) => name }),
    keys: fc.constantFrom({}, { unit: 'bytes' }, { unit: 'percent' }, { label: 'shown' }, { publicLabels: [] }),
  });
  const property = fc.asyncProperty(fc.array(column, { minLength: 1, maxLength: 8 }), async (columns) => {
    const entries = columns.map(({ members, keys }, index) => ({
      id: `c${index}`,
      each: 'node',
      query: members.map(([node, value]) => series(value, { node, shown: `v${value}`, secret: 'hush' })).join(' or '),
      ...keys,
    }));
    const cards = [{ id: 't', layout: 'table', items: entries.map(({ id }) => id) }];
    const app = await testApp({ badges: entries, cards }, prometheus.url);
    const rows = [];
    for (const name of [...new Set(columns.flatMap(({ members }) => members.map(([one]) => one)))].sort(naturalOrder)) {
      const own = entries.filter((_, index) => columns[index].members.some(([one]) => one === name));
      const ask = ({ id }) => app.json(`/badges/${id}?format=shields&member=${encodeURIComponent(name)}`);
      const cells = await Promise.all(own.map(async (entry) => `${entry.id} ${(await ask(entry)).message}`));
      rows.push(`${name}: ${cells.join(', ')}`);
    }
    for (const path of ['/cards/t', '/cards/t?columns=2']) expect(tilesOf((await app.get(path)).body)).toEqual(rows);
    for (const path of ['/cards/t', '/cards/t?format=json']) expect((await app.get(path)).body).not.toContain('hush');
  });
  await fc.assert(property, { numRuns: 25 });
});

test('it has headings, rows in natural order, a dash for a hole, and the width of four tiles', async () => {
  const { body } = await draw(['cores', 'load']);
  expect(textsOf(body).join(' ')).toBe('Cores load atlas 3 1% node2 2 – node10 1 2%');
  expect(sizeOf(body).width).toBe(830);
});

test('sort puts the largest first, and holes last', async () => {
  const { body } = await draw(['cores', 'load'], { sort: 'load' });
  expect(tilesOf(body).map((row) => row.split(':')[0])).toEqual(['node10', 'atlas', 'node2']);
});

test('it keeps the 48 largest of 60 rows, says so, and asks one query', async () => {
  const { url, requests } = await proxy(prometheus.url);
  const rows = tilesOf((await (await testApp(withTable(['many'], { sort: 'many' }), url)).get('/cards/t')).body);
  expect([rows[0], ...rows.slice(47)]).toEqual(['m59: many 59', 'm12: many 12', '12 more rows not shown']);
  expect(requests).toHaveLength(1);
});

test('a column that fails says so, the others stand, and nobody stores the picture', async () => {
  const { body, headers } = await draw(['load', 'broken']);
  expect(tilesOf(body)).toEqual(['atlas: load 1%', 'node10: load 2%', 'Query Error: broken']);
  expect(headers['cache-control']).toBe('no-store');
});

test('a table with no rows says "no data"', async () => {
  expect(textsOf((await draw(['nobody'])).body)).toContain('no data');
});

test("the table of services has the status page's own uptime", async () => {
  const app = await testApp(withTable(['status']), prometheus.url);
  const [row] = tilesOf((await app.get('/cards/t')).body);
  const uptime = said((await app.get('/status/web/uptime/30d')).body).split(': ')[1];
  expect(uptime).toMatch(/^8\d/);
  expect(row).toMatch(/^web: .*up/i);
  expect(row).toContain(uptime);
});

test.each([
  [withTable(['cores', 'one']), /warning: .*drawn as tiles, because item "one" is no whole family/],
  [withTable(['cores', 'status']), /warning: .*needs a card of its own/],
  [withTable(['cores'], { sort: 'core' }), /warning: .*sort is ignored.*did you mean "cores"/],
  [{ ...withTable(['status']), auth: { username: 'a', password: 'b' } }, /note: .*this card is open, and publishes/],
])('the config says %#', async (config, message) => {
  expect(await diagnosticsOf({ ...config, badges: badges.filter(({ id }) => id !== 'broken') })).toEqual([
    expect.stringMatching(message),
  ]);
});

test('check --live says how to match columns that share no member', async () => {
  const file = writeConfig({ ...withTable(['cores', 'ports']), badges: badges.slice(0, 3) });
  const { output } = await promshield(['check', '--live', '-c', file], { PROMETHEUS_URL: prometheus.url });
  expect(output).toMatch(/ports shares no member.*"atlas:9100".*label_replace/);
});

test("a table's cells are made only when it is drawn, and note their column's query once", async () => {
  const { config, dependencies } = await testApp(withTable(['many']), prometheus.url);
  const [card] = resolveCards(config.cards, () => publishedBy(config));
  const queries = new QueryContext(dependencies.queryCache, config.cache, true);
  const makeContent = await queryCard(card, queries, () => {});
  const lookUps = vi.spyOn(queries, 'query');
  expect((await makeContent()).tiles).toHaveLength(48);
  expect(lookUps).toHaveBeenCalledTimes(48);
  expect(queries.usedResults).toHaveLength(1);
});
