import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sampleHistory } from '../../scripts/demo/sample-data.ts';
import { BACKENDS } from '../../scripts/lib/backends.ts';
import { freePort, waitFor } from '../../scripts/lib/processes.ts';
import { scrapeJob, startPrometheus } from '../../scripts/lib/prometheus.ts';
import { EXAMPLE_CONFIG, startPromshield, writeConfig } from '../../scripts/lib/promshield.ts';
import { promshield } from '../support/command.ts';
import { said, textsOf } from '../support/xml.ts';

const MINUTE = 60;
const HOUR = 3600;
const DAY = 86_400;
const PNG_SIGNATURE = '89504e470d0a1a0a';

/** Each change lies well away from the ends of the windows below, so the answers hold for as long as the tests take. */
function knownHistory(now) {
  const end = now - (now % MINUTE);
  const series = (name, value) => ({ series: name, from: end - 8 * DAY, to: end, step: MINUTE, value });
  const isBetween = (time, from, to) => time > end - from && time <= end - to;
  return [
    series('died_lately', (time) => (isBetween(time, 6 * MINUTE, 0) ? 0 : 1)),
    series('load{node="a"}', (time) => {
      if (isBetween(time, 36 * HOUR, 35 * HOUR)) return 70;
      if (isBetween(time, 3 * HOUR, 2 * HOUR)) return 4;
      return 10;
    }),
    series('load{node="b"}', () => 30),
    series('spiky', (time) => {
      if (isBetween(time, 9 * HOUR, 6 * HOUR)) return undefined;
      return isBetween(time, 10 * HOUR + 6 * MINUTE, 10 * HOUR) ? 353 : 20;
    }),
  ];
}

const LOAD = 'load{node="a"}';
const RANGES = [
  // A window of n steps has n + 1 points.
  { id: 'minutes-in-an-hour', query: 'vector(1)', range: { last: '1h', step: '1m', reduce: 'sum' }, is: '61' },
  { id: 'minutes-in-a-week', query: 'vector(1)', range: { last: '7d', step: '1m', reduce: 'sum' }, is: '10081' },
  { id: 'peak', query: LOAD, range: { last: '7d', step: '10m', reduce: 'max' }, is: '70' },
  { id: 'peak-today', query: LOAD, range: { last: '1d', step: '10m', reduce: 'max' }, is: '10' },
  { id: 'low-today', query: LOAD, range: { last: '1d', step: '10m', reduce: 'min' }, is: '4' },
  { id: 'low-yesterday', query: LOAD, range: { last: '1d', offset: '1d', step: '10m', reduce: 'min' }, is: '10' },
  // 1,441 points of 10, of which 60 are 6 lower.
  { id: 'sum-today', query: LOAD, range: { last: '1d', step: '1m', reduce: 'sum' }, is: '14050' },
  { id: 'mean-today', query: LOAD, range: { last: '1d', step: '1m', reduce: 'avg' }, is: '9.75' },
  { id: 'state-a-week-ago', query: 'died_lately', range: { last: '7d', step: '2h', reduce: 'first' }, is: '1' },
  { id: 'state-now', query: 'died_lately', range: { last: '7d', step: '2h', reduce: 'last' }, is: '0' },
];
const KNOWN_CONFIG = {
  metrics: RANGES.map(({ id, query, range }) => ({ name: id, query, type: 'range', range, decimals: 2 })),
  graphs: [
    { id: 'load', query: 'load', maxDuration: '7d' },
    { id: 'state', query: 'died_lately', maxDuration: '90d' },
    { id: 'spiky', query: 'spiky', maxDuration: '30d', markLine: ['min', 'max', 'median'] },
  ],
};

const getJson = async (url) => (await fetch(url)).json();
const getText = async (url) => (await fetch(url)).text();

// The example shows Prometheus's own metrics, so every backend scrapes this one.
let scrapeConfigs;
beforeAll(async () => {
  const port = await freePort();
  await startPrometheus({ port });
  scrapeConfigs = [scrapeJob('prometheus', port)];
});

