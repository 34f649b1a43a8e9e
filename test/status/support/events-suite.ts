import { describe, expect, test } from 'vitest';
import { said } from '../../support/xml.ts';
import { block, DAY, HOUR, iso, MINUTE, NOW, series, statusApp } from './known-history.ts';

// What happens to probes in an ordinary week: pods and tokens are replaced, probers stall, and certificates run out.

const probe = (lab, instance, value, span, more = '') =>
  series(`probe_success{lab="${lab}",instance="${instance}"${more}}`, value, span);
const upUntil = (end) => (time) => Number(time < end);
const LONG_AGO = { from: NOW - 9 * DAY, step: 2 * MINUTE };

/** A Gatus endpoint that is checked every `interval` seconds, except from `stoppedAt` until `resumedAt`. */
function endpoint(lab, interval, stoppedAt = Infinity, resumedAt = Infinity, name = 'Wan') {
  const checkedFor = (time) => Math.min(time, stoppedAt) + Math.max(0, time - resumedAt) - LONG_AGO.from;
  const labels = `lab="${lab}",name="${name}"`;
  return [
    series(`gatus_results_endpoint_success{${labels}}`, 1, LONG_AGO),
    series(
      `gatus_results_total{${labels},success="true"}`,
      (time) => Math.floor(checkedFor(time) / interval),
      LONG_AGO,
    ),
  ];
}

/** A service that went down at `downAt`. Its gauge counts down to `expiry` until `frozenAt`, and then stands still. */
function certificate(name, downAt, frozenAt, expiry) {
  const secondsLeft = (time) => expiry - Math.min(time, frozenAt - LONG_AGO.step);
  return [
    series(`gatus_results_endpoint_success{lab="frozen",name="${name}"}`, upUntil(downAt), LONG_AGO),
    series(`gatus_results_certificate_expiration_seconds{lab="frozen",name="${name}"}`, secondsLeft, LONG_AGO),
    series(`monitor_status{lab="frozen",monitor_name="${name}"}`, upUntil(downAt), LONG_AGO),
    series(
      `monitor_cert_days_remaining{lab="frozen",monitor_name="${name}"}`,
      (time) => Math.floor(secondsLeft(time) / DAY),
      LONG_AGO,
    ),
  ];
}

const token = (value) => `https://blog.example.org/health?token=${value}`;
const RECENT = { from: NOW - 3 * HOUR };

export const EVENTS_HISTORY = [
  probe('pods', 'Web', upUntil(NOW - MINUTE), { ...RECENT, to: NOW - MINUTE, step: 15 }, ',pod="old"'),
  probe('pods', 'Web', 1, { from: NOW - 70, step: 15 }, ',pod="new"'),
  probe('pods', 'Dead', 1, { ...RECENT, to: NOW - MINUTE, step: 15 }, ',pod="old"'),
  probe('pods', 'Dead', 0, { from: NOW - 70, step: 15 }, ',pod="new"'),
  ...[
    ['gone', 20 * HOUR],
    ['long-gone', 25 * HOUR],
  ].flatMap(([lab, ago]) => [probe(lab, 'Shop', upUntil(NOW - ago - HOUR), { to: NOW - ago }), probe(lab, 'Blog', 1)]),
  probe('sparse', 'Blog', 1, { from: NOW - 29 * DAY, to: NOW - 29 * DAY + 55 * MINUTE }),
  probe('sparse', 'Blog', 1, { from: NOW - HOUR }),
  probe('young', 'Blog', 1, { from: NOW - 5 * MINUTE }),
  probe('outage', 'Blog', (time) => Number(time < NOW - 2 * HOUR || time >= NOW - HOUR), { from: NOW - 3 * DAY }),
  probe('blips', 'Blog', (time) => Number(time !== NOW - HOUR && time !== NOW - HOUR + 30), { ...RECENT, step: 15 }),
  ...endpoint('stalled', 2 * MINUTE, NOW - 30 * HOUR),
  ...endpoint('stalled', DAY - HOUR, Infinity, Infinity, 'Backup'),
  ...endpoint('resumed', 2 * MINUTE, NOW - 12 * HOUR, NOW - 6 * HOUR),
  ...endpoint('hourly', HOUR),
  ...endpoint('hourly-stalled', HOUR, NOW - 4 * HOUR),
  ...endpoint('daily', DAY),
  series('gatus_results_duration_seconds{lab="daily",name="Wan"}', 0),
  series('gatus_suite_results_total{lab="daily",name="Checkout",success="true"}', 1, {
    to: NOW + 3 * DAY,
    step: 4 * MINUTE,
  }),
  ...certificate('Expired', NOW - DAY, NOW - DAY, NOW - DAY),
  ...certificate('Away', NOW - 5.25 * DAY, NOW - 5.25 * DAY, NOW + 15.5 * DAY),
  ...certificate('Erring', NOW - 5 * DAY, Infinity, NOW + 15.5 * DAY),
  probe('token', token('aaa'), upUntil(NOW - 13 * HOUR), { to: NOW - 12 * HOUR }),
  probe('token', token('bbb'), 1, { from: NOW - 12 * HOUR }),
  probe('queries', token('aaa'), 1, { to: NOW - 12 * HOUR }),
  probe('queries', token('bbb'), 1),
  ...['http://nas:8096', 'http://nas:5000'].map((instance) => probe('ports', instance, 1, RECENT)),
  ...Array.from({ length: 46 }, (_, pod) => [
    probe('many', 'Many', 1, { step: 4 * MINUTE }, `,pod="${pod}"`),
    series(`probe_duration_seconds{lab="many",instance="Many",pod="${pod}"}`, 0.1, { step: 4 * MINUTE }),
  ]).flat(),
  ...['me:hunter2@db/x?hunter2', 'a.b (c) \\\\ \\"d\\" |+'].flatMap((instance) => [
    probe('odd', instance, (time) => Number(time % HOUR > 0)),
    series(`probe_duration_seconds{lab="odd",instance="${instance}"}`, (time) => (time % HOUR > 0 ? 0.1 : 9)),
  ]),
];

