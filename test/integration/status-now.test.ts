// What the status page says of the present, and the words that it uses.
import { beforeAll, describe, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { createApp } from '../../src/app.ts';
import { findStatusPage } from '../../src/init/status-page.ts';
import { PrometheusClient } from '../../src/prometheus/client.ts';
import { Transport } from '../../src/prometheus/transport.ts';
import { block, DAY, HOUR, iso, MINUTE, NOW, series, statusApp } from '../status/support/known-history.ts';
import { proxy } from '../support/servers.ts';
import { parseXml, said } from '../support/xml.ts';

const probe = (lab, value, span, name = 'Blog') =>
  series(`probe_success{lab="${lab}",instance="${name}"}`, value, span);
const downBetween = (from, to) => (time) => Number(time < NOW - from || time >= NOW - to);
const push = (tags, value) =>
  series(`monitor_status{lab="twin",${tags}monitor_id="15",monitor_name="Backup",monitor_type="push"}`, value);
const NAMINGS = {
  alloy: ['blog', 'nas'].map((name) => `instance="alloy",job="integrations/blackbox/${name}"`),
  target: ['a.example.org', 'b.example.org'].map((name) => `instance="exporter:9115",job="probes",target="${name}"`),
  twoJobs: ['http', 'icmp'].map((job) => `instance="a.example.org",job="${job}"`),
};
const timeOfNaming = (name) => NOW - 10 * DAY - HOUR * Object.keys(NAMINGS).indexOf(name);

let url;
beforeAll(async () => {
  ({ url } = await startPrometheus({
    history: [
      probe('steady', 1),
      probe('15s', 1, { to: NOW, step: 15 }),
      probe('60s', 1, { to: NOW }),
      probe('down', 0, { to: NOW, step: 15 }),
      probe('silence', downBetween(2 * HOUR, 0), { to: NOW - HOUR }),
      probe('outage', downBetween(2 * HOUR, HOUR)),
      probe('edge', downBetween(3 * DAY - 10 * MINUTE, 3 * DAY - 20 * MINUTE), { from: NOW - 4 * DAY }),
      push('site="home",', 1),
      push('', 0),
      ...Object.entries(NAMINGS).flatMap(([name, labelSets]) =>
        labelSets.map((labels) =>
          series(`probe_success{${labels}}`, 1, { from: timeOfNaming(name), to: timeOfNaming(name) }),
        ),
      ),
    ],
  }));
});

const appOf = (lab, status, set) => statusApp(url, [block(lab, set)], { days: 3, ...status });
const mainOf = ({ body }) => /<main.*<\/main>/s.exec(body)[0];
const entriesOf = ({ body }) => {
  const texts = (wanted) =>
    parseXml(body)
      .flatMap(({ name, text }) => (name === wanted ? text : []))
      .slice(1);
  return texts('title').map((title, index) => ({ title, updated: texts('updated')[index], id: texts('id')[index] }));
};

describe('the present state', () => {
  test.each([
    ['15s', {}, 89, 'up'],
    ['15s', {}, 90, 'no data'],
    ['60s', {}, 179, 'up'],
    ['60s', {}, 180, 'no data'],
    ['15s', { lookback: '5m' }, 299, 'up'],
    ['down', {}, 299, 'down'],
  ])('of %s with %j is, %d s after its last sample, %s', async (lab, set, seconds, state) => {
    const app = await appOf(lab, {}, set);
    await app.clock.advance(1000 * seconds);
    const { state: overall, services } = await app.json('/status?format=json');
    expect([overall, services[0].state, said((await app.get('/status/blog/health')).body)]).toEqual([
      state,
      state,
      `Blog: ${state}`,
    ]);
    // The history keeps its own rule.
    expect(services[0].days.at(-1).coverage).toBe(100);
  });

  test("a badge's last good value runs out in the same way while Prometheus is away", async () => {
    const backend = await proxy(url);
    const app = await statusApp(backend.url, [block('15s')], { days: 3 });
    await app.get('/status?format=json');
    backend.stop();
    const badges = [];
    for (const seconds of [70, 20]) {
      await app.clock.advance(1000 * seconds);
      for (const path of ['blog/health', 'health']) badges.push(said((await app.get(`/status/${path}`)).body));
    }
    expect(badges).toEqual(['Blog: up', 'Lab: up', 'Blog: no data', 'Lab: no data']);
  });

  test('a browser asks again for each page, and a shared cache keeps it for ttl', async () => {
    const app = await appOf('steady');
    for (const path of ['/status?format=json', '/status', '/status/blog']) {
      expect((await app.get(path)).headers['cache-control']).toBe('public, max-age=0, s-maxage=5');
    }
  });
});

describe('an outage', () => {
  const notices = [
    { kind: 'maintenance', title: 'Repair', from: iso(NOW - 90 * MINUTE), until: iso(NOW - 30 * MINUTE) },
  ];

  test.each([
    ['outage', {}, 'up', 'Resolved', 'Blog was down for 1 h'],
    [
      'outage',
      { notices },
      'maintenance',
      'Then maintenance',
      'Blog went into maintenance after being down for 30 min',
    ],
    ['silence', {}, 'no data', 'Then no data', 'Blog stopped reporting after being down for 1 h 5 min'],
    ['down', {}, null, 'Ongoing', 'Blog is down'],
  ])('of %s with %j is ended by %s', async (lab, status, endedBy, tag, title) => {
    const app = await appOf(lab, status);
    expect((await app.json('/status/blog?format=json')).outages).toMatchObject([{ endedBy }]);
    expect(/class="tag">([^<]*)/.exec(mainOf(await app.get('/status')))[1]).toBe(tag);
    expect(entriesOf(await app.get('/status?format=atom'))).toContainEqual(expect.objectContaining({ title }));
  });

  test('before the first bar is listed if the uptime counts it', async () => {
    expect(await (await appOf('edge')).json('/status/blog?format=json')).toMatchObject({
      uptime: 99.76,
      outages: [{ seconds: 600 }],
    });
  });
});

describe('a notice', () => {
  const day = (days) => iso(NOW + days * DAY).slice(0, 10);
  const dayText = (days) => new Date(1000 * (NOW + days * DAY)).toUTCString().slice(5, 11).replace(/^0/, '');
  const maintenance = (keys) => ({ notices: [{ kind: 'maintenance', title: 'Backups', ...keys }] });

  test.each([
    [{}, 'Incident: Power cut', 'Lab: Incident: Power cut'],
    [{ from: iso(NOW + HOUR) }, 'All services are up', 'Lab: up'],
    [{ until: iso(NOW - HOUR) }, 'All services are up', 'Lab: up'],
  ])('of an incident with %j gives the banner "%s"', async (times, headline, title) => {
    const app = await appOf('steady', { notices: [{ kind: 'incident', title: 'Power cut', ...times }] });
    expect((await app.json('/status?format=json')).state).toBe('up');
    const { body } = await app.get('/status');
    expect([/<h2>([^<]*)/.exec(body)[1], /<title>([^<]*)/.exec(body)[1]]).toEqual([headline, title]);
  });

  test.each([
    [{ from: day(2), until: day(2) }, dayText(2)],
    [{ from: day(2), until: day(3) }, `${dayText(2)} to ${dayText(3)}`],
    [{ from: `${day(2)} 22:00`, until: day(2) }, `${dayText(2)}, 22:00 to 00:00`],
    [
      { from: `${day(-40)} 03:00`, until: `${day(-40)} 04:00`, repeat: 'daily' },
      `${dayText(1)}, 03:00 to 04:00, and then daily`,
    ],
    [
      { from: `${day(-14)} 14:00`, until: `${day(-14)} 16:00`, repeat: 'weekly' },
      `${dayText(0)}, 14:00 to 16:00, and then weekly`,
    ],
  ])('with %j reads "%s", and is in the feed once', async (keys, text) => {
    const app = await appOf('steady', maintenance(keys));
    expect(entriesOf(await app.get('/status?format=atom'))).toHaveLength(1);
    expect(mainOf(await app.get('/status'))).toContain(`<p class="small">${text}</p>`);
  });

  test('that has not ended is dated no earlier than the last change of the config, and keeps its id', async () => {
    const notices = [
      { title: 'Hello' },
      { title: 'Tonight', from: iso(NOW + HOUR) },
      { title: 'Over', until: iso(NOW - DAY) },
    ];
    const { config, dependencies } = await appOf('steady', { notices });
    async function feedAfterChangeAt(time) {
      dependencies.answers.clear();
      config.status.changedAt = 1000 * time;
      return entriesOf({ body: await (await createApp(config, dependencies).request('/status?format=atom')).text() });
    }
    const [before, after] = [await feedAfterChangeAt(NOW - HOUR), await feedAfterChangeAt(NOW - MINUTE)];
    expect(after.map(({ updated }) => updated)).toEqual([iso(NOW - MINUTE), iso(NOW - MINUTE), iso(NOW - DAY)]);
    expect(after.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
  });

  test('shows names in place of ids, and the log warns once of one that matches nothing', async () => {
    const { permanentId } = await (await appOf('steady')).json('/status/blog?format=json');
    const app = await appOf('steady', maintenance({ from: day(1), until: day(1), services: [permanentId, 'WIKI'] }));
    await app.get('/status?format=json');
    await app.clock.advance(2 * MINUTE * 1000);
    expect(mainOf(await app.get('/status'))).toContain('Affects Blog, WIKI');
    expect(app.logs).toEqual([expect.stringMatching(/WIKI.*matches nothing/)]);
  });
});

test("the log explains the frozen twin of Uptime Kuma's push monitor", async () => {
  const app = await appOf('twin', {}, { source: 'uptime-kuma' });
  expect((await app.json('/status?format=json')).state).toBe('down');
  expect(app.logs).toEqual([expect.stringMatching(/Backup.*save it again/)]);
});

test('a link preview names the site and not its state, and a protected page gives none', async () => {
  const previewOf = ({ body }) => body.match(/<meta (property="og:|name="description)[^>]*>/g)?.join('');
  const app = await appOf('down', { title: 'A "lab"' });
  await app.get('/status?format=json');
  for (const path of ['/status', '/status/blog', '/badges']) {
    const preview = previewOf(await app.get(path));
    expect(preview).toMatch(/name="description".*og:title" content="[^"]*A &quot;lab&quot;".*og:description/);
    expect(preview).not.toContain('down');
  }
  const closed = await statusApp(url, [block('steady')], {}, { auth: { username: 'me', password: 'sesame' } });
  expect(previewOf(await closed.get('/status', { headers: { accept: 'text/html' } }))).toBeUndefined();
});

test.each([
  ['alloy', { nameLabel: 'job', names: { 'integrations/blackbox/blog': 'blog', 'integrations/blackbox/nas': 'nas' } }],
  ['target', { nameLabel: 'target' }],
  ['twoJobs', { nameLabel: undefined }],
])('for probes named as in %s, init writes %j', async (naming, keys) => {
  const client = new PrometheusClient(new Transport({ url }, 30_000), () => {});
  const { probers } = await findStatusPage({ instant: (query) => client.instant(query, timeOfNaming(naming)) }, true);
  expect(probers).toMatchObject([keys]);
});
