import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { SlowClientGuard } from '../../src/server/slow-client-guard.ts';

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
