// Graphs and sparklines against histories that are known point by point.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { queryPicture } from '../../src/graphs/series.ts';
import { DEADLINE } from '../../src/prometheus/query-cache.ts';
import { QueryContext } from '../../src/prometheus/query-context.ts';
import { runsOf } from '../../src/prometheus/summary.ts';
import { testApp } from '../support/app.ts';
import { pointsIn } from '../support/pictures.ts';
import { proxy } from '../support/servers.ts';
import { parseXml, textsOf } from '../support/xml.ts';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const NOW = Math.floor(Date.now() / 1000 / MINUTE) * MINUTE;
const FIRST = NOW - 32 * DAY;
/** Prometheus repeats a sample for five minutes, which this does not. */
const exactly = (selector) => `last_over_time(${selector}[30s])`;

/** A stretch of minutes, counted back from now. Half of them lie in the last day. */
const stretch = (longest) =>
  fc.record({
    age: fc.oneof(
      fc.integer({ min: 0, max: 1440 }),
      fc.integer({ min: 0, max: 31 * 1440 }),
      fc.integer({ min: 0, max: 60 }),
    ),
    length: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: longest })),
    value: fc.integer({ min: -300, max: 900 }),
  });
const HISTORIES = fc
  .sample(
    fc.record({ peaks: fc.array(stretch(60), { minLength: 4 }), gaps: fc.array(stretch(400), { minLength: 4 }) }),
    { seed: 25, numRuns: 6 },
  )
  .map(({ peaks, gaps }) => (time) => {
    const covers = ({ age, length }) => time <= NOW - age * MINUTE && time > NOW - (age + length) * MINUTE;
    return gaps.some(covers) ? undefined : (peaks.find(covers)?.value ?? 100 + ((time / MINUTE) % 7));
  });

let prometheus;
beforeAll(async () => {
  const history = HISTORIES.map((value, index) => ({
    series: `random{n="${index}"}`,
    from: FIRST,
    to: NOW,
    step: MINUTE,
    value,
  }));
  const members = Array.from({ length: 120 }, (_, n) => ({
    series: `many{n="${n}"}`,
    from: NOW,
    to: NOW,
    step: 1,
    value: () => n,
  }));
  prometheus = await startPrometheus({ history: [...history, ...members] });
});

/** The points that a window has, and its stretches, worked out from the history alone. */
function modelOf(valueAt, start, end, step, column) {
  const points = [];
  for (let time = Math.ceil(start / step) * step; time <= end; time += step) {
    if (valueAt(time) !== undefined) points.push({ time, value: valueAt(time) });
  }
  const runs = [];
  points.forEach((point, index) => {
    if (index === 0 || point.time - points[index - 1].time - step >= column) runs.push([]);
    runs.at(-1).push(point);
  });
  const sorted = points.map(({ value }) => value).sort((left, right) => left - right);
  const median = (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
  const average = sorted.reduce((total, value) => total + value, 0) / sorted.length;
  return { runs, marks: { average, min: sorted[0], max: sorted.at(-1), median } };
}

const WINDOWS = [
  { last: HOUR, step: MINUTE, column: MINUTE },
  { last: DAY, step: MINUTE, column: 4 * MINUTE },
  { last: 7 * DAY, step: 5 * MINUTE, column: 30 * MINUTE },
  { last: 30 * DAY, step: 5 * MINUTE, column: 2 * HOUR },
];

test('whenever a window ends, its marks, axis and gaps are those of the data, and its past does not move', async () => {
  const markLine = ['average', 'min', 'max', 'median'];
  const graphs = WINDOWS.flatMap(({ last }) =>
    HISTORIES.map((_, n) => ({
      id: `${last}-${n}`,
      query: exactly(`random{n="${n}"}`),
      last: `${last}s`,
      markLine,
      width: 2000,
    })),
  );
  const { get, config, dependencies } = await testApp({ graphs }, prometheus.url);
  const ends = fc.uniqueArray(fc.integer({ min: NOW - 3 * HOUR, max: NOW }), { minLength: 3, maxLength: 3 });

  async function checkView(n, { last, step, column }, end) {
    const { runs, marks } = modelOf(HISTORIES[n], end - last, end, step, column);
    const { body } = await get(`/graphs/${last}-${n}?end=${end}`);
    if (runs.length === 0) {
      expect(textsOf(body)).toContain('no data');
      return [];
    }
    const written = textsOf(body).filter((text) => markLine.includes(text.split(' ')[0]));
    expect(written).toEqual(markLine.map((name) => `${name} ${Number(marks[name].toPrecision(4))}`));

    const ticks = parseXml(body).filter(
      ({ attributes, text }) => attributes['text-anchor'] === 'end' && !attributes.class && text,
    );
    const [low, high] = [ticks[0], ticks.at(-1)].map(({ text, attributes }) => ({
      value: Number(text.replace(',', '')),
      y: attributes.y - 4,
    }));
    const heightOf = (value) => low.y + ((value - low.value) * (high.y - low.y)) / (high.value - low.value);
    const line = /<g class="stroke-0"[^>]*>(.*?)<\/g>/.exec(body)[1];
    const band = /<path d="([^"]+)" class="fill-0 stroke-0"/.exec(body)?.[1] ?? '';
    const heights = pointsIn(line + band).flatMap((run) => run.map(({ y }) => y));
    // A band that the line's own stroke would cover is not drawn.
    expect(Math.abs(Math.min(...heights) - heightOf(marks.max))).toBeLessThan(2);
    expect(Math.abs(Math.max(...heights) - heightOf(marks.min))).toBeLessThan(2);
    expect(pointsIn(line)).toHaveLength(runs.length);

    const queries = new QueryContext(dependencies.queryCache, config.cache, true);
    const { parts } = await queryPicture(config.graphs.get(`${last}-${n}`), 'graph', { window: { end } }, { queries });
    const isWhole = ({ time }) => time - column > end - last && time + column < end;
    // The first and the last of a series are drawn at their points, and may be cut by the window.
    return runsOf(parts[0].series[0]).flat().slice(1, -1).filter(isWhole);
  }

  await fc.assert(
    fc.asyncProperty(fc.nat(HISTORIES.length - 1), fc.constantFrom(...WINDOWS), ends, async (n, window, times) => {
      const seen = new Map();
      for (const end of times) {
        for (const column of await checkView(n, window, end)) {
          const index = Math.floor(column.time / window.column);
          expect(column).toEqual(seen.get(index) ?? column);
          seen.set(index, column);
        }
      }
    }),
    { numRuns: 25 },
  );
});

