import { HTTPException } from 'hono/http-exception';
import { Hono } from 'hono/tiny';
import { expect, test } from 'vitest';
import { errorHandler } from '../../src/badges/error-handler.ts';
import { testApp } from '../support/app.ts';

function appThatThrows(error) {
  return new Hono()
    .get('*', (c) => {
      c.set('subject', { kind: 'data', label: 'a' });
      throw error;
    })
    .onError(errorHandler({ scale: 1 }));
}

test("what Hono's own middleware throws is sent as it is", async () => {
  const response = await appThatThrows(new HTTPException(413, { message: 'too large' })).request('/a');
  expect(response.status).toBe(413);
  expect(await response.text()).toBe('too large');
});

test('a bug is an Internal Error, and its message stays private', async () => {
  const response = await appThatThrows(new TypeError('secret')).request('/a');
  expect(await response.json()).toEqual({ schemaVersion: 1, label: 'a', message: 'Internal Error', isError: true });
});

const BROWSER = { headers: { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' } };
const CONFIG = { badges: [{ id: 'a', query: 'up' }] };
const kindOf = ({ status, headers }) => `${status} ${headers['content-type'].split(';')[0]}`;

test.each([
  ['/nothing', '404 text/html', '404 application/json'],
  ['/no/such/page', '404 text/html', '404 application/json'],
  ['/status/no/such/page', '404 text/html', '200 image/svg+xml'],
  ['/nothing?format=raw', '404 application/json', '404 application/json'],
  ['/a', '503 application/json', '503 application/json'],
  ['/badges/a', '200 image/svg+xml', '200 image/svg+xml'],
  ['/badges/nothing', '200 image/svg+xml', '200 image/svg+xml'],
])('%s is %s for a browser, and %s for other clients', async (path, ...expected) => {
  const { get } = await testApp(CONFIG, 'http://127.0.0.1:1');
  expect([await get(path, BROWSER), await get(path)].map(kindOf)).toEqual(expected);
});

test.each([
  ['/badges', {}, './'],
  ['/badges/', {}, '../'],
  ['/lab/badges', { PUBLIC_URL: 'https://example.org/lab' }, '/lab/'],
])('past the rate limit, %s is a page that links back', async (path, variables, link) => {
  const limit = { RATELIMIT_ENABLE: 'true', RATELIMIT_REQUEST_LIMIT: '1' };
  const { get } = await testApp(CONFIG, 'http://127.0.0.1:1', { ...limit, ...variables });
  await get(path);
  const page = await get(path, BROWSER);
  expect(page).toMatchObject({ status: 429, headers: { 'retry-after': '60', 'cache-control': 'no-store' } });
  expect(page.body).toContain(`<h1>Too Many Requests</h1>`);
  expect(page.body).toContain(`<a href="${link}">`);
});
