import { beforeAll, describe, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { family, series } from '../support/promql.ts';
import { proxy } from '../support/servers.ts';
import { parseXml, said } from '../support/xml.ts';

const CONFIG = {
  favicon: Buffer.from('GIF89a').toString('base64'),
  metrics: [
    {
      name: 'cpu',
      query: series(42.5, { node: 'a', ip: '10.0.0.1' }),
      suffix: '%',
      color: 'green',
      publicLabels: ['node'],
    },
    { name: 'a b%2F', query: '1 + 1', cacheSeconds: 600 },
    { name: 'text', query: '"hi"' },
    { name: 'none', query: 'no_such_metric' },
    { name: 'broken', query: 'sum((' },
    { name: 'matrix', query: 'vector(1)[5m:1m]' },
    { name: 'image', query: 'vector(1)', formats: ['badge'] },
    { name: 'disk', query: family('mount', ['/', '/var/lib', 'x"} or up{a="']), each: 'mount', publicLabels: [] },
    { name: 'titled', query: family('node', ['a']), each: 'node', title: 'CPU {{toUpper labels.node}}' },
  ],
  badges: [
    { id: 'logo', query: 'vector(3)', icon: 'si:github' },
    { id: 'fails', query: 'vector(3)', valueExpr: 'labels.none' },
  ],
};

let prometheus;
let app;
beforeAll(async () => {
  prometheus = await startPrometheus();
  app = await testApp(CONFIG, prometheus.url);
});

const badgeAt = async (path) => said((await app.get(path)).body);
const failure = (label, message) => ({ schemaVersion: 1, label, message, isError: true });

describe('formats', () => {
  test.each(['/cpu', '/cpu/', '/c%70u', '/query?metric=cpu', '/cpu?format=other', '/badges/cpu?format=shields'])(
    '%s is shields JSON',
    async (path) => {
      expect(await app.json(path)).toEqual({ schemaVersion: 1, label: 'cpu', message: '42.5%', color: 'green' });
    },
  );

  test.each(['/badges/cpu', '/badges/cpu?format=other', '/cpu?format=badge', '/query?metric=cpu&format=svg&style=odd'])(
    '%s is the SVG',
    async (path) => {
      expect(await badgeAt(path)).toBe('cpu: 42.5%');
    },
  );

  test('raw and details show only public labels', async () => {
    expect(await app.json('/cpu?format=raw')).toEqual([{ metric: { node: 'a' }, value: [expect.any(Number), '42.5'] }]);
    expect(await app.json('/badges/cpu?format=json')).toEqual({
      id: 'cpu',
      title: 'cpu',
      value: '42.5%',
      color: 'green',
      result: 42.5,
      labels: { node: 'a' },
    });
  });

  test('a name is decoded once, and scalars and strings are values', async () => {
    expect(await app.json('/a%20b%252F')).toMatchObject({ message: '2', cacheSeconds: 600 });
    expect(await app.json('/text?format=raw')).toEqual([expect.any(Number), 'hi']);
  });

  test('an icon stands in for a missing title under /badges only', async () => {
    expect(await badgeAt('/badges/logo')).toBe('3');
    expect(await badgeAt('/logo?format=badge')).toBe('logo: 3');
  });

  test('the favicon is served', async () => {
    expect(await app.get('/favicon.ico')).toMatchObject({
      body: 'GIF89a',
      headers: { 'content-type': 'image/gif' },
    });
  });

  test('a configured name wins over /query and the probes', async () => {
    const own = await testApp({ metrics: ['query', 'healthz'].map((name) => ({ name, query: '7' })) }, prometheus.url);
    expect((await own.json('/query')).message).toBe('7');
    expect((await own.json('/healthz')).message).toBe('7');
    expect((await own.get('/readyz')).body).toBe('OK');
  });
});

describe('errors', () => {
  test.each([
    ['/CPU', 404, failure('CPU', 'Not Found')],
    ['/__proto__', 404, failure('__proto__', 'Not Found')],
    ['/metrics', 404, failure('metrics', 'Not Found')],
    ['/%E0%A4', 404, failure('%E0%A4', 'Not Found')],
    ['/a/b/c', 404, failure('a/b/c', 'Not Found')],
    ['/cpu/a', 404, failure('cpu/a', 'Not Found')],
    ['/graphs/cpu?format=json', 404, failure('cpu', 'Not Found')],
    ['/image', 403, failure('image', 'Forbidden')],
    ['/logo?format=raw', 403, failure('logo', 'Forbidden')],
    ['/cpu?format=history', 403, failure('cpu', 'History not enabled for this metric')],
    ['/broken', 500, failure('broken', 'Query Error')],
    ['/matrix?format=raw', 500, failure('matrix', 'Query Error')],
    ['/fails', 500, failure('fails', 'Expression Error')],
  ])('%s is %d, but 200 for shields.io', async (path, status, body) => {
    const answer = await app.get(path);
    expect(answer.status).toBe(status);
    expect(JSON.parse(answer.body)).toEqual(body);
    expect(answer.headers['cache-control']).toBe('no-store');
    expect(await app.get(path, { headers: { 'user-agent': 'SHIELDS.io/1' } })).toMatchObject({
      status: 200,
      body: answer.body,
    });
  });

  test.each([
    ['/badges/nothing', 'nothing: Not Found', '#dd4343'],
    ['/badges/a/b/c', 'badges/a/b/c: Not Found', '#dd4343'],
    ['/cpu?format=chart', 'cpu: History not enabled for this metric', '#dd4343'],
    ['/badges/broken?color=green&label=fine', 'fine: Query Error', '#939393'],
    ['/badges/none?color=green&labelColor=green', 'none: no data', '#939393'],
  ])('%s is an image with status 200', async (path, text, color) => {
    const { status, body } = await app.get(path);
    expect(status).toBe(200);
    expect(said(body)).toBe(text);
    expect(body).toContain(color);
    expect(body).not.toContain('#67ac09');
  });

  test("Prometheus's own words go to the log", async () => {
    await app.get('/broken');
    expect(app.logs.join()).toContain('parse error');
  });

  test('other methods get 405', async () => {
    expect(await app.get('/badges/cpu', { method: 'POST' })).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD' },
    });
  });
});

