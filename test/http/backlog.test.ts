import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { Backlog } from '../../src/http/backlog.ts';

function slowReader(backlog, body) {
  const req = Object.assign(new EventEmitter(), { socket: { destroy() {} } });
  const response = Object.assign(new EventEmitter(), { req });
  backlog.watch(response, body);
  return response;
}

test('slow readers hold a bounded number of bytes, and a body that they share counts once', () => {
  const backlog = new Backlog(60_000);
  const [held, other] = [Buffer.alloc(3_000_000), Buffer.alloc(3_000_000)];
  const readers = [slowReader(backlog, held), slowReader(backlog, held)];
  const room = () => [held, other, Buffer.alloc(1_000_000), 'a badge'].map((body) => backlog.hasRoomFor(body));
  expect(room()).toEqual([true, false, true, true]);

  readers[0].emit('close');
  readers[0].req.emit('error');
  expect(room()).toEqual([true, false, true, true]);
  readers[1].req.emit('error');
  expect(room()).toEqual([true, true, true, true]);
});
