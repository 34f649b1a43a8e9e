import { beforeAll, describe, expect, test } from 'vitest';
import { waitFor } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { createApp } from '../../src/app.ts';
import { oneShotQueries } from '../../src/cli/one-shot.ts';
import { dependenciesFor } from '../../src/dependencies.ts';
import { parseDuration } from '../../src/lib/duration.ts';
import { checkStatus } from '../../src/status/check.ts';
import { publishedStatus } from '../../src/status/publishing.ts';
import { describeFigures } from '../status/support/figures-suite.ts';
import {
  block,
  DAY,
  HOUR,
  iso,
  KNOWN_HISTORY,
  MINUTE,
  midnight,
  NOW,
  statusApp,
} from '../status/support/known-history.ts';
import { configOf } from '../support/config.ts';
import { proxy } from '../support/servers.ts';
import { parseXml, said } from '../support/xml.ts';

let prometheus;
beforeAll(async () => {
  const monitor = (url) => ({
    series: `monitor_status{monitor_name="Twice",monitor_url="${url}",lab="twice"}`,
    from: NOW - DAY,
    to: NOW + 3 * DAY,
    step: 2 * MINUTE,
    value: () => 1,
  });
  prometheus = await startPrometheus({ history: [...KNOWN_HISTORY, monitor('a'), monitor('b')] });
});

describeFigures(() => prometheus.url);

const HOME = [block('home')];
const SEVERAL = [
  block('web', { group: 'Web Sites' }),
  block('home', { source: 'gatus' }),
  block('home', { group: 'Edge' }),
];
const appOf = (...settings) => statusApp(prometheus.url, ...settings);
const badge = async (app, path) => said((await app.get(`/status/${path}`)).body);
const textOf = (html) => html.replace(/<(style|script).*?<\/\1>/gs, '').replace(/<[^>]+>/g, '');
const textsIn = (xml, element) => parseXml(xml).flatMap(({ name, text }) => (name === element ? [text] : []));

