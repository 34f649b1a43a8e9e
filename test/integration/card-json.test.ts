import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { series } from '../support/promql.ts';

let app;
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
  app = await testApp({ badges, cards }, (await startPrometheus()).url);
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

test('a tile that fails says so, the others stand, and the answer is not stored', async () => {
  const { headers, body } = await app.get('/cards/failing?format=json');
  expect(JSON.parse(body).items).toMatchObject({ cpu: { value: '17.5%' }, broken: { value: 'Query Error' } });
  expect(headers['cache-control']).toBe('no-store');
});

test('an unknown card is a 404 in JSON', async () => {
  const { status, body } = await app.get('/cards/nothing?format=json');
  expect([status, JSON.parse(body).message]).toEqual([404, 'Not Found']);
});
