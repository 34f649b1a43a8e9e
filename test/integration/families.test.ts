import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { membersOf } from '../../src/badges/family.ts';
import { testApp } from '../support/app.ts';
import { tilesOf } from '../support/cards.ts';
import { sample } from '../support/config.ts';
import { series } from '../support/promql.ts';
import { said, textsOf } from '../support/xml.ts';

const query = [
  series(10, { host: 'atlas', mount: '/', secret: 'hush' }),
  series(99, { host: 'borei', mount: '/', secret: 'hush' }),
  series(50, { host: 'borei', mount: 'tank', secret: 'hush' }),
  series(1, { host: 'ceres' }),
].join(' or ');
const shared = { query, publicLabels: [], history: { enabled: true } };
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

test("a member's badge and graph take ?member= with a file ending", async () => {
  expect(said((await app.get('/badges/disk.svg?member=borei,/')).body)).toBe('borei /: 99');
  expect(textsOf((await app.get('/graphs/disk.svg?member=borei,/')).body)).toContain('borei /');
  const { series: own } = await app.json('/graphs/disk?member=borei,/&format=json');
  expect(own.map(({ labels }) => labels)).toEqual([{ host: 'borei', mount: '/' }]);
});

test('cards and the gallery have a member for each pair', async () => {
  expect(tilesOf((await app.get('/cards/all')).body)).toEqual(['atlas /: 10', 'borei /: 99', 'borei tank: 50']);
  expect(tilesOf((await app.get('/cards/two')).body)).toEqual(['borei /: 99', 'atlas /: 10']);
  const { body } = await app.get('/');
  expect(body).toContain('src="./badges/disk?member=borei,%2F"');
  expect(body).toContain('src="./badges/disk/borei,tank"');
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
