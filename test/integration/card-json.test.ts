import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { FORMATS } from '../../src/badges/visibility.ts';
import { testApp } from '../support/app.ts';
import { series } from '../support/promql.ts';

let app;
let prometheusUrl;
beforeAll(async () => {
  const badges = [
    { id: 'cpu', title: 'CPU', query: 'vector(17.456)', unit: 'percent', color: 'green' },
    { id: 'rough', query: 'vector(17.456)', decimals: 0, formats: ['badge'] },
    { id: 'disk', query: series(99, { host: 'borei', secret: 'hush' }), each: 'host' },
    { id: 'broken', query: 'vector(' },
  ];
  const cards = [
    { id: 'lab', title: 'Lab', items: ['cpu', 'rough', 'disk'] },
    { id: 'failing', items: ['cpu', 'broken'] },
  ];
  prometheusUrl = (await startPrometheus()).url;
  app = await testApp({ badges, cards }, prometheusUrl);
});

test('each tile is listed, with its exact number only where details is published, and with no labels', async () => {
  expect(await app.json('/cards/lab?format=json')).toEqual({
    id: 'lab',
    title: 'Lab',
    items: {
      cpu: { title: 'CPU', value: '17.5%', color: 'green', result: 17.456 },
      rough: { title: 'rough', value: '17' },
      'disk/borei': { title: 'borei', value: '99', result: 99 },
    },
  });
});

test('a card has the exact number if and only if the entry publishes details', async () => {
  const anyEntry = fc.record({
    formats: fc.subarray(FORMATS.filter((format) => format !== 'badge')).map((others) => ['badge', ...others]),
    each: fc.constantFrom(undefined, 'host', ['host', 'mount']),
    unit: fc.constantFrom('percent', 'bytes', 'seconds', 'pods'),
    hidden: fc.boolean(),
  });
  const query = series(17.456, { host: 'borei', mount: '/' });
  const property = fc.asyncProperty(fc.constantFrom('badges', 'metrics'), anyEntry, async (list, keys) => {
    const config = { [list]: [{ id: 'a', query, ...keys }], cards: [{ id: 'c', items: ['a'] }] };
    const { body } = await (await testApp(config, prometheusUrl)).get('/cards/c?format=json');
    expect(body).toContain('"value":"17.5');
    expect(body.includes('17.456')).toBe(keys.formats.includes('details'));
  });
  await fc.assert(property, { numRuns: 30 });
});

test('a tile that fails says so, the others stand, and the answer is not stored', async () => {
  const { headers, body } = await app.get('/cards/failing?format=json');
  expect(JSON.parse(body).items).toMatchObject({ cpu: { value: '17.5%' }, broken: { value: 'Query Error' } });
  expect(headers['cache-control']).toBe('no-store');
});

test('an unknown card is a 404 in JSON', async () => {
  const { status, body } = await app.get('/cards/nothing?format=json');
  expect([status, JSON.parse(body).message]).toEqual([404, 'Not Found']);
});
