import { beforeAll, expect, test } from 'vitest';
import { waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { metricValue } from '../support/metrics.ts';
import { proxy } from '../support/servers.ts';
import { said } from '../support/xml.ts';

const config = (keys = {}) => ({ metrics: ['a', 'b'].map((name) => ({ name, query: 'vector(1)', ...keys })) });

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus();
});

async function setUp(written = config(), variables = {}) {
  const fault = { now: () => false };
  const backend = await proxy(prometheus.url, (request, response) => fault.now(request, response));
  return { fault, requests: backend.requests, app: await testApp(written, backend.url, variables) };
}

const refuse = (_, response) => response.writeHead(503).end();

test('names, formats, styles and visitors share one query for each ttl', async () => {
  const { app, requests } = await setUp();
  const crowd = () =>
    Promise.all(
      Array.from({ length: 60 }, (_, index) => app.get(['/a', '/b?format=raw', `/badges/a?label=${index}`][index % 3])),
    );
  await crowd();
  await app.clock.advance(4999);
  await crowd();
  expect(requests.length).toBe(1);
  await app.clock.advance(1);
  await crowd();
  expect(requests.length).toBe(2);
});

test('an answer follows its result', async () => {
  const { app } = await setUp(config({ query: 'time()' }));
  const first = (await app.json('/a')).message;
  expect((await app.json('/a')).message).toBe(first);
  await app.clock.advance(5000);
  expect((await app.json('/a')).message).not.toBe(first);
});

test('the last good value is served with its age, until it is too old', async () => {
  const { app, fault } = await setUp();
  await app.get('/a');
  fault.now = refuse;
  await app.clock.advance(42_000);
  const { body, headers } = await app.get('/badges/b');
  expect(said(body)).toBe('b: 1');
  expect(headers.age).toBe('42');
  expect(headers['cache-control']).toBe('no-store');
  expect(await metricValue(app.dependencies, 'promshield_responses_total{outcome="stale"}')).toBe(1);
  await app.clock.advance(300_000);
  expect((await app.get('/a')).status).toBe(503);
  expect(said((await app.get('/badges/b')).body)).toBe('b: Unavailable');
});

test('an image says Timeout at the deadline, and the gallery does not wait longer either', async () => {
  const { app, fault, requests } = await setUp({
    badges: [
      { id: 'a', query: 'up' },
      { id: 'f', query: 'down', each: 'node' },
    ],
  });
  fault.now = () => true;
  const [image, page] = [app.get('/badges/a'), app.get('/')];
  await waitFor('both queries', () => requests.length === 2);
  await app.clock.advance(3000);
  expect(said((await image).body)).toBe('a: Timeout');
  expect(await page).toMatchObject({ status: 200, body: expect.stringContaining('did not list the members of f') });
});

test('JSON waits for a slow query past the deadline', async () => {
  const { app, fault, requests } = await setUp();
  let release;
  fault.now = () =>
    new Promise((resolve) => {
      release = resolve;
    });
  const json = app.json('/a');
  await waitFor('the query', () => requests.length === 1);
  await app.clock.advance(3000);
  release(false);
  expect((await json).message).toBe('1');
});

test('raw has the time of the newest result, also where the value stays the same', async () => {
  const { app } = await setUp();
  const timeOf = async () => (await app.json('/a?format=raw'))[0].value[0];
  const first = await timeOf();
  await waitFor("Prometheus's clock to move", () => Date.now() / 1000 > first + 0.01);
  await app.clock.advance(5000);
  expect(await timeOf()).toBeGreaterThan(first);
});

test('a badge is served without its line when the range query fails', async () => {
  const { app, fault } = await setUp(config({ sparkline: '1h' }));
  fault.now = (request, response) => request.url.includes('query_range') && refuse(request, response);
  const { body } = await app.get('/badges/a');
  expect(said(body)).toBe('a: 1');
  expect(body).not.toContain('<circle');
  fault.now = () => false;
  await app.clock.advance(1000);
  expect((await app.get('/badges/a')).body).toContain('<circle');
});
