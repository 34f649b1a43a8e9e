// What needs a socket: the listeners, the fast path, client addresses and reloads.
import { beforeAll, describe, expect, test } from 'vitest';
import { waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { send, serve } from '../support/gateway.ts';
import { family } from '../support/promql.ts';
import { proxy } from '../support/servers.ts';
import { said } from '../support/xml.ts';

const config = (keys = {}) => ({
  metrics: [
    { name: 'a', query: 'vector(1)', ...keys },
    { name: 'f', query: family('node', ['x']), each: 'node' },
  ],
});

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus();
});

/** Asks often enough for the fast path to take over. */
async function warm(gateway, path) {
  for (let request = 0; request < 5; request++) await gateway.get(path);
}

test('a request with a bad Host is a 400, and the server stays up', async () => {
  const gateway = await serve(config(), prometheus.url);
  expect((await gateway.get('/a', { headers: { host: 'a b' } })).status).toBe(400);
  expect((await gateway.get('/healthz')).status).toBe(200);
});

test('a warm answer is the same as the first, also outside ASCII', async () => {
  const gateway = await serve(config({ suffix: ' °C' }), prometheus.url);
  const first = await gateway.get('/badges/a');
  await warm(gateway, '/badges/a');
  const later = await gateway.get('/badges/a');
  expect(later).toEqual({ ...first, headers: { ...first.headers, date: later.headers.date } });
});

test('a warm answer follows its result', async () => {
  const gateway = await serve(config({ query: 'time()' }), prometheus.url);
  await warm(gateway, '/a');
  const { message } = await gateway.json('/a');
  await gateway.clock.advance(5000);
  expect((await gateway.json('/a')).message).not.toBe(message);
});

describe('a reload', () => {
  test('ends warm answers', async () => {
    const gateway = await serve(config(), prometheus.url);
    await warm(gateway, '/a');
    await gateway.reload(config({ formats: [] }));
    expect((await gateway.get('/a')).status).toBe(403);
  });

  test('that overtakes a request answers it by the new config, from the same query', async () => {
    let release;
    const held = new Promise((resolve) => {
      release = resolve;
    });
    const { url, requests } = await proxy(prometheus.url, () => held);
    const gateway = await serve(config(), url);
    const raw = gateway.get('/a?format=raw');
    await waitFor('the query', () => requests.length === 1);
    await gateway.reload(config({ formats: ['shields'], suffix: '!' }));
    release(false);
    expect((await raw).status).toBe(403);
    expect((await gateway.json('/a')).message).toBe('1!');
    expect(requests).toHaveLength(1);
  });

  test('to another backend keeps no result', async () => {
    const other = await proxy(prometheus.url);
    const gateway = await serve({ ...config(), prometheus: prometheus.url });
    await gateway.get('/a');
    await gateway.reload({ ...config(), prometheus: other.url });
    await gateway.get('/a');
    expect(other.requests).toHaveLength(1);
  });
});

describe('the rate limit', () => {
  const LIMIT = { RATELIMIT_ENABLE: 'true', RATELIMIT_REQUEST_LIMIT: '6', RATELIMIT_BY_REAL_IP: 'true' };

  async function exhausted() {
    const gateway = await serve(config(), prometheus.url, LIMIT);
    await gateway.get('/unknown');
    await warm(gateway, '/badges/a');
    await gateway.clock.advance(1000);
    return gateway;
  }

  test('counts down in the headers, cold or warm', async () => {
    const gateway = await serve(config(), prometheus.url, LIMIT);
    const reset = `${Math.ceil(gateway.clock.now() / 1000) + 60}`;
    for (let remaining = 5; remaining >= 0; remaining--) {
      expect((await gateway.get('/a')).headers).toMatchObject({
        'x-ratelimit-limit': '6',
        'x-ratelimit-remaining': `${remaining}`,
        'x-ratelimit-reset': reset,
      });
    }
  });

  test('refuses with a 429, even for an image and for shields.io', async () => {
    const refused = await (await exhausted()).get('/badges/a', { headers: { 'user-agent': 'Shields.io/1' } });
    expect(refused).toMatchObject({ status: 429, headers: { 'retry-after': '59' } });
    expect(said(refused.body)).toBe('a: Too Many Requests');
  });

  test.each([
    ['probes', '/readyz', {}],
    ['other clients', '/a', { 'x-real-ip': '203.0.113.1' }],
  ])('spares %s', async (_, path, headers) => {
    expect((await (await exhausted()).get(path, { headers })).status).toBe(200);
  });

  test('ends with its window', async () => {
    const gateway = await exhausted();
    await gateway.clock.advance(59_000);
    expect((await gateway.get('/a')).status).toBe(200);
  });
});

describe('metrics and the log', () => {
  const PATHS = ['/a', '/a?format=made-up', '/badges/a', '/made-up', '/f/made-up', '/healthz'];

  let metrics;
  beforeAll(async () => {
    const gateway = await serve(config(), prometheus.url);
    for (const path of PATHS) await gateway.get(path);
    await warm(gateway, '/badges/a');
    metrics = (await send(gateway.healthPort, '/metrics')).body;
  });

  test.each([
    'kromgo_requests_total{metric="a",format="json"} 2',
    'kromgo_requests_total{metric="a",format="badge"} 6',
    'kromgo_requests_total{metric="unknown",format="json"} 1',
    'promshield_responses_total{outcome="not_found"} 2',
    'promshield_queries_total{outcome="ok"} 2',
    'promshield_request_duration_seconds_bucket{le="+Inf"} 10',
    'nodejs_heap_size_used_bytes ',
  ])('%s', (line) => {
    expect(metrics).toContain(`\n${line}`);
  });

  test('no label comes from a URL', () => {
    expect(metrics).not.toContain('made-up');
  });

  test('each request but a probe is logged', async () => {
    const gateway = await serve(config(), prometheus.url, { SERVER_LOGGING: 'true' });
    for (const path of PATHS) await gateway.get(path);
    expect(gateway.logs.map((line) => JSON.parse(line).status)).toEqual([200, 200, 200, 404, 404]);
  });

  test.each(['/healthz', '/readyz/', '/-/health', '/-/ready'])('the health listener answers %s', async (path) => {
    const gateway = await serve(config(), prometheus.url);
    expect((await send(gateway.healthPort, path)).body).toBe('OK');
  });
});
