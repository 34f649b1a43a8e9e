import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { SlowClientGuard } from '../../src/server/slow-client-guard.ts';

function slowReader(guard, body) {
  const req = Object.assign(new EventEmitter(), { socket: { destroy() {} } });
  const response = Object.assign(new EventEmitter(), { req });
  guard.watch(response, body);
  return response;
}

test('slow readers hold a bounded number of bytes, and a body that they share counts once', () => {
  const guard = new SlowClientGuard(60_000);
  const [held, other] = [Buffer.alloc(3_000_000), Buffer.alloc(3_000_000)];
  const readers = [slowReader(guard, held), slowReader(guard, held)];
  const room = () => [held, other, Buffer.alloc(1_000_000), 'a badge'].map((body) => guard.hasRoomFor(body));
  expect(room()).toEqual([true, false, true, true]);

  readers[0].emit('close');
  readers[0].req.emit('error');
  expect(room()).toEqual([true, false, true, true]);
  readers[1].req.emit('error');
  expect(room()).toEqual([true, true, true, true]);
});