describe('how a picture is read', () => {
  async function watched(config, interfere) {
    const backend = await proxy(prometheus.url, interfere);
    const steps = () =>
      backend.requests
        .splice(0)
        .filter(({ url }) => url.includes('range'))
        .map(({ form }) => Number(form.get('step')));
    const app = await testApp(config, backend.url);
    // Until one range query has succeeded, the transport sends a refused one twice.
    await app.dependencies.queryCache.run({
      run: (client) => client.rawSamples('vector(1)', { start: 0, end: 0, step: 1 }, () => {}),
    });
    steps();
    return { ...app, backend, steps };
  }
  const graph = (keys) => ({ graphs: [{ id: 'g', query: 'vector(1)', ...keys }] });
  const entry = (keys) => ({
    badges: [{ id: 'a', query: 'vector(1)', history: { enabled: true, maxDuration: '1d' }, ...keys }],
  });
  const refuseOver =
    (points, status = 422, error = 'too many samples') =>
    (_, response, form) =>
      (form.get('end') - form.get('start')) / form.get('step') > points &&
      response.writeHead(status).end(JSON.stringify({ status: 'error', errorType: 'execution', error }));

  test.each([
    [graph({ last: '2d' }), '/graphs/g', 60, undefined],
    [graph({ last: '31d' }), '/graphs/g', 300, undefined],
    [graph({ last: '90d' }), '/graphs/g', 900, 'read every 15m'],
    [graph({ last: '1y' }), '/graphs/g', 3600, 'read every 1h'],
    [graph({ last: '7d', step: '7m' }), '/graphs/g', 420, 'read every 7m'],
    [graph({ last: '1d' }), '/graphs/g?step=2m', 120, undefined],
    [entry({ sparkline: '1d' }), '/badges/a', 300, undefined],
    [entry({ sparkline: '10m' }), '/badges/a', 30, undefined],
    [entry({}), '/a?format=chart&last=1d', 300, undefined],
  ])('%j at %s has points on multiples of %d s', async (config, path, step, note) => {
    const { get, backend } = await watched(config);
    const { body } = await get(path);
    const { form } = backend.requests.findLast(({ url }) => url.includes('range'));
    expect([Number(form.get('step')), form.get('start') % step, form.get('end') % step]).toEqual([step, 0, 0]);
    expect(textsOf(body).find((text) => text.startsWith('read every'))).toBe(note);
  });

  test('the JSON keeps its hundred points', async () => {
    const { json } = await watched(graph({ last: '30d' }));
    expect((await json('/graphs/g?format=json')).series[0].data).toHaveLength(101);
  });

  test.each([
    ['1h', 5 * MINUTE],
    ['7d', 30 * MINUTE],
    ['30d', HOUR],
  ])('a graph of %s is kept for %d s', async (last, seconds) => {
    const { get, clock, steps } = await watched(graph({ last }));
    const counts = [];
    for (const wait of [0, seconds - 1, 2]) {
      await clock.advance(1000 * wait);
      await get('/graphs/g');
      counts.push(steps().length);
    }
    expect(counts).toEqual([1, 0, 1]);
  });

  test('a backend that refuses gets a coarser step, and is not asked for the fine one again at once', async () => {
    const { get, clock, steps } = await watched(graph({ last: '30d' }), refuseOver(500));
    expect(textsOf((await get('/graphs/g')).body)).toContain('read every 3h');
    expect(steps().filter((step) => step > MINUTE)).toEqual([300, 1800, 10_800]);
    await clock.advance(1001 * HOUR);
    await get('/graphs/g');
    expect(steps().filter((step) => step > MINUTE)).toEqual([10_800]);
  });

  test('a query that does not parse is sent once', async () => {
    const { get, steps } = await watched(graph({ last: '30d', query: 'sum(' }));
    expect((await get('/graphs/g')).body).toContain('Query Error');
    expect(steps()).toEqual([300]);
  });

  test('a reply past the budget gives a coarser picture', async () => {
    const { get } = await watched(graph({ last: '30d', query: `last_over_time(many[1h] @ ${NOW})` }));
    expect(textsOf((await get('/graphs/g')).body)).toEqual(
      expect.arrayContaining(['g (100 of 120 series)', 'read every 30m']),
    );
  });

  test('a series that is younger than a step is drawn', async () => {
    const { get } = await watched(
      graph({ last: '30d', query: `vector(7) and on () (vector(time()) > ${Date.now() / 1000 - 2})` }),
    );
    expect(textsOf((await get('/graphs/g')).body)).toContain('Not enough data yet');
  });

  test.each([
    [2 * DAY, '2d ago'],
    [4 * DAY, 'Timeout'],
  ])('%d s after the last read of a month, a late one gives "%s"', async (seconds, text) => {
    let hang;
    const { get, clock } = await watched(graph({ last: '30d' }), () => hang?.() ?? false);
    await get('/graphs/g');
    await clock.advance(1000 * seconds);
    const isAsked = new Promise((resolve) => {
      hang = () => resolve() ?? true;
    });
    const answer = get('/graphs/g');
    await isAsked;
    await clock.advance(DEADLINE);
    expect(textsOf((await answer).body)).toContain(text);
  });
});

