import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { proxy } from '../support/servers.ts';
import { parseXml, said, textsOf } from '../support/xml.ts';

const NOW = Math.floor(Date.now() / 1000);
const THEN = NOW - 7200;
const enabled = { enabled: true, maxDuration: '1d' };
const reduced = (reduce) => ({
  name: reduce,
  query: 'temp{room="attic"}',
  type: 'range',
  range: { last: '5m', offset: '115m', step: '1m', reduce },
});

let app;
let requests;
beforeAll(async () => {
  const minutes = (series, values) => ({
    series,
    from: THEN,
    to: THEN + 300,
    step: 60,
    value: (time) => values[(time - THEN) / 60],
  });
  const history = [
    minutes('temp{room="attic",ip="10.0.0.1"}', [4, 10, Number.NaN, -2, 8, Infinity]),
    minutes('temp{room="<cellar>",ip="10.0.0.2"}', [1, 1, 1, 1, 1, 1]),
    ...Array.from({ length: 120 }, (_, index) => minutes(`many{n="${index}"}`, [index])),
  ];
  const backend = await proxy((await startPrometheus({ history })).url);
  requests = backend.requests;
  const metrics = [
    ...['last', 'first', 'avg', 'min', 'max', 'sum'].map(reduced),
    { name: 'attic', title: 'Attic', query: 'temp{room="attic"}', history: enabled, publicLabels: ['room'] },
    { name: 'rooms', query: 'temp', each: 'room', history: enabled, publicLabels: [] },
    { name: 'closed', query: 'temp', history: enabled, formats: ['badge'] },
    { name: 'trend', query: 'temp', sparkline: '3h' },
  ];
  const graphs = [
    { id: 'temp', query: 'temp', maxDuration: '1d', publicLabels: ['room'], valueTemplate: '{{value}} °C' },
    { id: 'one', query: 'vector(1)', maxDuration: '1d' },
    { id: 'many', query: 'many', maxDuration: '0' },
  ];
  app = await testApp({ metrics, graphs }, backend.url);
  await app.clock.advance(NOW * 1000 - app.clock.now());
});

const WINDOW = `start=${THEN}&end=${THEN + 300}`;
const ATTIC = {
  labels: { room: 'attic' },
  data: [
    [0, 4],
    [60, 10],
    [180, -2],
    [240, 8],
  ].map(([offset, v]) => ({ t: THEN + offset, v })),
};

test.each(Object.entries({ last: '8', first: '4', avg: '5', min: '-2', max: '10', sum: '20' }))(
  'the %s of the finite points is %s',
  async (name, message) => {
    expect((await app.json(`/${name}`)).message).toBe(message);
  },
);

test('history has the finite points and the public labels', async () => {
  const expected = { title: 'Attic', start: THEN, end: THEN + 300, step: 60, series: [ATTIC] };
  expect(await app.json(`/attic?format=history&${WINDOW}`)).toEqual({ metric: 'attic', ...expected });
  expect(await app.json(`/graphs/attic?format=json&${WINDOW}`)).toEqual({ id: 'attic', ...expected });
});

test("a member's history is its own series", async () => {
  expect((await app.json(`/rooms/attic?format=history&${WINDOW}`)).series).toEqual([ATTIC]);
  expect((await app.json(`/graphs/rooms/attic?format=json&${WINDOW}`)).series).toEqual([ATTIC]);
});

test('legends show public labels as text, and the template formats the axis', async () => {
  const [graph, chart] = [await app.get(`/graphs/temp?${WINDOW}`), await app.get(`/attic?format=chart&${WINDOW}`)];
  expect(textsOf(graph.body)).toEqual(expect.arrayContaining(['attic', '<cellar>', '10 °C']));
  expect(textsOf(chart.body)).toEqual(['attic']);
  expect(graph.body + chart.body).not.toContain('10.0.0.');
});

test('sizes and series are clamped', async () => {
  const sizeAt = async (path) => parseXml((await app.get(path)).body)[0].attributes.viewBox;
  expect(await sizeAt('/graphs/temp?width=99999&height=1')).toBe('0 0 2048 60');
  expect(await sizeAt('/graphs/temp?width=x&theme=constructor')).toBe('0 0 600 200');
  expect(await sizeAt('/attic?format=chart')).toBe('0 0 300 80');
  expect((await app.json(`/graphs/many?format=json&${WINDOW}`)).series.length).toBe(100);
});

test('a graph says when it shows only some of the series', async () => {
  expect(textsOf((await app.get(`/graphs/many?${WINDOW}`)).body)).toContain('many (100 of 120 series)');
});

test('a bad window is a 400 that names the parameter, or an image that does', async () => {
  const phrase = 'Invalid parameter: last must be at most 1d';
  expect(await app.get('/graphs/temp?format=json&last=2d')).toMatchObject({
    status: 400,
    body: expect.stringContaining(phrase),
  });
  expect(said((await app.get('/graphs/temp?format=png&last=2d')).body)).toBe(`temp: ${phrase}`);
});

test('a ymin above ymax is refused', async () => {
  expect(said((await app.get('/graphs/temp?ymin=5&ymax=1')).body)).toBe(
    'temp: Invalid parameter: ymin must be below ymax',
  );
});

test.each([
  ['/trend?format=history', 403],
  ['/graphs/trend?format=json', 404],
  ['/graphs/avg?format=json', 404],
  ['/closed?format=history', 403],
  ['/graphs/closed?format=json', 403],
  ['/graphs/rooms?format=json', 404],
  ['/temp?format=history', 404],
])('%s did not opt in', async (path, status) => {
  expect((await app.get(path)).status).toBe(status);
});

test('requests for the same last share a query for five minutes: one for the pictures, and one for the JSON', async () => {
  const before = requests.length;
  const ask = () =>
    Promise.all(
      ['', '&format=png', '&format=json', '&theme=dark'].map((more) => app.get(`/graphs/one?last=24h${more}`)),
    );
  expect((await ask()).map(({ headers }) => headers['content-type'].split(';')[0])).toEqual([
    'image/svg+xml',
    'image/png',
    'application/json',
    'image/svg+xml',
  ]);
  await app.clock.advance(299_000);
  await ask();
  expect(requests.length - before).toBe(2);
  await app.clock.advance(1000);
  await ask();
  expect(requests.length - before).toBe(4);
});