const gatus = (lab) => block(lab, { source: 'gatus' });
const kuma = (lab) => block(lab, { source: 'uptime-kuma' });

/** `urlOf` gives a server with EVENTS_HISTORY. */
export function describeEvents(urlOf) {
  const servicesOf = async (set) =>
    (await (await statusApp(urlOf(), [set], { days: 3 })).json('/status?format=json')).services;
  const badgeOf = async (set, path) => said((await (await statusApp(urlOf(), [set])).get(`/status/${path}`)).body);

  test.each([
    ['a failed last scrape of a replaced pod', block('pods'), 'web/health', 'Web: up'],
    ['a good last scrape of a replaced pod', block('pods', { downWhen: 'all' }), 'dead/health', 'Dead: down'],
    ['a rolling update', block('pods', { downWhen: 'all' }), 'web/uptime/1h', 'Web uptime 1h: 100%'],
    ['down, and gone for 20 hours', block('gone'), 'health', 'Lab: degraded 1/2'],
    ['down, and gone for 25 hours', block('long-gone'), 'health', 'Lab: up'],
    ['two hours of data in 30 days', block('sparse'), 'blog/uptime/30d', 'Blog uptime 2h: 100%'],
    ['a Gatus that stopped checking', gatus('stalled'), 'wan/health', 'Wan: no data'],
    ['and that has a slow endpoint too', gatus('stalled'), 'health', 'Lab: degraded 1/2'],
    ['a Gatus that checks again', gatus('resumed'), 'wan/uptime/24h', 'Wan uptime 18h: 100%'],
    ['an hourly check', gatus('hourly'), 'wan/uptime/7d', 'Wan uptime 7d: 100%'],
    ['an hourly check that stopped', gatus('hourly-stalled'), 'wan/health', 'Wan: no data'],
    ['a daily check', gatus('daily'), 'wan/uptime/7d', 'Wan uptime 7d: 100%'],
    ['a push without a duration', gatus('daily'), 'wan/latency/24h', 'Wan latency 24h: no data'],
    ["Gatus's frozen gauge at the end", gatus('frozen'), 'expired/cert', 'Expired certificate: expired'],
    ["Kuma's frozen gauge at the end", kuma('frozen'), 'expired/cert', 'Expired certificate: expired'],
    ["Gatus's frozen gauge", gatus('frozen'), 'away/cert', 'Away certificate: 15d'],
    ["Kuma's frozen gauge, in whole days", kuma('frozen'), 'away/cert', 'Away certificate: 14d'],
    ['a gauge that goes on while the service is down', gatus('frozen'), 'erring/cert', 'Erring certificate: 15d'],
    ['46 series in one service', block('many'), 'many/latency/60d', 'Many latency 2d: 100ms'],
  ])('%s', async (_, set, path, text) => {
    expect(await badgeOf(set, path)).toBe(text);
  });

  test('failed checks stay out of the latency, whatever is in the name', async () => {
    expect(await servicesOf(block('odd'))).toMatchObject([{ latencyMs: 100 }, { latencyMs: 100 }]);
  });

  describe('a permanent id', () => {
    const idOf = async (instance) =>
      (await servicesOf({ source: 'blackbox', match: `{lab=~"token|ports",instance="${instance}"}` }))[0].permanentId;

    test('and the history pass to the address with a new token', async () => {
      const permanentId = await idOf(token('aaa'));
      expect(await servicesOf(block('token'))).toMatchObject([
        { permanentId, name: 'blog.example.org', state: 'up', outages: [{ seconds: HOUR }] },
      ]);
      for (const id of [permanentId, `${permanentId}-2`]) {
        expect(await badgeOf(block('token'), `${id}/health`)).toBe('blog.example.org: up');
      }
    });

    test('passes on from a name that only the old token had', async () => {
      const named = block('token', { names: { [token('aaa')]: 'Blog' } });
      const [{ permanentId }] = await servicesOf({ ...named, match: `{instance="${token('aaa')}"}` });
      expect(await badgeOf(named, `${permanentId}/health`)).toBe('blog.example.org: up');
    });

    test('does not pass to an address that was probed beside it', async () => {
      expect(await badgeOf(block('queries'), `${await idOf(token('aaa'))}/health`)).toBe('blog.example.org: no data');
    });

    test('survives a name', async () => {
      const named = block('ports', { names: { 'http://nas:8096': 'Films' } });
      expect(await badgeOf(named, `${await idOf('http://nas:8096')}/health`)).toBe('Films: up');
    });
  });

  test('a certificate gauge that froze before the first day is counted on from then', async () => {
    const app = await statusApp(urlOf(), [gatus('frozen')], { days: 2 });
    expect(said((await app.get('/status/away/cert')).body)).toBe('Away certificate: 15d');
    expect(await servicesOf(gatus('frozen'))).toMatchObject([{ certDays: 15 }, { certDays: 15 }, { certDays: 0 }]);
  });

  test('an outage is exact to the sample', async () => {
    expect((await servicesOf(block('blips')))[0].outages).toEqual([
      { start: iso(NOW - HOUR + 30), end: iso(NOW - HOUR + 45), seconds: 15, endedBy: 'up' },
      { start: iso(NOW - HOUR), end: iso(NOW - HOUR + 15), seconds: 15, endedBy: 'up' },
    ]);
  });
}
