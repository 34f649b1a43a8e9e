import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { testApp } from '../support/app.ts';
import { sizeOf, tilesOf } from '../support/cards.ts';
import { promshield } from '../support/command.ts';
import { metricValue } from '../support/metrics.ts';
import { family } from '../support/promql.ts';
import { proxy } from '../support/servers.ts';
import { said, textsOf } from '../support/xml.ts';

const badges = [
  { id: 'cpu', title: 'CPU', query: 'vector(42)', suffix: '%', icon: 'mdi:memory', color: 'red', sparkline: '1h' },
  { id: 'disk', query: family('node', ['n10', 'n2']), each: 'node', sparkline: '1h' },
  { id: 'masked', query: family('node', ['private-host']), each: 'node', title: 'Disk {{result}}' },
  { id: 'many', query: 'many', each: 'n' },
  { id: 'nobody', query: 'nothing', each: 'n' },
  { id: 'empty', query: 'nothing' },
  { id: 'broken', query: 'sum(' },
  { id: 'faulty', query: 'vector(1)', valueExpr: 'labels.absent' },
];
const status = { title: 'Lab', services: [{ source: 'up', match: '{job="web"}' }] };
const withCard = (items, keys = {}) => ({ badges, status, cards: [{ id: 'c', items, ...keys }] });

let prometheus;
beforeAll(async () => {
  const now = Math.floor(Date.now() / 1000);
  const recent = (series, value) => ({ series, from: now - 60, to: now, step: 15, value: () => value });
  const many = Array.from({ length: 60 }, (_, index) => recent(`many{n="m${index}"}`, index));
  prometheus = await startPrometheus({ history: [...many, recent('up{job="web",instance="blog"}', 1)] });
});

const appWith = (items, keys) => testApp(withCard(items, keys), prometheus.url);
const cardWith = async (items, keys) => (await appWith(items, keys)).get('/cards/c');

test('tiles say what their badges say, and a family stands for its members', async () => {
  const { body, headers } = await cardWith(['cpu', 'disk', 'disk/n10', 'status/health', 'empty', 'nobody']);
  expect(tilesOf(body)).toEqual([
    'CPU: 42%',
    'n2: 2',
    'n10: 1',
    'n10: 1',
    'Lab: up',
    'empty: no data',
    'nobody: no data',
  ]);
  expect(headers['cache-control']).toBe('public, max-age=60, s-maxage=60');
});

test("a tile has its badge's icon, colour and sparkline", async () => {
  const app = await appWith(['cpu']);
  const { body } = await app.get('/cards/c');
  expect(body).toContain(app.config.entries.get('cpu').style.icon.path);
  expect(body).toContain('color="#e5394a"');
  expect(body).toContain('<circle');
});

test('a failing tile gives its reason while the others stand, and nobody stores the card', async () => {
  const app = await appWith(['broken', 'cpu', 'faulty', 'disk/gone', 'status/gone/health']);
  const { status, body, headers } = await app.get('/cards/c');
  expect(status).toBe(200);
  expect(tilesOf(body)).toEqual([
    'broken: Query Error',
    'CPU: 42%',
    'faulty: Expression Error',
    'gone: Not Found',
    'status: Not Found',
  ]);
  expect(headers['cache-control']).toBe('no-store');
  expect(app.logs.join()).toContain('"entry":"faulty"');
});