describe('queries', () => {
  const appWith = (queries, keys = '') =>
    testApp(`graphs:\n  - { id: g, queries: ${queries}, ${keys} }`, prometheus.url);
  const legendOf = (svg) =>
    [...svg.matchAll(/<circle[^>]* fill="([^"]+)"\/><text[^>]*>([^<]*)/g)].map(([, color, name]) => ({ name, color }));

  test("the legend has the names in the file's order, with the public labels of several series", async () => {
    const pair = `'label_replace(many{n=~"1|2"} @ ${NOW}, "secret", "hush", "", "")'`;
    const { get, json } = await appWith(`{ 500: vector(5), Pair: ${pair}, 200: vector(2) }`, 'publicLabels: [n]');
    expect(legendOf((await get('/graphs/g')).body).map(({ name }) => name)).toEqual(['500', 'Pair 1', 'Pair 2', '200']);
    const { series } = await json('/graphs/g?format=json');
    expect(series.map(({ name, labels, data }) => [name, labels, data[0].v])).toEqual([
      ['500', {}, 5],
      ['Pair', { n: '1' }, 1],
      ['Pair', { n: '2' }, 2],
      ['200', {}, 2],
    ]);
  });

  test('if one fails, the others are drawn in their own colours, and nobody stores the picture', async () => {
    const whole = await (await appWith('{ Down: vector(1), Idle: vector(0), Up: vector(2) }')).get('/graphs/g');
    const { get, json } = await appWith('{ Down: "sum(", Idle: absent_metric, Up: vector(2) }');
    const { body, headers } = await get('/graphs/g');
    expect(textsOf(body)).toEqual(expect.arrayContaining(['Down failed', 'Idle has no data']));
    expect(legendOf(body)).toEqual(legendOf(whole.body));
    expect([headers['cache-control'], whole.headers['cache-control']]).toEqual([
      'no-store',
      expect.stringContaining('public'),
    ]);
    expect(await json('/graphs/g?format=json')).toMatchObject({ failed: ['Down'], series: [{ name: 'Up' }] });
  });

  test('if all fail, the graph is an error', async () => {
    expect(textsOf((await (await appWith('{ A: "sum(", B: ")" }')).get('/graphs/g')).body)).toContain('Query Error');
  });

  test('a lone series has no legend, unless a template names it', async () => {
    const query = `many{n="3"} @ ${NOW}`;
    const { get } = await testApp(
      {
        graphs: [
          { id: 'a', query },
          { id: 'b', query, legend: 'n is {{labels.n}}' },
        ],
      },
      prometheus.url,
    );
    expect(legendOf((await get('/graphs/a')).body)).toEqual([]);
    expect(legendOf((await get('/graphs/b')).body)).toMatchObject([{ name: 'n is 3' }]);
  });
});