describe.each(BACKENDS)('$name', ({ start }) => {
  let backend;
  let variables;
  let example;
  let known;

  beforeAll(async () => {
    const now = Math.floor(Date.now() / 1000);
    backend = await start({ history: [...sampleHistory(now), ...knownHistory(now)], scrapeConfigs });
    variables = { PROMETHEUS_URL: backend.url };
    known = await startPromshield(writeConfig(KNOWN_CONFIG), variables);
    example = await startPromshield(EXAMPLE_CONFIG, variables);
  });
  afterAll(() => Promise.all([known?.stop(), example?.stop(), backend?.stop()]));

  test.each(RANGES)('the range badge $id is $is', async ({ id, is }) => {
    expect(said(await getText(`${known.url}/badges/${id}`))).toBe(`${id}: ${is}`);
  });

  describe("a week's graph", () => {
    const seriesOf = async (id) => (await getJson(`${known.url}/graphs/${id}?last=7d&format=json`)).series;

    test('reaches to within two minutes of now', async () => {
      const [{ data }] = await seriesOf('state');
      expect(Date.now() / 1000 - data.at(-1).t).toBeLessThan(2 * MINUTE);
    });

    test('ends on the outage that began minutes ago', async () => {
      const [{ data }] = await seriesOf('state');
      expect(data.at(-1).v).toBe(0);
    });

    test('has the values of each series', async () => {
      const { data } = (await seriesOf('load')).find(({ labels }) => labels.node === 'b');
      expect(new Set(data.map(({ v }) => v))).toEqual(new Set([30]));
    });

    test('names each series in its legend', async () => {
      const texts = textsOf(await getText(`${known.url}/graphs/load?last=7d`));
      expect(texts).toEqual(expect.arrayContaining(['a', 'b']));
    });

    test('is drawn as a PNG', async () => {
      const response = await fetch(`${known.url}/graphs/load?last=7d&format=png`);
      expect(Buffer.from(await response.arrayBuffer()).toString('hex', 0, 8)).toBe(PNG_SIGNATURE);
    });
  });

  test.each(['1d', '7d', '30d'])(
    'every view of %s has a burst of six minutes and a gap of three hours',
    async (last) => {
      const seconds = Number.parseInt(last, 10) * DAY;
      for (const minutesAgo of [1, 4, 8, 13]) {
        const end = Math.floor(Date.now() / 1000) - minutesAgo * MINUTE;
        const svg = await getText(`${known.url}/graphs/spiky?start=${end - seconds}&end=${end}`);
        expect(textsOf(svg)).toEqual(expect.arrayContaining(['min 20', 'max 353', 'median 20']));
        expect(/<g class="stroke-0"[^>]*>(.*?)<\/g>/.exec(svg)[1].match(/M/g)).toHaveLength(2);
      }
    },
  );

  test('the headline of a graph with a long step is the outage that began minutes ago', async () => {
    const texts = textsOf(await getText(`${known.url}/graphs/state?last=90d`));
    expect(texts.slice(texts.indexOf('state'))).toEqual(['state', '0', 'read every 15m']);
  });

  describe('the example config', () => {
    // VictoriaMetrics hides the newest 30 seconds, and the status page reads up to the last whole second.
    beforeAll(async () => {
      const query = `${backend.url}/api/v1/query?query=prometheus_build_info offset 2s`;
      await waitFor('the first scrape', async () => (await getJson(query)).data.result.length > 0, 90_000);
    });

    test('has a value for everything', async () => {
      const result = await promshield(['check', '--live', '--strict', '--config', EXAMPLE_CONFIG], variables);
      expect(result).toEqual({ code: 0, output: expect.stringContaining('0 errors, 0 warnings') });
    });

    test('shows the state, certificate and one bad day of a service', async () => {
      const { services } = await getJson(`${example.url}/status?format=json`);
      const blog = services.find(({ id }) => id === 'blog');
      expect(blog).toMatchObject({ state: 'up', certDays: 61, latencyMs: expect.closeTo(120, -2) });
      // Five minutes of a day's 1,440.
      expect(blog.days.map(({ uptime }) => uptime).filter((uptime) => uptime !== 100)).toEqual([99.65]);
    });
  });
});
