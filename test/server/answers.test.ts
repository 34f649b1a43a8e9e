import { Hono } from 'hono/tiny';
import { expect, test } from 'vitest';
import { AppError } from '../../src/lib/errors.ts';
import { PrometheusClient } from '../../src/prometheus/client.ts';
import { QueryCache } from '../../src/prometheus/query-cache.ts';
import { AnswerCache } from '../../src/server/cache/answers.ts';
import { AnswerStore } from '../../src/server/cache/store.ts';
import { answerOf } from '../../src/server/context.ts';
import { choiceParameter, priorityOf, textParameter } from '../../src/server/parameters.ts';
import { parseRequest, route } from '../../src/server/route.ts';
import { testDependencies } from '../support/app.ts';

const CONFIG = { enabled: true, maxAge: 60, ttl: 5000, staleIfError: 60_000 };

/** The cache around a few plain handlers. `source.value` is the query's result, and undefined makes it fail. */
async function setUp(middleware = (_, next) => next()) {
  const { shared, clock } = await testDependencies();
  const queryCache = new QueryCache(new PrometheusClient(), clock, { onLookup() {}, onQuery() {} }, 30_000);
  const cache = new AnswerCache(CONFIG, { ...shared, queryCache, answers: new AnswerStore(0) });
  const source = { value: 'one', renders: 0 };
  const run = async () => source.value ?? Promise.reject(new AppError('unavailable'));
  const query = { key: 'q', run, bytes: () => 1, isSame: Object.is };
  const routeFor = (makeText) =>
    route({
      parameters: { label: textParameter, format: choiceParameter(['json']) },
      read: (url) => url.query,
      describe: ({ label }) => ({ kind: 'data', priority: priorityOf({ label }) }),
      async serve({ label }, { queries }) {
        source.renders++;
        return answerOf('text', await makeText(label, queries));
      },
    });

  const app = new Hono().use(parseRequest(shared.clients, (c, request) => cache.respond(c, request)));
  app.get(
    '/declared',
    middleware,
    routeFor(async (label, queries) => `${label} ${await queries.query(query)}`),
  );
  app.get(
    '/optional',
    routeFor(async (label, queries) => `${label} ${await queries.tryQuery(query)}`),
  );
  app.get(
    '/large/:any?',
    routeFor((label) => `${label}`.padEnd(500_000)),
  );
  app.get(
    '/huge',
    routeFor(() => 'x'.repeat(6_000_000)),
  );
  app.get(
    '/plain',
    routeFor(() => `${clock.now()}`),
  );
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
  await clock.advance(-60_000);
  await clock.advance(5000);
  expect(await text('/declared')).toBe('undefined two');
});

test('requests with equal values share the work that is under way', async () => {
  const { source, text } = await setUp();
  await Promise.all([1, 2, 3].map((version) => text(`/declared?label=x&v=${version}`)));
  expect(source.renders).toBe(1);
});

test('parameters that the route does not declare do not make another answer', async () => {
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
  for (const label of ['a format=json', 'a",format:"json']) await text(`/declared?label=${encodeURIComponent(label)}`);
  expect(await text('/declared?label=a&format=json')).toBe('a one');
});

test('two routes with equal values have an answer each', async () => {
  const { text } = await setUp();
  await text('/declared');
  expect(await text('/plain')).toMatch(/^\d+$/);
});

test('an answer that used no query is kept for the ttl', async () => {
  const { clock, text } = await setUp();
  const kept = await text('/plain');
  await clock.advance(4999);
  expect(await text('/plain')).toBe(kept);
  await clock.advance(1);
  expect(await text('/plain')).not.toBe(kept);
});

test.each(['/declared?label=x', '/huge'])('%s is made once', async (path) => {
  const { source, text } = await setUp();
  for (let request = 0; request < 4; request++) await text(path);
  expect(source.renders).toBe(1);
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

test('requests that wait for one answer share its failure', async () => {
  const { source, text } = await setUp();
  source.value = undefined;
  expect(await Promise.all([text('/declared'), text('/declared')])).toEqual(['Unavailable', 'Unavailable']);
  expect(source.renders).toBe(1);
});

test("a route's middleware runs for each request, and its headers are that request's own", async () => {
  const { source, headers } = await setUp(async (c, next) => {
    c.header('x-early', c.req.query('who'));
    await next();
    c.header('x-late', c.req.query('who'));
  });
  await headers('/declared?who=alice');
  expect(await headers('/declared?who=bob')).toMatchObject({ 'x-early': 'bob', 'x-late': 'bob' });
  expect(source.renders).toBe(1);
});