test('a card shows no label that its badges do not, not even in an error', async () => {
  const { body } = await cardWith(['masked', 'masked/private-host', 'masked/private-gone', 'disk', 'broken']);
  expect(tilesOf(body).slice(0, 3)).toEqual(['Disk 1: 1', 'Disk 1: 1', 'masked: Not Found']);
  expect(body).not.toMatch(/private|hush|secret|sum\(|127\.0/);
});

test('a family that outgrows the card is cut, says so, and leaves the other items their tiles', async () => {
  const { body } = await cardWith(['many', 'disk', 'cpu']);
  expect(tilesOf(body)).toHaveLength(48);
  expect(tilesOf(body).slice(-4)).toEqual(['m44: 44', 'n2: 2', 'n10: 1', 'CPU: 42%']);
  expect(textsOf(body).at(-1)).toBe('15 more not shown');
});

test('a card asks the same queries as its badges, and shares their results', async () => {
  const queriesFor = async (paths) => {
    const backend = await proxy(prometheus.url);
    const app = await testApp(withCard(['cpu', 'disk', 'empty']), backend.url);
    for (const path of paths) await app.get(path);
    return backend.requests.map(({ url, form }) => `${url} ${form.get('query')}`).sort();
  };
  const paths = ['/badges/cpu', '/badges/disk/n2', '/badges/empty'];
  const ofBadges = await queriesFor(paths);
  expect(await queriesFor(['/cards/c'])).toEqual(ofBadges);
  expect(await queriesFor([...paths, '/cards/c', '/cards/c?theme=dark'])).toEqual(ofBadges);
});

test('slow tiles and slow sparklines share one deadline', async () => {
  const backend = await proxy(prometheus.url, ({ url }) => url.includes('query_range'));
  const slow = [{ id: 'slow', query: 'vector(7)', type: 'range', range: { last: '1h' } }];
  const app = await testApp({ ...withCard(['slow', 'disk']), badges: [...badges, ...slow] }, backend.url);
  const answer = app.get('/cards/c');
  await waitFor(
    'all three queries',
    async () =>
      backend.requests.length === 3 &&
      (await metricValue(app.dependencies, 'promshield_queries_total{outcome="ok"}')) === 1,
  );
  await app.clock.advance(3000);
  expect(tilesOf((await answer).body)).toEqual(['slow: Timeout', 'n2: 2', 'n10: 1']);
});

test('a card follows its results', async () => {
  const app = await testApp(
    { badges: [{ id: 't', query: 'time()' }], cards: [{ id: 'c', items: ['t'] }] },
    prometheus.url,
  );
  const first = (await app.get('/cards/c')).body;
  expect((await app.get('/cards/c')).body).toBe(first);
  await app.clock.advance(5000);
  expect((await app.get('/cards/c')).body).not.toBe(first);
});

test('theme and columns come from the URL, where wrong ones are ignored', async () => {
  const app = await appWith(['many'], { columns: 3, theme: 'dracula' });
  const widthAt = async (query) => sizeOf((await app.get(`/cards/c?${query}`)).body).width;
  expect(await widthAt('columns=2')).toBe(426);
  expect(await widthAt('columns=-1')).toBe(628);
  expect(await widthAt('columns=9999')).toBe(await widthAt('columns=12'));
  expect((await app.get('/cards/c?theme=dark')).body).toContain('#131822');
  expect((await app.get('/cards/c?theme=nope')).body).toContain('#282a36');
});

test.each(['/cards/c.png', '/cards/c?format=png'])('%s is a PNG of the same size as the SVG', async (path) => {
  const { app, get } = await appWith(['many', 'cpu'], { title: '集群' });
  const png = Buffer.from(await (await app.request(path)).arrayBuffer());
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect({ width: png.readUInt32BE(16), height: png.readUInt32BE(20) }).toEqual(
    sizeOf((await get('/cards/c.svg')).body),
  );
});

test.each(['/cards/nope', '/cards/nope.png', '/cards/c/more'])('%s is an image that says Not Found', async (path) => {
  const { status, body } = await (await appWith(['cpu'])).get(path);
  expect(status).toBe(200);
  expect(said(body)).toMatch(/: Not Found$/);
});

test('a card over the rate limit is an image too', async () => {
  const app = await testApp(withCard(['cpu']), prometheus.url, {
    RATELIMIT_ENABLE: 'true',
    RATELIMIT_REQUEST_LIMIT: '1',
  });
  await app.get('/cards/c');
  expect(said((await app.get('/cards/c')).body)).toBe('c: Too Many Requests');
});

describe('beside an entry named cards', () => {
  const appBeside = (keys) => {
    const cards = ['mine', 'taken'].map((id) => ({ id, items: ['cpu'] }));
    return testApp({ badges: [...badges, { id: 'cards', ...keys }], cards }, prometheus.url);
  };

  test('the entry keeps its path', async () => {
    const app = await appBeside({ query: 'vector(5)' });
    expect((await app.json('/cards')).message).toBe('5');
    expect(tilesOf((await app.get('/cards/mine')).body)).toEqual(['CPU: 42%']);
  });

  test("a family's members and errors stay as they are, and a card gets a path that is free", async () => {
    const app = await appBeside({ query: family('n', ['taken', 'mine.svg']), each: 'n' });
    expect((await app.json('/cards/taken')).message).toBe('1');
    expect((await app.json('/cards/mine.svg')).message).toBe('2');
    expect((await app.get('/cards/taken?format=history')).status).toBe(403);
    expect((await app.get('/cards/nope')).status).toBe(404);
    const { status, body, headers } = await app.get('/cards/mine');
    expect(status).toBe(200);
    expect(headers['cache-control']).toContain('public');
    expect(tilesOf(body)).toEqual(['CPU: 42%']);
  });
});

describe('commands', () => {
  const run = (args, items) =>
    promshield([...args, '--config', writeConfig({ badges: badges.slice(0, 4), cards: [{ id: 'c', items }] })], {
      PROMETHEUS_URL: prometheus.url,
    });

  test('check --live counts the tiles, and warns of what is wrong with them', async () => {
    const { output } = await run(['check', '--live'], ['many', 'disk/gone', 'cpu', 'cpu']);
    expect(output).toContain('cards/c: 48 tiles');
    expect(output).toContain('warning: the tile of disk/gone says "Not Found"');
    expect(output).toContain('warning: 15 members left out');
    expect(output).toContain('warning: 2 tiles are titled "CPU"');
    expect(output).toContain('1 card, 0 errors, 3 warnings');
  });

  test('check warns of text on a card that a PNG cannot draw', async () => {
    const config = { badges: [{ id: 'a', title: '集', query: 'up' }], cards: [{ id: 'c', title: '群', items: ['a'] }] };
    const { output } = await promshield(['check', '--config', writeConfig(config)]);
    expect(output).toContain('warning: "c": the font of PNGs lacks 群 集');
  });

  test('export writes a card, and keeps it when a tile fails', async () => {
    const out = scratchFolder();
    expect((await run(['export', '--out', out], ['cpu'])).code).toBe(0);
    expect(await run(['export', '--out', out], ['cpu', 'disk/gone'])).toEqual({
      code: 1,
      output: expect.stringContaining('cards/c: Not Found: the tile of disk/gone'),
    });
    expect(tilesOf(readFileSync(join(out, 'cards/c.svg'), 'utf8'))).toEqual(['CPU: 42%']);
    expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain('src="./cards/c.svg"');
  });
});
