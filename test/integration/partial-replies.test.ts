import { beforeAll, describe, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { proxy } from '../support/servers.ts';

const STORE_AWAY = { warnings: ['receive series from store: connection refused'] };
const CONFIG = {
  cache: { ttl: '5s', staleIfError: '20m' },
  metrics: [
    { name: 'instant', query: 'vector(6)' },
    { name: 'reduced', query: 'vector(6)', type: 'range', range: { last: '1h', reduce: 'min' } },
    { name: 'pieces', query: 'vector(6)', type: 'range', range: { last: '7d', step: '1m', reduce: 'min' } },
  ],
  graphs: [{ id: 'range', query: 'vector(6)' }],
};

let upstream;
beforeAll(async () => {
  upstream = (await startPrometheus()).url;
});

/** While `backend.marks` is set, every reply has those fields and says 2 in place of 6. */
async function setUp(marks, isMarked = () => true) {
  const backend = { marks, isDown: false };
  const { url, requests } = await proxy(upstream, async (request, response, form) => {
    if (backend.isDown) return response.writeHead(503).end();
    if (!backend.marks || !isMarked(requests.length)) return false;
    const reply = await (await fetch(upstream + request.url, { method: 'POST', body: form })).text();
    return response.end(JSON.stringify({ ...JSON.parse(reply.replaceAll('"6"', '"2"')), ...backend.marks }));
  });
  const app = await testApp(CONFIG, url);
  async function ask(path) {
    const { headers, body } = await app.get(path);
    const { message, series } = JSON.parse(body);
    return `${message ?? series[0].data[0].v} ${headers['cache-control'].split(',')[0]}`;
  }
  return { ...app, backend, requests, ask };
}

describe.each([
  ['a warning from a store', STORE_AWAY],
  ["VictoriaMetrics's isPartial", { isPartial: true }],
])('%s', (_, marks) => {
  test.each(['/instant', '/reduced', '/pieces', '/graphs/range?format=json'])(
    '%s keeps its whole value for staleIfError, then shows the partial one, and recovers',
    async (path) => {
      const { ask, backend, clock, logs } = await setUp();
      expect(await ask(path)).toBe('6 public');
      backend.marks = marks;
      for (const minutes of [6, 6]) {
        await clock.advance(minutes * 60_000);
        expect(await ask(path)).toBe('6 no-store');
      }
      await clock.advance(15 * 60_000);
      expect(await ask(path)).toBe('2 no-store');
      expect(logs.join('')).toContain('the reply is partial');
      backend.marks = undefined;
      await clock.advance(60_000);
      expect(await ask(path)).toBe('6 public');
    },
  );
});

test('one partial piece makes a reduced window partial', async () => {
  const { ask } = await setUp(STORE_AWAY, (count) => count === 3);
  expect(await ask('/pieces')).toBe('2 no-store');
});

test.each([
  '',
  'remote query warning (leaf:10901): ',
  'remote query warning ([::1]:10901): remote query warning (leaf:10901): ',
])('a warning about the query, after %j, leaves the reply whole', async (prefix) => {
  const { ask, logs } = await setUp({ warnings: [`${prefix}PromQL warning: bucket label "le" is missing`] });
  expect(await ask('/instant')).toBe('2 public');
  expect(logs.join('')).toContain('bucket label');
});

test('a partial result is shared for the ttl, and stands in during an outage', async () => {
  const { ask, backend, clock, requests } = await setUp(STORE_AWAY);
  expect([await ask('/instant'), await ask('/instant')]).toEqual(['2 no-store', '2 no-store']);
  expect(requests).toHaveLength(1);
  backend.isDown = true;
  await clock.advance(60_000);
  expect(await ask('/instant')).toBe('2 no-store');
});

test('a policy that refuses partial results gets an error', async () => {
  const { dependencies, config } = await setUp(STORE_AWAY);
  const policy = { ttl: 5000, staleIfError: 0, refusesPartial: true };
  await expect(dependencies.queryCache.get(config.entries.get('instant').query, policy, true)).rejects.toThrow(
    /partial/,
  );
});
