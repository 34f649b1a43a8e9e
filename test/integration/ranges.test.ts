import { beforeAll, describe, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { proxy } from '../support/servers.ts';

const NOW = Math.floor(Date.now() / 1000);
/** A time at which a range with a step of 100 minutes, moved to multiples of that, ends 90 minutes early. */
const LATE = NOW - (NOW % 6000) - 600;

let prometheus;
beforeAll(async () => {
  const history = [
    { series: 'died', from: LATE - 86_400, to: LATE, step: 60, value: (time) => Number(time < LATE - 600) },
    { series: 'born', from: LATE - 600, to: LATE, step: 60, value: () => 7 },
  ];
  prometheus = await startPrometheus({ history });
});

async function appAt(time, config, interfere) {
  const { url, requests } = await proxy(prometheus.url, interfere);
  const app = await testApp(config, url);
  await app.clock.advance(time * 1000 - app.clock.now());
  return { ...app, requests };
}

const rangeBadge = (query, range) => ({ metrics: [{ name: 'a', query, type: 'range', range }] });

test.each([
  ['vector(1)', { last: '7d', step: '1m', reduce: 'sum' }, '10081'],
  ['vector(1)', { last: '2000m', step: '1m', reduce: 'sum' }, '2001'],
  ['vector(1)', { last: '1m', step: '1500ms', reduce: 'sum' }, '41'],
  ['vector(1)', { last: '1h', step: '7m', reduce: 'sum' }, '9'],
  ['vector(0.1)', { last: '9999m', step: '1m', reduce: 'sum' }, '1000'],
  ['vector(1)', { last: '7d', reduce: 'sum' }, '101'],
  [`vector(time() == bool ${NOW - 7 * 60})`, { last: '7d', reduce: 'max' }, '1'],
  [`vector(time() != bool ${NOW - 7 * 60})`, { last: '7d', reduce: 'min' }, '0'],
  [`vector(1441 * (time() == bool ${NOW - 7 * 60}))`, { last: '1d', reduce: 'avg' }, '1'],
  ['time()', { last: '30s', reduce: 'min' }, `${NOW - 30}`],
  ['time()', { last: '7d', step: '1m', reduce: 'first' }, `${NOW - 604_800}`],
  ['time()', { last: '7d', step: '1m', reduce: 'avg' }, `${NOW - 302_400}`],
  ['time()', { last: '7d', step: '5h', offset: '1d', reduce: 'last' }, `${NOW - 86_400}`],
])('%s over %j is %s', async (query, range, message) => {
  const app = await appAt(NOW, rangeBadge(query, range));
  expect((await app.json('/a')).message).toBe(message);
});

test("a day's max of 600 series is read, though the reply has over 16 MiB", async () => {
  const values = JSON.stringify(Array.from({ length: 1441 }, (_, index) => [NOW - 86_400 + 60 * index, '1234567.125']));
  const result = Array.from({ length: 600 }, (_, index) => `{"metric":{"n":"${index}"},"values":${values}}`);
  const large = (_, response) =>
    response.end(`{"status":"success","data":{"resultType":"matrix","result":[${result}]}}`);
  const app = await appAt(NOW, rangeBadge('up', { last: '1d', reduce: 'max' }), large);
  expect((await app.json('/a')).message).toBe('1234567.125');
});

test('@ end() is the end of the whole window, not of each piece', async () => {
  const app = await appAt(LATE, rangeBadge('born @ end()', { last: '3d', step: '1m', reduce: 'sum' }));
  expect((await app.json('/a')).message).toBe(`${7 * 4321}`);
});

test('a piece that fails gives an error, not the sum of the others', async () => {
  let pieces = 0;
  const failThird = (_, response) => {
    pieces++;
    return pieces === 3 && response.writeHead(503).end();
  };
  const app = await appAt(NOW, rangeBadge('vector(1)', { last: '7d', step: '1m', reduce: 'sum' }), failThird);
  expect((await app.json('/a')).message).toBe('Unavailable');
});

test('a week of minutes takes six queries, and is held for 100 seconds', async () => {
  const app = await appAt(NOW, rangeBadge('vector(1)', { last: '7d', step: '1m', reduce: 'sum' }));
  await app.get('/a');
  await app.clock.advance(100_000);
  await app.get('/a');
  expect(app.requests).toHaveLength(6);
  await app.clock.advance(1000);
  await app.get('/a');
  expect(app.requests).toHaveLength(12);
});

/** As the query frontends of Thanos and Mimir do. */
function alignToStep(_request, _response, form) {
  const step = Number(form.get('step'));
  for (const end of step ? ['start', 'end'] : []) form.set(end, Math.floor(form.get(end) / step) * step);
}

describe.each([
  ['Prometheus', undefined],
  ['a backend that moves ranges to their step', alignToStep],
])('on %s', (_, interfere) => {
  const range = (reduce) => ({ last: '10000m', step: '100m', reduce });

  test.each([
    ['died', 'last', '0'],
    ['died', 'min', '0'],
    ['born', 'last', '7'],
    ['vector(1)', 'sum', '101'],
  ])('the range badge of %s has the %s %s', async (query, reduce, message) => {
    const app = await appAt(LATE, rangeBadge(query, range(reduce)), interfere);
    expect((await app.json('/a')).message).toBe(message);
  });

  test.each(['last=10000m', 'last=7d&step=5h'])(
    'a graph with %s ends on the outage of ten minutes ago',
    async (window) => {
      const app = await appAt(LATE, { graphs: [{ id: 'g', query: 'died', maxDuration: '7d' }] }, interfere);
      const { series } = await app.json(`/graphs/g?format=json&${window}`);
      expect(series[0].data.at(-1)).toEqual({ t: LATE, v: 0 });
    },
  );

  test('a sparkline ends there too', async () => {
    const app = await appAt(LATE, { metrics: [{ name: 'a', query: 'died', sparkline: '80h' }] }, interfere);
    const { series } = await app.dependencies.queryCache.run(app.config.entries.get('a').sparkline);
    expect(series[0].last).toBe(0);
  });
});
