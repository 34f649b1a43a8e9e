import { beforeAll, expect, test } from 'vitest';
import { waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { serve } from '../support/gateway.ts';
import { proxy } from '../support/servers.ts';
import { said } from '../support/xml.ts';

const config = (keys = {}) => ({ metrics: ['a', 'b'].map((name) => ({ name, query: 'vector(1)', ...keys })) });

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus();
});

async function setUp(written = config(), variables = {}) {
  const fault = { now: () => false };
  const backend = await proxy(prometheus.url, (...exchange) => fault.now(...exchange));
  return { fault, requests: backend.requests, gateway: await serve(written, backend.url, variables) };
}

const refuse = (_, response) => response.writeHead(503).end();

test('names, formats, styles and visitors share one query for each ttl', async () => {
  const { gateway, requests } = await setUp();
  const crowd = () =>
    Promise.all(
      Array.from({ length: 60 }, (_, index) =>
        gateway.get(['/a', '/b?format=raw', `/badges/a?label=${index}`][index % 3]),
      ),
    );
  await crowd();
  await gateway.clock.advance(4999);
  await crowd();
  expect(requests.length).toBe(1);
  await gateway.clock.advance(1);
  await crowd();
  expect(requests.length).toBe(2);
});

test('an answer follows its result, also on the fast path', async () => {
  const { gateway } = await setUp(config({ query: 'time()' }));
  const messages = [];
  for (let request = 0; request < 5; request++) messages.push((await gateway.json('/a')).message);
  await gateway.clock.advance(5000);
  expect([new Set(messages).size, messages.includes((await gateway.json('/a')).message)]).toEqual([1, false]);
});

test('the last good value is served with its age, until it is too old', async () => {
  const { gateway, fault } = await setUp();
  await gateway.get('/a');
  fault.now = refuse;
  await gateway.clock.advance(42_000);
  const { body, headers } = await gateway.get('/badges/b');
  expect([said(body), headers.age, headers['cache-control']]).toEqual(['b: 1', '42', 'no-store']);
  await gateway.clock.advance(300_000);
  expect([(await gateway.get('/a')).status, said((await gateway.get('/badges/b')).body)]).toEqual([
    503,
    'b: Unavailable',
  ]);
});

test('an image says Timeout at the deadline, and the gallery does not wait longer either', async () => {
  const { gateway, fault, requests } = await setUp({
    badges: [
      { id: 'a', query: 'up' },
      { id: 'f', query: 'down', each: 'node' },
    ],
  });
  fault.now = () => true;
  const [image, page] = [gateway.get('/badges/a'), gateway.get('/')];
  await waitFor('both queries', () => requests.length === 2);
  await gateway.clock.advance(3000);
  expect(said((await image).body)).toBe('a: Timeout');
  expect(await page).toMatchObject({ status: 200, body: expect.stringContaining('did not list the members of f') });
});

test('a badge is served without its line when the range query fails', async () => {
  const { gateway, fault } = await setUp(config({ sparkline: '1h' }));
  fault.now = (request, response) => request.url.includes('query_range') && refuse(request, response);
  const { body } = await gateway.get('/badges/a');
  expect([said(body), body.includes('<circle')]).toEqual(['a: 1', false]);
  fault.now = () => false;
  await gateway.clock.advance(1000);
  expect((await gateway.get('/badges/a')).body).toContain('<circle');
});

test('a request that a reload overtakes is answered by the new config', async () => {
  const { gateway, fault, requests } = await setUp();
  let release;
  fault.now = () =>
    new Promise((resolve) => {
      release = resolve;
    });
  const raw = gateway.get('/a?format=raw');
  await waitFor('the query', () => requests.length === 1);
  await gateway.reload(config({ formats: ['shields'], suffix: '!' }));
  release(false);
  expect([(await raw).status, (await gateway.json('/a')).message, requests.length]).toEqual([403, '1!', 1]);
});

test('the rate limit counts down, refuses with a 429 even for images, spares probes, and resets', async () => {
  const { gateway } = await setUp(config(), {
    RATELIMIT_ENABLE: 'true',
    RATELIMIT_REQUEST_LIMIT: '2',
    RATELIMIT_BY_REAL_IP: 'true',
  });
  const reset = `${Math.ceil(gateway.clock.now() / 1000) + 60}`;
  expect((await gateway.get('/a')).headers).toMatchObject({
    'x-ratelimit-limit': '2',
    'x-ratelimit-remaining': '1',
    'x-ratelimit-reset': reset,
  });
  await gateway.get('/unknown');
  await gateway.clock.advance(20_000);
  const refused = await gateway.get('/badges/a', { headers: { 'user-agent': 'Shields.io/1' } });
  expect([refused.status, refused.headers['retry-after'], said(refused.body)]).toEqual([
    429,
    '40',
    'a: Too Many Requests',
  ]);
  expect([
    (await gateway.get('/readyz')).status,
    (await gateway.get('/a', { headers: { 'x-real-ip': '203.0.113.1' } })).status,
  ]).toEqual([200, 200]);
  await gateway.clock.advance(40_000);
  expect((await gateway.get('/a')).status).toBe(200);
});
