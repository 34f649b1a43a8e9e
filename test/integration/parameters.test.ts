// Walks every route with made-up parameters, and compares the answer cache with an app that has cached nothing.
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { createApp } from '../../src/app.ts';
import { AnswerStore } from '../../src/server/cache/store.ts';
import { testApp } from '../support/app.ts';

const NOW = Math.floor(Date.now() / 1000);
const CONFIG = {
  favicon: btoa('GIF89a'),
  hideAll: false,
  history: { enabled: true, maxDuration: '7d' },
  metrics: [
    { name: 'one', query: 'max(load)', sparkline: '1h' },
    { name: 'each', query: 'load', each: 'host' },
  ],
  graphs: [{ id: 'one', query: 'load', maxDuration: '7d' }],
  cards: [{ id: 'one', items: ['one', 'each', 'status/health'] }],
  status: { days: 2, services: [{ source: 'blackbox', match: '{}', group: 'Web' }] },
};

/** What stands in for each parameter of a route's pattern. */
const SEGMENTS = {
  name: ['one', 'each', 'one.svg', 'one.png', 'none'],
  member: ['atlas', 'borei', 'atlas.png', 'none'],
  id: ['one', 'one.png', 'blog', 'shop', 'none'],
  window: ['1h', '5h', '24h.svg', '24h.png', 'none'],
  file: ['health-web.svg', 'health-web.png', 'health-none.svg'],
  rest: ['a/b/c/d'],
};
const PARAMETERS = {
  format: ['svg', 'png', 'json', 'shields', 'raw', 'badge', 'history', 'chart', 'text', 'atom', 'html'],
  metric: ['one', 'each'],
  member: ['atlas', 'borei'],
  group: ['Web', 'none'],
  label: ['a', 'b', 'a",color:"red', ''],
  color: ['red', 'blue'],
  labelColor: ['red'],
  logo: ['git', 'mdi:home'],
  logoColor: ['red'],
  style: ['flat', 'social'],
  theme: ['dark', 'auto'],
  columns: ['1', '2'],
  width: ['300', '426'],
  height: ['100'],
  stroke: ['5'],
  legend: ['false'],
  fill: ['true'],
  ymin: ['0', '1'],
  ymax: ['90'],
  last: ['1h', '6h', 'never'],
  step: ['5m', 'never'],
  start: [`${NOW - 1800}`],
  end: [`${NOW - 600}`],
  q: ['one', 'atlas'],
  page: ['2'],
  scheme: ['https'],
};
/** No route understands the value `never` for these, so it counts as absent. */
const CHOICES = ['style', 'theme', 'columns', 'width', 'logo', 'color', 'scheme'];

let prometheus;
beforeAll(async () => {
  const span = { from: NOW - 3 * 3600, to: NOW + 600, step: 60 };
  const history = [
    ...['atlas', 'borei'].map((host, at) => ({
      ...span,
      series: `load{host="${host}"}`,
      value: (time) => at + (time % 7),
    })),
    ...['blog', 'shop'].map((name, at) => ({ ...span, series: `probe_success{instance="${name}"}`, value: () => at })),
  ];
  prometheus = await startPrometheus({ history });
});

function pathsOf(pattern) {
  const segments = pattern
    .replace(/\{.*\}/, '')
    .split('/')
    .slice(1);
  const choices = segments.map((segment) => {
    if (!segment.startsWith(':')) return fc.constant(segment.replace('*', 'no/such/path'));
    const values = SEGMENTS[segment.replace(/[:?]/g, '')];
    return fc.constantFrom(...values, ...(segment.endsWith('?') ? values.map(() => '') : []));
  });
  return fc.tuple(...choices).map((parts) => `/${parts.filter(Boolean).join('/')}`);
}

const pair = fc.constantFrom(
  ...Object.entries(PARAMETERS).flatMap(([name, values]) => values.map((value) => [name, value])),
);
const pairs = fc.uniqueArray(pair, { maxLength: 3, selector: ([name]) => name });
const host = fc.constantFrom('a.example', 'b.example');

/** The same values, written in other ways. */
function spellingsOf(path, given, word) {
  const ignored = CHOICES.filter((name) => !given.some(([other]) => other === name)).map((name) => [name, 'never']);
  const encoded = (text) => text.replace(/[a-z]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}`);
  return [
    `${path}?${new URLSearchParams(given)}`,
    `${path}?${new URLSearchParams([['fbclid', word], ...given.toReversed(), [`x${word}`, '1']])}`,
    `${path}?${new URLSearchParams([...ignored, ...given])}`,
    `${path}?${given.map(([name, value]) => `${name}=${encoded(value.replace('"', '%22'))}`).join('&')}`,
  ];
}

async function ask(app, url, hostName) {
  const incoming = { headers: { host: hostName }, socket: {} };
  const response = await app.request(url, undefined, { incoming });
  const body = Buffer.from(await response.arrayBuffer()).toString('latin1');
  return {
    status: response.status,
    type: response.headers.get('content-type'),
    etag: response.headers.get('etag'),
    body,
  };
}

test('requests with equal parsed values draw once, and no request gets the answer of another', async () => {
  const { app, config, dependencies, get } = await testApp(CONFIG, prometheus.url);
  await get('/status?format=json');
  const emptyStore = new AnswerStore(0);
  const uncached = createApp(config, { ...dependencies, answers: emptyStore });
  const routes = app.routes.filter(({ handler }) => handler.parse);
  const reached = new Set();
  let draws = 0;
  for (const handler of new Set(routes.map((one) => one.handler))) {
    const { parse } = handler;
    handler.parse = (c, clients) => {
      const request = parse(c, clients);
      reached.add(handler);
      return { ...request, serve: (context) => ++draws && request.serve(context) };
    };
  }

  let goodAnswers = 0;
  for (const { path: pattern } of routes) {
    const property = fc.asyncProperty(
      pathsOf(pattern),
      pairs,
      host,
      fc.string(),
      async (path, given, hostName, word) => {
        const urls = spellingsOf(path, given, word);
        emptyStore.clear();
        const expected = await ask(uncached, urls[0], hostName);
        draws = 0;
        const together = await Promise.all(urls.map((url) => ask(app, url, hostName)));
        // An error is shared only by those who wait for it together.
        const later = expected.etag ? [await ask(app, urls[1], hostName)] : [];
        for (const answer of [...together, ...later]) expect(answer).toEqual(expected);
        expect(draws).toBeLessThanOrEqual(1);
        if (expected.etag) goodAnswers++;
      },
    );
    await fc.assert(property, { numRuns: 60 });
  }
  expect(routes.filter(({ handler }) => !reached.has(handler))).toEqual([]);
  expect(goodAnswers).toBeGreaterThan(500);
});
