import { EventEmitter } from 'node:events';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono/tiny';
import { expect, test } from 'vitest';
import { guardSlowClients, SlowClientGuard } from '../../src/server/slow-client-guard.ts';

function slowReader(guard, body) {
  const req = Object.assign(new EventEmitter(), { socket: { destroy() {} } });
  const response = Object.assign(new EventEmitter(), { req });
  guard.watch(response, body);
  return response;
}

const HELD = Buffer.alloc(3_000_000);
const OTHER = Buffer.alloc(3_000_000);

test.each([
  ['the body that is already held', HELD, true],
  ['another as large', OTHER, false],
  ['one that still fits', Buffer.alloc(1_000_000), true],
  ['a badge', 'a badge', true],
])('while two slow readers share 3 MB, there is room for %s: %s', (_, body, hasRoom) => {
  const guard = new SlowClientGuard(60_000);
  slowReader(guard, HELD);
  slowReader(guard, HELD);
  expect(guard.hasRoomFor(body)).toBe(hasRoom);
});

test('the middleware refuses an answer for which there is no room, without its headers', async () => {
  // As the gateway does, this puts @hono/node-server's Response in place of the global one.
  getRequestListener(() => new Response());
  const guard = new SlowClientGuard(60_000);
  const outgoing = slowReader(guard, HELD);
  const app = new Hono()
    .use(guardSlowClients(guard))
    .get('/', (c) => c.body(OTHER, 200, { etag: '"1"' }))
    .onError((error, c) => c.text(error.phrase, error.status));
  const response = await app.request('/', {}, { outgoing });
  expect(response.status).toBe(503);
  expect(response.headers.get('etag')).toBeNull();
});

test('a body is let go when its last reader ends, however often the first one ends', () => {
  const guard = new SlowClientGuard(60_000);
  const first = slowReader(guard, HELD);
  const second = slowReader(guard, HELD);
  first.emit('close');
  first.req.emit('error');
  expect(guard.hasRoomFor(OTHER)).toBe(false);
  second.req.emit('error');
  expect(guard.hasRoomFor(OTHER)).toBe(true);
});
