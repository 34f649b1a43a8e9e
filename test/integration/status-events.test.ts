import { beforeAll, describe, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { oneShotQueries } from '../../src/cli/one-shot.ts';
import { checkStatus } from '../../src/status/check.ts';
import { describeEvents, EVENTS_HISTORY } from '../status/support/events-suite.ts';
import { block, HOUR, iso, MINUTE, NOW, statusApp } from '../status/support/known-history.ts';
import { testApp } from '../support/app.ts';
import { proxy } from '../support/servers.ts';
import { parseXml, said } from '../support/xml.ts';

let prometheus;
beforeAll(async () => {
  prometheus = await startPrometheus({ history: EVENTS_HISTORY });
});

describeEvents(() => prometheus.url);

const appOf = (...settings) => statusApp(prometheus.url, ...settings);
const textsIn = (xml, element) => parseXml(xml).flatMap(({ name, text }) => (name === element ? [text] : []));

/** A proxy whose replies lack the samples that `faults.isLost` names, and carry `faults.warnings`. */
function lossy(faults) {
  return proxy(prometheus.url, async (request, response, form) => {
    const reply = await (await fetch(`${prometheus.url}${request.url}?${form}`)).json();
    for (const series of reply.data.result)
      series.values &&= series.values.filter(([time]) => !faults.isLost?.(time, series.metric));
    return response.end(JSON.stringify({ ...reply, warnings: faults.warnings }));
  });
}

describe('missing samples', () => {
  const OUTAGE = [{ start: iso(NOW - 2 * HOUR), end: iso(NOW - HOUR), seconds: HOUR, endedBy: 'up' }];
  const isAroundOutage = (time) => Math.abs(time - (NOW - 1.5 * HOUR)) < 40 * MINUTE;

  test('are unknown, and are read once they have arrived', async () => {
    const faults = { isLost: isAroundOutage };
    const app = await statusApp((await lossy(faults)).url, [block('outage')], { days: 3 });
    expect(await app.json('/status/blog?format=json')).toMatchObject({ outages: [], days: [{}, {}, { coverage: 92 }] });
    faults.isLost = undefined;
    await app.clock.advance(120_000);
    expect((await app.json('/status/blog?format=json')).outages).toEqual(OUTAGE);
  });

  test('in a later reply take nothing back', async () => {
    const faults = { isLost: (time) => Math.abs(time - (NOW - 2.5 * HOUR)) < 10 * MINUTE };
    const app = await statusApp((await lossy(faults)).url, [block('outage')], { days: 3 });
    await app.get('/status');
    faults.isLost = isAroundOutage;
    await app.clock.advance(120_000);
    expect(await app.json('/status/blog?format=json')).toMatchObject({
      outages: OUTAGE,
      days: [{}, {}, { coverage: 100 }],
    });
  });

  test('are read for a service that was silent throughout the first piece', async () => {
    const faults = { isLost: (time, { instance }) => instance === 'Blog' && time > NOW - 2.5 * HOUR };
    const sets = [{ source: 'blackbox', match: '{lab=~"outage|many"}' }];
    const app = await statusApp((await lossy(faults)).url, sets, { days: 3 });
    expect((await app.json('/status/blog?format=json')).outages).toEqual([]);
    faults.isLost = undefined;
    await app.clock.advance(120_000);
    expect((await app.json('/status/blog?format=json')).outages).toEqual(OUTAGE);
  });

  test('of two replicas never add up to an all-clear', async () => {
    // The last sample before the second replica's gap holds over both of the short outages.
    const gaps = [
      (time) => Math.abs(time - (NOW - 2.5 * HOUR)) < 10 * MINUTE,
      (time) => Math.abs(time - (NOW - 50 * MINUTE)) < 11 * MINUTE,
    ];
    for (const [first, second] of [gaps, gaps.toReversed()]) {
      const faults = { isLost: first };
      const app = await statusApp((await lossy(faults)).url, [block('blips')], { days: 1 });
      await app.get('/status');
      faults.isLost = second;
      await app.clock.advance(120_000);
      expect((await app.json('/status/blog?format=json')).outages).toHaveLength(2);
    }
  });

  test('in a partial reply are shown but not kept, and cost few queries until the store is back', async () => {
    const faults = { isLost: (time) => time < NOW - HOUR, warnings: ['remote_read: connection refused'] };
    const { url, requests } = await lossy(faults);
    const app = await statusApp(url, [block('outage')]);
    await app.get('/status');
    const partial = await app.get('/status/blog/uptime/7d');
    expect([said(partial.body), partial.headers['cache-control']]).toEqual(['Blog uptime 1h: 100%', 'no-store']);

    requests.length = 0;
    await app.clock.advance(120_000);
    await app.get('/status');
    expect(requests.length).toBeLessThanOrEqual(6);

    Object.assign(faults, { isLost: undefined, warnings: undefined });
    await app.clock.advance(120_000);
    await app.get('/status');
    const whole = await app.get('/status/blog/uptime/7d');
    expect(said(whole.body)).toBe('Blog uptime 3d: 98.61%');
    expect(whole.headers['cache-control']).toMatch(/^public/);
  });
});

test('after one timeout, pieces grow back', async () => {
  const queriesWith = async (timeouts) => {
    let left = timeouts;
    const { url, requests } = await proxy(prometheus.url, (_, response, form) => {
      return form.get('end') - form.get('start') > 23 * HOUR && left-- > 0 && response.writeHead(504).end();
    });
    await (await statusApp(url, [block('sparse')])).get('/status?format=json');
    return requests.length;
  };
  const usual = await queriesWith(0);
  expect((await queriesWith(1)) - usual).toBeOneOf([2, 3, 4, 5]);
});

test('no query holds a password or a token from a label', async () => {
  const { url, requests } = await proxy(prometheus.url);
  await (await statusApp(url, [block('odd')], { days: 2 })).get('/status?format=json');
  const queries = requests.map(({ form }) => form.get('query')).join('\n');
  expect(queries).toContain('db/x');
  expect(queries).not.toContain('hunter2');
});

describe('beside a set that cannot be read', () => {
  const broken = { source: 'blackbox', match: '{instance=~"(?!private).*"}', group: 'Broken' };

  test('up is unknown, except in another group', async () => {
    const app = await appOf([block('young', { group: 'Fine' }), broken], { days: 1 });
    expect(await app.json('/status?format=json')).toMatchObject({ state: 'unknown', groups: [{ state: 'up' }] });
    expect(said((await app.get('/status/health')).body)).toBe('Lab: unknown');
    expect(said((await app.get('/status/health?group=Fine')).body)).toBe('Fine: up');
  });

  test('degraded stands', async () => {
    const app = await appOf([block('pods'), broken], { days: 1 });
    expect(said((await app.get('/status/health')).body)).toBe('Lab: degraded 1/2');
  });
});

test.each([
  ['health.svg', 'Lab: up'],
  ['health-home-lab.svg', 'Home Lab: up'],
  ['blog/health.svg', 'Blog: up'],
  ['blog/cert.svg', 'Blog certificate: no data'],
  ['blog/uptime/24h.svg', 'Blog uptime 24h: 95.83%'],
  ['blog/latency/1h.svg', 'Blog latency 1h: no data'],
])('/status/%s is the badge that export writes under that name', async (path, text) => {
  const app = await appOf([block('outage', { group: 'Home Lab' })], { days: 1 });
  expect(said((await app.get(`/status/${path}`)).body)).toBe(text);
});

describe('the page', () => {
  test('on its first day has half hours for bars, and the JSON still has days', async () => {
    const app = await appOf([block('young')]);
    const [, bars] = /<div class="bars [^>]*>(.*?)<\/div>/.exec((await app.get('/status')).body);
    expect(bars).toBe(`${'<u></u>'.repeat(47)}<i></i>`);
    expect((await app.json('/status/blog?format=json')).days).toHaveLength(30);
  });

  test('has the uptime of the badge', async () => {
    const app = await appOf([block('outage')], { days: 2 });
    expect((await app.get('/status')).body).toContain('<b>97.91%</b> uptime');
    expect(said((await app.get('/status/blog/uptime/2d')).body)).toBe('Blog uptime 2d: 97.91%');
  });

  test('grades its bars by thresholds.uptime', async () => {
    const app = await appOf([block('outage')], { days: 3, thresholds: { uptime: [98, 96, 90, 80, 50] } });
    const { body } = await app.get('/status');
    expect(body).toMatch(/<i class="fair" title="[^"]*93\.33% up/);
    expect(body).toMatch(/<i class="fair"><\/i>At least 90% up.*Under 50% up/);
  });
});