/** Seconds from the oldest sample that a request can touch to its end. */
function spanOf({ form }) {
  const ranges = [...form.get('query').matchAll(/\[(\w+)/g)].map(([, length]) => parseDuration(length) / 1000);
  return Number(form.get('end')) - Number(form.get('start')) + Math.max(...ranges);
}

/** A proxy, and what `interfere` needs to know of each request. */
async function watched(interfere = () => false) {
  const server = await proxy(prometheus.url, (_, response) => {
    const { form } = server.requests.at(-1);
    return interfere({ query: form.get('query'), end: Number(form.get('end') ?? form.get('time')), form }, response);
  });
  return server;
}

/** The app after a reload, which keeps the query cache. */
async function reloaded(earlier, status, top = {}) {
  const config = await configOf({ ...top, status }, { prometheusUrl: prometheus.url, willConnect: true });
  const app = createApp(config, dependenciesFor(config, earlier.dependencies, earlier));
  return { json: async (path) => (await app.request(path)).json() };
}

describe('names and ids', () => {
  let app;
  beforeAll(async () => {
    app = await appOf(SEVERAL);
  });

  test.each(['', '?format=text', '?format=json', '?format=atom', '/nas', '/a-example-org', '/nas/health?format=json'])(
    '/status%s shows nothing of an address but its host',
    async (path) => {
      const { body } = await app.get(`/status${path}`);
      expect(body).toMatch(/nas|a\.example\.org/);
      expect(body).not.toMatch(/hunter2|5000\/ping/);
    },
  );

  test.each(['', '/b-x', '?format=atom'])('a label stays text in /status%s', async (path) => {
    const { body } = await app.get(`/status${path}`);
    expect(body).toContain('&lt;b&gt;&quot;x');
    expect(body).not.toContain('<b>"x');
  });

  test.each([
    ['health?group=Web%20Sites', 'Web Sites: degraded 1/3'],
    ['health?group=edge', 'Edge: degraded 1/2'],
    ['health?group=none', 'none: Not Found'],
    ['core-blog/health', 'Blog: up'],
    ['web-sites-nas/health', 'nas: down'],
    ['b-x/uptime/24h', '<b>"x uptime 24h: 0%'],
    ['blog/health', 'blog: Not Found'],
    ['blog', 'status/blog: Not Found'],
    ['nas?format=badge', 'status/nas: Not Found'],
    ['b-x/uptime/59m', 'b-x: Invalid parameter: window must be a duration from 1h to 90d'],
    ['b-x/latency/91d', 'b-x: Invalid parameter: window must be a duration from 1h to 90d'],
    ['b-x/uptime', 'b-x: Invalid parameter: window must be a duration from 1h to 90d'],
  ])('/status/%s', async (path, text) => {
    expect(await badge(app, path)).toBe(text);
  });

  test('a badge in JSON has the id that it was asked for by', async () => {
    expect(await app.json('/status/a-example-org/health?format=json')).toEqual({
      id: 'a-example-org',
      title: 'a.example.org',
      value: 'up',
      color: 'brightgreen',
    });
  });

  test('a numbered id is logged once', async () => {
    const twins = await appOf([block('twins')]);
    await twins.get('/status');
    await twins.clock.advance(120_000);
    await twins.get('/status');
    expect(twins.logs).toEqual([expect.stringContaining('the id example-org-2 is numbered')]);
  });

  test('a service that two blocks find is listed once', async () => {
    const names = { Uneven: 'Both', Shop: 'Both' };
    const both = await appOf([block('uneven', { names }), block('regions', { names })], { days: 2 });
    const { services } = await both.json('/status?format=json');
    expect(services).toMatchObject([{ name: 'Both', outages: [{ start: iso(NOW - 12 * HOUR), end: null }] }]);
  });
});

describe('the pages', () => {
  test('the banner names what is down, since when, and how many are silent', async () => {
    const text = textOf((await (await appOf(HOME)).get('/status')).body);
    expect(text).toMatch(/Never is downSince \d+ \w+, 00:00 \(2 d 15 h\)\.1 of 2 services up, and 1 not reporting\./);
  });

  test('an old short outage is there in words, in the time zone', async () => {
    const app = await appOf([block('web')], {}, { timezone: 'Asia/Kolkata' });
    expect(textOf((await app.get('/status')).body)).toMatch(/Last outage \d+ \w+, 06:30, 5 min/);
  });

  test('days follow the time zone', async () => {
    // The outage at noon UTC three days ago falls on the next day there.
    const app = await appOf(HOME, {}, { timezone: 'Etc/GMT-12' });
    const { days } = await app.json('/status/blog?format=json');
    expect(days.find(({ uptime }) => uptime === 97.5).date).toBe(iso(midnight(2)).slice(0, 10));
  });

  test('a service that has just gone down is not at 100%, and has its outage at once', async () => {
    const app = await appOf([block('soon')], { days: 2 });
    expect(await app.json('/status/soon?format=json')).toMatchObject({ state: 'up', uptime: 100, outages: [] });
    await app.clock.advance(15_000);
    expect(await app.json('/status/soon?format=json')).toMatchObject({
      state: 'down',
      uptime: 99.99,
      outages: [{ end: null }],
    });
    expect(textOf((await app.get('/status')).body)).not.toMatch(/100%|no downtime/i);
    await app.clock.advance(180_000);
    const { outages } = await app.json('/status/soon?format=json');
    expect(outages).toEqual([{ start: iso(NOW + 10), end: iso(NOW + 190), seconds: 180, endedBy: 'up' }]);
  });

  test('the text format has a row for each service', async () => {
    const { body } = await (await appOf(SEVERAL)).get('/status?format=text');
    expect(body).toMatch(/^Lab: degraded\n3 of 7 services up.*a\.example\.org +up .*█▄█/s);
  });

  test('the overview lists 20 outages of a service, and its own JSON 500', async () => {
    const app = await appOf([block('flap')], { days: 2 });
    expect((await app.json('/status?format=json')).services[0].outages).toHaveLength(20);
    expect((await app.json('/status/flap?format=json')).outages).toHaveLength(500);
  });

  test("a service's snippets have its permanent id and the public address", async () => {
    const app = await appOf(HOME);
    const { permanentId } = await app.json('/status/blog?format=json');
    expect((await app.get('/status/blog')).body).toContain(`(http://localhost/status/${permanentId}/health)`);
  });

  test.each([
    ['/', 'status/blog-'],
    ['/status', 'status/blog-'],
    ['/status/', '../status/blog-'],
  ])('with home, %s links to %s…', async (path, link) => {
    const app = await appOf(HOME, { home: true, days: 1 });
    expect((await app.get(path)).body).toContain(`<h3><a href="${link}`);
  });

  test('the settings reach the page', async () => {
    const settings = {
      description: 'In the <cellar>',
      url: 'https://example.org',
      links: { Blog: 'https://b.example.org/?a="' },
    };
    const { body } = await (await appOf(HOME, { ...settings, logo: 'mdi:server', days: 1 })).get('/status');
    expect(body).toContain('<p>In the &lt;cellar&gt;</p>');
    expect(body).toContain('<h1><a href="https://example.org/">Lab</a></h1>');
    expect(body).toContain('href="https://b.example.org/?a=%22"');
    expect(body).toContain('class="logo icon"');
    expect(body).toContain('data-cfasync="false"');
  });

  test.each([
    [{}, 'blog/cert', 'yellow'],
    [{ certDays: [2, 1] }, 'blog/cert', 'green'],
    [{ latencyMs: [120, 300, 600, 1200, 2000] }, 'blog/latency/1h', 'brightgreen'],
    [{ uptime: [99, 95, 90, 80, 50] }, 'blog/uptime/1h', 'yellowgreen'],
  ])('with the thresholds %j, %s is %s', async (thresholds, path, color) => {
    const app = await appOf(HOME, { thresholds, days: 1 });
    expect(await app.json(`/status/${path}?format=shields`)).toMatchObject({ color });
  });
});

describe('notices', () => {
  const maintenance = (from, until, more) => ({
    kind: 'maintenance',
    title: 'Disks',
    from: iso(from),
    until: iso(until),
    ...more,
  });

  test('maintenance takes its part out of an outage', async () => {
    const notices = [maintenance(NOW - HOUR, NOW - 27 * MINUTE, { services: ['Blog'] })];
    const app = await appOf(HOME, { notices });
    expect(await badge(app, 'blog/uptime/1h')).toBe('Blog uptime 1h: 88.88%'); // 24 of 27
    expect((await app.json('/status/blog?format=json')).outages[0]).toMatchObject({ seconds: 180 });
  });

  test('during maintenance a service is in it, and out of the totals', async () => {
    const app = await appOf(HOME, { notices: [maintenance(NOW - HOUR, NOW + MINUTE, { services: ['Never'] })] });
    expect(await app.json('/status/never?format=json')).toMatchObject({ state: 'maintenance', since: iso(NOW - HOUR) });
    expect(await badge(app, 'health')).toBe('Lab: up');
    await app.clock.advance(70_000);
    expect(await badge(app, 'never/health')).toBe('Never: down');
  });

  describe('that are over, current, near and far', () => {
    const notices = [
      { title: 'Over', until: iso(NOW - DAY) },
      { kind: 'incident', title: '<Now>', text: 'a & ]]> \u0001b' },
      { title: 'Near', from: iso(NOW + 6 * DAY) },
      { title: 'Far', from: iso(NOW + 8 * DAY) },
    ];
    let app;
    beforeAll(async () => {
      app = await appOf([block('silent')], { notices, days: 1 });
    });

    test('the page has the current and the near one', async () => {
      const shown = (await app.json('/status?format=json')).notices;
      expect(shown.map(({ title }) => title)).toEqual(['<Now>', 'Near']);
      expect((await app.get('/status')).body).toContain('<h2>&lt;Now&gt;</h2>');
    });

    test('the feed also keeps the one that is over', async () => {
      const { body } = await app.get('/status?format=atom');
      expect(textsIn(body, 'title').sort()).toEqual(['Incident: <Now>', 'Lab', 'Notice: Near', 'Notice: Over']);
      expect(textsIn(body, 'content')).toContain('a & ]]> b');
    });
  });
});

test("the feed's ids survive a restart, and an outage's end", async () => {
  const feedAfter = async (seconds) => {
    const app = await appOf([block('soon')], { days: 2, notices: [{ title: 'Hello' }] });
    await app.clock.advance(seconds * 1000);
    return (await app.get('/status?format=atom')).body;
  };
  const during = await feedAfter(120);
  const after = await feedAfter(HOUR);
  expect(textsIn(during, 'title')).toContain('Soon is down');
  expect(textsIn(after, 'title')).toContain('Soon was down for 3 min');
  expect(textsIn(after, 'id').sort()).toEqual(textsIn(during, 'id').sort());
});

describe('what Prometheus is asked', () => {
  test('no query reaches over more than a day, whatever days is', async () => {
    const { url, requests } = await watched();
    await (await statusApp(url, [block('long', { source: 'uptime-kuma' })], { days: 365 })).get('/status');
    expect(Math.max(...requests.map(spanOf))).toBeLessThanOrEqual(DAY);
  });

  test('once filled, no window within days costs a query, and a refresh reads only the last hour', async () => {
    const { url, requests } = await watched();
    const app = await statusApp(url, [{ source: 'blackbox', match: '{lab="home",instance="Blog"}' }]);
    await app.get('/status');
    requests.length = 0;
    for (const path of ['blog', 'blog/uptime/30d', 'blog/uptime/77h', 'blog/latency/30d'])
      await app.get(`/status/${path}`);
    expect(requests).toHaveLength(0);

    await app.clock.advance(5000);
    await app.get('/status');
    expect(requests).toHaveLength(1);

    await app.clock.advance(55_000);
    await app.get('/status');
    expect(requests).toHaveLength(4);
    expect(Math.max(...requests.map(spanOf))).toBeLessThanOrEqual(HOUR + 12 * MINUTE);
  });

  test('a reload keeps the history, even with another time zone', async () => {
    const { url, requests } = await watched();
    const app = await statusApp(url, HOME);
    await app.get('/status');
    requests.length = 0;
    const next = await reloaded(app, { services: HOME }, { timezone: 'Asia/Tokyo' });
    expect((await next.json('/status/blog?format=json')).uptime).toBe(99.63);
    expect(requests).toHaveLength(0);
  });

  test('maintenance that is added later applies to folded days too', async () => {
    const services = [block('flap')];
    const app = await appOf(services, { days: 8 });
    expect((await app.json('/status/flap?format=json')).days[1].uptime).toBe(50);
    const notices = [{ kind: 'maintenance', title: 'Disks', from: iso(midnight(6)), until: iso(midnight(5)) }];
    const next = await reloaded(app, { services, days: 8, notices });
    expect((await next.json('/status/flap?format=json')).days[1]).toMatchObject({ uptime: null, coverage: 100 });
  });

  test('history is read again after the clock is set back', async () => {
    const app = await appOf(HOME, { days: 1 });
    await app.clock.advance(10 * DAY * 1000);
    await app.get('/status');
    await app.clock.advance(-10 * DAY * 1000 - 5000);
    await app.clock.advance(5000);
    expect(await badge(app, 'blog/uptime/1h')).toBe('Blog uptime 1h: 90%');
  });

  test('after days without a visitor, the gap is filled', async () => {
    const app = await appOf(HOME, { days: 7 });
    await app.clock.advance(-(3 * DAY + 157 * MINUTE) * 1000);
    expect(await badge(app, 'blog/health')).toBe('Blog: down');
    await app.get('/status');
    await app.clock.advance((3 * DAY + 157 * MINUTE) * 1000);
    expect(await app.json('/status?format=json')).toEqual(
      await (await appOf(HOME, { days: 7 })).json('/status?format=json'),
    );
  });

  test('a day that is refused is read in shorter pieces', async () => {
    const { url } = await watched(
      ({ form }, response) => form.get('end') - form.get('start') > 7 * HOUR && response.writeHead(422).end(),
    );
    expect(await badge(await statusApp(url, HOME, { days: 7 }), 'blog/uptime/7d')).toBe('Blog uptime 7d: 99.58%');
  });
});

describe('while history fills', () => {
  /** An app whose queries for anything older than three days hang until `release`. */
  async function filling(services, isHeld) {
    let release;
    const released = new Promise((resolve) => {
      release = resolve;
    });
    let held = 0;
    const { url } = await watched(async (request) => {
      if (request.end > NOW - 3 * DAY || !isHeld(request)) return false;
      held++;
      await released;
      return false;
    });
    const app = await statusApp(url, services, { days: 7 });
    const getLate = async (path) => {
      const answer = app.get(path);
      await waitFor('a query to hang', () => held > 0);
      await new Promise(setImmediate);
      await app.clock.advance(2700);
      return answer;
    };
    return { app, getLate, release };
  }
  const isPiece = ({ form }) => form.has('start');

  test('the page has the current state but no uptime, and is not stored', async () => {
    const { app, getLate, release } = await filling(HOME, isPiece);
    const { headers, body } = await getLate('/status');
    expect(headers['cache-control']).toBe('no-store');
    expect(textOf(body)).toMatch(/Never is down.*The history is still loading/s);
    expect(textOf(body)).not.toContain('% uptime');
    release();
    expect((await app.get('/status')).headers['cache-control']).toMatch(/^public/);
  });

  test('a badge says loading only if its own window is not read', async () => {
    const { app, getLate, release } = await filling(HOME, isPiece);
    const { headers, body } = await getLate('/status/blog/uptime/7d');
    expect(said(body)).toBe('Blog uptime 7d: loading');
    expect(headers['cache-control']).toBe('no-store');
    expect(await badge(app, 'blog/uptime/24h')).toBe('Blog uptime 24h: 99.58%');
    release();
  });

  test('JSON waits longer', async () => {
    const { getLate, release } = await filling(HOME, isPiece);
    const answer = getLate('/status/blog/uptime/7d?format=shields');
    setTimeout(release, 500);
    expect(JSON.parse((await answer).body).message).toBe('99.58%');
  });

  test('a short id waits for the whole list of services, and a permanent one does not', async () => {
    const { services } = await (await appOf([block('twins')], { days: 7 })).json('/status?format=json');
    const { app, getLate, release } = await filling([block('twins')], () => true);
    expect(said((await getLate('/status/example-org/health')).body)).toBe('example-org: loading');
    expect(await badge(app, `${services[1].permanentId}/health`)).toMatch(/: up$/);
    release();
    expect(await badge(app, 'example-org/health')).toBe('example.org: no data');
  });
});

describe('when queries fail', () => {
  test('a refused selector affects only its own block', async () => {
    const app = await appOf([...HOME, { source: 'blackbox', match: '{instance=~"(?!private).*"}' }]);
    const { headers, body } = await app.get('/status/blog/uptime/7d');
    expect(said(body)).toBe('Blog uptime 7d: 99.58%');
    expect(headers['cache-control']).toMatch(/^public/);
    expect(textOf((await app.get('/status')).body)).toMatch(/Prometheus has not given everything.*99\.63% uptime/s);
  });

  test('a day that cannot be read gives no figure, and is asked for again later', async () => {
    let isFailing = true;
    const isOld = ({ form, end }) => form.has('start') && end < NOW - 3 * DAY;
    const { url } = await watched((request, response) => isFailing && isOld(request) && response.writeHead(503).end());
    const app = await statusApp(url, HOME, { days: 7 });
    expect(await app.json('/status/blog?format=json')).toMatchObject({ state: 'up', uptime: null, latencyMs: 120 });
    expect(await badge(app, 'blog/uptime/7d')).toBe('blog: Unavailable');
    isFailing = false;
    await app.clock.advance(1000);
    expect(await badge(app, 'blog/uptime/7d')).toBe('Blog uptime 7d: 99.58%');
  });

  test('while Prometheus is away the page knows no state, and badges keep theirs', async () => {
    let isAway = false;
    const { url } = await watched((_, response) => isAway && response.writeHead(503).end());
    const app = await statusApp(url, HOME, { days: 7, notices: [{ title: 'Moving house' }] });
    await app.get('/status');
    isAway = true;
    await app.clock.advance(120_000);
    const { state, services } = await app.json('/status?format=json');
    expect(state).toBe('unknown');
    expect(services.map((service) => service.state)).toEqual(['unknown', 'unknown', 'unknown']);
    expect(await badge(app, 'blog/uptime/24h')).toBe('Blog uptime 24h: 99.58%');

    await app.clock.advance(HOUR * 1000);
    const body = expect.stringMatching(/Prometheus is unavailable.*Moving house/s);
    expect(await app.get('/status')).toMatchObject({ status: 503, body });
    expect(await app.get('/status/blog')).toMatchObject({ status: 503, body });
    expect(await app.json('/status?format=json')).toMatchObject({ message: 'Unavailable' });
  });
});

describe('badges by their path', () => {
  test('each one that is listed can be asked for', async () => {
    const { config, dependencies } = await appOf([block('regions')], { days: 1 });
    const [status] = publishedStatus(config, dependencies);
    const queries = oneShotQueries(dependencies);
    const { searchTexts, itemAt } = await status.gallery.list(queries);
    const sources = await Promise.all(
      searchTexts().map((_, at) => status.cardItem(`/${itemAt(at).name}`).query(queries)),
    );
    const badges = (await Promise.all(sources.flatMap(({ take }) => take(1)))).map(({ data }) => data);
    expect(badges.map(({ label, message }) => `${label}: ${message}`)).toEqual([
      'Lab: down',
      'Shop: down',
      'Shop uptime 24h: 75%',
    ]);
  });

  test.each([
    ['health?group=Web', true],
    ['blog/uptime/3d', true],
    ['blog/uptime/1y', false],
    ['blog/cert/7d', false],
    ['blog', false],
  ])('whether %s is one: %s', async (path, isPath) => {
    const [status] = publishedStatus((await appOf(HOME)).config);
    expect(typeof status.cardItem(`/${path}`)).toBe(isPath ? 'object' : 'string');
  });

  test.each(['Home%20Lab', 'Home+Lab', 'Home Lab', 'R&D', 'R%26D'])('a card reads the group %s', async (group) => {
    const blocks = [block('regions', { group: 'Home Lab' }), block('regions', { group: 'R&D' })];
    const { config, dependencies } = await appOf(blocks, { days: 1 });
    const item = publishedStatus(config, dependencies)[0].cardItem(`/health?group=${group}`);
    const [tile] = await Promise.all((await item.query(oneShotQueries(dependencies))).take(1));
    expect(tile.data).toMatchObject({ label: group.startsWith('R') ? 'R&D' : 'Home Lab', message: 'down' });
  });
});

describe('check --live', () => {
  async function check(services, status, warnings = []) {
    const app = await appOf(services, { days: 2, ...status });
    await checkStatus(app.dependencies.statusMonitor, oneShotQueries(app.dependencies), (warning) =>
      warnings.push(warning),
    );
    return warnings;
  }

  test('has nothing to say of a sound config', async () => {
    const settings = { order: ['Store'], links: { store: 'https://example.org' } };
    expect(await check([block('regions', { names: { Shop: 'Store' }, downWhen: 'all' })], settings)).toEqual([]);
  });

  test.each([
    [[block('none')], {}, 'finds no series with the label instance'],
    [
      [block('regions', { names: { 'nas:80/?hunter2': 'NAS' } })],
      {},
      'names has "nas:80/", which is the instance of no series',
    ],
    [[block('regions')], { order: ['Shp'] }, 'order has "Shp", which matches nothing; did you mean "Shop"?'],
    [[block('regions')], { links: { Blog: 'https://example.org' } }, 'links has "Blog", which matches nothing'],
    [
      [block('regions')],
      { notices: [{ title: 'x', services: ['Blog'] }] },
      'a notice has "Blog", which matches nothing',
    ],
    [[block('regions')], {}, 'shop has series that disagree'],
    [[block('slow')], {}, 'slow has a sample about every 10m, but lookback is 5m'],
    [[block('twice', { source: 'uptime-kuma' })], {}, '2 monitors have the name "Twice"'],
    [[block('twins')], { days: 7 }, 'the id example-org-2 is numbered'],
    [[block('regions')], { days: 30 }, 'days is 30, but Prometheus has 2 whole days of history'],
  ])('warns of %j with %j', async (services, status, warning) => {
    expect(await check(services, status)).toContainEqual(expect.stringContaining(warning));
  });

  test('does not blame the retention for a prober that is new', async () => {
    expect(await check([block('regions', { downWhen: 'all' })], { days: 7 })).toEqual([]);
  });

  test('names the block that fails, and still warns of the others', async () => {
    const broken = { source: 'blackbox', match: '{a=~"(?!b)"}' };
    const warnings = [];
    await expect(check([block('slow'), broken], {}, warnings)).rejects.toThrow('probe_success{a=~"(?!b)"}: HTTP 400');
    expect(warnings).toContainEqual(expect.stringContaining('lookback is 5m'));
    expect(warnings).not.toContainEqual(expect.stringContaining('finds no series'));
  });
});
