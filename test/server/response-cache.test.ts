import { Hono } from 'hono/tiny';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { AppError } from '../../src/lib/errors.ts';
import { PrometheusClient } from '../../src/prometheus/client.ts';
import { QueryCache } from '../../src/prometheus/query-cache.ts';
import { responseCache } from '../../src/server/cache/answers.ts';
import { ResponseStore } from '../../src/server/cache/store.ts';
import { parseQuery } from '../../src/server/context.ts';
import { choiceParameter, textParameter } from '../../src/server/parameters.ts';
import { queryContext } from '../../src/server/query-middleware.ts';
import { withSubject } from '../../src/server/route.ts';
import { testDependencies } from '../support/app.ts';

const CONFIG = { enabled: true, maxAge: 60, ttl: 5000, staleIfError: 60_000 };
const parameters = z.object({ label: textParameter, format: choiceParameter(['json']) });

/** The cache around a few plain handlers. `source.value` is the query's result, and undefined makes it fail. */
async function setUp(middleware = (_, next) => next()) {
  const { shared, clock } = await testDependencies();
  const queryCache = new QueryCache(new PrometheusClient(), clock, { onLookup() {}, onQuery() {} }, 30_000);
  const dependencies = { ...shared, queryCache, responses: new ResponseStore(0) };
  const source = { value: 'one', renders: 0 };
  const run = async () => source.value ?? Promise.reject(new AppError('unavailable'));
  const query = { key: 'q', run, bytes: () => 1, isSame: Object.is };

  const app = new Hono().use(
    ...withSubject([middleware, queryContext(CONFIG, dependencies), responseCache(CONFIG, dependencies)]),
  );
  app.use((_, next) => {
    source.renders++;
    return next();
  });
  app.get('/declared', async (c) =>
    c.text(`${parseQuery(c, parameters).label} ${await c.get('queries').query(query)}`),
  );
  app.get('/large/:any?', async (c) => c.text(`${parseQuery(c, parameters).label}`.padEnd(500_000)));
  app.get('/optional', async (c) =>
    c.text(`${parseQuery(c, parameters).label} ${await c.get('queries').tryQuery(query)}`),
  );
  app.get('/plain', (c) => c.text(`${c.req.query('word')} ${clock.now()}`));
  app.onError((error, c) => c.text(error.message, 500));
  const text = async (path) => (await app.request(path)).text();
  const headers = async (path) => Object.fromEntries((await app.request(path)).headers);
  return { source, clock, text, headers };
}

test('an answer is not made again while its result comes back unchanged', async () => {
  const { source, clock, text } = await setUp();
  await text('/declared');
  await clock.advance(5000);
  await text('/declared');
  expect(source.renders).toBe(1);
});

test('an answer is made again once its result has expired and changed', async () => {
  const { source, clock, text } = await setUp();
  await text('/declared');
  source.value = 'two';
  await clock.advance(4999);
  expect(await text('/declared')).toBe('undefined one');
  await clock.advance(1);
  expect(await text('/declared')).toBe('undefined two');
});

test('a clock that is set back does not prolong an answer', async () => {
  const { source, clock, text } = await setUp();
  await text('/declared');
  source.value = 'two';
  await clock.advance(-1000);
  expect(await text('/declared')).toBe('undefined two');
});

test('requests for one URL share the work that is under way', async () => {
  const { source, text } = await setUp();
  await Promise.all([1, 2, 3].map(() => text('/declared?label=x')));
  expect(source.renders).toBe(1);
});

test('parameters that no handler declares do not make another answer', async () => {
  const { source, text } = await setUp();
  for (const version of [1, 2, 3]) await text(`/declared?v=${version}`);
  expect(source.renders).toBe(1);
});

test('a declared parameter does', async () => {
  const { text } = await setUp();
  await text('/declared');
  expect(await text('/declared?label=x')).toBe('x one');
});

test('a value cannot pass for two parameters', async () => {
  const { text } = await setUp();
  for (let request = 0; request < 2; request++) await text('/declared?label=a%20format%3Djson');
  expect(await text('/declared?label=a&format=json')).toBe('a one');
});

test('a handler that declares nothing gets an answer for each whole URL', async () => {
  const { text } = await setUp();
  for (const path of ['/declared', '/plain', '/plain', '/plain?word=a', '/plain?word=a']) await text(path);
  expect(await text('/plain?word=b')).toMatch(/^b /);
});

test('an answer that used no query is kept for the ttl', async () => {
  const { clock, text } = await setUp();
  await text('/plain');
  const kept = await text('/plain');
  await clock.advance(4999);
  expect(await text('/plain')).toBe(kept);
  await clock.advance(1);
  expect(await text('/plain')).not.toBe(kept);
});

test('a custom answer is kept only from its second request on', async () => {
  const { source, text } = await setUp();
  for (let request = 0; request < 4; request++) await text('/declared?label=x');
  expect(source.renders).toBe(2);
});

test.each(['/large?label=', '/large?format=', '/large/%61'])(
  'any number of %s… cannot evict a configured answer',
  async (start) => {
    const { source, text } = await setUp();
    await text('/declared?format=json');
    for (let request = 0; request < 40; request++) await text(`${start}${request >> 1}`);
    source.renders = 0;
    await text('/declared?format=json');
    expect(source.renders).toBe(0);
  },
);

test('a last good answer has its age, and is not to be stored', async () => {
  const { source, clock, headers } = await setUp();
  await headers('/declared');
  source.value = undefined;
  await clock.advance(42_000);
  expect(await headers('/declared')).toMatchObject({ age: '42', 'cache-control': 'no-store' });
});

test('an answer that lacks an optional result is not to be stored, and gets it as soon as it is there', async () => {
  const { source, clock, text, headers } = await setUp();
  source.value = undefined;
  expect((await headers('/optional'))['cache-control']).toBe('no-store');
  source.value = 'late';
  await clock.advance(1000);
  expect(await text('/optional')).toBe('undefined late');
});

test('an error is not kept', async () => {
  const { source, clock, text } = await setUp();
  source.value = undefined;
  expect(await text('/declared')).toBe('Unavailable');
  source.value = 'back';
  await clock.advance(1000);
  expect(await text('/declared')).toBe('undefined back');
});

test("a header that middleware sets after next() is each request's own, and an earlier one is never stored", async () => {
  let requests = 0;
  const { headers } = await setUp(async (c, next) => {
    c.header('x-early', `${++requests}`);
    await next();
    c.header('x-late', `${requests}`);
  });
  await headers('/declared');
  const second = await headers('/declared');
  expect([second['x-early'], second['x-late']]).toEqual([undefined, '2']);
});
