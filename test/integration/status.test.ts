import { beforeAll, describe, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { serve } from '../support/gateway.ts';
import { proxy } from '../support/servers.ts';
import { said } from '../support/xml.ts';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const NOW = Math.floor(Date.now() / 60_000) * MINUTE;
/** Samples go on past now, so that a window holds the same number however long the tests take. */
const SOON = NOW + 20 * MINUTE;
const daysAgo = (days) => NOW - (NOW % DAY) - days * DAY;
const during = (time, start, minutes) => time >= start && time < start + minutes * MINUTE;

/** The name label, and the metrics for state, latency and certificate with their values for 120 ms and 10.5 days. */
const SOURCES = {
  blackbox: [
    'instance',
    'probe_success',
    ['probe_duration_seconds', 0.12, 5],
    ['probe_ssl_earliest_cert_expiry', NOW + 10.5 * DAY],
  ],
  gatus: [
    'name',
    'gatus_results_endpoint_success',
    ['gatus_results_duration_seconds', 0.12, 5],
    ['gatus_results_certificate_expiration_seconds', 10.5 * DAY],
  ],
  'uptime-kuma': [
    'monitor_name',
    'monitor_status',
    ['monitor_response_time', 120, -1],
    ['monitor_cert_days_remaining', 10],
  ],
  up: ['job', 'up', ['scrape_duration_seconds', 0.12, 5]],
};

function probes(source, name, from, to, state, pod = 'new') {
  const [nameLabel, metric, [latency, good, failed]] = SOURCES[source];
  const labels = `{${nameLabel}="${name}",group="Core",pod="${pod}",lab="home"}`;
  const time = (at) => (state(at) === undefined ? undefined : state(at) === 1 ? good : failed);
  return [
    { series: metric + labels, from, to, step: MINUTE, value: state },
    { series: latency + labels, from, to, step: MINUTE, value: time },
  ];
}

function historyOf(source) {
  const [nameLabel, , , certificate] = SOURCES[source];
  // Down for 6 minutes half an hour ago, and for 36 three days ago.
  const blog = (time) => Number(!during(time, NOW - 30 * MINUTE, 6) && !during(time, daysAgo(3) + 12 * HOUR, 36));
  // Four days ago: 12 hours of samples, of which 72 minutes down. Then a day with none, a whole day up, and no more.
  const gone = (time) =>
    during(time, daysAgo(4) + 12 * HOUR, 36 * 60) ? undefined : Number(!during(time, daysAgo(4), 72));
  return [
    ...probes(source, 'Blog', NOW - 8 * DAY, NOW - 2 * DAY - MINUTE, blog, 'old'),
    ...probes(source, 'Blog', NOW - 2 * DAY, SOON, blog),
    ...probes(source, 'Never', daysAgo(2), SOON, () => 0),
    ...probes(source, 'Gone', daysAgo(4), daysAgo(1) - MINUTE, gone),
    ...(certificate
      ? [
          {
            series: `${certificate[0]}{${nameLabel}="Blog",group="Core",lab="home"}`,
            from: NOW - HOUR,
            to: SOON,
            step: MINUTE,
            value: () => certificate[1],
          },
        ]
      : []),
  ];
}

let prometheus;
beforeAll(async () => {
  // Two days ago: 240 minutes of maintenance and 12 pending. In maintenance again now.
  const kuma = (time) =>
    during(time, daysAgo(2), 240) || time > NOW - 10 * MINUTE ? 3 : during(time, daysAgo(2) + 6 * HOUR, 12) ? 2 : 1;
  const other = (series, value, from = NOW - HOUR) => ({ series, from, to: SOON, step: MINUTE, value });
  const history = [
    ...Object.keys(SOURCES).flatMap(historyOf),
    other('monitor_status{monitor_name="Works",lab="kuma"}', kuma, daysAgo(2)),
    other('monitor_status{monitor_name="Waits",lab="kuma"}', () => 2),
    other(
      'probe_success{instance="https://me:hunter2@a.example.org/x?hunter2",lab="web"}',
      (time) => Number(!during(time, daysAgo(20) + HOUR, 5)),
      daysAgo(21),
    ),
    other('probe_success{instance="<b>\\"x",lab="web",from="east"}', () => 1),
    other('probe_success{instance="<b>\\"x",lab="web",from="west"}', () => 0),
  ];
  prometheus = await startPrometheus({ history });
});

const status = (...services) => ({
  status: {
    title: 'Lab',
    services: services.map(([source, lab, group]) => ({ source, match: `{lab="${lab}"}`, group })),
  },
});
const dayOf = ({ days }, ago) =>
  days.find(({ date }) => date === new Date(daysAgo(ago) * 1000).toISOString().slice(0, 10)).uptime;

describe.each(Object.keys(SOURCES))('%s', (source) => {
  let gateway;
  beforeAll(async () => {
    gateway = await serve(status([source, 'home']), prometheus.url);
  });

  test.each([
    ['blog/health', 'Blog: up'],
    ['blog/uptime/1h', 'Blog uptime 1h: 90%'], // 54 of 60
    ['blog/uptime/24h', 'Blog uptime 24h: 99.58%'], // 1434 of 1440
    ['blog/uptime/7d', 'Blog uptime 7d: 99.58%'], // 10038 of 10080
    ['blog/uptime/90d', 'Blog uptime 90d: 99.63%'], // 42 down in the 8 days there are
    ['blog/latency/1h', 'Blog latency 1h: 120ms'],
    ['blog/latency/30d', 'Blog latency 30d: 120ms'],
    ['blog/cert', `Blog certificate: ${source === 'up' ? 'no data' : '10d'}`],
    ['never/health', 'Never: down'],
    ['never/uptime/7d', 'Never uptime 7d: 0%'],
    ['never/latency/24h', 'Never latency 24h: no data'],
    ['never/cert', 'Never certificate: no data'],
    ['gone/health', 'Gone: no data'],
    ['gone/uptime/1h', 'Gone uptime 1h: no data'],
    ['gone/uptime/7d', 'Gone uptime 7d: 96.66%'], // 648 + 1440 of 720 + 1440
    ['health', 'Lab: degraded 1/3'],
  ])('/status/%s', async (path, text) => {
    expect(said((await gateway.get(`/status/${path}`)).body)).toBe(text);
  });

  test('the daily bars', async () => {
    const { state, services } = await gateway.json('/status?format=json');
    const [blog, gone, never] = services;
    expect([state, services.length, blog.days.length, blog.group]).toEqual([
      'degraded',
      3,
      30,
      source === 'gatus' ? 'Core' : null,
    ]);
    expect([10, 4, 3, 2].map((ago) => dayOf(blog, ago))).toEqual([null, 100, 97.5, 100]);
    expect([5, 4, 3, 2, 1].map((ago) => dayOf(gone, ago))).toEqual([null, 90, null, 100, null]);
    expect([3, 2, 0].map((ago) => dayOf(never, ago))).toEqual([null, 0, 0]);
    expect([gone, blog]).toMatchObject([
      { id: 'gone', state: 'no data', uptime: 96.66, latencyMs: null },
      { uptime: 99.63, latencyMs: 120 },
    ]);
  });
});

test('maintenance counts neither way, and pending is not up', async () => {
  const gateway = await serve(status(['uptime-kuma', 'kuma']), prometheus.url);
  const [waits, works] = (await gateway.json('/status?format=json')).services;
  expect([waits.state, waits.uptime, works.state, dayOf(works, 2)]).toEqual(['pending', 0, 'maintenance', 99]); // 1188 of 1200
});

describe('the page', () => {
  const SEVERAL = status(['blackbox', 'web', 'Web Sites'], ['gatus', 'home'], ['blackbox', 'home', 'Edge']);

  test('shows an old short outage in words, and nothing of a URL but its host', async () => {
    const gateway = await serve(SEVERAL, prometheus.url);
    const bodies = await Promise.all(
      ['', '?format=text', '?format=json', '/a-example-org/health?format=json'].map(
        async (more) => (await gateway.get(`/status${more}`)).body,
      ),
    );
    expect(bodies[0]).toMatch(/<span>Downtime on [\d-]+ \(99\.65%\)<\/span>/);
    expect(bodies[1]).toMatch(/^Lab: degraded\n3 of 8 services up.*a\.example\.org +up .*█▄█/s);
    expect(JSON.parse(bodies[3])).toEqual({
      id: 'a-example-org',
      title: 'a.example.org',
      value: 'up',
      color: 'brightgreen',
    });
    expect([
      bodies.join().includes('hunter2'),
      bodies[0].includes('<b>"x'),
      bodies[0].includes('&lt;b&gt;&quot;x'),
    ]).toEqual([false, false, true]);
  });

  test('groups, clashing names, and series that disagree', async () => {
    const gateway = await serve(SEVERAL, prometheus.url);
    const texts = await Promise.all(
      [
        'health?group=Web%20Sites',
        'health?group=edge',
        'health?group=none',
        'core-blog/health',
        'b-x/health',
        'b-x/uptime/24h',
        'blog/health',
        'b-x/uptime/2d',
      ].map(async (path) => said((await gateway.get(`/status/${path}`)).body)),
    );
    expect(texts).toEqual([
      'Web Sites: degraded 1/2',
      'Edge: degraded 1/3',
      'none: Not Found',
      'Blog: up',
      '<b>"x: down',
      '<b>"x uptime 24h: 50%',
      'blog: Not Found',
      'b-x: Invalid parameter: window must be one of 1h, 24h, 7d, 30d, 90d',
    ]);
  });

  test('costs six queries whatever the services, then one, and says so when Prometheus is away', async () => {
    let isAway = false;
    const { url, requests } = await proxy(prometheus.url, (_, response) => isAway && response.writeHead(503).end());
    const gateway = await serve(SEVERAL, url);
    await gateway.get('/status');
    expect(requests.length).toBe(6);
    await gateway.clock.advance(5000);
    await gateway.get('/status');
    // Midnight, if it has just passed, ends two holds.
    expect([7, 9]).toContain(requests.length);

    isAway = true;
    await gateway.clock.advance(5000);
    const { state, services } = await gateway.json('/status?format=json');
    expect([state, ...new Set(services.map((service) => service.state))]).toEqual(['unknown', 'unknown']);
    await gateway.clock.advance(3_600_000);
    expect(await gateway.get('/status')).toMatchObject({
      status: 503,
      body: expect.stringContaining('Prometheus is unavailable'),
    });
    expect(await gateway.json('/status?format=json')).toMatchObject({ message: 'Unavailable' });
  });
});
