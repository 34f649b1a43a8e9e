import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Hono } from 'hono/tiny';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { FEATURES } from '../../src/features.ts';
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
  '/status/healthchecks',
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
      headers: { 'www-authenticate': 'Basic realm="promshield", charset="UTF-8"', 'cache-control': 'no-store' },
    });
  });

  test.each(closed)('%s is private with it', async (path) => {
    const { headers } = await (await appWith({ protect })).get(path, RIGHT);
    expect(headers['cache-control']).toMatch(/^private, (max-age=60|no-store)$/);
  });

  test.each(open)('%s stays open', async (path) => {
    const { status, body } = await (await appWith({ protect })).get(path);
    const withoutAuth = await (await testApp(CONFIG, NOWHERE)).get(path);
    expect({ status, body }).toEqual({ status: withoutAuth.status, body: withoutAuth.body });
    expect(body).toMatch(/^OK$|Unavailable|Not Found/);
  });
});

test.each(['badges', 'status'])('an entry named %s is no page', async (name) => {
  const app = await appWith({}, { metrics: [{ name, query: 'up' }] });
  expect(await app.json(`/${name}`)).toMatchObject({ label: name, message: 'Unavailable' });
});

test.each([
  ['get', (c) => c.text('secret')],
  ['all', (c) => c.text('secret')],
  ['get', (c, next) => (c.req.query('secret') ? c.text('secret') : next())],
])('a handler for %s that does not say what it serves is refused at the start', async (method, handler) => {
  FEATURES.unshift({ routes: () => new Hono()[method]('/new', handler), published: () => [] });
  onTestFinished(() => FEATURES.shift());
  await expect(appWith({})).rejects.toThrow('/new must be answered by route()');
});

test('an accent may be typed as one character or as two', async () => {
  expect((await (await appWith({})).get('/', as('me:sésame:1'.normalize('NFD')))).status).toBe(200);
});

test.each([
  ['pages', undefined, ['the gallery and the status pages']],
  ['all', 'pages', ['all badges, graphs and cards']],
  ['all', undefined, ['the gallery and the status pages', 'all badges, graphs and cards']],
  ['pages', 'all', []],
])('a reload from protect: %s to %s warns of %j', async (before, after, opened) => {
  const configWith = (protect) => ({ badges: CONFIG.badges, auth: protect && { ...AUTH, protect } });
  const gateway = await serve(configWith(before), NOWHERE);
  await gateway.reload(configWith(after));
  expect(gateway.logs.flatMap((line) => /"warn".*no longer protects (.*);/.exec(line)?.[1] ?? [])).toEqual(opened);
  expect((await gateway.get('/')).status).toBe(after ? 401 : 200);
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

  const GUESSER = as('me:sésame:1', from('203.0.113.1'));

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
    expect(await gateway.get('/', GUESSER)).toMatchObject({ status: 429, headers: { 'retry-after': '60' } });
    await gateway.clock.advance(60_000);
    expect((await gateway.get('/', GUESSER)).status).toBe(200);
  });

  test.each([
    [{}, 200],
    [{ TRUSTED_PROXIES: '10.0.0.0/8' }, 429],
  ])('with %j, another forwarded address gets a %d', async (variables, status) => {
    const gateway = await lockedOut(variables);
    expect((await gateway.get('/', as('me:sésame:1', from('203.0.113.2')))).status).toBe(status);
  });

  test('a proxy that is not trusted is warned of once', async () => {
    const { logs } = await lockedOut({ TRUSTED_PROXIES: '10.0.0.0/8' });
    expect(logs.filter((line) => line.includes('TRUSTED_PROXIES'))).toEqual([expect.stringContaining('127.0.0.1')]);
  });
});

test('made-up addresses buy a hundred guesses in all', async () => {
  const gateway = await serve({ badges: CONFIG.badges, auth: AUTH }, NOWHERE);
  const statuses = [];
  for (let guess = 0; guess < 102; guess++) {
    statuses.push((await gateway.get('/', as('me:wrong', { 'x-forwarded-for': `192.0.2.${guess}` }))).status);
  }
  expect(statuses).toEqual([...Array(100).fill(401), 429, 429]);
});

test('a request without a password is no guess', async () => {
  const app = await appWith({});
  for (let request = 0; request < 20; request++) await app.get('/');
  expect((await app.get('/', RIGHT)).status).toBe(200);
});

test('a reload that opens an entry which a mistake had closed names it', async () => {
  const entry = { id: 'private', query: 'up' };
  const gateway = await serve({ badges: [{ ...entry, auth: AUTH }] }, NOWHERE);
  await gateway.reload({ badges: [entry], auth: AUTH });
  expect(gateway.logs.join()).toContain('no longer protects the images and data of private;');
});

describe('a password file', () => {
  async function setUp() {
    const passwordFile = join(scratchFolder(), 'password');
    writeFileSync(passwordFile, 'first\n');
    return { passwordFile, app: await appWith({ password: undefined, passwordFile }) };
  }

  test.each([
    ['is empty', '\ufeff\r\n'],
    ['is empty', ' \r\n'],
    ['is not UTF-8', Buffer.from('sésame', 'latin1')],
    ['has a space at one end', 'sesame \r\n'],
    ['a second line', '# For the pages\nsesame\n'],
  ])('gets the warning "%s" for %j', async (warning, content) => {
    const { passwordFile } = await setUp();
    writeFileSync(passwordFile, content);
    expect(await diagnosticsOf({ auth: { username: 'me', passwordFile } })).toEqual([expect.stringContaining(warning)]);
  });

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

test.each([
  ['$PAGE_PASSWORD', 'stays as it is written'],
  ['$(PAGE_PASSWORD)', 'stays as it is written'],
  ['%PAGE_PASSWORD%', 'stays as it is written'],
  [`$\{env:PAGE_PASSWORD}`, 'stays as it is written'],
  [`$\{{ secrets.PAGE_PASSWORD }}`, 'stays as it is written'],
  ['{{ .Values.password }}', 'stays as it is written'],
  ['pbkdf2:sha256:600000$salt$abcdef', 'looks like a hash'],
  ['$2y$05$abcdefghijklmnopqrstuv', 'looks like a hash'],
  ['me:$apr1$abcdefgh$ijklmnop', 'looks like a hash'],
  ['{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=', 'looks like a hash'],
])('the password %s is taken literally, with a warning', async (password, warning) => {
  expect(await diagnosticsOf({ auth: { username: 'me', password } })).toEqual([expect.stringContaining(warning)]);
  expect((await (await appWith({ password })).get('/', as(`me:${password}`))).status).toBe(200);
});
