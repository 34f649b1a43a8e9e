import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { membersOf } from '../../src/badges/family.ts';
import { FORMATS } from '../../src/badges/visibility.ts';
import { testApp } from '../support/app.ts';
import { tilesOf } from '../support/cards.ts';
import { diagnosticsOf, sample } from '../support/config.ts';
import { series } from '../support/promql.ts';

const query = [
  series(10, { host: 'atlas', mount: '/', secret: 'hush' }),
  series(99, { host: 'borei', mount: '/', secret: 'hush' }),
  series(50, { host: 'borei', mount: 'tank', secret: 'hush' }),
  series(1, { host: 'ceres' }),
].join(' or ');
const shared = { query, publicLabels: [], formats: FORMATS, history: { enabled: true } };
const CONFIG = {
  badges: [
    { id: 'disk', each: ['host', 'mount'], ...shared },
    { id: 'mount', each: 'mount', ...shared },
  ],
  cards: [
    { id: 'all', items: ['disk'] },
    { id: 'two', items: ['disk/borei,%2F', 'disk?member=atlas,/'] },
  ],
};

let app;
beforeAll(async () => {
  app = await testApp(CONFIG, (await startPrometheus()).url);
});

test.each([
  ['/disk/borei,%2F', 'borei /', '99'],
  ['/disk/borei%2Ctank', 'borei tank', '50'],
  ['/disk?member=borei,/', 'borei /', '99'],
  ['/query?metric=disk&member=atlas,/', 'atlas /', '10'],
  ['/badges/disk?member=borei,%2F&format=shields', 'borei /', '99'],
  ['/mount?member=tank', 'tank', '50'],
  ['/mount/tank?member=/', 'tank', '50'],
])('%s is "%s: %s"', async (path, label, message) => {
  expect(await app.json(path)).toMatchObject({ label, message });
});

test.each(['/disk', '/disk/borei', '/disk/ceres,', '/disk?member=/,borei'])('%s is not found', async (path) => {
  expect((await app.get(path)).status).toBe(404);
});

/** Each route of a family, with MEMBER where a path names one, and what it shows for the disk / of borei. */
const ROUTES = [
  ['/diskMEMBER', '"message":"99"'],
  ['/diskMEMBER?format=badge', 'borei /: 99'],
  ['/diskMEMBER?format=raw', '"99"'],
  ['/diskMEMBER?format=history', '"v":99'],
  ['/diskMEMBER?format=chart', 'borei /'],
  ['/badges/diskMEMBER', 'borei /: 99'],
  ['/badges/diskMEMBER.svg', 'borei /: 99'],
  ['/badges/diskMEMBER.png', 'PNG'],
  ['/badges/diskMEMBER?format=json', '"result":99'],
  ['/badges/diskMEMBER?format=shields', '"message":"99"'],
  ['/graphs/diskMEMBER', 'borei /'],
  ['/graphs/diskMEMBER.svg', 'borei /'],
  ['/graphs/diskMEMBER.png', 'PNG'],
  ['/graphs/diskMEMBER?format=json', '"v":99'],
];
const withParameter = (route, member) =>
  `${route.replace('MEMBER', '')}${route.includes('?') ? '&' : '?'}member=${member}`;

test.each(ROUTES)('%s answers ?member= as it does the path, with that member alone', async (route, shown) => {
  const { status, body } = await app.get(withParameter(route, 'borei,/'));
  expect(status).toBe(200);
  expect(body).toContain(shown);
  expect(body).not.toMatch(/atlas|tank|hush/);
  expect(body).toBe((await app.get(route.replace('MEMBER', '/borei,%2F'))).body);
});

test.each(ROUTES)('%s does not find an unknown or an empty ?member=', async (route) => {
  for (const member of ['borei,/none', ''])
    expect((await app.get(withParameter(route, member))).body).toContain('Not Found');
});

test('cards and the gallery have a member for each pair', async () => {
  expect(tilesOf((await app.get('/cards/all')).body)).toEqual(['atlas /: 10', 'borei /: 99', 'borei tank: 50']);
  expect(tilesOf((await app.get('/cards/two')).body)).toEqual(['borei /: 99', 'atlas /: 10']);
  const { body } = await app.get('/');
  expect(body).toContain('src="./badges/disk?member=borei,%2F"');
  expect(body).toContain('src="./badges/disk/borei,tank"');
});

test('labels with a comma between them, and no brackets, are offered a list', async () => {
  const lines = await diagnosticsOf({ badges: [{ id: 'disk', query: 'up', each: 'host, mount' }] });
  expect(lines).toEqual([expect.stringMatching(/warning: .*write \[host, mount\]$/)]);
});

test('two pairs never share a member, whatever commas they hold', () => {
  const value = fc.stringMatching(/^[a,]{1,3}$/);
  fc.assert(
    fc.property(fc.uniqueArray(fc.tuple(value, value), { selector: JSON.stringify, size: 'medium' }), (pairs) => {
      const samples = pairs.map(([host, mount]) => sample(1, { host, mount }));
      expect(membersOf(samples, ['host', 'mount']).size).toBe(pairs.length);
    }),
  );
});
