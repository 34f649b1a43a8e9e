import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { testApp } from '../support/app.ts';
import { diagnosticsOf } from '../support/config.ts';
import { serve } from '../support/gateway.ts';

/** Whether a request is let in does not depend on Prometheus, so there is none. */
const NOWHERE = 'http://127.0.0.1:1';
const CONFIG = { badges: [{ id: 'a', query: 'up' }], status: { services: [{ source: 'up', match: '{}' }] } };
const AUTH = { username: 'me', password: 'sésame:1' };

const as = (credentials, more = {}) => ({
  headers: { authorization: `Basic ${Buffer.from(credentials).toString('base64')}`, ...more },
});
const RIGHT = as('me:sésame:1');
const appWith = (auth, config = CONFIG) => testApp({ ...config, auth: { ...AUTH, ...auth } }, NOWHERE);

const PAGES = [
  '/',
  '/?q=a',
  '/badges',
  '/badges/',
  '/badges//',
  '/status',
  '/status/?format=json',
  '/status?format=atom',
  '/status/x',
  '/status/x//',
  '/status/%68ealth',
];
const IMAGES = [
  '/a',
  '/badges/a',
  '/graphs/a',
  '/cards/a',
  '/status/health',
  '/status/x/health',
  '/status/x/uptime/7d',
];

describe.each([
  ['pages', PAGES, [...IMAGES, '/healthz', '/readyz']],
  ['all', [...PAGES, ...IMAGES], ['/healthz', '/readyz']],
])('with protect: %s', (protect, closed, open) => {
  test.each(closed)('%s asks for the password', async (path) => {
    expect(await (await appWith({ protect })).get(path)).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Basic realm="promshield"', 'cache-control': 'no-store' },
    });
  });

  test.each(closed)('%s is private with it', async (path) => {
    const { headers } = await (await appWith({ protect })).get(path, RIGHT);
    expect(headers['cache-control']).toMatch(/^private, (max-age=60|no-store)$/);
  });

  test.each(open)('%s stays open', async (path) => {
    expect((await (await appWith({ protect })).get(path)).status).not.toBe(401);
  });
});

test.each(['badges', 'status'])('an entry named %s is no page', async (name) => {
  const app = await appWith({}, { metrics: [{ name, query: 'up' }] });
  expect((await app.get(`/${name}`)).status).not.toBe(401);
});

test.each(['me:wrong', 'you:sésame:1', 'me:', 'me:sésame'])('%s is refused', async (credentials) => {
  expect((await (await appWith({})).get('/', as(credentials))).status).toBe(401);
});

test('no cache gives a page to someone without the password', async () => {
  const gateway = await serve(
    { badges: CONFIG.badges, favicon: btoa('GIF89a'), auth: { ...AUTH, protect: 'all' } },
    NOWHERE,
  );
  for (const path of ['/', '/favicon.ico']) {
    for (let request = 0; request < 6; request++) expect((await gateway.get(path, RIGHT)).status).toBe(200);
    expect((await gateway.get(path)).status).toBe(401);
  }
});

describe('after ten wrong passwords', () => {
  const config = { badges: CONFIG.badges, auth: AUTH };
  const from = (address) => ({ 'x-real-ip': address });

  async function lockedOut(variables) {
    const gateway = await serve(config, NOWHERE, variables);
    for (let guess = 0; guess < 10; guess++) {
      expect((await gateway.get('/', as(`me:${guess}`, from('203.0.113.1')))).status).toBe(401);
    }
    return gateway;
  }

  test('even the right one is refused, for a minute and across a reload', async () => {
    const gateway = await lockedOut();
    await gateway.reload(config);
    expect(await gateway.get('/', RIGHT)).toMatchObject({ status: 429, headers: { 'retry-after': '60' } });
    await gateway.clock.advance(60_000);
    expect((await gateway.get('/', RIGHT)).status).toBe(200);
  });

  test.each([
    [{}, 429],
    [{ RATELIMIT_BY_REAL_IP: 'true' }, 200],
  ])('with %j, another forwarded address gets a %d', async (variables, status) => {
    const gateway = await lockedOut(variables);
    expect((await gateway.get('/', as('me:sésame:1', from('203.0.113.2')))).status).toBe(status);
  });
});

test('a request without a password is no guess', async () => {
  const app = await appWith({});
  for (let request = 0; request < 20; request++) await app.get('/');
  expect((await app.get('/', RIGHT)).status).toBe(200);
});

describe('a password file', () => {
  async function setUp() {
    const passwordFile = join(scratchFolder(), 'password');
    writeFileSync(passwordFile, 'first\n');
    return { passwordFile, app: await appWith({ password: undefined, passwordFile }) };
  }

  test('may rotate', async () => {
    const { app, passwordFile } = await setUp();
    expect((await app.get('/', as('me:first'))).status).toBe(200);
    writeFileSync(passwordFile, 'second\n');
    expect((await app.get('/', as('me:first'))).status).toBe(401);
  });

  test.each([
    ['is empty', (file) => writeFileSync(file, '\n')],
    ['is gone', rmSync],
  ])('that %s lets nobody in, and the log says so', async (_, spoil) => {
    const { app, passwordFile } = await setUp();
    spoil(passwordFile);
    expect((await app.get('/', as('me:'))).status).toBe(500);
    expect(app.logs.join()).toContain('auth.passwordFile');
  });
});

test.each([
  ['auth:', 'auth is empty'],
  ['auth: {}', 'username is missing'],
  ['auth: { username: me }', 'password is missing'],
  ['auth: { username: me, password: "" }', 'password is missing'],
  [`auth: { username: me, password: "$\{UNSET}" }`, 'UNSET is not set'],
  [`auth: { username: me, password: "$\{UNSET:-}" }`, 'password is missing'],
  ['auth: { username: me, password:hunter2 }', 'space after its colon'],
  ['auth: { username: me, password: a,hunter2 }', 'an unknown key'],
  ['auth: { username: me, password: a, protct: all }', 'did you mean "protect"?'],
  ['auth: { username: me, password: a, protect: hunter2 }', 'protect must be one of pages, all'],
  ['auth: { username: "me:hunter2", password: a }', 'cannot hold a colon'],
  ['auth: { username: me, passwordFile: hunter2 }', 'cannot read passwordFile'],
  ['auth: { username: me, password: hunter2, passwordFile: package.json }', 'exclude each other'],
  ['auth: me:hunter2', 'auth must be a mapping'],
])('%s stops the start, and no message repeats a secret', async (written, cause) => {
  const lines = await diagnosticsOf(written, { willConnect: true, prometheusUrl: NOWHERE });
  expect(lines.filter((line) => line.includes(': error: '))).toContainEqual(expect.stringContaining(cause));
  expect(lines.join()).not.toContain('hunter2');
});
