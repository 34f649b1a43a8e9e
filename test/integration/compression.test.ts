import { once } from 'node:events';
import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { acceptsGzip } from '../../src/server/cache/compression.ts';
import { serve } from '../support/gateway.ts';

let gateway;
beforeAll(async () => {
  const badges = Array.from({ length: 12 }, (_, index) => ({
    id: `b${index}`,
    query: 'vector(1)',
    icon: 'si:kubernetes',
  }));
  const config = {
    badges: [...badges, { id: 'small', query: 'vector(1)' }],
    cards: [{ id: 'c', items: badges.map(({ id }) => id) }],
  };
  gateway = await serve(config, (await startPrometheus()).url);
});

async function ask(path, headers = {}) {
  const [response] = await once(get(gateway.url + path, { headers, agent: false }), 'response');
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}
const GZIP = { 'accept-encoding': 'gzip, deflate, br' };

test.each(['/cards/c', '/'])(
  '%s is gzipped for those who ask, and for nobody else, however warm it is',
  async (path) => {
    for (let round = 0; round < 6; round++) {
      const [plain, packed] = [await ask(path), await ask(path, GZIP)];
      expect(plain.headers['content-encoding']).toBeUndefined();
      expect(packed.headers).toMatchObject({
        'content-encoding': 'gzip',
        'content-length': String(packed.body.length),
      });
      expect([plain.headers.vary, packed.headers.vary]).toEqual(['Accept-Encoding', 'Accept-Encoding']);
      expect(gunzipSync(packed.body).equals(plain.body)).toBe(true);
    }
  },
);

test('each encoding has an ETag of its own', async () => {
  const { etag } = (await ask('/cards/c', GZIP)).headers;
  const held = { 'if-none-match': etag };
  expect(await ask('/cards/c', { ...GZIP, ...held })).toMatchObject({
    status: 304,
    headers: { etag, vary: 'Accept-Encoding' },
  });
  expect((await ask('/cards/c', held)).status).toBe(200);
});

test.each(['/badges/small', '/cards/c.png'])('%s is small or no text, and goes out as it is', async (path) => {
  const { status, headers } = await ask(path, GZIP);
  expect([status, headers['content-encoding'], headers.vary]).toEqual([200, undefined, undefined]);
});

test.each([
  ['gzip', true],
  ['br;q=1.0, GZIP;q=0.5', true],
  ['gzip;q=0.001', true],
  ['gzip;q=0', false],
  ['gzip; q=0.0, br', false],
  ['gzip ;\tq=0', false],
  ['identity', false],
])('Accept-Encoding: %s takes gzip: %s', (header, isTaken) => {
  expect(acceptsGzip(header)).toBe(isTaken);
});
