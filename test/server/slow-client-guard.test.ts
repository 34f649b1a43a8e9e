import { EventEmitter } from 'node:events';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono/tiny';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { guardSlowClients, SlowClientGuard } from '../../src/server/protection/slow-clients.ts';

function slowReader(guard, body) {
  const req = Object.assign(new EventEmitter(), { socket: { resetAndDestroy: vi.fn() } });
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

describe('connections that stall', () => {
  beforeEach(() => {
    vi.useFakeTimers();
    return () => vi.useRealTimers();
  });

  const readersOf = (guard, count, body) => Array.from({ length: count }, () => slowReader(guard, body));
  const wereReset = (readers) => readers.filter(({ req }) => req.socket.resetAndDestroy.mock.calls.length > 0);

  test('past sixteen, the oldest are reset after five seconds', () => {
    const readers = readersOf(new SlowClientGuard(60_000), 20, HELD);
    vi.advanceTimersByTime(4999);
    expect(wereReset(readers)).toEqual([]);
    vi.advanceTimersByTime(1);
    expect(wereReset(readers)).toEqual(readers.slice(0, 4));
  });

  test('one that has caught up no longer counts', () => {
    const guard = new SlowClientGuard(60_000);
    const first = readersOf(guard, 16, HELD);
    vi.advanceTimersByTime(5000);
    first[15].emit('close');
    slowReader(guard, HELD);
    vi.advanceTimersByTime(5000);
    expect(wereReset(first)).toEqual([]);
  });

  test('those that wait for badges are reset only by the write timeout', () => {
    const readers = readersOf(new SlowClientGuard(60_000), 20, 'a badge');
    vi.advanceTimersByTime(59_999);
    expect(wereReset(readers)).toEqual([]);
    vi.advanceTimersByTime(1);
    expect(wereReset(readers)).toHaveLength(20);
  });
});