describe("shields' parameters", () => {
  test('label, colours, logo and style are taken', async () => {
    const { body } = await app.get(
      '/badges/cpu?label=%3Cb%3E%C3%A9&color=ff0000&labelColor=navy&logo=github&logoColor=gold&style=for-the-badge',
    );
    const logo = parseXml(body).find(({ name }) => name === 'image').attributes.href;
    expect(said(body)).toBe('<B>É: 42.5%');
    expect(body).toContain('"#ff0000"');
    expect(body).toContain('"navy"');
    expect(atob(logo.split(',')[1])).toContain('fill="gold"');
  });

  test('a long label is cut, and an unknown logo or colour is ignored', async () => {
    expect(await badgeAt(`/badges/cpu?label=${'x'.repeat(500)}`)).toBe(`${'x'.repeat(63)}…: 42.5%`);
    expect((await app.get('/badges/cpu?logo=../../package&color=%22%3E')).body).toBe(
      (await app.get('/badges/cpu')).body,
    );
  });
});

describe('families', () => {
  test('a member shows its own series only, with its own label public', async () => {
    expect(await badgeAt('/badges/disk/%2Fvar%2Flib')).toBe('/var/lib: 2');
    expect(await app.json('/disk/%2F?format=raw')).toEqual([
      { metric: { mount: '/' }, value: [expect.any(Number), '1'] },
    ]);
    expect(await badgeAt('/badges/titled/a')).toBe('CPU A: 1');
  });

  test.each(['/disk', '/disk?format=raw', '/query?metric=disk', '/disk/other', '/disk/constructor'])(
    '%s is not found',
    async (path) => {
      expect((await app.get(path)).status).toBe(404);
    },
  );

  test('1,000 members cost one query, and no URL reaches it', async () => {
    const to = Math.floor(Date.now() / 1000);
    const history = Array.from({ length: 1000 }, (_, index) => ({
      series: `load{pod="p${index}"}`,
      from: to,
      to,
      step: 1,
      value: () => index,
    }));
    const backend = await proxy((await startPrometheus({ history })).url);
    const own = await testApp({ metrics: [{ name: 'load', query: 'load', each: 'pod' }] }, backend.url);
    for (let index = 0; index < 1000; index += 7) expect((await own.json(`/load/p${index}`)).message).toBe(`${index}`);
    await own.get('/load/x%22%7D');
    expect(backend.requests.map(({ form }) => form.get('query'))).toEqual(['load']);
  });
});

describe('headers', () => {
  test('a good answer can be cached and revalidated, and HEAD has the same headers', async () => {
    const { headers } = await app.get('/badges/cpu');
    expect(headers).toMatchObject({
      'cache-control': 'public, max-age=60, s-maxage=60',
      'x-content-type-options': 'nosniff',
      'access-control-allow-origin': '*',
      'content-security-policy': expect.stringContaining("default-src 'none'"),
    });
    expect(await app.get('/badges/cpu', { method: 'HEAD' })).toMatchObject({
      status: 200,
      body: '',
      headers,
    });
    expect(await app.get('/badges/cpu', { headers: { 'if-none-match': `"x", W/${headers.etag}` } })).toMatchObject({
      status: 304,
      body: '',
    });
    expect((await app.get('/cpu', { headers: { 'if-none-match': headers.etag } })).status).toBe(200);
  });

  test('a 304 has no policy of its own, which would replace that of the stored page', async () => {
    const { headers } = await app.get('/');
    const revalidated = await app.get('/', { headers: { 'if-none-match': headers.etag } });
    expect(revalidated.status).toBe(304);
    expect(revalidated.headers).not.toHaveProperty('content-security-policy');
  });

  test.each([
    ['/badges/cpu', "default-src 'none'; style-src 'unsafe-inline'; img-src data:"],
    ['/cpu', "default-src 'none'"],
    ['/', expect.stringContaining("script-src 'sha256-")],
  ])('%s has its policy', async (path, policy) => {
    expect((await app.get(path)).headers['content-security-policy']).toEqual(policy);
  });

  test("an entry's cacheSeconds is its max-age", async () => {
    expect((await app.get('/a%20b%252F')).headers['cache-control']).toBe('public, max-age=600, s-maxage=600');
  });

  test('with the cache off, nothing may be stored', async () => {
    const own = await testApp({ ...CONFIG, cache: { enabled: false } }, prometheus.url);
    expect((await own.get('/cpu')).headers['cache-control']).toBe('no-cache, no-store, must-revalidate, max-age=0');
  });

  test("PUBLIC_URL's path is accepted in front of every route", async () => {
    const own = await testApp(CONFIG, prometheus.url, { PUBLIC_URL: 'https://example.org/lab/' });
    const statuses = await Promise.all(
      ['/lab', '/lab/cpu', '/cpu', '/lab/healthz', '/lab/disk/%2F', '/labcpu'].map(
        async (path) => (await own.get(path)).status,
      ),
    );
    expect(statuses).toEqual([200, 200, 200, 200, 200, 404]);
  });
});
