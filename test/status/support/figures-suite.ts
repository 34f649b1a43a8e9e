import { beforeAll, describe, expect, test } from 'vitest';
import { said } from '../../support/xml.ts';
import { block, HOUR, iso, MINUTE, midnight, NOW, SOURCES, statusApp } from './known-history.ts';

const dayOf = ({ days }, ago) => days.find(({ date }) => date === iso(midnight(ago)).slice(0, 10));

/** The figures that every backend must give. `urlOf` gives a server with KNOWN_HISTORY. */
export function describeFigures(urlOf) {
  describe.each(Object.keys(SOURCES))('%s', (source) => {
    let app;
    let page;
    beforeAll(async () => {
      app = await statusApp(urlOf(), [block('home', { source })]);
      page = await app.json('/status?format=json');
    });
    const service = (id) => page.services.find((one) => one.id === id);

    test.each([
      ['blog/health', 'Blog: up'],
      ['blog/uptime/1h', 'Blog uptime 1h: 90%'], // 54 of 60
      ['blog/uptime/90m', 'Blog uptime 90m: 93.33%'], // 84 of 90
      ['blog/uptime/24h', 'Blog uptime 24h: 99.58%'], // 1434 of 1440
      ['blog/uptime/7d', 'Blog uptime 7d: 99.58%'], // 10038 of 10080
      ['blog/uptime/90d', 'Blog uptime 8d: 99.63%'], // 42 down in the 8 days there are
      ['blog/latency/1h', 'Blog latency 1h: 120ms'],
      ['blog/latency/7d', 'Blog latency 7d: 120ms'],
      ['blog/cert', `Blog certificate: ${source === 'up' ? 'no data' : '10d'}`],
      ['never/health', 'Never: down'],
      ['never/uptime/24h', 'Never uptime 24h: 0%'],
      ['never/latency/24h', 'Never latency 24h: no data'],
      ['never/cert', 'Never certificate: no data'],
      ['gone/health', 'Gone: no data'],
      ['gone/uptime/1h', 'Gone uptime 1h: no data'],
      ['gone/uptime/7d', 'Gone uptime 30h: 98%'], // 324 + 1440 of 360 + 1440
      ['health', 'Lab: degraded 1/2'],
    ])('/status/%s', async (path, text) => {
      expect(said((await app.get(`/status/${path}`)).body)).toBe(text);
    });

    test('the totals leave out the service that is gone', () => {
      const groups = [{ name: source === 'gatus' ? 'Core' : null, state: 'degraded', up: 1, total: 2 }];
      expect(page).toMatchObject({ state: 'degraded', up: 1, down: 1, total: 2, groups });
    });

    test.each([
      ['blog', 10, null, 0],
      ['blog', 4, 100, 100],
      ['blog', 3, 97.5, 100],
      ['gone', 4, 90, 25],
      ['gone', 3, null, 0],
      ['gone', 2, 100, 100],
      ['gone', 1, null, 0],
      ['never', 0, 0, 100],
    ])('%s, %i days ago: uptime %s, coverage %i', (id, ago, uptime, coverage) => {
      expect(dayOf(service(id), ago)).toMatchObject({ uptime, coverage });
    });

    test('outages have their start and length, newest first', () => {
      expect(service('blog').outages).toEqual([
        { start: iso(NOW - 30 * MINUTE), end: iso(NOW - 24 * MINUTE), seconds: 360, endedBy: 'up' },
        {
          start: iso(midnight(3) + 12 * HOUR),
          end: iso(midnight(3) + 12 * HOUR + 36 * MINUTE),
          seconds: 2160,
          endedBy: 'up',
        },
      ]);
    });

    test('an outage that lasts has no end', () => {
      expect(service('never').outages).toEqual([
        { start: iso(midnight(2)), end: null, seconds: NOW - midnight(2), endedBy: null },
      ]);
    });

    test.each([
      ['blog', NOW - 24 * MINUTE],
      ['never', midnight(2)],
      ['gone', midnight(1)],
    ])('%s says since when', (id, since) => {
      expect(service(id).since).toBe(iso(since));
    });
  });

  test.each([
    ['uneven scrapes', [block('uneven')], 'uneven/uptime/24h', 'Uneven uptime 24h: 50%'],
    ['one failed check of 5,760', [block('quick')], 'once/uptime/24h', 'Once uptime 24h: 99.98%'],
    ['one failed check a minute', [block('quick')], 'often/uptime/24h', 'Often uptime 24h: 75%'],
    ['either region down', [block('regions')], 'shop/uptime/24h', 'Shop uptime 24h: 75%'],
    ['both regions down', [block('regions', { downWhen: 'all' })], 'shop/uptime/24h', 'Shop uptime 24h: 95.83%'],
    ['one region down now', [block('regions', { downWhen: 'all' })], 'shop/health', 'Shop: up'],
    ['a slow probe', [block('slow')], 'slow/health', 'Slow: no data'],
    ['a slow probe with lookback', [block('slow', { lookback: '15m' })], 'slow/health', 'Slow: up'],
    ['half an hour of silence', [block('silent')], 'health', 'Lab: degraded 1/2'],
    ['a block that is silent', [block('slow', { lookback: '15m' }), block('dead')], 'health', 'Lab: degraded 1/2'],
    ['a dropped expiry', [block('certs')], 'expired/cert', 'Expired certificate: expired'],
    ['a move to plain HTTP', [block('certs')], 'plain-now/cert', 'Plain now certificate: no data'],
    ['an expired cross-signature', [block('certs')], 'cross-signed/cert', 'Cross-signed certificate: 40d'],
    ['no verified chain', [block('certs')], 'unverified/cert', 'Unverified certificate: 3d'],
    ['a fast service', [block('certs')], 'unverified/latency/24h', 'Unverified latency 24h: 0.4ms'],
    ['a long window', [block('long', { source: 'uptime-kuma' })], 'old/uptime/90d', 'Old uptime 90d: 98.88%'],
    ['a folded history', [block('flap')], 'flap/uptime/7d', 'Flap uptime 7d: 50%'],
  ])('%s', async (_, services, path, text) => {
    const app = await statusApp(urlOf(), services, { days: 7 });
    expect(said((await app.get(`/status/${path}`)).body)).toBe(text);
  });

  test('maintenance counts neither way, and pending is not up', async () => {
    const app = await statusApp(urlOf(), [block('kuma', { source: 'uptime-kuma' })], { days: 3 });
    const [waits, works] = (await app.json('/status?format=json')).services;
    expect(waits).toMatchObject({ state: 'pending', uptime: 0, outages: [] });
    expect(works.state).toBe('maintenance');
    expect(dayOf(works, 2).uptime).toBe(99); // 1188 of 1200
  });
}