describe('the feed', () => {
  const notices = [{ title: 'Hello' }, { title: 'Hello', text: 'again' }, { title: 'Over', until: iso(NOW - HOUR) }];
  async function feedAt(variables) {
    const app = await testApp({ status: { days: 1, services: [block('blips')], notices } }, prometheus.url, variables);
    await app.clock.advance(NOW * 1000 - app.clock.now());
    return (await app.get('/status?format=atom')).body;
  }

  test('is the same after a restart, and dates a notice that is over by its end', async () => {
    const feed = await feedAt();
    expect(await feedAt()).toBe(feed);
    expect(feed).toMatch(new RegExp(`Notice: Over</title>\\n.*<updated>${iso(NOW - HOUR)}`));
  });

  test('has no id twice, even for two outages in a minute or on two sites', async () => {
    const feeds = [
      await feedAt({ PUBLIC_URL: 'https://a.example.org' }),
      await feedAt({ PUBLIC_URL: 'https://b.example.org' }),
    ];
    expect(new Set(feeds.flatMap((feed) => textsIn(feed, 'id'))).size).toBe(12);
  });
});

describe('check --live', () => {
  async function check(set) {
    const { dependencies } = await appOf([set], { days: 1 });
    const warnings = [];
    const { details } = await checkStatus(dependencies.statusMonitor, oneShotQueries(dependencies), (one) =>
      warnings.push(one),
    );
    return { details, warnings };
  }

  test('prints names to paste', async () => {
    const { details } = await check(block('ports'));
    expect(details.slice(-3)).toEqual(['names:', '  "http://nas:5000": "nas:5000"', '  "http://nas:8096": "nas:8096"']);
  });

  test("says that Gatus's suites are not shown", async () => {
    const { warnings } = await check(block('daily', { source: 'gatus' }));
    expect(warnings).toEqual(['Gatus has 1 suite; suites are not shown, only endpoints']);
  });
});
