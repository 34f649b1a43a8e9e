import { expect, test } from 'vitest';
import { peekBody } from '../../src/server/body.ts';
import { FastPath } from '../../src/server/cache/fast-path.ts';
import { AnswerStore } from '../../src/server/cache/store.ts';
import { testDependencies } from '../support/app.ts';

// As the gateway does, this puts @hono/node-server's Response in place of the global one.
(await import('@hono/node-server')).getRequestListener(() => new Response());

const PUBLIC = { 'cache-control': 'public, max-age=60' };

/** A fast path that has seen the app answer /a four times, each with the response that `answer` makes. */
async function setUp(answer = () => new Response('body', { headers: PUBLIC }), variables = {}, headers = {}) {
  const { shared, clock } = await testDependencies(variables);
  const answers = new AnswerStore(0);
  const subject = { metric: 'a', format: 'json', priority: 'configured' };
  const entry = {
    key: '/a',
    body: 'body',
    etag: '"1"',
    subject,
    freshUntil: clock.now() + 5000,
  };
  answers.set(entry);
  const fastPath = new FastPath({ ...shared, answers }, 0);
  for (let round = 0; round < 4; round++) fastPath.record({ url: '/a', headers }, '/a', answer(round));

  /** The headers that were written, or undefined if the request was left to the app. */
  function replay(request = {}) {
    let written;
    const response = {
      writableEnded: true,
      writableLength: 0,
      writeHead(_status, headers) {
        written = headers;
        return { end() {} };
      },
    };
    fastPath.replay({ method: 'GET', url: '/a', headers: {}, socket: {}, ...request }, response);
    return written;
  }
  return { fastPath, replay, clock, answers, entry };
}

test("the installed adapter's Response gives up its body without a stream", () => {
  expect(peekBody(new Response('text'))).toBe('text');
});

test("a public answer is replayed with middleware's headers", async () => {
  const { replay } = await setUp(() => new Response('body', { headers: { ...PUBLIC, 'x-added': 'yes' } }));
  expect(replay()).toEqual(['cache-control', 'public, max-age=60', 'x-added', 'yes']);
});

test.each([
  ['is private', () => new Response('body', { headers: { 'cache-control': 'private' } })],
  ['varies', () => new Response('body', { headers: { ...PUBLIC, vary: 'cookie' } })],
  ['has a header that differs each time', (round) => new Response('body', { headers: { ...PUBLIC, 'x-id': round } })],
  ['has a body that middleware changed', () => new Response('other', { headers: PUBLIC })],
  ['has a status that middleware changed', () => new Response('body', { status: 403, headers: PUBLIC })],
])('an answer that %s is left to the app', async (_, answer) => {
  expect((await setUp(answer)).replay()).toBeUndefined();
});

test.each([{ method: 'POST' }, { url: '/b' }, { headers: { 'if-none-match': '"1"' } }])(
  '%j is left to the app',
  async (request) => {
    expect((await setUp()).replay(request)).toBeUndefined();
  },
);

test.each(['authorization', 'cookie'])('what was answered to a request with %s is left to the app', async (name) => {
  expect((await setUp(undefined, {}, { [name]: 'secret' })).replay()).toBeUndefined();
});

test('an answer that has expired is left to the app', async () => {
  const { replay, clock } = await setUp();
  await clock.advance(5000);
  expect(replay()).toBeUndefined();
});

test('an answer that has changed since its headers were noted is left to the app', async () => {
  const { replay, answers, entry } = await setUp();
  answers.set({ ...entry, body: 'longer body', etag: '"2"' });
  expect(replay()).toBeUndefined();
});

test('with the request log on, everything is left to the app', async () => {
  expect((await setUp(undefined, { SERVER_LOGGING: 'true' })).replay()).toBeUndefined();
});

test('the rate limit applies', async () => {
  const { replay } = await setUp(undefined, { RATELIMIT_ENABLE: 'true', RATELIMIT_REQUEST_LIMIT: '1' });
  expect(replay().join()).toContain('x-ratelimit-remaining,0');
  expect(replay()).toBeUndefined();
});

test('URLs that each come once are not recorded', async () => {
  const { fastPath, replay } = await setUp();
  const answer = () => new Response('body', { headers: PUBLIC });
  for (const url of ['/a?v=1', '/a?v=2', '/a?v=1', '/a?v=2', '/a?v=1'])
    fastPath.record({ url, headers: {} }, '/a', answer());
  expect(replay({ url: '/a?v=1' })).toBeUndefined();
});
